// The timer's delays as SDF entries.
import { EARLY, LATE, LAUNCH_ARC, PORT_ARC, SETUP_ARC, WIDTH_ARC } from '#core/interface';
import type { CheckLimit, DelayAnnotations, DelayRange, GateDelay } from '../../design/annotations';
import { addTo } from '../../design/grouping';
import { EDGES, FALL, RISE, type Edge, type PerEdge } from '../../design/library';
import { NONE } from '../../design/netlist';
import { EDGE_BOUNDS, edgeBound } from './bounds';
import { CHECK_ARC_KINDS } from './delay-annotations';
import type { DelayGraph } from './delay-graph';

interface TimedArc {
  kind: number;
  fromEdge: Edge;
  toEdge: Edge;
  range: DelayRange;
}

const CHECK_NAMES = new Map<number, CheckLimit['kind']>(
  Object.entries(CHECK_ARC_KINDS).map(([name, kind]) => [kind, name as CheckLimit['kind']]),
);

function worstByEdge(arcs: TimedArc[]): PerEdge<DelayRange | undefined> {
  const worst = (edge: Edge): DelayRange | undefined => {
    const ranges = arcs.filter(({ toEdge }) => toEdge === edge).map(({ range }) => range);
    if (ranges.length === 0) return undefined;
    return {
      minNs: Math.min(...ranges.map(({ minNs }) => minNs)),
      maxNs: Math.max(...ranges.map(({ maxNs }) => maxNs)),
    };
  };
  return [worst(RISE), worst(FALL)];
}

/** Where either input edge can cause an output edge, entries for each refine a plain one that every simulator matches. */
function gateEntries(fromPin: number, toPin: number, arcs: TimedArc[]): GateDelay[] {
  const isClocked = arcs.every(({ kind }) => kind === LAUNCH_ARC);
  const isUnate = EDGES.every((edge) => arcs.filter(({ toEdge }) => toEdge === edge).length <= 1);
  const byInputEdge = EDGES.flatMap((fromEdge) => {
    const fromThisEdge = arcs.filter((arc) => arc.fromEdge === fromEdge);
    return fromThisEdge.length > 0 ? [{ fromPin, fromEdge, toPin, delay: worstByEdge(fromThisEdge) }] : [];
  });
  return isClocked
    ? byInputEdge
    : [{ fromPin, toPin, delay: worstByEdge(arcs) }, ...(isUnate ? [] : byInputEdge)];
}

function addWires(graph: DelayGraph, wireDelayNs: Float32Array, into: DelayAnnotations): void {
  const { connectivity, arcDelayNs } = graph;
  for (let net = 0; net < connectivity.vertexCount; net++) {
    for (const fromPin of connectivity.driversOf(net)) {
      // A timer that reads the file takes a port's wire delay to include that of its driver.
      const portArcs = graph.arcsInto(fromPin).filter(({ shape }) => shape.kind === PORT_ARC);
      for (const toPin of connectivity.loadsOf(net).filter((pin) => pin !== fromPin)) {
        const delayNs = (edge: Edge, bound: number): number =>
          wireDelayNs[EDGE_BOUNDS * toPin + edgeBound(edge, bound)] +
          (portArcs[edge] ? arcDelayNs[2 * portArcs[edge].arc + bound] : 0);
        const range = (edge: Edge): DelayRange => ({
          minNs: delayNs(edge, EARLY),
          maxNs: delayNs(edge, LATE),
        });
        into.wires.push({ fromPin, toPin, delay: [range(RISE), range(FALL)] });
      }
    }
  }
}

/** Every live arc and check, before derates. `factorOf` scales an instance's delays, for one chip. */
export function exportDelays(
  graph: DelayGraph,
  factorOf: (instance: number) => number = () => 1,
): DelayAnnotations {
  const { netlist, arcDelayNs } = graph;
  const annotations: DelayAnnotations = { gates: [], wires: [], checks: [] };
  for (let pin = 0; pin < netlist.pinNet.length; pin++) {
    if (netlist.pinInstance[pin] === NONE) continue;
    const factor = factorOf(netlist.pinInstance[pin]);
    const byInput = new Map<number, TimedArc[]>();
    for (const { arc, fromPin, shape } of graph.arcsInto(pin)) {
      const range = {
        minNs: factor * arcDelayNs[2 * arc + EARLY],
        maxNs: factor * arcDelayNs[2 * arc + LATE],
      };
      const kind = CHECK_NAMES.get(shape.kind);
      if (shape.kind < SETUP_ARC) addTo(byInput, fromPin, { ...shape, range });
      if (!kind) continue;
      const edges =
        shape.kind === WIDTH_ARC
          ? { clockEdge: shape.toEdge }
          : { clockEdge: shape.fromEdge, dataEdge: shape.toEdge };
      annotations.checks.push({ kind, dataPin: pin, clockPin: fromPin, ...edges, limit: range });
    }
    for (const [fromPin, arcs] of byInput) annotations.gates.push(...gateEntries(fromPin, pin, arcs));
  }
  if (graph.wireDelayNs) addWires(graph, graph.wireDelayNs, annotations);
  return annotations;
}
