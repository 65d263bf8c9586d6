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
  /** The factor on all clock waveforms at which the worst clocked setup slack is zero; `null` if nothing limits it. */
  scale: number | null;
  limitingCheck: number;
  /** The worst slack of hold checks and delay limits, which a slower clock does not mend. */
  unscaledSlackNs: number;
}

/** A loop of latches that misses its period borrows a little more each round, until one of them closes. */
export const MAX_BORROWING_ROUNDS = 2000;

/** Static timing of one netlist, under one set of constraints, at one corner. */
export class Timer {
  readonly core: Core;
  readonly delays: DelayGraph;
  readonly paths: PathGraph;
  readonly clocks: Clock[];
  readonly sweep: Sweep;
  private readonly slacksNs: Float64Array;
  private hasSlacks = false;
  private periodSweep?: Sweep;

  constructor(
    readonly netlist: Netlist,
    readonly constraints: readonly Constraint[],
    readonly options: TimerOptions,
  ) {
    const { diagnostics, filter, threads, spare } = options;
    this.core = new Core(threads);
    this.delays = new DelayGraph(this.core, netlist, constraints, options, spare);
    const clocks = new Clocks(this.delays, constraints);
    this.clocks = clocks.all;
    this.delays.sortVertices((vertex) => clocks.generatingCone.has(vertex), diagnostics);
    this.paths = buildPathGraph(this.delays, clocks, constraints, diagnostics, filter);
    this.sweep = createSweep(this.paths, 1, {}, spare);
    this.slacksNs = this.core.allocate(Float64Array, this.paths.checks.count);
    this.delays.calculate();
    this.core.kernels.computeArrivals(this.sweep.struct, MAX_BORROWING_ROUNDS);
  }

  /** By check; infinite where no path arrives. */
  checkSlacksNs(): Float64Array {
    if (!this.hasSlacks) this.core.kernels.computeSlacks(this.sweep.struct, this.slacksNs);
    this.hasSlacks = true;
    return this.slacksNs;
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
    const sweep = (this.periodSweep ??= createSweep(this.paths, 1, {}, this.options.spare));
    this.core.kernels.findShortestPeriods(sweep.struct);
    const [limitingCheck] = sweep.limitingCheck;
    return {
      scale: limitingCheck === NONE ? null : sweep.neededScale[0],
      limitingCheck,
      unscaledSlackNs: sweep.unscaledSlackNs[0],
    };
  }
}

export function frequencyMHz(periodNs: number): number {
  return 1000 / periodNs;
}
