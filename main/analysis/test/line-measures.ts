// FAN's line classes and the SCOAP measures, read off the test generator's own guide for each line of the netlist.
import { BOUND, NODE_OUTPUT, NODE_XOR, STEM } from '#core/interface';
import { NONE, pinName } from '../../design/netlist';
import { UNKNOWN_LITERAL } from '../logic/cell-logic';
import type { LogicModel } from '../logic/logic-model';
import type { FaultLines } from './fault-lines';
import type { Guide } from './generation/builders';

export type LineClass = 'head' | 'bound' | 'free';

/** A cost is infinite where the thing cannot be done. */
export interface LineMeasures {
  /** A stem's net, or a branch's pin. */
  name: string;
  isBranch: boolean;
  lineClass: LineClass;
  /** CC0 and CC1. */
  control: [zero: number, one: number];
  observe: number;
}

/** The guide charges one for entering an output node, which is no gate. */
const OUTPUT_NODE_COST = 1;

function classOfStem({ network }: LogicModel, { traits }: Guide, node: number): LineClass {
  const { firstFanout, fanoutNodes, nodeInstance } = network;
  if (traits[node] & BOUND) return 'bound';
  // Through the nodes of the one cell that reads it.
  for (let at = node; ; at = fanoutNodes[firstFanout[at]]) {
    if (traits[at] & (BOUND | STEM)) return 'head';
    if (firstFanout[at] === firstFanout[at + 1]) return 'free';
    if (at !== node && nodeInstance[fanoutNodes[firstFanout[at]]] !== nodeInstance[at]) return 'free';
  }
}

function observeBranch({ network, pinNode, pinEdge }: LogicModel, guide: Guide, pin: number): number {
  const { controlCost, observeCost } = guide;
  const node = pinNode[pin];
  if (node === NONE) return Infinity;
  if (network.kind[node] === NODE_OUTPUT) return 0;
  let cost = observeCost[node] - OUTPUT_NODE_COST + 1;
  for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
    const side = network.fanins[edge];
    if (edge === pinEdge[pin]) continue;
    cost +=
      network.kind[node] === NODE_XOR
        ? Math.min(controlCost[side], controlCost[side ^ 1])
        : controlCost[side];
  }
  return cost;
}

export function measureLines(model: LogicModel, lines: FaultLines, guide: Guide): LineMeasures[] {
  const { netlist, netLiteral } = model;
  return Array.from(lines.pin, (pin, line): LineMeasures => {
    const net = netlist.pinNet[pin];
    const literal = net === NONE ? UNKNOWN_LITERAL : netLiteral[net];
    const isBranch = line >= lines.firstBranch;
    return {
      name: isBranch ? pinName(netlist, pin) : netlist.netNames[net],
      isBranch,
      lineClass: isBranch ? 'bound' : classOfStem(model, guide, literal >> 1),
      control: [guide.controlCost[literal ^ 1], guide.controlCost[literal]],
      observe: isBranch
        ? observeBranch(model, guide, pin)
        : guide.observeCost[literal >> 1] - OUTPUT_NODE_COST,
    };
  });
}

/** Sorts difficulties. What is impossible goes last, since it is dead or constant logic rather than hard. */
export function hardestFirst(a: number, b: number): number {
  return (b === Infinity ? -1 : b) - (a === Infinity ? -1 : a);
}

/** What SCOAP expects a test of the line stuck at `value` to cost. */
export function difficultyOf({ control, observe }: LineMeasures, value: number): number {
  return control[1 - value] + observe;
}
