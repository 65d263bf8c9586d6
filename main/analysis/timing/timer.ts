import { HOLD_CHECK, SETUP_CHECK, WIDTH_CHECK } from '#core/interface';
import type { Constraint, PathSelection } from '../../design/constraints';
import type { Diagnostics } from '../../design/diagnostics';
import { NONE, type Netlist } from '../../design/netlist';
import { Core } from '../../engine/core';
import { Clocks, type Clock } from './clocks';
import { DelayGraph, type DelaySources } from './delay-graph';
import { buildPathGraph, type PathGraph } from './path-graph';
import { createSweep, type Sweep } from './sweep';

export const CHECK_GROUPS = { setup: SETUP_CHECK, hold: HOLD_CHECK, pulseWidth: WIDTH_CHECK };
export type CheckGroup = keyof typeof CHECK_GROUPS;

export interface TimerOptions extends DelaySources {
  diagnostics: Diagnostics;
  /** Only these paths are checked. */
  filter?: PathSelection;
  /** For the chips that are later timed on this graph. */
  threads?: number;
  /** Room for edits, in pins. */
  spare?: number;
}

export interface EndpointSlack {
  pin: number;
  slackNs: number;
  /** Its worst check. */
  check: number;
}

export interface ShortestPeriod {
  /** The factor on all clock waveforms at which the worst clocked setup slack is zero; `null` if there is none. */
  scale: number | null;
  /** Data runs round a loop of latches that are open together, so setup fails at every period. */
  races: boolean;
  limitingCheck: number;
  /** The worst slack of hold checks and delay limits, which a slower clock does not mend. */
  unscaledSlackNs: number;
}

/** What follows from the constraints, and is replaced with them. */
interface Constrained {
  paths: PathGraph;
  sweep: Sweep;
  slacksNs: Float64Array;
  hasSlacks: boolean;
  periodSweep?: Sweep;
}

/** A loop of latches that misses its period borrows a little more each round, until one of them closes. */
export const MAX_BORROWING_ROUNDS = 2000;

/** Static timing of one netlist, under one set of constraints, at one corner. */
export class Timer {
  readonly core: Core;
  readonly delays: DelayGraph;
  private constrained: Constrained;

  constructor(
    readonly netlist: Netlist,
    constraints: readonly Constraint[],
    readonly options: TimerOptions,
  ) {
    this.core = new Core(options.threads);
    this.delays = new DelayGraph(this.core, netlist, constraints, options, options.spare);
    this.constrained = this.constrain(constraints);
    this.delays.calculate();
    this.core.kernels.computeArrivals(this.sweep.struct, MAX_BORROWING_ROUNDS);
  }

  get paths(): PathGraph {
    return this.constrained.paths;
  }

  get clocks(): Clock[] {
    return this.paths.clockNetwork.clocks.all;
  }

  get sweep(): Sweep {
    return this.constrained.sweep;
  }

  /** Takes constraints that leave loads, drives, constants and disabled arcs as they are. */
  reconstrain(constraints: readonly Constraint[]): void {
    const { pinIdealClock, objects } = this.delays;
    const idealClocks = (): string => {
      const { settings, loadNodes } = this.paths.clockNetwork;
      return JSON.stringify([
        settings.idealSlewNs,
        [...loadNodes.keys()].map((pin) => [pin, pinIdealClock[pin]]),
      ]);
    };
    const before = idealClocks();
    objects.forgetNames();
    pinIdealClock.fill(NONE);
    this.constrained = this.constrain(constraints);
    if (idealClocks() !== before) this.delays.calculate();
    this.core.kernels.computeArrivals(this.sweep.struct, MAX_BORROWING_ROUNDS);
  }

  /** Call it after arrivals have changed in place. */
  forgetSlacks(): void {
    this.constrained.hasSlacks = false;
  }

  private constrain(constraints: readonly Constraint[]): Constrained {
    const { diagnostics, filter, spare } = this.options;
    const clocks = new Clocks(this.delays, constraints);
    this.delays.sortVertices((vertex) => clocks.generatingCone.has(vertex), diagnostics);
    const paths = buildPathGraph(this.delays, clocks, constraints, diagnostics, filter);
    const slacksNs = this.core.allocate(Float64Array, paths.checks.count);
    return { paths, sweep: createSweep(paths, 1, {}, spare), slacksNs, hasSlacks: false };
  }

  /** By check; infinite where no path arrives. */
  checkSlacksNs(): Float64Array {
    const { sweep, slacksNs, hasSlacks } = this.constrained;
    if (!hasSlacks) this.core.kernels.computeSlacks(sweep.struct, slacksNs);
    this.constrained.hasSlacks = true;
    return slacksNs;
  }

  checksOf(group: CheckGroup): number[] {
    const { count, group: groups } = this.paths.checks;
    const found = [];
    for (let check = 0; check < count; check++)
      if (groups.items[check] === CHECK_GROUPS[group]) found.push(check);
    return found;
  }

  /** Every constrained endpoint, worst first. Recovery counts as setup, and removal as hold. */
  endpoints(group: CheckGroup): EndpointSlack[] {
    const { checks } = this.paths;
    const slacksNs = this.checkSlacksNs();
    const worst = new Map<number, EndpointSlack>();
    for (const check of this.checksOf(group)) {
      const pin = checks.pin.items[check];
      if (slacksNs[check] < (worst.get(pin)?.slackNs ?? Infinity))
        worst.set(pin, { pin, slackNs: slacksNs[check], check });
    }
    return [...worst.values()].sort((a, b) => a.slackNs - b.slackNs || a.pin - b.pin);
  }

  shortestPeriod(): ShortestPeriod {
    // The search leaves its arrivals at another period, so it has a sweep of its own.
    const sweep = (this.constrained.periodSweep ??= createSweep(this.paths, 1, {}, this.options.spare));
    this.core.kernels.findShortestPeriods(sweep.struct);
    return shortestPeriodOf(sweep.neededScale[0], sweep.limitingCheck[0], sweep.unscaledSlackNs[0]);
  }
}

/** From the core's results. */
export function shortestPeriodOf(
  scale: number,
  limitingCheck: number,
  unscaledSlackNs: number,
): ShortestPeriod {
  const races = scale === Infinity;
  return { scale: races || limitingCheck === NONE ? null : scale, races, limitingCheck, unscaledSlackNs };
}

export function frequencyMHz(periodNs: number): number {
  return 1000 / periodNs;
}
