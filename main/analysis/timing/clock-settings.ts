// What the constraints say about clocks: latency, transition, uncertainty, sense and groups.
import { LATE } from '#core/interface';
import type { Constraint, ConstraintOf, SetupHold } from '../../design/constraints';
import { addTo, entryOf } from '../../design/grouping';
import { EDGES } from '../../design/library';
import { cellPinOf } from '../../design/netlist';
import {
  BOUNDS,
  EDGE_BOUNDS,
  coversEdge,
  edgeBound,
  selectedEntries,
  setSelected,
  type EdgeBoundValues,
} from './bounds';
import { clockEdgeId, clockIndexOf, type Clock, type Clocks } from './clocks';
import { namesOfKind, type DesignObjects } from './design-objects';

/** Settings made on a clock, on a pin, or on a pin for one clock. */
class Scoped<T> {
  private readonly values = new Map<string, T>();

  constructor(private readonly make: () => T) {}

  at(clock: Clock | undefined, pin?: number): T {
    return entryOf(this.values, `${clock?.index} ${pin}`, this.make);
  }

  find(clock: Clock | undefined, pin?: number): T | undefined {
    return this.values.size > 0 ? this.values.get(`${clock?.index} ${pin}`) : undefined;
  }
}

type ByBound = (number | undefined)[];

function setByBound(values: ByBound, flags: SetupHold, value: number): void {
  for (const bound of BOUNDS) if (bound === LATE ? flags.setup : flags.hold) values[bound] = value;
}

export class ClockSettings {
  /** By item, edge and bound. The first items are the clocks. */
  readonly idealSlewNs: number[];
  /** The pins at which anything changes for a clock that passes. */
  readonly pinsWithSettings = new Set<number>();
  private readonly mixedSlewItems = new Map<string, number>();
  private readonly sourceLatency = new Scoped<EdgeBoundValues>(() => []);
  private readonly networkLatency = new Scoped<EdgeBoundValues>(() => []);
  private readonly uncertainty = new Scoped<ByBound>(() => []);
  private readonly pairUncertainty = new Map<string, ByBound>();
  private readonly propagatedClocks = new Set<Clock>();
  private readonly propagatedPins = new Set<number>();
  private readonly senses = new Map<number, ConstraintOf<'clockSense'>[]>();
  private readonly groupings: Set<Clock>[][] = [];

  constructor(
    private readonly objects: DesignObjects,
    private readonly clocks: Clocks,
    constraints: readonly Constraint[],
  ) {
    this.idealSlewNs = Array<number>(EDGE_BOUNDS * clocks.all.length).fill(0);
    for (const constraint of constraints) this.apply(constraint);
  }

  isPropagated(clock: Clock, pin?: number): boolean {
    if (pin !== undefined && this.propagatedPins.has(pin)) return true;
    return this.propagatedClocks.has(clock) && !(pin !== undefined && this.pinLatency(clock, pin));
  }

  /** The item of `idealSlewNs` that holds the worst slews of these clocks. */
  idealSlewItem(clocks: readonly number[]): number {
    if (clocks.length === 1) return clocks[0];
    return entryOf(this.mixedSlewItems, clocks.join(), () => {
      for (let entry = 0; entry < EDGE_BOUNDS; entry++) {
        const slewsNs = clocks.map((clock) => this.idealSlewNs[EDGE_BOUNDS * clock + entry]);
        this.idealSlewNs.push(entry % BOUNDS.length === LATE ? Math.max(...slewsNs) : Math.min(...slewsNs));
      }
      return this.idealSlewNs.length / EDGE_BOUNDS - 1;
    });
  }

  becomesPropagatedAt(pin: number): boolean {
    return this.propagatedPins.has(pin);
  }

  /** By bound; absent when none is set. */
  sourceLatencyNs(clock: Clock, pin: number | undefined, edge: number): number[] | undefined {
    const { sourceLatency } = this;
    const onPin =
      pin === undefined ? [] : [sourceLatency.find(clock, pin), sourceLatency.find(undefined, pin)];
    return firstSet([...onPin, sourceLatency.find(clock)], edge);
  }

  /** By bound: the ideal latency that holds from `pin` on, or from the clock's source. */
  networkLatencyNs(clock: Clock, pin: number | undefined, edge: number): number[] | undefined {
    return firstSet(
      [pin === undefined ? this.networkLatency.find(clock) : this.pinLatency(clock, pin)],
      edge,
    );
  }

  setsUncertainty(pin: number): boolean {
    return this.uncertainty.find(undefined, pin) !== undefined;
  }

  /** `uncertaintyPin` is the last pin on the capturing clock's path that sets one, if any. */
  uncertaintyNs(launchEdge: number, captureEdge: number, uncertaintyPin: number, bound: number): number {
    const between = this.pairUncertainty.get(`${launchEdge} ${captureEdge}`)?.[bound];
    const capture = this.clocks.all[clockIndexOf(captureEdge)];
    return (
      between ??
      (this.uncertainty.find(undefined, uncertaintyPin) ?? this.uncertainty.find(capture))?.[bound] ??
      0
    );
  }

