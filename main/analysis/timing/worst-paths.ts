// Lists paths in order of slack. A partial path, grown back from its endpoint, already knows the least slack
// that it can end with, so taking the worst one first yields whole paths in order.
import { EARLY, HOLD_CHECK, LATE, SOURCE_NODE } from '#core/interface';
import { entryOf } from '../../design/grouping';
import { PriorityQueue } from '../../design/priority-queue';
import type { CheckGroup, Timer } from './timer';

export interface FoundPath {
  check: number;
  slackNs: number;
  creditNs: number;
  /** From the launching clock's node, or the source, to the endpoint. */
  edges: number[];
}

interface PartialPath {
  check: number;
  node: number;
  /** How much earlier than the worst path this one can at most be. */
  leadNs: number;
  /** The least slack that it can have; once `creditNs` is set, its slack. */
  slackNs: number;
  creditNs?: number;
  depth: number;
  edge: number;
  rest?: PartialPath;
}

export function dataBoundOf(timer: Timer, check: number): number {
  return timer.paths.checks.group.items[check] === HOLD_CHECK ? EARLY : LATE;
}

/** The `count` worst paths, with at most `perEndpoint` to any endpoint. */
export function worstPaths(timer: Timer, group: CheckGroup, count: number, perEndpoint = 1): FoundPath[] {
  const { checks, nodes, clockNodeCount } = timer.paths;
  const { kernels } = timer.core;
  const sweep = timer.sweep.struct;
  // Among equals the longest goes first, or a design with many ties would be searched breadth first.
  const queue = new PriorityQueue<PartialPath>((a, b) => a.slackNs - b.slackNs || b.depth - a.depth);
  const latches = new Map([...checks.openings.keys()].map((check, latch) => [check, latch]));
  const slackOf = (check: number, leadNs: number): number =>
    kernels.pathSlackNs(sweep, check, latches.get(check) ?? -1, leadNs);

  // No path to an endpoint can be among the worst unless the endpoint is.
  const wanted = new Set(
    timer
      .endpoints(group)
      .slice(0, count)
      .map(({ pin }) => pin),
  );
  for (const check of timer.checksOf(group)) {
    if (!wanted.has(checks.pin.items[check])) continue;
    queue.push({
      check,
      node: checks.dataNode.items[check],
      leadNs: 0,
      slackNs: slackOf(check, 0),
      depth: 0,
      edge: -1,
    });
  }

  const found: FoundPath[] = [];
  const foundAt = new Map<number, number>();
  const visits = new Map<number, Map<number, number>>();
  for (let path = queue.pop(); path && found.length < count && path.slackNs < Infinity; path = queue.pop()) {
    const { check, node, leadNs, creditNs } = path;
    const pin = checks.pin.items[check];
    if ((foundAt.get(pin) ?? 0) >= perEndpoint) continue;
    if (creditNs !== undefined) {
      const edges = [];
      for (let step = path; step.rest; step = step.rest) edges.push(step.edge);
      found.push({ check, slackNs: path.slackNs, creditNs, edges });
      foundAt.set(pin, (foundAt.get(pin) ?? 0) + 1);
      continue;
    }
    // Of the paths that pass a node, only the worst few tails can be wanted.
    const seen = entryOf(visits, check, () => new Map<number, number>());
    const timesSeen = seen.get(node) ?? 0;
    if (timesSeen >= Math.min(perEndpoint, count)) continue;
    seen.set(node, timesSeen + 1);

    const bound = dataBoundOf(timer, check);
    const [first, end] = nodes.firstEdge.items.subarray(node, node + 2);
    if (node < clockNodeCount || first === end) {
      const clockNode = checks.openings.get(check)?.openNode ?? checks.at(check).clockNode;
      const launchNode = node < clockNodeCount ? node : SOURCE_NODE;
      const earnedNs = kernels.pathCreditNs(sweep, launchNode, clockNode, bound);
      queue.push({
        ...path,
        creditNs: earnedNs,
        slackNs: slackOf(check, leadNs + earnedNs),
        depth: Number.MAX_SAFE_INTEGER,
      });
      continue;
    }
    for (let edge = first; edge < end; edge++) {
      const furtherNs =
        leadNs + (timer.sweep.arrivalNs[2 * node + bound] - kernels.arrivalThrough(sweep, edge, bound, 0));
      if (!Number.isFinite(furtherNs)) continue;
      const from = nodes.edgeFrom.items[edge];
      queue.push({
        check,
        node: from,
        leadNs: furtherNs,
        slackNs: slackOf(check, furtherNs),
        depth: path.depth + 1,
        edge,
        rest: path,
      });
    }
  }
  return found;
}
