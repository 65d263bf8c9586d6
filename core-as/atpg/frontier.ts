// The D-frontier: the gates at which the fault's effect waits, and what it takes to get on from there.
import { NODE_OUTPUT, NODE_XOR } from '../logic/network';
import { Span } from '../runtime/span';
import { NO_NODE } from './guide';
import { Implications, assign, isOpen, showsFault } from './implication';

export const EFFECT_LOST = -1;
export const EFFECT_OBSERVED = -2;

@unmanaged
export class Frontier {
  gates!: Span<i32>;
  gateCount: i32 = 0;
  /** The nodes that a walk has met, as a list and by node. */
  met!: Span<i32>;
  metCount: i32 = 0;
  isMet!: Span<u8>;
  stack!: Span<i32>;
}

/**
 * Whether a node is in the cone and new to this walk.
 * @inline
 */
function meet(state: Implications, frontier: Frontier, node: i32): bool {
  if (!state.inCone[node] || frontier.isMet[node]) return false;
  frontier.isMet[node] = 1;
  frontier.met[frontier.metCount++] = node;
  return true;
}

function forgetWalk(state: Implications, frontier: Frontier): void {
  state.work += frontier.metCount;
  while (frontier.metCount > 0) frontier.isMet[frontier.met[--frontier.metCount]] = 0;
}

/** Follows the effect from the site and lists the gates where it stops. True if it reaches an output. */
function followEffect(state: Implications, frontier: Frontier): bool {
  const network = state.network;
  frontier.gateCount = 0;
  meet(state, frontier, state.siteNode);
  for (let index = 0; index < frontier.metCount; index++) {
    const node = frontier.met[index];
    if (isOpen(state, node)) {
      frontier.gates[frontier.gateCount++] = node;
    } else if (showsFault(state, node)) {
      if (network.kind[node] == NODE_OUTPUT) return true;
      for (let fanout = network.firstFanout[node]; fanout < network.firstFanout[node + 1]; fanout++) {
        meet(state, frontier, network.fanoutNodes[fanout]);
      }
    }
  }
  return false;
}

/** The X-path check. What an earlier call of the same walk met is a dead end, or another gate's affair. */
function hasOpenPath(state: Implications, frontier: Frontier, gate: i32): bool {
  const network = state.network;
  const stack = frontier.stack;
  stack[0] = gate;
  for (let size = 1; size > 0;) {
    const node = stack[--size];
    if (network.kind[node] == NODE_OUTPUT) return true;
    for (let fanout = network.firstFanout[node]; fanout < network.firstFanout[node + 1]; fanout++) {
      const reader = network.fanoutNodes[fanout];
      if (meet(state, frontier, reader) && (isOpen(state, reader) || showsFault(state, reader))) {
        stack[size++] = reader;
      }
    }
  }
  return false;
}

/**
 * The most observable gate of the frontier that has an open path to an output, `EFFECT_LOST` or `EFFECT_OBSERVED`.
 * Gates found to be dead ends leave the list.
 */
export function chooseFrontierGate(state: Implications, frontier: Frontier): i32 {
  const cost = state.guide.observeCost;
  const gates = frontier.gates;
  let choice = followEffect(state, frontier) ? EFFECT_OBSERVED : EFFECT_LOST;
  forgetWalk(state, frontier);
  while (choice == EFFECT_LOST && frontier.gateCount > 0) {
    let best = 0;
    for (let index = 1; index < frontier.gateCount; index++) {
      if (cost[gates[index]] < cost[gates[best]]) best = index;
    }
    if (hasOpenPath(state, frontier, gates[best])) choice = gates[best];
    else gates[best] = gates[--frontier.gateCount];
  }
  forgetWalk(state, frontier);
  return choice;
}

/** Unique sensitisation: opens a gate that the effect must pass, and those that dominate it. False on a conflict. */
export function sensitiseFrom(state: Implications, gate: i32): bool {
  const network = state.network;
  for (let node = gate; node != NO_NODE; node = state.guide.dominator[node]) {
    state.work++;
    if (network.kind[node] == NODE_XOR) continue;
    for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
      const literal = network.fanins[edge];
      if (edge != state.siteEdge && !state.inCone[literal >> 1] && !assign(state, literal)) return false;
    }
  }
  return true;
}
