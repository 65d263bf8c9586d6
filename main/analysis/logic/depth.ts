import { NONE } from '../../design/netlist';
import type { LogicModel } from './logic-model';

/** The most gates on any path from an input or flop to an output or flop. */
export function logicDepth({ network, netlist, cellLogic, outputNodes }: LogicModel): number {
  const { nodeCount, firstFanin, fanins, nodeInstance } = network;
  const depth = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const instance = nodeInstance[node];
    const isGate = instance !== NONE && cellLogic[netlist.instanceCell[instance]].storage.length === 0;
    for (let edge = firstFanin[node]; edge < firstFanin[node + 1]; edge++) {
      const fanin = fanins[edge] >> 1;
      const entersGate = isGate && nodeInstance[fanin] !== instance;
      depth[node] = Math.max(depth[node], depth[fanin] + Number(entersGate));
    }
  }
  return outputNodes.reduce((deepest, node) => Math.max(deepest, depth[node]), 0);
}
