// Object properties, under their OpenSTA, Synopsys and Vivado names.
import type { Cell, CellPin } from '../../../design/library';
import { cellOf, cellPinOf, NONE } from '../../../design/netlist';
import { formatNumber } from '../../tcl/numbers';
import { flag, TclList, type Value } from '../../tcl/values';
import { NotApplicable } from '../arguments';
import { clockObject, type DefinedClock } from '../clock-table';
import { KINDS, type DesignObject, type SearchKind } from '../objects';
import type { Session } from '../session';
import { tidy } from '../units';
import { requireDesign } from './definition';

type Getter<Subject = DesignObject> = (subject: Subject, session: Session) => Value | undefined;
type Properties<Subject = DesignObject> = Record<string, Getter<Subject>>;

const SYNONYMS = new Map([
  ['port_direction', 'direction'],
  ['pin_direction', 'direction'],
  ['ref_pin_name', 'lib_pin_name'],
  ['base_name', 'name'],
  ['orig_ref_name', 'ref_name'],
  ['cell', 'ref_name'],
  ['liberty_cell', 'ref_name'],
  ['is_primitive', 'is_leaf'],
  ['is_clock_pin', 'is_register_clock'],
  ['is_integrated_clock_gating_cell', 'is_clock_gate'],
  ['source_pins', 'sources'],
  ['pin_capacitance', 'capacitance'],
  ['class', 'object_class'],
]);

/** Gives an object the properties of what it stands for. */
function through<Subject>(
  subjectOf: (object: DesignObject, session: Session) => Subject,
  properties: Properties<Subject>,
): Properties {
  return Object.fromEntries(
    Object.entries(properties).map(([name, get]): [string, Getter] => [
      name,
      (object, session) => get(subjectOf(object, session), session),
    ]),
  );
}

const lastPart = ({ text }: DesignObject): string => text.slice(text.lastIndexOf('/') + 1);
const ownerPart = ({ text }: DesignObject): string => text.slice(0, text.lastIndexOf('/'));
const time = (ns: number, session: Session): string => formatNumber(tidy(ns / session.units.ns));

function isOneInputGate(cell: Cell | undefined, sense: string): string {
  return flag(
    cell?.pins.length === 2 && cell.arcs.length > 0 && cell.arcs.every((arc) => arc.sense === sense),
  );
}

/** A hierarchical instance has no cell. */
const OF_CELL: Properties<Cell | undefined> = {
  is_sequential: (cell) => flag(cell !== undefined && cell.storage.length > 0),
  is_combinational: (cell) => flag(cell?.storage.length === 0),
  is_edge_triggered: (cell) => flag(cell?.storage.at(0)?.kind === 'flop'),
  is_level_sensitive: (cell) => flag(cell?.storage.at(0)?.kind === 'latch'),
  is_buffer: (cell) => isOneInputGate(cell, 'positive_unate'),
  is_inverter: (cell) => isOneInputGate(cell, 'negative_unate'),
  is_clock_gate: (cell) => flag(cell?.clockGateStyle !== undefined),
  dont_use: (cell) => flag(cell?.dontUse ?? false),
  area: (cell) => formatNumber(cell?.area ?? 0),
  library: (cell) => cell?.libraryName ?? '',
};

const OF_CELL_PIN: Properties<CellPin | undefined> = {
  direction: (pin) => pin?.direction,
  is_register_clock: (pin) => flag(pin?.isClock ?? false),
  capacitance: (pin, { units }) =>
    formatNumber(tidy(Math.max(0, ...(pin?.maxCapacitancePf ?? [])) / units.pF)),
};

const OF_CLOCK: Properties<DefinedClock | undefined> = {
  period(clock, session) {
    const periodNs = clock && session.clocks.periodNs(clock);
    return periodNs === undefined ? undefined : time(periodNs, session);
  },
  waveform: (clock, session) =>
    clock?.statement.kind === 'clock'
      ? new TclList(clock.statement.waveformNs.map((ns) => time(ns, session)))
      : undefined,
  sources: (clock) => new TclList(clock?.sources.slice() ?? []),
  is_generated: (clock) => flag(clock?.statement.kind === 'generatedClock'),
  is_virtual: (clock) => flag(clock?.sources.length === 0),
  master_clock: (clock, { clocks }) => (clock && clocks.masterOf(clock)?.statement.name) ?? '',
};

