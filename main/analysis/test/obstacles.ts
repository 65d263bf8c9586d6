// Why a fault has no test. It is tried again in a network where each source of X is an input, and each pin that the
// model does not read is an output. A test there shows that the fault is not redundant, and names what is in the way.
import { FAULT_TESTABLE, NODE_INPUT, NODE_OUTPUT } from '#core/interface';
import { NONE, cellOf, pinName } from '../../design/netlist';
import type { RunContext } from '../../design/run-context';
import { withCore } from '../../engine/core';
import { CONSTANT_NODES, UNKNOWN_LITERAL } from '../logic/cell-logic';
import type { LogicModel } from '../logic/logic-model';
import { NetworkDraft, finishNetwork, type Network } from '../logic/network';
import { scanObstacleOf } from '../scan/test-view';
import { CLOCK_LOAD, DATA_LOAD, cellFaults } from './cell-faults';
import type { FaultList } from './fault-list';
import { affordableSearchThreads } from './generation/builders';
import { uploadProblem, type TestProblem } from './generation/problem';
import { TestSearch } from './generation/search';

export interface Obstacle {
  cause:
    | 'black box'
    | 'tri-state'
    | 'undriven net'
    | 'open pin'
    | 'undefined state'
    | 'clock logic'
    | 'X at launch'
    | NonNullable<ReturnType<typeof scanObstacleOf>>;
  /** The instance, net or pin. */
  name: string;
}

interface Openings {
  /** The edges that read X, each of which gets an input. */
  edges: number[];
  /** The pins that get an output. */
  pins: { pin: number; obstacle: Obstacle }[];
}

const UNKNOWN_NODE = UNKNOWN_LITERAL >> 1;

export function edgesReadingUnknown({ firstFanout, fanoutEdges }: Network): number[] {
  return Array.from(fanoutEdges.subarray(firstFanout[UNKNOWN_NODE], firstFanout[UNKNOWN_NODE + 1]));
}

export function hasObstacles(model: LogicModel): boolean {
  const { edges, pins } = findOpenings(model);
  return edges.length + pins.length > 0;
}

function findOpenings({ netlist, network, cellLogic, pinNode, netDriver }: LogicModel): Openings {
  const edges = edgesReadingUnknown(network);
  const loads = netlist.cells.map((cell, index) => cellFaults(cell, cellLogic[index]).load);
  const hasOutputs = netlist.cells.map((cell) => cell.pins.some((pin) => pin.direction !== 'input'));
  const isOpenedClock = new Uint8Array(netDriver.length);
  const pins: Openings['pins'] = [];
  for (let pin = netlist.ports.length; pin < pinNode.length; pin++) {
    const [instance, net] = [netlist.pinInstance[pin], netlist.pinNet[pin]];
    if (pinNode[pin] !== NONE || net === NONE) continue;
    const cell = netlist.instanceCell[instance];
    const load = loads[cell][pin - netlist.instanceFirstPin[instance]];
    if (load === DATA_LOAD && hasOutputs[cell]) {
      pins.push({
        pin,
        obstacle: {
          cause: scanObstacleOf(netlist.cells[cell]) ?? 'black box',
          name: netlist.instanceNames[instance],
        },
      });
    } else if (load === CLOCK_LOAD && netDriver[net] >= netlist.ports.length && !isOpenedClock[net]) {
      isOpenedClock[net] = 1;
      pins.push({ pin, obstacle: { cause: 'clock logic', name: netlist.netNames[net] } });
    }
  }
  return { edges, pins };
}

/** What each edge that reads X stands for. */
function describeSources({ netlist, network, pinEdge, netLiteral }: LogicModel, edges: number[]): Obstacle[] {
  const { firstFanout, fanoutNodes, nodeInstance } = network;
  const pinOfEdge = new Int32Array(network.fanins.length).fill(NONE);
  pinEdge.forEach((edge, pin) => edge !== NONE && (pinOfEdge[edge] = pin));
  const netOfNode = new Int32Array(network.nodeCount).fill(NONE);
  netLiteral.forEach((literal, net) => (netOfNode[literal >> 1] = net));
  return edges.map((edge, index): Obstacle => {
    const pin = pinOfEdge[edge];
    if (pin !== NONE) {
      const net = netlist.pinNet[pin];
      return net === NONE
        ? { cause: 'open pin', name: pinName(netlist, pin) }
        : { cause: 'undriven net', name: netlist.netNames[net] };
    }
    let node = fanoutNodes[firstFanout[UNKNOWN_NODE] + index];
    const instance = nodeInstance[node];
    if (instance !== NONE) {
      const cell = cellOf(netlist, instance);
      const cause = scanObstacleOf(cell) ?? (cell.storage.length > 0 ? 'undefined state' : 'black box');
      return { cause, name: netlist.instanceNames[instance] };
    }
    while (netOfNode[node] === NONE && firstFanout[node] < firstFanout[node + 1])
      node = fanoutNodes[firstFanout[node]];
    return { cause: 'tri-state', name: netlist.netNames[netOfNode[node]] };
  });
}

