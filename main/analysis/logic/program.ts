import { NODE_XOR, PROGRAM_OPCODES, PROGRAM_STEP_BYTES, type Struct } from '#core/interface';
import type { Core } from '../../engine/core';
import { uploadNetwork, type Network } from './network';

/** With X, each input of an XOR takes four ANDs and two ORs. */
const GATES_PER_XOR_EDGE = 6;

function mostGates({ nodeCount, kind, firstFanin, fanins }: Network, withUnknowns: boolean): number {
  if (!withUnknowns) return nodeCount + fanins.length;
  let gates = 0;
  for (let node = 0; node < nodeCount; node++) {
    const edges = firstFanin[node + 1] - firstFanin[node];
    gates += kind[node] === NODE_XOR ? GATES_PER_XOR_EDGE * edges : 2 * Math.max(1, edges - 1);
  }
  return gates;
}

/** Compiles a network into the program that core-as/logic/program.ts describes. */
export function compileProgram(
  core: Core,
  network: Network,
  withUnknowns: boolean,
): { program: Struct<'LogicProgram'>; slotCount: number } {
  const gates = mostGates(network, withUnknowns);
  const bytes = (): Uint8Array => core.allocate(Uint8Array, gates);
  const words = (length = gates): Int32Array => core.allocate(Int32Array, length);
  const buckets = 2 ** Math.ceil(Math.log2(1.25 * gates));
  const graph = core.struct('GateGraph', {
    operator: bytes(),
    first: words(),
    second: words(),
    column: words(),
    hashed: words(buckets),
    hashMask: buckets - 1,
    whereOne: words(2 * network.nodeCount),
  });
  core.kernels.buildGateGraph(graph, uploadNetwork(core, network), Number(withUnknowns));
  const schedule = core.struct('GateSchedule', {
    graph,
    state: bytes(),
    opcode: bytes(),
    readersLeft: words(),
    nextOfOpcode: words(),
    firstOfOpcode: words(PROGRAM_OPCODES),
    slot: core.allocate(Uint32Array, gates),
    freeSlots: core.allocate(Uint32Array, gates),
  });
  const steps = core.allocate(Uint8Array, gates * PROGRAM_STEP_BYTES);
  const program = core.struct('LogicProgram', { runOpcode: bytes(), runLength: words(), steps });
  return { program, slotCount: core.kernels.scheduleProgram(schedule, program) };
}
