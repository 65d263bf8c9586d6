// One `cell` group as a `Cell`.
import type { Cell, CellPin, InternalPower, TimingArc } from '../../design/library';
import { ArcReader } from './arcs';
import type { LibraryHeader } from './header';
import { ownerOf, PinLayout, type PinDeclaration } from './pin-layout';
import { applyClockGateStyle, applyStateTables, readStorage } from './storage';
import type { Group } from './syntax';

const DIRECTIONS = ['input', 'output', 'inout', 'internal'] as const;
const CLOCK_GATE_ROLES = [
  ['clock_gate_clock_pin', 'clock'],
  ['clock_gate_enable_pin', 'enable'],
  ['clock_gate_test_pin', 'test'],
  ['clock_gate_out_pin', 'output'],
] as const;

function directionOf(pin: PinDeclaration): CellPin['direction'] {
  const owner = ownerOf(pin, 'direction');
  const stated = owner.text('direction')?.toLowerCase();
  if (stated === undefined) return ownerOf(pin, 'function').attribute('function') ? 'output' : 'input';
  const direction = DIRECTIONS.find((known) => known === stated);
  if (direction) return direction;
  const message = `the direction of pin ${pin.name} is "${stated}", not one of ${DIRECTIONS.join(', ')}`;
  throw owner.error('liberty/bad-direction', message, owner.attribute('direction'));
}

function capacitanceRangePf(pin: PinDeclaration, edge: string, header: LibraryHeader): number[] {
  const names = [`${edge}_capacitance_range`, `${edge}_capacitance`, 'capacitance'];
  for (const group of pin.groups) {
    const attribute = names.map((name) => group.attribute(name)).find((found) => found);
    if (!attribute) continue;
    const [low = 0, high = low] = group.numbersIn(attribute);
    return [low * header.units.capacitancePf, high * header.units.capacitancePf];
  }
  const usual =
    (header.group.number(`default_${directionOf(pin)}_pin_cap`) ?? 0) * header.units.capacitancePf;
  return [usual, usual];
}

function readPin(
  pin: PinDeclaration,
  layout: PinLayout,
  header: LibraryHeader,
  readPower: () => InternalPower[],
): CellPin {
  const [rise, fall] = ['rise', 'fall'].map((edge) => capacitanceRangePf(pin, edge, header));
  const [highNs, lowNs] = ['min_pulse_width_high', 'min_pulse_width_low'].map((name) => {
    const width = ownerOf(pin, name).number(name);
    return width === undefined ? undefined : width * header.units.timeNs;
  });
  let internalPower: InternalPower[] | undefined;
  return {
    name: pin.name,
    direction: directionOf(pin),
    minCapacitancePf: [rise[0], fall[0]],
    maxCapacitancePf: [rise[1], fall[1]],
    function: layout.expression(ownerOf(pin, 'function'), 'function', pin.position),
    threeState: layout.expression(ownerOf(pin, 'three_state'), 'three_state', pin.position),
    isClock: ownerOf(pin, 'clock').flag('clock'),
    clockGateRole: CLOCK_GATE_ROLES.find(([name]) => ownerOf(pin, name).flag(name))?.[1],
    scanRole: ownerOf(pin, 'signal_type').text('signal_type'),
    minPulseWidthNs: [highNs, lowNs],
    // Power tables are half of a library, and timing never reads them.
    get internalPower() {
      return (internalPower ??= readPower());
    },
  };
}

function applyScanRoles(testCell: Group, layout: PinLayout, pins: CellPin[]): void {
  const groups = testCell.groups.flatMap((group) => [group, ...group.groupsOf('pin')]);
  for (const group of groups) {
    const role = group.text('signal_type');
    if (role)
      for (const pin of group.names.flatMap((name) => layout.resolve(name))) pins[pin].scanRole = role;
  }
}

/** Each supply pin lists its own share of every state. */
function meanLeakageNw(states: Cell['stateLeakage']): number | undefined {
  if (states.length === 0) return undefined;
  let totalNw = 0;
  for (const supply of new Set(states.map((state) => state.relatedPowerPin))) {
    const own = states.filter((state) => state.relatedPowerPin === supply);
    const counted = own.some(({ when }) => !when) ? own.filter(({ when }) => !when) : own;
    totalNw += counted.reduce((sum, { powerNw }) => sum + powerNw, 0) / counted.length;
  }
  return totalNw;
}

/** `withTables` gives the same cell with its timing and power, where `group` leaves those out. */
export function readCell(group: Group, header: LibraryHeader, withTables?: () => Group): Cell {
  const { leakageNw: leakageUnitNw } = header.units;
  const layout = new PinLayout(group, header);
  const storage = readStorage(group, layout);
  let reader: ArcReader | undefined;
  const arcReader = (): ArcReader =>
    (reader ??= new ArcReader(withTables ? new PinLayout(withTables(), header) : layout, header));
  const pins = layout.pins.map((pin, index) =>
    readPin(pin, layout, header, () => arcReader().internalPowerOf(index)),
  );
  const clockGateStyle = group.text('clock_gating_integrated_cell');
  applyStateTables(group, layout, pins, storage);
  if (clockGateStyle) applyClockGateStyle(clockGateStyle, pins, storage);
  for (const testCell of group.groupsOf('test_cell')) applyScanRoles(testCell, layout, pins);

  let stateLeakage: Cell['stateLeakage'] | undefined;
  const readStateLeakage = (): Cell['stateLeakage'] =>
    (stateLeakage ??= group.groupsOf('leakage_power').map((state) => ({
      when: layout.expression(state, 'when'),
      powerNw: (state.number('value') ?? 0) * leakageUnitNw,
      relatedPowerPin: state.text('related_pg_pin'),
    })));
  let arcs: TimingArc[] | undefined;
  const statedLeakage = group.number('cell_leakage_power');
  return {
    name: group.name,
    libraryName: header.group.name,
    area: group.number('area') ?? 0,
    pins,
    powerPins: group.groupsOf('pg_pin').flatMap(({ names }) => names),
    buses: layout.buses,
    // Logic simulation and test never read them.
    get arcs() {
      return (arcs ??= pins.flatMap((_, to) => arcReader().arcsInto(to, pins, storage)));
    },
    storage,
    clockGateStyle,
    leakageNw:
      statedLeakage === undefined
        ? (meanLeakageNw(readStateLeakage()) ??
          (header.group.number('default_cell_leakage_power') ?? 0) * leakageUnitNw)
        : statedLeakage * leakageUnitNw,
    get stateLeakage() {
      return readStateLeakage();
    },
    dontUse: group.flag('dont_use'),
    // Finding a line means counting the lines of the whole file.
    get place() {
      return group.place;
    },
  };
}
