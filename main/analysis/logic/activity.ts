// How often each net is high and how often it switches, from clocked random simulation without glitches.
import { NODE_AND, NODE_INPUT, PATTERNS_PER_ROW, PROBABILITY_BITS, type Struct } from '#core/interface';
import { inputError } from '../../design/diagnostics';
import type { Netlist } from '../../design/netlist';
import type { RunContext } from '../../design/run-context';
import { withCore, type Core } from '../../engine/core';
import { UNKNOWN_LITERAL } from './cell-logic';
import { buildLogicModel, type LogicModel } from './logic-model';
import { uploadNetwork } from './network';

export interface SignalActivity {
  /** The share of time at 1. */
  probability: number;
  /** Transitions in a clock cycle: 2 for a clock, and at most 1 for a data input. */
  togglesPerCycle: number;
}

export interface ActivityOptions {
  /** Of each data input that `ports` leaves out. An asynchronous clear or preset is active in the first cycle only. */
  inputs?: SignalActivity;
  /** By port. */
  ports?: Map<number, SignalActivity>;
  /** They all run in step. By default, each port that reaches a clock pin through buffers and inverters alone. */
  clockPorts?: readonly number[];
  /** Counted in each of 1,024 independent runs. */
  cycles?: number;
  /** Run first, from all flops at 0, and not counted. */
  warmUpCycles?: number;
}

export interface NetActivity {
  /** Each by net. */
  probability: Float64Array;
  togglesPerCycle: Float64Array;
  clockPorts: readonly number[];
  /** Ports that were taken for a clear or preset. */
  resetPorts: number[];
}

const DEFAULT_INPUTS: SignalActivity = { probability: 0.5, togglesPerCycle: 0.5 };
const DEFAULT_CYCLES = 96;
const DEFAULT_WARM_UP_CYCLES = 32;
const ROW_BYTES = PATTERNS_PER_ROW / 8;

/** The order of a storage bit's outputs in the clocked view. */
const [CAPTURED, CLOCK, FORCED] = [0, 1, 2];
const OUTPUTS_PER_BIT = 3;

function storageOutputs({ outputNodes, outputPorts, storageInstances }: LogicModel, which: number): number[] {
  return storageInstances.map((_, bit) => outputNodes[outputPorts.length + bit * OUTPUTS_PER_BIT + which]);
}

/** Each port whose level alone can make one of these outputs 1, with that level. */
function portsBehind(model: LogicModel, outputs: number[], throughOrGates: boolean): Map<number, number> {
  const { kind, column, firstFanin, fanins, nodeCount } = model.network;
  const levels = new Map<number, number>();
  const seen = new Uint8Array(2 * nodeCount);
  const pending = outputs.map((node) => fanins[firstFanin[node]]);
  for (let literal; (literal = pending.pop()) !== undefined; seen[literal] = 1) {
    if (seen[literal]) continue;
    const [node, isComplement] = [literal >> 1, literal & 1];
    if (kind[node] === NODE_INPUT && column[node] < model.inputPorts.length) {
      levels.set(model.inputPorts[column[node]], 1 - isComplement);
    }
    const isBuffer = firstFanin[node + 1] - firstFanin[node] === 1;
    if (kind[node] !== NODE_AND || !(isBuffer || (throughOrGates && isComplement))) continue;
    for (let edge = firstFanin[node]; edge < firstFanin[node + 1]; edge++)
      pending.push(fanins[edge] ^ isComplement);
  }
  return levels;
}

/** An input as a Markov chain: the chance of starting at 1, and of leaving each level in a cycle. */
interface InputChain {
  node: number;
  startsHigh: number;
  rises: number;
  falls: number;
}

function chainOf(node: number, { probability, togglesPerCycle }: SignalActivity, name: string): InputChain {
  const most = 2 * Math.min(probability, 1 - probability);
  if (!(togglesPerCycle >= 0 && togglesPerCycle <= most + Number.EPSILON)) {
    const message = `${name} cannot be high with probability ${probability} and switch ${togglesPerCycle} times a cycle`;
    throw inputError('activity/impossible', message);
  }
  const leaves = (share: number): number => (share > 0 ? Math.min(1, togglesPerCycle / 2 / share) : 1);
  return { node, startsHigh: probability, rises: leaves(1 - probability), falls: leaves(probability) };
}

