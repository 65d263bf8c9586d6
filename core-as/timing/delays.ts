// Delay calculation: table lookups at each pin's slew and each net's load.
import { Span } from '../runtime/span';
import { DelayGraph } from './delay-graph';
import {
  ANNOTATION_INCREMENT,
  ANNOTATION_SIZE,
  EARLY,
  HOLD_ARC,
  LATE,
  LAUNCH_ARC,
  PORT_ARC,
  REMOVAL_ARC,
  SETUP_ARC,
  WIDTH_ARC,
} from './layout';
import { drivesRcNet, finishRcNet, hasRcNets, reachRcLoads, solveRcArc, startRcNet } from './rc-nets';
import { lookUp } from './tables';

const LAST_MODEL_BIT = 31;

/** @inline */
function worse(bound: i32, a: f32, b: f32): f32 {
  return a > b == (bound == LATE) ? a : b;
}

/**
 * The value that any other is worse than.
 * @inline
 */
function best(bound: i32): f32 {
  return bound == LATE ? -Infinity : Infinity;
}

/**
 * An inout pin does not read back its own slew, unless its net is a resistive one.
 * @inline
 */
function hasInboundSlew(graph: DelayGraph, pin: i32): bool {
  return graph.isInout.present && graph.isInout[pin] != 0 && !drivesRcNet(graph, pin);
}

export function pinSlewNs(graph: DelayGraph, pin: i32, edge: i32, bound: i32): f32 {
  const vertex = graph.pinVertex[pin];
  if (vertex < 0) return 0;
  if (hasInboundSlew(graph, pin)) return graph.inboundSlewNs[4 * pin + 2 * edge + bound];
  const slewNs = graph.slewNs[4 * vertex + 2 * edge + bound];
  return hasRcNets(graph) ? slewNs + graph.rcNets.addedSlewNs[4 * pin + 2 * edge + bound] : slewNs;
}

/** What a register sees: an ideal clock's own slew, whatever gates it has passed. */
export function clockSlewNs(graph: DelayGraph, pin: i32, edge: i32, bound: i32): f32 {
  const ideal = graph.pinIdealClock[pin];
  return ideal < 0 ? pinSlewNs(graph, pin, edge, bound) : graph.idealSlewNs[4 * ideal + 2 * edge + bound];
}

/** @inline */
function annotatedModelsOf(graph: DelayGraph, arc: i32): u32 {
  return graph.annotatedModels.present ? graph.annotatedModels[arc] : 0;
}

/** @inline */
function isAnnotated(annotatedModels: u32, modelIndex: i32): bool {
  return ((annotatedModels >> min(modelIndex, LAST_MODEL_BIT)) & 1) != 0;
}

/** Stores an arc's delay: the worse of its tables and its annotation, plus any increment. */
function storeDelay(graph: DelayGraph, arc: i32, bound: i32, worstOf: i32, fromTablesNs: f32): void {
  let delayNs = fromTablesNs;
  if (graph.annotatedModels.present) {
    const annotation = graph.annotationNs.from(ANNOTATION_SIZE * arc);
    if (graph.annotatedModels[arc] != 0) delayNs = worse(worstOf, delayNs, annotation[bound]);
    delayNs += annotation[ANNOTATION_INCREMENT + bound];
  }
  graph.arcDelayNs[2 * arc + bound] = isFinite(delayNs) ? delayNs : 0;
}

/** Works out one bound of the `index`th arc into `pin`, and returns the slew that it drives. */
function driveArc(graph: DelayGraph, pin: i32, index: i32, bound: i32): f32 {
  const templates = graph.templates;
  const template = graph.pinFirstTemplate[pin] + index;
  const arc = graph.pinFirstArc[pin] + index;
  const kind = i32(templates.kind[template]);
  const fromPin = pin + templates.fromOffset[template];
  const fromEdge = i32(templates.fromEdge[template]);
  const entry = 2 * i32(templates.toEdge[template]) + bound;
  const loadPf = graph.loadPf[4 * graph.pinVertex[pin] + entry];
  const annotatedModels = annotatedModelsOf(graph, arc);
  let inputSlewNs =
    kind == LAUNCH_ARC
      ? clockSlewNs(graph, fromPin, fromEdge, bound)
      : pinSlewNs(graph, fromPin, fromEdge, bound);

  let delayNs = best(bound);
  let slewNs = best(bound);
  const firstModel = templates.firstModel[template];
  for (let model = firstModel; model < templates.firstModel[template + 1]; model++) {
    if (((templates.modelBounds[model] >> u8(bound)) & 1) == 0) continue;
    const delayTable = templates.tables.from(templates.modelDelay[model]);
    if (kind == PORT_ARC) inputSlewNs = templates.modelInputSlewNs[model];
    // A port's input delay already holds the unloaded delay of its driver.
    const unloadedNs = kind == PORT_ARC ? lookUp(delayTable, inputSlewNs, 0) : f32(0);
    const setsDelay = !isAnnotated(annotatedModels, model - firstModel);
    if (drivesRcNet(graph, pin)) {
      const stage = solveRcArc(graph, pin, entry, model, inputSlewNs);
      if (setsDelay) delayNs = worse(bound, delayNs, f32(stage.delayNs) - unloadedNs);
      slewNs = worse(bound, slewNs, f32(stage.slewNs));
      if (kind <= PORT_ARC) reachRcLoads(graph, pin, entry);
      continue;
    }
    if (setsDelay) {
      delayNs = worse(bound, delayNs, lookUp(delayTable, inputSlewNs, loadPf) - unloadedNs);
    }
    const slewTable = templates.tables.from(templates.modelSlew[model]);
    slewNs = worse(bound, slewNs, max<f32>(0, lookUp(slewTable, inputSlewNs, loadPf)));
  }
  storeDelay(graph, arc, bound, bound, delayNs);
  return slewNs;
}

