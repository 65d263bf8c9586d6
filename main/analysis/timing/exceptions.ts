// Follows paths through false-path, multicycle and delay-limit exceptions. A path's state is the set of
// exceptions that it has started to match, each with the number of its -through lists passed so far.
import { LATE } from '#core/interface';
import { constraintsOf } from '../../design/constraints';
import type { Constraint, ConstraintOf, PathPoints, PathSelection } from '../../design/constraints';
import { addTo, entryOf } from '../../design/grouping';
import { NONE, cellPinOf } from '../../design/netlist';
import { coversEdge } from './bounds';
import { clockIndexOf, edgeOfClockEdge, type Clocks } from './clocks';
import { namesOfKind, type DesignObjects } from './design-objects';

export type Exception = ConstraintOf<'falsePath' | 'multicyclePath' | 'maxDelay' | 'minDelay'>;
type Multicycle = ConstraintOf<'multicyclePath'>;

/** What governs one check of one class of paths. */
export type Ruling =
  | { kind: 'unchecked' }
  | { kind: 'limited'; limit: ConstraintOf<'maxDelay' | 'minDelay'> }
  | { kind: 'clocked'; setupMulticycle?: Multicycle; holdMulticycle?: Multicycle };

export const NO_EXCEPTIONS = 0;
/** The state of a path that is false whatever follows. */
export const FALSE_PATH = -1;

const DEFAULT_RULING: Ruling = { kind: 'clocked' };

interface Points {
  flags: PathPoints;
  pins: Set<number>;
  clocks: Set<number>;
}

interface Rule {
  /** Absent for the filter of a path report. */
  exception?: Exception;
  selection: PathSelection;
  from?: Points;
  through: Points[];
  to?: Points;
  /** More specific exceptions have higher ones. */
  specificity: number;
  /** The step that stands for no -through passed; later ones follow it. */
  firstStep: number;
}

/** A later command replaces an earlier one that differs only in its value. */
function identityOf(exception: Exception): string {
  const describe = (points?: PathPoints): unknown =>
    points && [points.rise, points.fall, points.objects.map(({ kind, name }) => `${kind} ${name}`).sort()];
  const { kind, from, through, to, rise, fall } = exception;
  const checks =
    kind === 'falsePath' ? [exception.setup, exception.hold] : kind === 'multicyclePath' && exception.check;
  return JSON.stringify([kind, checks, rise, fall, describe(from), through.map(describe), describe(to)]);
}

export class Exceptions {
  readonly rules: Rule[] = [];
  /** 1 for each pin that some -through names. */
  readonly isThroughPin: Uint8Array;
  private readonly stepRules: Rule[] = [];
  private readonly states: number[][] = [[]];
  private readonly stateIds = new Map<string, number>([['', NO_EXCEPTIONS]]);
  private readonly startingAtPin = new Map<number, Rule[]>();
  private readonly startingAtClock = new Map<number, Rule[]>();
  /** Rules without -from, by the pins of their first -through. */
  private readonly startingThrough = new Map<number, Rule[]>();
  /** Rules with only a -to, by its pins; under `NONE`, those that name clocks or nothing. */
  private readonly endingAt = new Map<number, Rule[]>();
  private readonly advanced = new Map<string, number>();
  private readonly filter?: Rule;
  private readonly latencyFreeRules: Rule[];

  constructor(
    private readonly objects: DesignObjects,
    private readonly clocks: Clocks,
    constraints: readonly Constraint[],
    filter?: PathSelection,
  ) {
    this.isThroughPin = new Uint8Array(objects.connectivity.pinVertex.length);
    const exceptions = constraintsOf(constraints, 'falsePath', 'multicyclePath', 'maxDelay', 'minDelay');
    for (const exception of new Map(exceptions.map((each) => [identityOf(each), each])).values()) {
      this.addRule(exception, exception);
    }
    this.latencyFreeRules = this.rules.filter(({ exception }) => exception && ignoresLatency(exception));
    if (filter) this.filter = this.addRule(filter);
  }