/**
 * A copy in which each of `edges` reads a new input, from `firstColumn` on, with room for more outputs.
 * The new inputs come first, so the old edges keep their numbers; `moved` gives an old literal's new number.
 */
export function openEdges(
  network: Network,
  edges: readonly number[],
  firstColumn: number,
  spareOutputs = 0,
): { draft: NetworkDraft; moved: (literal: number) => number; finish: () => Network } {
  const moved = (literal: number): number =>
    literal < 2 * CONSTANT_NODES ? literal : literal + 2 * edges.length;
  const draft = new NetworkDraft(
    network.nodeCount + edges.length + spareOutputs,
    network.fanins.length + spareOutputs,
  );
  edges.forEach((_, index) => (draft.column[draft.reserve(NODE_INPUT, 0, NONE)] = firstColumn + index));
  for (let node = CONSTANT_NODES; node < network.nodeCount; node++) {
    const faninCount = network.firstFanin[node + 1] - network.firstFanin[node];
    draft.column[draft.reserve(network.kind[node], faninCount, NONE)] = network.column[node];
  }
  draft.fanins.set(network.fanins.map(moved));
  edges.forEach(
    (edge, index) => (draft.fanins[edge] = 2 * (CONSTANT_NODES + index) + (network.fanins[edge] & 1)),
  );
  const finish = (): Network =>
    finishNetwork(
      draft,
      Int32Array.from({ length: draft.nodeCount }, (_, index) => index),
    );
  return { draft, moved, finish };
}

function openProblem(
  model: LogicModel,
  faults: FaultList,
  tried: Int32Array,
  { edges, pins }: Openings,
): TestProblem {
  const { network, netlist } = model;
  const { draft, moved, finish } = openEdges(network, edges, model.inputNodes.length, pins.length);
  const outputOfPin = new Map<number, number>();
  pins.forEach(({ pin }, index) => {
    const node = draft.add(NODE_OUTPUT, [moved(model.netLiteral[netlist.pinNet[pin]])]) >> 1;
    draft.column[node] = model.outputNodes.length + index;
    outputOfPin.set(pin, node);
  });

  const [node, edge, excitedBy] = [0, 1, 2].map(() => new Int32Array(tried.length));
  tried.forEach((fault, index) => {
    const member = faults.representative[fault];
    const output = outputOfPin.get(faults.lines.pin[member >> 1]);
    node[index] = output ?? moved(2 * faults.sites.node[fault]) >> 1;
    edge[index] = output === undefined ? faults.sites.edge[fault] : draft.firstFanin[output];
    const sign =
      (output === undefined ? faults.sites.excitedBy[fault] : draft.fanins[edge[index]] ^ member) & 1;
    excitedBy[index] =
      edge[index] === NONE ? moved(faults.sites.excitedBy[fault]) : (draft.fanins[edge[index]] & ~1) | sign;
  });
  return { network: finish(), sites: { node, edge, excitedBy } };
}

/** Of the faults that have no test, those that are not redundant, each with one thing that stands in its way. */
export function findObstacles(
  model: LogicModel,
  faults: FaultList,
  testless: Int32Array,
  { threads, progress }: RunContext,
): Map<number, Obstacle> {
  const obstacles = new Map<number, Obstacle>();
  if (testless.length === 0) return obstacles;
  const openings = findOpenings(model);
  if (openings.edges.length + openings.pins.length === 0) return obstacles;
  const problem = openProblem(model, faults, testless, openings);
  const sources = describeSources(model, openings.edges);
  withCore(affordableSearchThreads(problem.network, threads), (core) => {
    const search = new TestSearch(core, uploadProblem(core, problem), problem.network);
    search.decide(
      testless.map((_, index) => index),
      (done) => progress('Explaining lost faults', done, testless.length),
    );
    testless.forEach((fault, index) => {
      if (search.verdict[index] !== FAULT_TESTABLE) return;
      const source = search.lastInputColumn[index] - model.inputNodes.length;
      const output = search.outputColumn[index] - model.outputNodes.length;
      obstacles.set(fault, output >= 0 ? openings.pins[output].obstacle : sources[source]);
    });
  });
  return obstacles;
}