const OF_SIGNAL: Properties = {
  direction: (object, session) => requireDesign(session).connections.directionOf(object),
  is_connected: (object, session) => flag(requireDesign(session).connections.netOf(object) !== NONE),
  is_clock: (object, { clocks }) => flag(clocks.reaching(object).length > 0),
  clocks: (object, { clocks }) =>
    new TclList(clocks.reaching(object).map(({ statement }) => clockObject(statement.name))),
};

const OF_CELL_OR_PIN: Properties = {
  is_hierarchical: ({ scope }) => flag(scope !== undefined),
  is_leaf: ({ scope }) => flag(scope === undefined),
  ref_name({ kind, id, scope }, session) {
    const { netlist } = requireDesign(session).search;
    return scope === undefined
      ? cellOf(netlist, kind === 'pin' ? netlist.pinInstance[id] : id).name
      : netlist.scopes[scope].moduleName;
  },
};

const OF_ANY: Properties = {
  name: ({ text }) => text,
  full_name: ({ text }) => text,
  object_class: ({ kind }) => kind,
};

const localName: Getter = ({ text }, session) => requireDesign(session).search.localName(text);

const PROPERTIES: Partial<Record<SearchKind, Properties>> = {
  clock: through(({ text }, { clocks }) => clocks.get(text), OF_CLOCK),
  port: {
    ...OF_SIGNAL,
    bus_name: ({ id }, session) => requireDesign(session).search.netlist.ports[id].bus?.name ?? '',
  },
  pin: {
    ...through(
      ({ id, scope }, session) =>
        scope === undefined ? cellPinOf(requireDesign(session).search.netlist, id) : undefined,
      OF_CELL_PIN,
    ),
    ...OF_SIGNAL,
    ...OF_CELL_OR_PIN,
    name: lastPart,
    lib_pin_name: lastPart,
    parent_cell: ownerPart,
  },
  cell: {
    ...through(
      ({ id, scope }, session) =>
        scope === undefined ? cellOf(requireDesign(session).search.netlist, id) : undefined,
      OF_CELL,
    ),
    ...OF_CELL_OR_PIN,
    name: localName,
    parent({ id, scope }, session) {
      const { scopes, instanceScope } = requireDesign(session).search.netlist;
      return scopes[scope === undefined ? instanceScope[id] : scopes[scope].parent].path;
    },
  },
  net: { name: localName },
  libCell: through(({ text }, session) => requireDesign(session).search.libraryCell(text), OF_CELL),
  libPin: {
    ...through(
      (object, session) =>
        requireDesign(session)
          .search.libraryCell(ownerPart(object))
          ?.pins.find(({ name }) => name === lastPart(object)),
      OF_CELL_PIN,
    ),
    name: lastPart,
  },
};

/** The reader throws `NotApplicable` for an object that lacks the property. */
export function propertyReader(typedName: string, session: Session): (object: DesignObject) => Value {
  const lowered = typedName.toLowerCase();
  const isVivado = typedName !== lowered || session.isXdc;
  // Vivado's NAME is the full path, where OpenSTA's name is its last part.
  const name = isVivado && lowered === 'name' ? 'full_name' : (SYNONYMS.get(lowered) ?? lowered);
  const getterIn = (properties: Properties = {}): Getter | undefined =>
    Object.hasOwn(properties, name) ? properties[name] : undefined;
  return (object) => {
    const value = (getterIn(PROPERTIES[object.kind]) ?? getterIn(OF_ANY))?.(object, session);
    if (value === undefined)
      throw new NotApplicable(
        'unsupported',
        `the ${KINDS[object.kind].noun} property ${typedName} is not known`,
      );
    return isVivado && name === 'direction' && typeof value === 'string'
      ? value.replace('put', '').toUpperCase()
      : value;
  };
}
