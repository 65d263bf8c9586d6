// The structural paths of a design, as a graph with the timer's delays. Vertex `2 * net + edge` is a net that rises
// or falls. Delays are whole femtoseconds, so that sums are exact and ties do not depend on their order.
import { COMBINATIONAL_ARC, LATE, LAUNCH_ARC, NODE_INPUT, TRISTATE_ARC } from '#core/interface';
import { variablesOf } from '../../../design/expression';
import { EDGES, type Edge } from '../../../design/library';
import { NONE, cellOf, cellPinOf } from '../../../design/netlist';
import type { LogicModel } from '../../logic/logic-model';
import { BOUNDS, EDGE_BOUNDS, edgeBound } from '../../timing/bounds';
import type { DelayGraph } from '../../timing/delay-graph';

export const FS_PER_NS = 1e6;
/** Counting the paths above a length takes time in proportion to their number, so it stops here. */
const MOST_COUNTING_VISITS = 50_000_000;

/** A path's first step has no `fromPin`, and its last no `toPin`. The others cross a wire and then a cell. */
export interface Step {
  fromPin: number;
  fromEdge: Edge;
  toPin: number;
  toEdge: Edge;
  delayFs: number;
  /** With the longest way on from there to an end. */
  longestFs: number;
  /** As `longestFs`, but it may leave out ways that are known to be false. */
  boundFs: number;
  /** The steps that can follow it, the highest bound first. */
  next: readonly Step[];
}

export interface PathSteps {
  /** The first steps of all paths. */
  starts: Step[];
  /** Every list of steps, each after those that can follow it. */
  lastFirst: Step[][];
}

const NO_STEPS: readonly Step[] = [];

function isDataPin({ netlist, pinNode }: LogicModel, pin: number): boolean {
  const name = cellPinOf(netlist, pin)?.name;
  if (name === undefined || pinNode[pin] === NONE) return false;
  const instance = netlist.pinInstance[pin];
  const { storage, clockGateStyle } = cellOf(netlist, instance);
  return clockGateStyle === undefined && storage.some(({ data }) => data && variablesOf(data).includes(name));
}

/** Paths run from input ports and flop outputs to output ports and flop data pins. */
export function buildPathSteps(model: LogicModel, delays: DelayGraph): PathSteps {
  const { netlist, network, netLiteral, netDriver, pinNode } = model;
  const { pinNet } = netlist;
  const leaving = Array.from({ length: 2 * netLiteral.length }, (): Step[] => []);
  const starts: Step[] = [];
  const arcNs = (arc: number): number => delays.arcDelayNs[BOUNDS.length * arc + LATE];
  const add = (fromPin: number, fromEdge: Edge, toPin: number, toEdge: Edge, cellNs: number): void => {
    const wireNs =
      fromPin === NONE ? 0 : delays.wireDelayNs?.[EDGE_BOUNDS * fromPin + edgeBound(fromEdge, LATE)];
    const delayFs = Math.round(FS_PER_NS * (cellNs + (wireNs ?? 0)));
    const steps = fromPin === NONE ? starts : leaving[2 * pinNet[fromPin] + fromEdge];
    // Arcs of two kinds can join the same edges. They are added one soon after the other.
    const twin = steps
      .slice(toPin === NONE ? steps.length : -EDGE_BOUNDS)
      .find((step) => step.fromPin === fromPin && step.toPin === toPin && step.toEdge === toEdge);
    const next = toPin === NONE ? NO_STEPS : leaving[2 * pinNet[toPin] + toEdge];
    if (twin) twin.delayFs = Math.max(twin.delayFs, delayFs);
    else steps.push({ fromPin, fromEdge, toPin, toEdge, delayFs, longestFs: 0, boundFs: 0, next });
  };

  for (const port of model.inputPorts) {
    if (netDriver[pinNet[port]] !== port || network.kind[netLiteral[pinNet[port]] >> 1] !== NODE_INPUT)
      continue;
    for (const edge of EDGES) {
      const drives = delays.arcsInto(port).filter(({ shape }) => shape.toEdge === edge);
      add(NONE, edge, port, edge, Math.max(0, ...drives.map(({ arc }) => arcNs(arc))));
    }
  }
  for (const port of model.outputPorts) for (const edge of EDGES) add(port, edge, NONE, edge, 0);
  for (let pin = netlist.ports.length; pin < pinNet.length; pin++) {
    if (pinNet[pin] === NONE || netDriver[pinNet[pin]] === NONE) continue;
    if (isDataPin(model, pin)) for (const edge of EDGES) add(pin, edge, NONE, edge, 0);
    for (const { arc, fromPin, shape } of delays.arcsInto(pin)) {
      const isLogic = shape.kind === COMBINATIONAL_ARC || shape.kind === TRISTATE_ARC;
      if (shape.kind === LAUNCH_ARC) add(NONE, shape.toEdge, pin, shape.toEdge, arcNs(arc));
      if (!isLogic || pinNode[fromPin] === NONE || pinNet[fromPin] === NONE) continue;
      if (pinNode[fromPin] <= netLiteral[pinNet[pin]] >> 1)
        add(fromPin, shape.fromEdge, pin, shape.toEdge, arcNs(arc));
    }
  }

  const lastNetFirst = netLiteral.map((_, net) => net).sort((a, b) => netLiteral[b] - netLiteral[a]);
  const lastFirst = [
    ...Array.from(lastNetFirst).flatMap((net) => EDGES.map((edge) => leaving[2 * net + edge])),
    starts,
  ];
  for (const steps of lastFirst) {
    for (const step of steps) step.longestFs = step.boundFs = boundByFollowers(step);
    sortByBound(steps);
    while (steps.at(-1)?.longestFs === -Infinity) steps.pop();
  }
  return { starts, lastFirst };
}

export function boundByFollowers({ delayFs, toPin, next }: Step): number {
  return delayFs + (toPin === NONE ? 0 : (next.at(0)?.boundFs ?? -Infinity));
}

export function sortByBound(steps: Step[]): void {
  steps.sort((a, b) => Number(b.boundFs > a.boundFs) - Number(b.boundFs < a.boundFs));
}

/** How many paths are longer than `limitFs`; a lower bound unless `isExact`. */
export function countLongerPaths(
  starts: readonly Step[],
  limitFs: number,
): { count: number; isExact: boolean } {
  const pending = [{ steps: starts, leftFs: limitFs }];
  let [count, visits] = [0, 0];
  for (let top; visits < MOST_COUNTING_VISITS && (top = pending.pop());) {
    for (const step of top.steps) {
      visits++;
      if (step.longestFs <= top.leftFs) continue;
      if (step.toPin === NONE) count++;
      else pending.push({ steps: step.next, leftFs: top.leftFs - step.delayFs });
    }
  }
  return { count, isExact: pending.length === 0 };
}
