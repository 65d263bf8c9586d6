// A pin's `timing` and `internal_power` groups, each repeated for every related pin.
import { senseOf, variablesOf } from '../../design/expression';
import type { CellPin, InternalPower, PerEdge, Storage, Table, TimingArc } from '../../design/library';
import type { LibraryHeader } from './header';
import type { PinLayout } from './pin-layout';
import type { Group } from './syntax';
import { readTablePair } from './table';

const SENSES = ['positive_unate', 'negative_unate', 'non_unate'] as const;

type ArcTables = Pick<TimingArc, 'delayNs' | 'slewNs' | 'constraintNs'>;

/** The linear model of old libraries, as a table: an intrinsic delay plus resistance times load. */
function linearDelay(timing: Group, edge: string, { units }: LibraryHeader): Table | undefined {
  const intrinsic = timing.number(`intrinsic_${edge}`);
  if (intrinsic === undefined) return undefined;
  const resistance = timing.number(`${edge}_resistance`) ?? 0;
  const values = [intrinsic, intrinsic + resistance].map((value) => value * units.timeNs);
  return { rows: [0], columns: [0, units.capacitancePf], values };
}

function readArcTables(timing: Group, header: LibraryHeader): ArcTables {
  const slewNs = readTablePair(timing, ['rise_transition', 'fall_transition'], 'delay', header);
  if (timing.groups.length > 0) {
    return {
      delayNs: readTablePair(timing, ['cell_rise', 'cell_fall'], 'delay', header),
      slewNs,
      constraintNs: readTablePair(timing, ['rise_constraint', 'fall_constraint'], 'check', header),
    };
  }
  const linear = [linearDelay(timing, 'rise', header), linearDelay(timing, 'fall', header)] as const;
  const none: PerEdge<undefined> = [undefined, undefined];
  const isCheck = /setup|hold|recovery|removal|width|period|skew/.test(timing.text('timing_type') ?? '');
  return { delayNs: isCheck ? none : linear, slewNs, constraintNs: isCheck ? linear : none };
}

export class ArcReader {
  /** The bits of a bus share their groups, and so their tables. */
  private readonly tables = new Map<Group, ArcTables>();

  constructor(
    private readonly layout: PinLayout,
    private readonly header: LibraryHeader,
  ) {}

  arcsInto(to: number, pins: CellPin[], storage: Storage[]): TimingArc[] {
    return this.groupsOf(to, 'timing').flatMap((timing) => {
      const tables = this.tables.get(timing) ?? readArcTables(timing, this.header);
      this.tables.set(timing, tables);
      const statedType = timing.text('timing_type') ?? 'combinational';
      const statedSense = SENSES.find((sense) => sense === timing.text('timing_sense'));
      const when = this.layout.expression(timing, 'when', this.layout.pins[to].position);
      const related = this.relatedPins(timing, to) ?? (/^min/.test(statedType) ? [to] : []);
      const { function: output } = pins[to];
      return related.map((from) => ({
        from,
        to,
        type: statedType === 'combinational' ? typeOfPlainArc(pins[from], pins[to], storage) : statedType,
        sense: statedSense ?? (output && senseOf(output, pins[from].name)) ?? 'non_unate',
        when,
        sdfCondition: timing.text('sdf_cond'),
        ...tables,
      }));
    });
  }

  internalPowerOf(pin: number): InternalPower[] {
    return this.groupsOf(pin, 'internal_power').flatMap((group) => {
      const [rise, fall] = readTablePair(group, ['rise_power', 'fall_power'], 'energy', this.header);
      const [either] = readTablePair(group, ['power', ''], 'energy', this.header);
      const when = this.layout.expression(group, 'when', this.layout.pins[pin].position);
      return (this.relatedPins(group, pin) ?? [undefined]).map((relatedPin): InternalPower => ({
        relatedPin,
        when,
        relatedPowerPin: group.text('related_pg_pin'),
        energyPj: [rise ?? either, fall ?? either],
      }));
    });
  }

  private groupsOf(pin: number, type: string): Group[] {
    return this.layout.pins[pin].groups.flatMap((group) => group.groupsOf(type));
  }

  /** `related_pin` pairs buses of one width bit by bit; `related_bus_pins` joins every bit to every bit. */
  private relatedPins(group: Group, pin: number): number[] | undefined {
    const { position, busWidth } = this.layout.pins[pin];
    const named = (attribute: string): number[][] =>
      (group.text(attribute)?.match(/[^\s,]+/g) ?? []).map((name) => {
        const bits = this.layout.resolve(name);
        if (bits.length === 0) {
          const message = `${attribute} ${name} is no pin of this cell, so its ${group.type} group is ignored`;
          this.header.diagnostics.warning('liberty/unknown-pin', message, group.place);
        }
        return bits;
      });
    const paired = named('related_pin').map((bits) =>
      position !== undefined && bits.length === busWidth ? [bits[position]] : bits,
    );
    const all = [...paired, ...named('related_bus_pins')];
    return all.length > 0 ? all.flat() : undefined;
  }
}

/** Some libraries leave out the type of an arc from a register's clock or reset to its output. */
function typeOfPlainArc(from: CellPin, to: CellPin, storage: Storage[]): string {
  const read = to.function && storage.length > 0 ? variablesOf(to.function) : [];
  const element = storage.find(
    ({ state, invertedState }) => read.includes(state) || read.includes(invertedState),
  );
  if (!element || read.includes(from.name)) return 'combinational';
  const clockSense = element.clock && senseOf(element.clock, from.name);
  if (clockSense === 'positive_unate') return 'rising_edge';
  if (clockSense === 'negative_unate') return 'falling_edge';
  if (element.clear && senseOf(element.clear, from.name)) return 'clear';
  if (element.preset && senseOf(element.preset, from.name)) return 'preset';
  return 'combinational';
}