  /** Whether a clock passes `pin`, where it arrives `inverted` or not. */
  passes(clock: Clock, pin: number, inverted: boolean): boolean {
    const stated = this.senses
      .get(pin)
      ?.findLast(({ clocks }) => clocks.length === 0 || clocks.includes(clock.name));
    return !stated || stated.sense === (inverted ? 'negative' : 'positive');
  }

  /** A lone group is set apart from every other clock. */
  areSetApart(first: Clock, second: Clock): boolean {
    return this.groupings.some((groups) => {
      const [firstGroup, secondGroup] = [first, second].map((clock) =>
        groups.findIndex((group) => group.has(clock)),
      );
      return firstGroup !== secondGroup && (groups.length === 1 || (firstGroup >= 0 && secondGroup >= 0));
    });
  }

  private pinLatency(clock: Clock, pin: number): EdgeBoundValues | undefined {
    return this.networkLatency.find(clock, pin) ?? this.networkLatency.find(undefined, pin);
  }

  private apply(constraint: Constraint): void {
    switch (constraint.kind) {
      case 'clockLatency':
        return this.applyLatency(constraint);
      case 'clockUncertainty':
        return this.applyUncertainty(constraint);
      case 'clockTransition':
        for (const { index } of this.clocksIn(constraint)) {
          for (const entry of selectedEntries(constraint))
            this.idealSlewNs[EDGE_BOUNDS * index + entry] = constraint.slewNs;
        }
        return;
      case 'propagatedClock':
        for (const clock of this.clocksIn(constraint)) this.propagatedClocks.add(clock);
        for (const pin of this.pinsIn(constraint)) this.propagatedPins.add(pin);
        return;
      case 'clockSense':
        for (const pin of this.pinsIn(constraint)) addTo(this.senses, pin, constraint);
        return;
      case 'clockGroups':
        if (!constraint.allowPaths)
          this.groupings.push(constraint.groups.map((names) => new Set(this.clocks.named(names))));
    }
  }

  /** A network latency makes its clock or pin ideal again. */
  private applyLatency(latency: ConstraintOf<'clockLatency'>): void {
    const table = latency.isSource ? this.sourceLatency : this.networkLatency;
    const flags = { ...latency, max: latency.max && latency.late, min: latency.min && latency.early };
    for (const clock of this.clocksIn(latency)) {
      setSelected(table.at(clock), flags, latency.latencyNs);
      if (!latency.isSource) this.propagatedClocks.delete(clock);
    }
    for (const pin of this.pinsIn(latency)) {
      const clocks = latency.clocks.length > 0 ? this.clocks.named(latency.clocks) : [undefined];
      for (const clock of clocks) setSelected(table.at(clock, pin), flags, latency.latencyNs);
      if (!latency.isSource) this.propagatedPins.delete(pin);
    }
  }

  private applyUncertainty(uncertainty: ConstraintOf<'clockUncertainty'>): void {
    const set = (values: ByBound): void => setByBound(values, uncertainty, uncertainty.uncertaintyNs);
    for (const clock of this.clocksIn(uncertainty)) set(this.uncertainty.at(clock));
    for (const pin of this.pinsIn(uncertainty)) set(this.uncertainty.at(undefined, pin));
    const [launches, captures] = [uncertainty.from, uncertainty.to].map((points) =>
      points
        ? this.clocksIn(points).flatMap((clock) =>
            EDGES.filter((edge) => coversEdge(points, edge)).map((edge) => clockEdgeId(clock, edge)),
          )
        : [],
    );
    for (const launch of launches) {
      for (const capture of captures) set(entryOf(this.pairUncertainty, `${launch} ${capture}`, () => []));
    }
  }

  private clocksIn({ objects }: Pick<ConstraintOf<'propagatedClock'>, 'objects'>): Clock[] {
    return this.clocks.named(namesOfKind(objects, 'clock'));
  }

  /** An instance stands for its clock pins. */
  private pinsIn({ objects }: Pick<ConstraintOf<'propagatedClock'>, 'objects'>): number[] {
    const clockPins = this.objects
      .instancesOf(objects)
      .flatMap((instance) => this.objects.pinsOfInstance(instance))
      .filter((pin) => cellPinOf(this.objects.netlist, pin)?.isClock);
    const pins = this.objects.pinsOf(objects).concat(clockPins);
    for (const pin of pins) this.pinsWithSettings.add(pin);
    return pins;
  }
}

/** For each bound, the value from the first table that sets one for `edge`. */
function firstSet(tables: (EdgeBoundValues | undefined)[], edge: number): number[] | undefined {
  const values = BOUNDS.map((bound) =>
    tables.map((table) => table?.[edgeBound(edge, bound)]).find((v) => v !== undefined),
  );
  return values.some((value) => value !== undefined) ? values.map((value) => value ?? 0) : undefined;
}
