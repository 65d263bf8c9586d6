import { NO_ARC, SOURCE_NODE, type Struct } from '#core/interface';
import type { Constraint, PathSelection } from '../../design/constraints';
import type { Diagnostics } from '../../design/diagnostics';
import { NONE } from '../../design/netlist';
import { buildChecks } from './check-builder';
import type { CheckList } from './check-list';
import { ClockNetwork } from './clock-network';
import { ClockSettings } from './clock-settings';
import type { Clocks } from './clocks';
import { DataPaths } from './data-paths';
import type { DelayGraph } from './delay-graph';
import { Derates } from './derates';
import { EdgeStyles } from './edge-styles';
import { Exceptions } from './exceptions';
import { warnOfMisplacedPoints } from './path-ends';
import { PathNodes } from './path-nodes';
import { resolvePortDelays, type PortDelay } from './port-delays';

/** The nodes of a path graph, and what they were expanded from. */
export interface Expansion {
  graph: DelayGraph;
  nodes: PathNodes;
  styles: EdgeStyles;
  clockNetwork: ClockNetwork;
  exceptions: Exceptions;
  dataPaths: DataPaths;
  inputDelays: Map<number, PortDelay[]>;
  outputDelays: Map<number, PortDelay[]>;
}

export interface PathGraph extends Expansion {
  struct: Struct<'PathGraph'>;
  checks: CheckList;
  clockNodeCount: number;
}

/** With one clock, about this many nodes a vertex and edges an arc; the lists grow if need be. */
const NODES_PER_VERTEX_GUESS = 3.5;
const EDGES_PER_ARC_GUESS = 1.4;

/** Compiles constraints into a graph on which timing is plain addition and comparison. `filter` keeps only some paths. */
export function buildPathGraph(
  graph: DelayGraph,
  clocks: Clocks,
  constraints: readonly Constraint[],
  diagnostics: Diagnostics,
  filter?: PathSelection,
): PathGraph {
  const { core, objects } = graph;
  const nodes = new PathNodes(
    core,
    NODES_PER_VERTEX_GUESS * graph.order.length,
    EDGES_PER_ARC_GUESS * graph.arcOwner.length,
  );
  const styles = new EdgeStyles(graph, new Derates(objects, constraints));
  const settings = new ClockSettings(objects, clocks, constraints);
  const clockNetwork = new ClockNetwork(graph, nodes, styles, clocks, settings, diagnostics);
  const clockNodeCount = nodes.count;
  const exceptions = new Exceptions(objects, clocks, constraints, filter);
  const inputDelays = resolvePortDelays('inputDelay', objects, clocks, constraints);
  const outputDelays = resolvePortDelays('outputDelay', objects, clocks, constraints);
  const dataPaths = new DataPaths(graph, nodes, styles, clockNetwork, exceptions, inputDelays);
  const expansion = { graph, nodes, styles, clockNetwork, exceptions, dataPaths, inputDelays, outputDelays };
  const checks = buildChecks(expansion, constraints, diagnostics);
  const hasOwnTiming = (pin: number): boolean =>
    graph.netlist.pinInstance[pin] !== NONE && (dataPaths.isBoundary[pin] === 1 || dataPaths.isEndpoint(pin));
  warnOfMisplacedPoints(objects, constraints, hasOwnTiming, diagnostics);

  // An ideal clock shares only its source latency, which its origin holds. A port's driver counts with the wires.
  const earnsCredit = core.allocate(Uint8Array, clockNodeCount);
  for (let node = SOURCE_NODE + 1; node < clockNodeCount; node++) {
    const arc = nodes.edgeArc.items[nodes.firstEdge.items[node]];
    const isBehindPortDriver = arc !== NO_ARC && graph.arcOwner[arc] === 0;
    earnsCredit[node] = Number(clockNetwork.tagOf(node).propagated && !isBehindPortDriver);
  }
  const struct = core.struct('PathGraph', {
    earnsCredit,
    delays: graph.struct,
    checks: checks.publish(),
    arcOwner: graph.arcOwner,
    clockNodeCount,
  });
  const paths = { ...expansion, struct, checks, clockNodeCount };
  publishNodes(paths);
  return paths;
}

/** Points the core at the node lists, which move when they grow. */
export function publishNodes({ graph, struct, nodes, styles }: PathGraph): void {
  graph.core.update(struct, {
    nodeCount: nodes.count,
    nodeFirstEdge: nodes.firstEdge.items,
    nodeSite: nodes.site.items,
    edgeFrom: nodes.edgeFrom.items,
    edgeArc: nodes.edgeArc.items,
    edgeWire: nodes.edgeWire.items,
    edgeStyle: nodes.edgeStyle.items,
    styles: styles.values.items,
  });
}