  /** The state of a path that starts at `pins`, with `edge` there, launched by `clockEdge` or by `NONE`. */
  start(pins: readonly number[], edge: number, clockEdge: number): number {
    if (this.startingAtPin.size + this.startingAtClock.size === 0) return NO_EXCEPTIONS;
    const matches = (edgeThere: number) => (rule: Rule) =>
      rule.from && coversEdge(rule.from.flags, edgeThere);
    const byPin = pins.flatMap((pin) => this.startingAtPin.get(pin) ?? []).filter(matches(edge));
    const byClock = (this.startingAtClock.get(clockIndexOf(clockEdge)) ?? []).filter(
      matches(edgeOfClockEdge(clockEdge)),
    );
    return this.stateOf([...byPin, ...byClock].map(({ firstStep }) => firstStep));
  }

  /** The state after passing a pin for which `isThroughPin` is set. */
  through(state: number, pin: number, edge: number): number {
    return entryOf(this.advanced, `${state} ${pin} ${edge}`, () => {
      const begun = new Set(this.states[state].map((step) => this.stepRules[step]));
      const fresh = (this.startingThrough.get(pin) ?? []).filter((rule) => !begun.has(rule));
      const passes = (step: number): boolean => {
        const rule = this.stepRules[step];
        const next = rule.through.at(step - rule.firstStep);
        return next !== undefined && next.pins.has(pin) && coversEdge(next.flags, edge);
      };
      // A pin and its net may be consecutive -through points.
      const advanced = (step: number): number => (passes(step) ? advanced(step + 1) : step);
      const started = fresh.map(({ firstStep }) => firstStep).filter(passes);
      return this.stateOf([...this.states[state], ...started].map(advanced));
    });
  }

  /** Whether a delay limit that ignores clock latency may yet govern a path in this state. */
  mayIgnoreLatency(state: number): boolean {
    return this.latencyFreeRules.some((rule) => !rule.from || this.states[state].includes(rule.firstStep));
  }

  /** `captureEdge` is `NONE` where no clock captures. */
  ruling(state: number, pin: number, edge: number, captureEdge: number, bound: number): Ruling {
    return this.rules.length === 0
      ? DEFAULT_RULING
      : strongest(this.matching(state, pin, edge, captureEdge), bound);
  }

  passesFilter(state: number, pin: number, edge: number, captureEdge: number): boolean {
    return !this.filter || this.matching(state, pin, edge, captureEdge).includes(this.filter);
  }

  private matching(state: number, pin: number, edge: number, captureEdge: number): Rule[] {
    const complete = this.states[state]
      .filter((step) => this.isComplete(step))
      .map((step) => this.stepRules[step]);
    return [...complete, ...(this.endingAt.get(pin) ?? []), ...(this.endingAt.get(NONE) ?? [])].filter(
      ({ selection, to }) => coversEdge(selection, edge) && (!to || endsAt(to, pin, edge, captureEdge)),
    );
  }

  private isComplete(step: number): boolean {
    const { firstStep, through } = this.stepRules[step];
    return step - firstStep === through.length;
  }

  private stateOf(steps: number[]): number {
    const sorted = [...new Set(steps)].sort((a, b) => a - b);
    return entryOf(this.stateIds, sorted.join(), () => {
      const isFalse = sorted.some((step) => {
        const { exception, to } = this.stepRules[step];
        const coversAll =
          exception?.kind === 'falsePath' &&
          exception.setup &&
          exception.hold &&
          exception.rise &&
          exception.fall;
        return coversAll && !to && this.isComplete(step);
      });
      return isFalse ? FALSE_PATH : this.states.push(sorted) - 1;
    });
  }

