// Carries each arc's stage to the loads of a resistive net, keeping the worst wire delay and slew at each.
import { DelayGraph } from './delay-graph';
import { LATE } from './layout';
import {
  RC_ELMORE_NS,
  RC_FAR_PF,
  RC_IS_BARE_PORT,
  RC_LOWER_LEVEL,
  RC_MIDDLE_LEVEL,
  RC_MODEL_SIZE,
  RC_NEAR_PF,
  RC_SLEW_DERATE,
  RC_UPPER_LEVEL,
  RC_WIRE_KOHM,
} from './rc-layout';
import { Stage, solveGate, solveGateLoad, solveLumped, solvePortLoad } from './rc-stage';

/** @inline */
export function hasRcNets(graph: DelayGraph): bool {
  return changetype<usize>(graph.rcNets) != 0;
}

/** @inline */
export function drivesRcNet(graph: DelayGraph, pin: i32): bool {
  return hasRcNets(graph) && pin >= 0 && graph.rcNets.pinRecord[pin] >= 0;
}

/**
 * NaN stands for no value yet.
 * @inline
 */
function worseOrFirst(entry: i32, soFar: f32, value: f32): f32 {
  return isNaN(soFar) || value > soFar == ((entry & 1) == LATE) ? value : soFar;
}

export function startRcNet(graph: DelayGraph, vertex: i32): void {
  const nets = graph.rcNets;
  for (let pin = graph.firstLoad[vertex], load = 0; pin >= 0; pin = graph.nextLoad[pin], load++) {
    nets.worstDelayNs.view<v128>()[load] = f32x4.splat(NaN);
    nets.worstSlewNs.view<v128>()[load] = f32x4.splat(NaN);
  }
}

/** Solves one arc model into `driver`, at the edge and bound `entry`. */
export function solveRcArc(graph: DelayGraph, driver: i32, entry: i32, model: i32, inputSlewNs: f32): Stage {
  const templates = graph.templates;
  const stage = graph.rcNets.stage;
  const record = graph.rcNets.records.from(graph.rcNets.pinRecord[driver] + RC_MODEL_SIZE * entry);
  stage.delayTable = templates.tables.from(templates.modelDelay[model]);
  stage.slewTable = templates.tables.from(templates.modelSlew[model]);
  stage.inputSlewNs = inputSlewNs;
  stage.nearPf = record[RC_NEAR_PF];
  stage.wireKohm = record[RC_WIRE_KOHM];
  stage.farPf = record[RC_FAR_PF];
  stage.lowerLevel = record[RC_LOWER_LEVEL];
  stage.middleLevel = record[RC_MIDDLE_LEVEL];
  stage.upperLevel = record[RC_UPPER_LEVEL];
  stage.slewDerate = record[RC_SLEW_DERATE];
  if (record[RC_IS_BARE_PORT] != 0) solveLumped(stage);
  else solveGate(stage);
  return stage;
}

/** Takes the arc just solved to each load. */
export function reachRcLoads(graph: DelayGraph, driver: i32, entry: i32): void {
  const nets = graph.rcNets;
  const stage = nets.stage;
  const record = nets.records.from(nets.pinRecord[driver]);
  const isBarePort = record[RC_MODEL_SIZE * entry + RC_IS_BARE_PORT] != 0;
  const firstLoad = graph.firstLoad[graph.pinVertex[driver]];
  for (let pin = firstLoad, at = entry; pin >= 0; pin = graph.nextLoad[pin], at += 4) {
    if (pin == driver) continue;
    if (isBarePort) solvePortLoad(stage, record[RC_ELMORE_NS + at]);
    else solveGateLoad(stage, record[RC_ELMORE_NS + at]);
    nets.worstDelayNs[at] = worseOrFirst(entry, nets.worstDelayNs[at], f32(stage.wireDelayNs));
    nets.worstSlewNs[at] = worseOrFirst(entry, nets.worstSlewNs[at], f32(stage.loadSlewNs));
  }
}

/** Stores the loads' results once the vertex has its slews. True when a load's slew or wire delay changed. */
export function finishRcNet(graph: DelayGraph, vertex: i32): bool {
  const nets = graph.rcNets;
  let changed = false;
  for (let pin = graph.firstLoad[vertex], load = 0; pin >= 0; pin = graph.nextLoad[pin], load++) {
    for (let entry = 0; entry < 4; entry++) {
      const at = 4 * pin + entry;
      const isReached = !isNaN(nets.worstSlewNs[4 * load + entry]);
      const addedNs = isReached
        ? nets.worstSlewNs[4 * load + entry] - graph.slewNs[4 * vertex + entry]
        : f32(0);
      let delayNs = isReached ? nets.worstDelayNs[4 * load + entry] : f32(0);
      if (nets.annotatedWireNs.present) {
        delayNs = nets.annotatedWireNs[at] + (nets.isWireReplaced[at] ? f32(0) : delayNs);
      }
      if (addedNs != nets.addedSlewNs[at] || delayNs != graph.wireDelayNs[at]) changed = true;
      nets.addedSlewNs[at] = addedNs;
      graph.wireDelayNs[at] = delayNs;
    }
  }
  return changed;
}
