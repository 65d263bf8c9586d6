// Reduces an RC network to what its driver sees, and to a time constant for each node. The pi model matches three
// moments of the admittance: O'Brien and Savarino, "Modeling the driving-point characteristic of resistive
// interconnect for accurate delay estimation", ICCAD 1989.
import type { NetParasitics } from '../../design/annotations';
import { NONE } from '../../design/netlist';

type Resistor = NetParasitics['resistors'][number];

/** Nodes are listed from the root, each after its parent. What no resistor reaches hangs on the root directly. */
export interface RcTree {
  order: number[];
  parent: number[];
  /** To the parent. */
  resistanceKohm: number[];
}

export interface ReducedNet {
  nearPf: number;
  wireKohm: number;
  farPf: number;
  /** By node. */
  elmoreNs: number[];
}

/** Leaves out the largest resistor of each loop, which carries the least current. */
function withoutLoops(resistors: readonly Resistor[], nodeCount: number): Resistor[] {
  const leaders = Array.from({ length: nodeCount }, (_, node) => node);
  const leaderOf = (start: number): number => {
    let node = start;
    while (leaders[node] !== node) node = leaders[node] = leaders[leaders[node]];
    return node;
  };
  return [...resistors]
    .sort((a, b) => a.resistanceKohm - b.resistanceKohm)
    .filter(({ from, to }) => {
      const [a, b] = [leaderOf(from), leaderOf(to)];
      leaders[a] = b;
      return a !== b;
    });
}

export function rcTree(network: NetParasitics, root: number): RcTree {
  const nodeCount = network.nodeCapacitancePf.length;
  const resistors =
    network.resistors.length < nodeCount ? network.resistors : withoutLoops(network.resistors, nodeCount);
  // Resistor r has the ends 2r and 2r + 1, which are linked into a list at each node.
  const firstEnd = new Array<number>(nodeCount).fill(NONE);
  const nextEnd: number[] = [];
  for (const { from, to } of resistors) {
    firstEnd[from] = nextEnd.push(firstEnd[from]) - 1;
    firstEnd[to] = nextEnd.push(firstEnd[to]) - 1;
  }
  const parent = new Array<number>(nodeCount).fill(NONE);
  const resistanceKohm = new Array<number>(nodeCount).fill(0);
  const order = [root];
  parent[root] = root;
  for (const node of order) {
    for (let end = firstEnd[node]; end !== NONE; end = nextEnd[end]) {
      const resistor = resistors[end >> 1];
      const other = end & 1 ? resistor.from : resistor.to;
      if (parent[other] !== NONE) continue;
      parent[other] = node;
      resistanceKohm[other] = Math.max(0, resistor.resistanceKohm);
      order.push(other);
    }
  }
  for (let node = 0; node < nodeCount; node++) {
    if (parent[node] !== NONE) continue;
    parent[node] = root;
    order.push(node);
  }
  return { order, parent, resistanceKohm };
}

/** `capacitancePf` is by node, pins included. */
export function reduceTree(
  { order, parent, resistanceKohm }: RcTree,
  capacitancePf: readonly number[],
): ReducedNet {
  const downstreamPf = capacitancePf.slice();
  for (let position = order.length - 1; position > 0; position--) {
    downstreamPf[parent[order[position]]] += downstreamPf[order[position]];
  }
  // The admittance is s·ΣC - s²·ΣC·τ + s³·ΣC·τ² + …, where τ is each capacitor's Elmore delay.
  const elmoreNs = new Array<number>(order.length).fill(0);
  let second = 0;
  let third = 0;
  for (const node of order) {
    elmoreNs[node] = elmoreNs[parent[node]] + resistanceKohm[node] * downstreamPf[node];
    second += capacitancePf[node] * elmoreNs[node];
    third += capacitancePf[node] * elmoreNs[node] ** 2;
  }
  const totalPf = downstreamPf[order[0]];
  if (!(second > 0 && third > 0)) return { nearPf: totalPf, wireKohm: 0, farPf: 0, elmoreNs };
  const farPf = Math.min(totalPf, second ** 2 / third);
  return { nearPf: totalPf - farPf, wireKohm: third ** 2 / second ** 3, farPf, elmoreNs };
}