  private addRule(selection: PathSelection, exception?: Exception): Rule {
    const from = selection.from && this.resolve(selection.from, 'input');
    const to = selection.to && this.resolve(selection.to, 'input');
    const through = selection.through.map((points) => this.resolve(points, 'output'));
    const ranks = [from?.pins.size, to?.pins.size, through.length, from?.clocks.size, to?.clocks.size];
    const specificity = ranks.reduce<number>((sum, size) => 2 * sum + Number(Boolean(size)), 0);
    const rule = { exception, selection, from, through, to, specificity, firstStep: this.stepRules.length };
    this.rules.push(rule);
    for (let passed = 0; passed <= through.length; passed++) this.stepRules.push(rule);
    for (const { pins } of through) for (const pin of pins) this.isThroughPin[pin] = 1;

    if (from) {
      for (const pin of from.pins) addTo(this.startingAtPin, pin, rule);
      for (const clock of from.clocks) addTo(this.startingAtClock, clock, rule);
    } else if (through.length > 0) for (const pin of through[0].pins) addTo(this.startingThrough, pin, rule);
    else for (const pin of !to || to.clocks.size > 0 ? [NONE] : to.pins) addTo(this.endingAt, pin, rule);
    return rule;
  }

  /** An instance stands for its pins of one direction. */
  private resolve(flags: PathPoints, direction: 'input' | 'output'): Points {
    const { objects } = this;
    const ofInstances = objects
      .instancesOf(flags.objects)
      .flatMap((instance) => objects.pinsOfInstance(instance))
      .filter((pin) => [direction, 'inout'].includes(cellPinOf(objects.netlist, pin)?.direction ?? ''));
    const clocks = this.clocks.named(namesOfKind(flags.objects, 'clock')).map(({ index }) => index);
    return {
      flags,
      pins: new Set(objects.pinsOf(flags.objects).concat(ofInstances)),
      clocks: new Set(clocks),
    };
  }
}

export function ignoresLatency(exception: Exception): boolean {
  return 'datapathOnly' in exception && (exception.datapathOnly || exception.ignoreClockLatency);
}

/** For a clock, -rise_to means its rising edge; for a pin, rising data. */
function endsAt({ flags, pins, clocks }: Points, pin: number, edge: number, captureEdge: number): boolean {
  if (pins.has(pin) && coversEdge(flags, edge)) return true;
  return clocks.has(clockIndexOf(captureEdge)) && coversEdge(flags, edgeOfClockEdge(captureEdge));
}

/** The most specific of the matching exceptions, and of equally specific ones the tightest. */
function pick<Kind extends Exception['kind']>(
  rules: Rule[],
  kind: Kind,
  rank: (exception: ConstraintOf<Kind>) => number[] | undefined,
): ConstraintOf<Kind> | undefined {
  const ranked = rules.flatMap(({ exception, specificity }) => {
    const match = exception?.kind === kind ? (exception as Constraint as ConstraintOf<Kind>) : undefined;
    const ranks = match && rank(match);
    return match && ranks ? [{ match, ranks: [specificity, ...ranks] }] : [];
  });
  ranked.sort((a, b) => b.ranks.map((value, index) => value - a.ranks[index]).find(Boolean) ?? 0);
  return ranked[0]?.match;
}

/** False paths come before delay limits, and those before multicycles. */
function strongest(rules: Rule[], bound: number): Ruling {
  if (rules.length === 0) return DEFAULT_RULING;
  const isSetup = bound === LATE;
  if (pick(rules, 'falsePath', ({ setup, hold }) => ((isSetup ? setup : hold) ? [] : undefined)))
    return { kind: 'unchecked' };
  const maxDelay = pick(rules, 'maxDelay', ({ delayNs }) => [-delayNs]);
  const limit = isSetup ? maxDelay : pick(rules, 'minDelay', ({ delayNs }) => [delayNs]);
  if (limit) return { kind: 'limited', limit };
  if (maxDelay?.datapathOnly) return { kind: 'unchecked' };
  const multicycleFor = (wanted: 'setup' | 'hold'): Multicycle | undefined =>
    pick(rules, 'multicyclePath', ({ check, multiplier }) =>
      check === wanted
        ? [1, -multiplier]
        : check === undefined || check === 'both'
          ? [0, -multiplier]
          : undefined,
    );
  return {
    kind: 'clocked',
    setupMulticycle: multicycleFor('setup'),
    holdMulticycle: isSetup ? undefined : multicycleFor('hold'),
  };
}