/** The worst slew that the drivers of a net give it, leaving out `reader`. */
function slewFromOthersNs(graph: DelayGraph, reader: i32, edge: i32, bound: i32): f32 {
  const templates = graph.templates;
  let slewNs = best(bound);
  for (let pin = graph.firstDriver[graph.pinVertex[reader]]; pin >= 0; pin = graph.nextDriver[pin]) {
    for (let index = 0; pin != reader && index < graph.pinArcCount[pin]; index++) {
      const template = graph.pinFirstTemplate[pin] + index;
      if (i32(templates.kind[template]) > PORT_ARC || i32(templates.toEdge[template]) != edge) continue;
      slewNs = worse(bound, slewNs, driveArc(graph, pin, index, bound));
    }
  }
  return isFinite(slewNs) ? slewNs : 0;
}

/** True when one changed. Pins without arcs, such as those of a supply net, read the net's own slew. */
function updateInboundSlews(graph: DelayGraph, vertex: i32): bool {
  let changed = false;
  for (let pin = graph.firstDriver[vertex]; pin >= 0; pin = graph.nextDriver[pin]) {
    if (!hasInboundSlew(graph, pin)) continue;
    for (let entry = 0; entry < 4; entry++) {
      const slewNs =
        graph.pinArcCount[pin] > 0
          ? slewFromOthersNs(graph, pin, entry >> 1, entry & 1)
          : graph.slewNs[4 * vertex + entry];
      if (slewNs != graph.inboundSlewNs[4 * pin + entry]) changed = true;
      graph.inboundSlewNs[4 * pin + entry] = slewNs;
    }
  }
  return changed;
}

/** Works out a vertex's slews and the delays of the arcs into it. True when a slew or a wire's delay changed. */
export function updateVertex(graph: DelayGraph, vertex: i32): bool {
  const templates = graph.templates;
  const slews = graph.slewNs.from(4 * vertex);
  const before = slews.view<v128>()[0];
  const isResistive = drivesRcNet(graph, graph.firstDriver[vertex]);
  if (isResistive) startRcNet(graph, vertex);
  slews.view<v128>()[0] = f32x4(best(LATE), best(EARLY), best(LATE), best(EARLY));
  for (let pin = graph.firstDriver[vertex]; pin >= 0; pin = graph.nextDriver[pin]) {
    for (let index = 0; index < graph.pinArcCount[pin]; index++) {
      const template = graph.pinFirstTemplate[pin] + index;
      if (i32(templates.kind[template]) > PORT_ARC) continue;
      const edgeSlews = slews.from(2 * i32(templates.toEdge[template]));
      for (let bound = LATE; bound <= EARLY; bound++) {
        edgeSlews[bound] = worse(bound, edgeSlews[bound], driveArc(graph, pin, index, bound));
      }
    }
  }
  for (let entry = 0; entry < 4; entry++) if (!isFinite(slews[entry])) slews[entry] = 0;
  const loadsChanged = isResistive
    ? finishRcNet(graph, vertex)
    : graph.isInout.present && updateInboundSlews(graph, vertex);
  return loadsChanged || v128.any_true(f32x4.ne(before, slews.view<v128>()[0]));
}

function updateMargin(graph: DelayGraph, pin: i32, index: i32): void {
  const templates = graph.templates;
  const template = graph.pinFirstTemplate[pin] + index;
  const arc = graph.pinFirstArc[pin] + index;
  const kind = i32(templates.kind[template]);
  const dataBound = kind == HOLD_ARC || kind == REMOVAL_ARC ? EARLY : LATE;
  const dataEdge = i32(templates.toEdge[template]);
  const clockPin = pin + templates.fromOffset[template];
  const relatedSlewNs = clockSlewNs(graph, clockPin, templates.fromEdge[template], 1 - dataBound);
  const dataSlewNs =
    kind == WIDTH_ARC
      ? clockSlewNs(graph, pin, dataEdge, dataBound)
      : pinSlewNs(graph, pin, dataEdge, dataBound);
  const annotatedModels = annotatedModelsOf(graph, arc);

  let marginNs = best(LATE);
  const firstModel = templates.firstModel[template];
  for (let model = firstModel; model < templates.firstModel[template + 1]; model++) {
    if (isAnnotated(annotatedModels, model - firstModel)) continue;
    marginNs = max(
      marginNs,
      lookUp(templates.tables.from(templates.modelDelay[model]), relatedSlewNs, dataSlewNs),
    );
  }
  // The larger margin is the worse one, for hold too.
  for (let bound = LATE; bound <= EARLY; bound++) storeDelay(graph, arc, bound, LATE, marginNs);
}

/** Works out the arcs into `pin` that set no slew, such as checks, once all slews are known. */
export function updateDependentArcs(graph: DelayGraph, pin: i32): void {
  for (let index = 0; index < graph.pinArcCount[pin]; index++) {
    const kind = i32(graph.templates.kind[graph.pinFirstTemplate[pin] + index]);
    if (kind >= SETUP_ARC) updateMargin(graph, pin, index);
    else if (kind > PORT_ARC)
      for (let bound = LATE; bound <= EARLY; bound++) driveArc(graph, pin, index, bound);
  }
}

/** Updates the first `count` vertices of the order. True when a slew changed. */
export function sweepDelays(graph: DelayGraph, count: i32): bool {
  let changed = false;
  for (let position = 0; position < count; position++) {
    if (updateVertex(graph, graph.order[position])) changed = true;
  }
  return changed;
}

export function sweepDependentArcs(graph: DelayGraph, pins: Span<i32>, count: i32): void {
  for (let index = 0; index < count; index++) updateDependentArcs(graph, pins[index]);
}
