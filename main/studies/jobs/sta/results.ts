import { describePath } from '../../../analysis/timing/path-details';
import { frequencyMHz, type CheckGroup, type Timer } from '../../../analysis/timing/timer';
import { worstPaths } from '../../../analysis/timing/worst-paths';
import { pinName } from '../../../design/netlist';
import type { TimingPath } from '../../../design/timing-path';

export type Endpoint = { name: string; slackNs: number; check: string; corner: string };

export type CheckSummary = {
  worstSlackNs: number | null;
  totalNegativeSlackNs: number;
  /** Worst first. */
  endpoints: Endpoint[];
};

export type CornerPath = TimingPath & { corner: string };

export interface CornerResult extends Record<CheckGroup, CheckSummary> {
  corner: string;
  /** For the first clock. */
  fmaxMHz: number | null;
  races: boolean;
  paths: CornerPath[];
}

export interface PathRequest {
  groups: ('setup' | 'hold')[];
  count: number;
  perEndpoint: number;
}

function summarize(endpoints: Endpoint[]): CheckSummary {
  return {
    worstSlackNs: endpoints.at(0)?.slackNs ?? null,
    totalNegativeSlackNs: endpoints.reduce((sum, { slackNs }) => sum + Math.min(0, slackNs), 0),
    endpoints,
  };
}

/** Paths come from `pathTimer`, which may be filtered. */
export function cornerResult(
  timer: Timer,
  pathTimer: Timer,
  { groups, count, perEndpoint }: PathRequest,
): CornerResult {
  const corner = timer.options.corner.name;
  const summaryOf = (group: CheckGroup): CheckSummary =>
    summarize(
      timer.endpoints(group).map(({ pin, slackNs, check }) => ({
        name: pinName(timer.netlist, pin),
        slackNs,
        check: timer.paths.checks.kindOf(check),
        corner,
      })),
    );
  const { scale, races } = timer.shortestPeriod();
  return {
    corner,
    races,
    setup: summaryOf('setup'),
    hold: summaryOf('hold'),
    pulseWidth: summaryOf('pulseWidth'),
    fmaxMHz: scale === null ? null : frequencyMHz(timer.clocks[0].periodNs * scale),
    paths: groups
      .flatMap((group) => worstPaths(pathTimer, group, count, perEndpoint))
      .map((path) => ({ ...describePath(pathTimer, path), corner })),
  };
}

/** Each endpoint at its worst corner. */
export function worstOverCorners(results: CornerResult[], group: CheckGroup): CheckSummary {
  if (results.length === 1) return results[0][group];
  const seen = new Set<string>();
  const all = results.flatMap((result) => result[group].endpoints).sort((a, b) => a.slackNs - b.slackNs);
  return summarize(all.filter(({ name }) => !seen.has(name) && seen.add(name)));
}

/** The worst setup paths, then the worst hold paths. */
export function worstPathsOverCorners(
  results: CornerResult[],
  { count, perEndpoint }: PathRequest,
): CornerPath[] {
  const all = results.flatMap(({ paths }) => paths).sort((a, b) => a.slackNs - b.slackNs);
  return (['max', 'min'] as const).flatMap((type) => {
    const taken = new Map<string, number>();
    const hasRoom = ({ endpoint }: CornerPath): boolean => {
      const before = taken.get(endpoint) ?? 0;
      taken.set(endpoint, before + 1);
      return before < perEndpoint;
    };
    return all.filter((path) => path.type === type && hasRoom(path)).slice(0, count);
  });
}
