import type { Struct, StructFields } from '#core/interface';
import { BOUNDS } from './bounds';
import type { PathGraph } from './path-graph';

/** The host's view of a `Sweep` in the core. */
export interface Sweep {
  struct: Struct<'Sweep'>;
  arrivalNs: Float32Array;
  periodScale: Float64Array;
  neededScale: Float64Array;
  limitingCheck: Int32Array;
  unscaledSlackNs: Float64Array;
}

/** `spare` nodes and edges are left for edits. Pages of scratch memory that are never touched cost nothing. */
export function createSweep(
  { graph: { core }, struct: graph, nodes, checks, clockNodeCount }: PathGraph,
  lanes: number,
  chipFields: Partial<StructFields['Sweep']> = {},
  spare = 0,
): Sweep {
  const nodeCapacity = nodes.count + spare;
  const heapCapacity = nodes.edgeFrom.length + spare + 1;
  const results = {
    arrivalNs: core.allocate(Float32Array, BOUNDS.length * nodeCapacity * lanes),
    periodScale: core.allocate(Float64Array, lanes).fill(1),
    neededScale: core.allocate(Float64Array, lanes),
    limitingCheck: core.allocate(Int32Array, lanes),
    unscaledSlackNs: core.allocate(Float64Array, lanes),
  };
  // A latch that no path reaches has no check to set its borrowed time.
  results.arrivalNs.fill(-Infinity, BOUNDS.length * lanes);
  const struct = core.struct('Sweep', {
    graph,
    lanes,
    ...results,
    ...chipFields,
    lowestScale: core.allocate(Float64Array, lanes),
    feasibleScale: core.allocate(Float64Array, lanes),
    infeasibleScale: core.allocate(Float64Array, lanes),
    bestCheck: core.allocate(Int32Array, lanes),
    departureNs: core.allocate(Float32Array, checks.openings.size * lanes),
    nodeVisit: core.allocate(Int32Array, nodeCapacity),
    captureChain: core.allocate(Int32Array, clockNodeCount),
    heapKeys: core.allocate(Float32Array, heapCapacity),
    heapItems: core.allocate(Int32Array, heapCapacity),
  });
  return { struct, ...results };
}
