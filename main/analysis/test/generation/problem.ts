// What test generation is asked, and how that is laid out in the core.
import { NODE_INPUT, type Struct } from '#core/interface';
import type { Core } from '../../../engine/core';
import { uploadNetwork, type Network } from '../../logic/network';
import type { FaultSites } from '../fault-list';

/** Fault f needs the literals from `first[f]` up to `first[f + 1]` to be true in the good circuit. */
export interface RequiredValues {
  first: Int32Array;
  literals: Int32Array;
}

export interface TestProblem {
  /** Its input nodes must have the columns from 0 up, each once. */
  network: Network;
  /**
   * `excitedBy` must be a literal of the faulty line: the node itself, or the node that the edge reads. With
   * `NO_SITE` as the node it may be any literal, and nothing has to reach an output.
   */
  sites: FaultSites;
  required?: RequiredValues;
}

export interface UploadedProblem {
  nodeCount: number;
  faultCount: number;
  width: number;
  network: Struct<'LogicNetwork'>;
  faults: Struct<'TargetFaults'>;
  inputNodes: Int32Array;
}

export function inputNodesOf({ nodeCount, kind, column }: Network): Int32Array {
  const nodes: number[] = [];
  for (let node = 0; node < nodeCount; node++) if (kind[node] === NODE_INPUT) nodes.push(node);
  const byColumn = new Int32Array(nodes.length);
  for (const node of nodes) byColumn[column[node]] = node;
  if (byColumn.includes(0)) throw new Error('The input nodes do not have one column each');
  return byColumn;
}

export function uploadProblem(core: Core, { network, sites, required }: TestProblem): UploadedProblem {
  const faultCount = sites.node.length;
  const inputNodes = core.copy(Int32Array, inputNodesOf(network));
  return {
    nodeCount: network.nodeCount,
    faultCount,
    width: inputNodes.length,
    network: uploadNetwork(core, network),
    inputNodes,
    faults: core.struct('TargetFaults', {
      sites: core.struct('FaultSites', {
        node: core.copy(Int32Array, sites.node),
        edge: core.copy(Int32Array, sites.edge),
        excitedBy: core.copy(Int32Array, sites.excitedBy),
      }),
      firstRequired: core.copy(Int32Array, required?.first ?? new Int32Array(faultCount + 1)),
      required: core.copy(Int32Array, required?.literals ?? []),
    }),
  };
}

export function createNodeQueue(core: Core, nodeCount: number): Struct<'NodeQueue'> {
  const bitmap = (bits: number): BigUint64Array => core.allocate(BigUint64Array, Math.ceil(bits / 64));
  return core.struct('NodeQueue', { nodeBits: bitmap(nodeCount), wordBits: bitmap(nodeCount / 64) });
}

export function addressesOf(core: Core, structs: readonly { byteOffset: number }[]): Uint32Array {
  return core.copy(
    Uint32Array,
    structs.map((struct) => struct.byteOffset),
  );
}
