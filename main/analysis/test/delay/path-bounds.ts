// Where most long paths are false, as in a multiplier, the search meets the same false stretch behind every prefix.
// So each step's bound is first lowered to what implication allows from that step on, whatever came before. Going
// from the ends back, each of these small searches has the use of the earlier ones.
import type { Progress } from '../../../design/run-context';
import type { PathSearch } from './path-search';
import { boundByFollowers, sortByBound, type Step } from './path-steps';

/** Only steps on a path this near to the longest are worth a search. */
const CRITICAL_SHARE = 0.9;
const BUDGET_PER_STEP = 2000;

/** By list of steps: the longest way to it. */
function arrivalsOf(lastFirst: Step[][]): Map<readonly Step[], number> {
  const arrivalFs = new Map<readonly Step[], number>([[lastFirst[lastFirst.length - 1], 0]]);
  for (const steps of lastFirst.toReversed()) {
    const beforeFs = arrivalFs.get(steps);
    if (beforeFs === undefined) continue;
    for (const { next, delayFs } of steps)
      arrivalFs.set(next, Math.max(arrivalFs.get(next) ?? 0, beforeFs + delayFs));
  }
  return arrivalFs;
}

export function tightenBounds(
  lastFirst: Step[][],
  newSearch: () => PathSearch,
  budget: number,
  progress: Progress,
): void {
  const arrivalFs = arrivalsOf(lastFirst);
  const criticalFs = CRITICAL_SHARE * lastFirst[lastFirst.length - 1][0].longestFs;
  lastFirst.forEach((steps, done) => {
    progress('Bounding paths', done, lastFirst.length);
    for (const step of steps) {
      step.boundFs = boundByFollowers(step);
      if (budget <= 0 || (arrivalFs.get(steps) ?? -Infinity) + step.boundFs < criticalFs) continue;
      const search = newSearch();
      step.boundFs = search.boundFrom(step, BUDGET_PER_STEP);
      budget -= search.spent;
    }
    sortByBound(steps);
  });
}
