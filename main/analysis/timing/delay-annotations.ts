// Lays SDF values over the delay graph.
import {
  ANNOTATION_INCREMENT,
  ANNOTATION_SIZE,
  EARLY,
  HOLD_ARC,
  LATE,
  PORT_ARC,
  RECOVERY_ARC,
  REMOVAL_ARC,
  SETUP_ARC,
  WIDTH_ARC,
} from '#core/interface';
import type {
  CheckLimit,
  DelayAnnotations,
  DelayRange,
  GateDelay,
  WireDelay,
} from '../../design/annotations';
import { entryOf } from '../../design/grouping';
import { EDGES } from '../../design/library';
import { NONE } from '../../design/netlist';
import { EDGE_BOUNDS, edgeBound, oppositeEdge } from './bounds';
import type { ArcShape } from './cell-arcs';
import type { DelayGraph } from './delay-graph';

export const CHECK_ARC_KINDS = {
  setup: SETUP_ARC,
  hold: HOLD_ARC,
  recovery: RECOVERY_ARC,
  removal: REMOVAL_ARC,
  width: WIDTH_ARC,
} satisfies Record<CheckLimit['kind'], number>;

const LAST_MODEL_BIT = 31;

/** Writers differ in spaces, parentheses and how they spell a comparison. */
function normalized(condition: string): string {
  return condition
    .replace(/[\s()]/g, '')
    .replace(/===/g, '==')
    .replace(/1'b/gi, '')
    .replace(/&&/g, '&');
}

/** Without a condition, an entry stands for all of an arc's models. */
function matchingModels(shape: ArcShape, condition: string | undefined): number[] {
  const all = shape.models.map((_, model) => model);
  if (condition === undefined) return all;
  const wanted = normalized(condition);
  return all.filter((model) => normalized(shape.models[model].sdfCondition ?? '') === wanted);
}

class ArcAnnotator {
  /** By arc, then by model. */
  private readonly absolute = new Map<number, DelayRange[]>();
  private readonly annotationNs: Float32Array;

  constructor(private readonly graph: DelayGraph) {
    this.annotationNs = graph.core.allocate(Float32Array, ANNOTATION_SIZE * graph.arcOwner.length);
  }

  addGate({ fromPin, fromEdge, toPin, condition, delay, increment }: GateDelay): void {
    for (const { arc, shape, fromPin: source } of this.graph.arcsInto(toPin)) {
      const range = delay[shape.toEdge];
      const isThisArc =
        source === fromPin && shape.kind < SETUP_ARC && (fromEdge ?? shape.fromEdge) === shape.fromEdge;
      if (!range || !isThisArc) continue;
      if (!increment) this.replace(arc, condition, range);
      else if (matchingModels(shape, condition).length > 0) {
        this.annotationNs[ANNOTATION_SIZE * arc + ANNOTATION_INCREMENT + LATE] += range.maxNs;
        this.annotationNs[ANNOTATION_SIZE * arc + ANNOTATION_INCREMENT + EARLY] += range.minNs;
      }
    }
  }

  addCheck({ kind, dataPin, dataEdge, clockPin, clockEdge, condition, limit }: CheckLimit): void {
    // A width arc runs from the edge that closes the pulse.
    const relatedEdge = kind === 'width' && clockEdge !== undefined ? oppositeEdge(clockEdge) : clockEdge;
    for (const { arc, shape, fromPin } of this.graph.arcsInto(dataPin)) {
      if (shape.kind !== CHECK_ARC_KINDS[kind] || fromPin !== clockPin) continue;
      if ((relatedEdge ?? shape.fromEdge) !== shape.fromEdge) continue;
      if (kind !== 'width' && (dataEdge ?? shape.toEdge) !== shape.toEdge) continue;
      this.replace(arc, condition, { minNs: limit.maxNs, maxNs: limit.maxNs });
    }
  }

  addWire({ fromPin, toPin, delay, increment }: WireDelay): void {
    const wires = this.graph.wireDelays().subarray(EDGE_BOUNDS * toPin);
    for (const edge of EDGES) {
      const range = delay[edge];
      if (!range) continue;
      const [late, early] = [edgeBound(edge, LATE), edgeBound(edge, EARLY)];
      wires[late] = range.maxNs + (increment ? wires[late] : 0);
      wires[early] = range.minNs + (increment ? wires[early] : 0);
    }
    // The delay from a port already holds that of its driver.
    if (fromPin === undefined || increment || this.graph.netlist.pinInstance[fromPin] !== NONE) return;
    for (const { arc, shape } of this.graph.arcsInto(fromPin)) {
      if (shape.kind === PORT_ARC && delay[shape.toEdge])
        this.replace(arc, undefined, { minNs: 0, maxNs: 0 });
    }
  }

  publish(): void {
    const { graph, annotationNs } = this;
    const annotatedModels = graph.core.allocate(Uint32Array, graph.arcOwner.length);
    for (const [arc, ranges] of this.absolute) {
      const present = ranges.filter(Boolean);
      ranges.forEach((_, model) => (annotatedModels[arc] |= 1 << Math.min(model, LAST_MODEL_BIT)));
      annotationNs[ANNOTATION_SIZE * arc + LATE] = Math.max(...present.map(({ maxNs }) => maxNs));
      annotationNs[ANNOTATION_SIZE * arc + EARLY] = Math.min(...present.map(({ minNs }) => minNs));
    }
    graph.core.update(graph.struct, { annotatedModels, annotationNs });
  }

  private replace(arc: number, condition: string | undefined, range: DelayRange): void {
    for (const model of matchingModels(this.graph.shapeOf(arc), condition)) {
      entryOf(this.absolute, arc, () => [])[model] = range;
    }
  }
}

export function annotateDelays(graph: DelayGraph, { gates, checks, wires }: DelayAnnotations): void {
  const annotator = new ArcAnnotator(graph);
  for (const gate of gates) annotator.addGate(gate);
  for (const check of checks) annotator.addCheck(check);
  for (const wire of wires) annotator.addWire(wire);
  annotator.publish();
}