function uploadInputs(core: Core, inputs: InputChain[]): Struct<'RandomInputs'> {
  const field = (name: keyof InputChain, scale = 2 ** PROBABILITY_BITS): Int32Array =>
    core.copy(
      Int32Array,
      inputs.map((input) => Math.round(input[name] * scale)),
    );
  return core.struct('RandomInputs', {
    count: inputs.length,
    node: field('node', 1),
    startsHigh: field('startsHigh'),
    rises: field('rises'),
    falls: field('falls'),
  });
}

function uploadStorage(core: Core, model: LogicModel): Struct<'StorageBits'> {
  const count = model.storageInstances.length;
  const isLatch = [...new Set(model.storageInstances)].flatMap((instance) =>
    model.cellLogic[model.netlist.instanceCell[instance]].storage.map((bit) => Number(bit.isLatch)),
  );
  return core.struct('StorageBits', {
    count,
    isLatch: core.copy(Uint8Array, isLatch),
    stateNode: core.copy(Int32Array, model.inputNodes.subarray(model.inputPorts.length)),
    capturedNode: core.copy(Int32Array, storageOutputs(model, CAPTURED)),
    clockNode: core.copy(Int32Array, storageOutputs(model, CLOCK)),
    forcedNode: core.copy(Int32Array, storageOutputs(model, FORCED)),
    lastClock: core.allocate(Uint8Array, count * ROW_BYTES),
    lastCaptured: core.allocate(Uint8Array, count * ROW_BYTES),
  });
}

/** Whatever is X, such as the output of a black box, switches like one more data input. */
export function measureActivity(
  netlist: Netlist,
  options: ActivityOptions,
  context: RunContext,
): NetActivity {
  const {
    cycles = DEFAULT_CYCLES,
    warmUpCycles = DEFAULT_WARM_UP_CYCLES,
    ports = new Map<number, SignalActivity>(),
  } = options;
  const model = buildLogicModel(netlist, 'clocked');
  const { nodeCount } = model.network;
  const usual = options.inputs ?? DEFAULT_INPUTS;
  const clockPorts =
    options.clockPorts ??
    [...portsBehind(model, storageOutputs(model, CLOCK), false).keys()].filter((port) => !ports.has(port));
  const activeLevels = portsBehind(model, storageOutputs(model, FORCED), true);

  const resetPorts: number[] = [];
  const clockNodes: number[] = [];
  const inputs = [chainOf(UNKNOWN_LITERAL >> 1, usual, 'an input')];
  model.inputPorts.forEach((port, column) => {
    const [node, given, activeLevel] = [model.inputNodes[column], ports.get(port), activeLevels.get(port)];
    if (clockPorts.includes(port) || netlist.ports[port].implicit) clockNodes.push(node);
    else if (given || activeLevel === undefined)
      inputs.push(chainOf(node, given ?? usual, netlist.ports[port].name));
    else {
      resetPorts.push(port);
      inputs.push({ node, startsHigh: activeLevel, rises: 1 - activeLevel, falls: activeLevel });
    }
  });

  return withCore(1, (core) => {
    const [highCount, toggleCount] = [0, 1].map(() => core.allocate(Float64Array, nodeCount));
    const [rows, lastRows] = [0, 1].map(() => core.allocate(Uint8Array, nodeCount * ROW_BYTES));
    const job = core.struct('ActivityJob', {
      values: core.struct('NodeValues', { network: uploadNetwork(core, model.network), rows }),
      inputs: uploadInputs(core, inputs),
      storage: uploadStorage(core, model),
      clockCount: clockNodes.length,
      clockNodes: core.copy(Int32Array, clockNodes),
      seed: context.seed,
      lastRows,
      highCount,
      toggleCount,
    });
    // The reset and its release are never counted.
    const firstCounted = Math.max(2, warmUpCycles);
    for (let cycle = 0; cycle < firstCounted + cycles; cycle++) {
      core.kernels.simulateCycle(job, cycle, Number(cycle >= firstCounted));
      context.progress('Measuring activity', cycle + 1, firstCounted + cycles);
    }
    const laneCycles = cycles * PATTERNS_PER_ROW;
    const probability = Float64Array.from(model.netLiteral, (literal) => {
      const high = highCount[literal >> 1] / (2 * laneCycles);
      return literal & 1 ? 1 - high : high;
    });
    const togglesPerCycle = Float64Array.from(
      model.netLiteral,
      (literal) => toggleCount[literal >> 1] / laneCycles,
    );
    return { probability, togglesPerCycle, clockPorts, resetPorts };
  });
}
