// The clocks that remain after redefinitions, with their waveforms.
import { COMBINATIONAL_ARC, LAUNCH_ARC } from '#core/interface';
import { constraintsOf, type Constraint, type ConstraintOf } from '../../design/constraints';
import { inputError } from '../../design/diagnostics';
import { addTo } from '../../design/grouping';
import type { DelayGraph } from './delay-graph';

export interface Waveform {
  periodNs: number;
  /** Rise, fall, rise, fall ... */
  waveformNs: number[];
}

export interface Clock extends Waveform {
  index: number;
  name: string;
  /** Empty for a virtual clock. */
  pins: number[];
  definition: ConstraintOf<'clock' | 'generatedClock'>;
  master?: Clock;
}

/** One edge of one clock is numbered `2 * clock + edge`. */
export const clockEdgeId = (clock: Clock, edge: number): number => 2 * clock.index + edge;
export const clockIndexOf = (clockEdge: number): number => clockEdge >> 1;
export const edgeOfClockEdge = (clockEdge: number): number => clockEdge & 1;

function edgeTimeNs({ periodNs, waveformNs }: Waveform, edgeNumber: number): number {
  const index = edgeNumber - 1;
  return waveformNs[index % waveformNs.length] + Math.floor(index / waveformNs.length) * periodNs;
}

function uninvertedWaveform(master: Waveform, definition: ConstraintOf<'generatedClock'>): Waveform {
  const { edges, edgeShiftNs = [], divideBy = 1, multiplyBy = 1, dutyCyclePercent } = definition;
  if (edges) {
    const timesNs = edges.map((edge, index) => edgeTimeNs(master, edge) + (edgeShiftNs[index] ?? 0));
    return { periodNs: timesNs[timesNs.length - 1] - timesNs[0], waveformNs: timesNs.slice(0, -1) };
  }
  const scale = divideBy / multiplyBy;
  const periodNs = master.periodNs * scale;
  // A chain of toggle flops switches on rising edges only, whatever the master's duty cycle.
  if (divideBy > 1 && Number.isInteger(Math.log2(divideBy))) {
    return { periodNs, waveformNs: [master.waveformNs[0], master.waveformNs[0] + periodNs / 2] };
  }
  const waveformNs = master.waveformNs.map((timeNs) => timeNs * scale);
  if (!dutyCyclePercent) return { periodNs, waveformNs };
  return { periodNs, waveformNs: [waveformNs[0], waveformNs[0] + (periodNs * dutyCyclePercent) / 100] };
}

export function generatedWaveform(master: Waveform, definition: ConstraintOf<'generatedClock'>): Waveform {
  const { periodNs, waveformNs } = uninvertedWaveform(master, definition);
  if (!(periodNs > 0))
    throw inputError('timing/bad-clock', `${definition.name} has no positive period`, definition.place);
  return {
    periodNs,
    waveformNs: definition.invert ? [...waveformNs.slice(1), waveformNs[0] + periodNs] : waveformNs,
  };
}

export class Clocks {
  readonly all: Clock[];
  readonly byName: Map<string, Clock>;
  readonly byPin = new Map<number, Clock[]>();
  /** The vertices that lead to a generated clock's pin, through logic and registers. */
  readonly generatingCone = new Set<number>();

  constructor(
    private readonly graph: DelayGraph,
    constraints: readonly Constraint[],
  ) {
    this.byName = new Map();
    for (const definition of constraintsOf(constraints, 'clock', 'generatedClock')) this.define(definition);
    this.all = [...this.byName.values()];
    this.all.forEach((clock, index) => {
      clock.index = index;
      for (const pin of clock.pins) addTo(this.byPin, pin, clock);
    });
    for (const clock of this.all) this.derive(clock, []);
  }

  named(names: readonly string[]): Clock[] {
    return names.flatMap((name) => this.byName.get(name) ?? []);
  }

  /** Without `-add`, a clock takes its pins from earlier ones, and one left with none is gone. */
  private define(definition: Clock['definition']): void {
    const pins = this.graph.objects.pinsOf(definition.objects);
    const taken = new Set(definition.add ? [] : pins);
    for (const other of taken.size > 0 ? this.byName.values() : []) {
      if (other.name === definition.name || !other.pins.some((pin) => taken.has(pin))) continue;
      other.pins = other.pins.filter((pin) => !taken.has(pin));
      if (other.pins.length === 0) this.byName.delete(other.name);
    }
    const { periodNs, waveformNs } =
      definition.kind === 'clock' ? definition : { periodNs: 0, waveformNs: [] };
    this.byName.set(definition.name, {
      index: 0,
      name: definition.name,
      pins,
      definition,
      periodNs,
      waveformNs,
    });
  }

  private derive(clock: Clock, dependants: Clock[]): void {
    const { definition } = clock;
    if (definition.kind === 'clock' || clock.master) return;
    const fail = (problem: string): Error =>
      inputError('timing/no-master-clock', `generated clock ${clock.name} ${problem}`, definition.place);
    if (dependants.includes(clock)) throw fail('is derived from itself');
    const masters = definition.masterClock
      ? this.named([definition.masterClock])
      : this.clocksReaching(this.graph.objects.pinsOf([definition.source]), clock);
    if (masters.length === 0) throw fail(`has no master: no clock reaches ${definition.source.name}`);
    if (masters.length > 1) {
      throw fail(
        `could derive from ${masters.map(({ name }) => name).join(' or ')}; choose with -master_clock`,
      );
    }
    this.derive(masters[0], [...dependants, clock]);
    Object.assign(clock, generatedWaveform(masters[0], definition), { master: masters[0] });
    this.walkBack(clock.pins, true, (pin) => {
      this.generatingCone.add(this.graph.connectivity.pinVertex[pin]);
      return !masters[0].pins.includes(pin);
    });
  }

  private clocksReaching(pins: number[], except: Clock): Clock[] {
    const found = new Set<Clock>();
    this.walkBack(pins, false, (pin) => {
      const defined = (this.byPin.get(pin) ?? []).filter((clock) => clock !== except);
      for (const clock of defined) found.add(clock);
      return defined.length === 0;
    });
    return [...found];
  }

  /** Visits the pins that lead to `starts`, going on past each for which `visit` returns true. */
  private walkBack(starts: number[], throughRegisters: boolean, visit: (pin: number) => boolean): void {
    const { connectivity } = this.graph;
    const seen = new Set(starts);
    for (const pin of seen) {
      if (!visit(pin)) continue;
      if (!connectivity.isDriver(pin)) {
        for (const driver of connectivity.driversOf(connectivity.pinVertex[pin])) seen.add(driver);
      }
      for (const { shape, fromPin } of this.graph.arcsInto(pin)) {
        if (shape.kind === COMBINATIONAL_ARC || (throughRegisters && shape.kind === LAUNCH_ARC))
          seen.add(fromPin);
      }
    }
  }
}
