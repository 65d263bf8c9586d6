// The longest testable paths, by best-first growth from the start points as in KLPG (Qiu and Walker, 2003).
// A prefix that implication refutes takes all its paths with it. A whole path goes to FAN and SAT; if it is false,
// bisection finds its shortest false prefix, and the paths that share that go too.
import { FAULT_TESTABLE, FAULT_UNTESTABLE } from '#core/interface';
import { NONE } from '../../../design/netlist';
import { PriorityQueue } from '../../../design/priority-queue';
import type { Progress } from '../../../design/run-context';
import type { PathProver } from './path-prover';
import type { Step } from './path-steps';

export interface TimedPath {
  steps: Step[];
  delayFs: number;
}

export interface FoundPaths {
  /** Longest first. */
  testable: TimedPath[];
  /** Those that the solver gave up on. */
  aborted: TimedPath[];
  /** Every longer path that is in neither list is false. */
  decidedAboveFs: number;
  /** If so, an untried path of up to `decidedAboveFs` may be longer than some of those found. */
  isOverBudget: boolean;
}

/**
 * Each time a budget is spent, the delay still ahead of a prefix counts for less, so that the search favours
 * prefixes that are nearly whole.
 */
const WEIGHTS_AHEAD = [1, 0.97, 0.92, 0.85, 0.7, 0.4, 0];
const LATER_BUDGET_SHARE = 0.2;
/** What a call of FAN and SAT that finds no test costs of the budget, for each step of the path. */
const DECISION_COST = 8;

interface Prefix {
  parent?: Prefix;
  /** Its last step is `choices[choice]`. */
  choices: readonly Step[];
  choice: number;
  depth: number;
  /** Up to the last step. */
  beforeFs: number;
  rank: number;
  isFalse: boolean;
}

const stepOf = ({ choices, choice }: Prefix): Step => choices[choice];
const longestThrough = (prefix: Prefix): number => prefix.beforeFs + stepOf(prefix).boundFs;

export class PathSearch {
  private readonly queue = new PriorityQueue<Prefix>((a, b) => b.rank - a.rank || b.depth - a.depth);
  /** The prefixes of the one that the prover holds, and its mark before each. */
  private readonly assumed: Prefix[] = [];
  private readonly marks: number[] = [];
  private readonly found: FoundPaths = {
    testable: [],
    aborted: [],
    decidedAboveFs: -Infinity,
    isOverBudget: false,
  };
  private weightAhead = 1;
  /** Steps tried. */
  spent = 0;

  constructor(
    private readonly prover: PathProver,
    private readonly conditionsOf: (step: Step) => readonly number[],
  ) {}

  /** `budget` counts the steps tried, so the result does not depend on the machine. Unless the search `settles` for long paths, it ends there. */
  run(
    starts: readonly Step[],
    wanted: number,
    budget: number,
    settles: boolean,
    progress: Progress,
  ): FoundPaths {
    const { found, queue } = this;
    this.offer(undefined, starts, 0);
    let [stage, limit] = [0, budget];
    for (let prefix; found.testable.length < wanted && (prefix = queue.pop());) {
      if (this.spent > limit) {
        if (!found.isOverBudget)
          Object.assign(found, { isOverBudget: true, decidedAboveFs: longestThrough(prefix) });
        if (!settles || ++stage === WEIGHTS_AHEAD.length) break;
        limit = this.spent + LATER_BUDGET_SHARE * budget;
        this.reweigh(prefix, WEIGHTS_AHEAD[stage]);
        continue;
      }
      progress('Searching paths', found.testable.length, wanted);
      if (this.extend(prefix)) this.decidePath(longestThrough(prefix));
    }
    this.keepAssumed(0);
    found.testable.sort((a, b) => b.delayFs - a.delayFs);
    if (!found.isOverBudget && found.testable.length === wanted)
      found.decidedAboveFs = found.testable[wanted - 1].delayFs;
    return found;
  }

  /** An upper bound on the paths that begin with a step and that implication does not refute. */
  boundFrom(step: Step, budget: number): number {
    let prefix: Prefix | undefined;
    this.offer(undefined, [step], 0);
    while ((prefix = this.queue.pop()) && this.spent < budget && !this.extend(prefix));
    this.keepAssumed(0);
    return prefix ? longestThrough(prefix) : -Infinity;
  }

  private offer(parent: Prefix | undefined, choices: readonly Step[], choice: number): void {
    if (choice === choices.length || choices[choice].boundFs === -Infinity) return;
    const beforeFs = parent ? parent.beforeFs + stepOf(parent).delayFs : 0;
    this.enqueue({
      parent,
      choices,
      choice,
      depth: parent ? parent.depth + 1 : 0,
      beforeFs,
      rank: 0,
      isFalse: false,
    });
  }

  private enqueue(prefix: Prefix): void {
    prefix.rank = prefix.beforeFs + this.weightAhead * stepOf(prefix).boundFs;
    this.queue.push(prefix);
  }

  private reweigh(taken: Prefix, weightAhead: number): void {
    const waiting = [taken];
    for (let prefix; (prefix = this.queue.pop());) waiting.push(prefix);
    this.weightAhead = weightAhead;
    for (const prefix of waiting) this.enqueue(prefix);
  }

  /** True if the prefix is a whole path that implication does not refute. */
  private extend(prefix: Prefix): boolean {
    if (!this.returnTo(prefix.parent)) return false;
    this.offer(prefix.parent, prefix.choices, prefix.choice + 1);
    if (!this.assume(prefix)) return false;
    this.offer(prefix, stepOf(prefix).next, 0);
    return stepOf(prefix).toPin === NONE;
  }

  private assume(prefix: Prefix): boolean {
    this.spent++;
    const mark = this.prover.assume(this.conditionsOf(stepOf(prefix)));
    if (mark === undefined) return false;
    this.assumed.push(prefix);
    this.marks.push(mark);
    return true;
  }

  private keepAssumed(count: number): void {
    if (count === this.assumed.length) return;
    this.prover.goBackTo(this.marks[count]);
    this.assumed.length = this.marks.length = count;
  }

  /** Makes the prover hold a prefix that it held before; false if that has been proven false since. */
  private returnTo(prefix: Prefix | undefined): boolean {
    const missing: Prefix[] = [];
    for (; prefix && this.assumed[prefix.depth] !== prefix; prefix = prefix.parent) {
      if (prefix.isFalse) return false;
      missing.push(prefix);
    }
    this.keepAssumed(prefix ? prefix.depth + 1 : 0);
    return missing.reverse().every((each) => this.assume(each));
  }

  private decidePath(delayFs: number): void {
    const steps = this.assumed.map(stepOf);
    const decide = (count: number): number =>
      this.prover.decide(steps.slice(0, count).flatMap(this.conditionsOf));
    const verdict = decide(steps.length);
    if (verdict === FAULT_TESTABLE) {
      this.found.testable.push({ steps, delayFs });
      this.spent -= steps.length;
      return;
    }
    this.spent += DECISION_COST * steps.length;
    if (verdict !== FAULT_UNTESTABLE) {
      this.found.aborted.push({ steps, delayFs });
      return;
    }
    let [open, refuted] = [0, steps.length];
    while (refuted - open > 1) {
      const middle = (open + refuted) >> 1;
      this.spent += DECISION_COST * middle;
      if (decide(middle) === FAULT_UNTESTABLE) refuted = middle;
      else open = middle;
    }
    this.assumed[refuted - 1].isFalse = true;
    this.keepAssumed(refuted - 1);
  }
}
