// Object properties, under their OpenSTA, Synopsys and Vivado names.
import type { Cell, CellPin } from '../../../design/library';
import { cellOf, cellPinOf, NONE } from '../../../design/netlist';
import { formatNumber } from '../../tcl/numbers';
import { flag, TclList, type Value } from '../../tcl/values';
import { clockObject } from '../clock-table';
import type { DesignObject } from '../objects';
import type { Session } from '../session';
import { tidy } from '../units';

type Properties = Record<string, (() => Value) | undefined>;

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
  ['source_pins', 'sources'],
  ['pin_capacitance', 'capacitance'],
]);

function isOneInputGate(cell: Cell | undefined, sense: string): boolean {
  return cell?.pins.length === 2 && cell.arcs.length > 0 && cell.arcs.every((arc) => arc.sense === sense);
}

/** `cell` is absent for a hierarchical instance. */
function cellProperties(cell: Cell | undefined): Properties {
  const stores = (kind?: string): string =>
    flag(cell?.storage.some((storage) => (kind ?? storage.kind) === storage.kind) ?? false);
  return {
    is_sequential: () => stores(),
    is_edge_triggered: () => stores('flop'),
    is_level_sensitive: () => stores('latch'),
    is_combinational: () => flag(cell?.storage.length === 0),
    is_buffer: () => flag(isOneInputGate(cell, 'positive_unate')),
    is_inverter: () => flag(isOneInputGate(cell, 'negative_unate')),
    is_clock_gate: () => flag(cell?.clockGateStyle !== undefined),
    is_integrated_clock_gating_cell: () => flag(cell?.clockGateStyle !== undefined),
    dont_use: () => flag(cell?.dontUse ?? false),
    area: () => formatNumber(cell?.area ?? 0),
    library: () => cell?.libraryName ?? '',
  };
}

function cellPinProperties(pin: CellPin | undefined, session: Session): Properties {
  return {
    is_register_clock: () => flag(pin?.isClock ?? false),
    capacitance: () => formatNumber(tidy(Math.max(0, ...(pin?.maxCapacitancePf ?? [])) / session.units.pF)),
  };
}

function clockProperties(name: string, { clocks, units }: Session): Properties {
  const clock = clocks.get(name);
  if (!clock) return {};
  const { statement, sources } = clock;
  const time = (ns: number): string => formatNumber(tidy(ns / units.ns));
  const periodNs = clocks.periodNs(clock);
  return {
    period: periodNs === undefined ? undefined : () => time(periodNs),
    waveform: statement.kind === 'clock' ? () => new TclList(statement.waveformNs.map(time)) : undefined,
    sources: () => new TclList([...sources]),
    is_generated: () => flag(statement.kind === 'generatedClock'),
    is_virtual: () => flag(sources.length === 0),
    master_clock: () => clocks.masterOf(clock)?.statement.name ?? '',
  };
}

function propertiesOf(object: DesignObject, session: Session): Properties {
  const { search, connections, clocks } = session;
  const { kind, text, id, scope } = object;
  if (kind === 'clock') return clockProperties(text, session);
  if (!search || !connections) return {};
  const { netlist } = search;
  const lastPart = text.slice(text.lastIndexOf('/') + 1);
  const level = {
    is_hierarchical: () => flag(scope !== undefined),
    is_leaf: () => flag(scope === undefined),
  };
  const signal = {
    direction: () => connections.directionOf(object) ?? '',
    clocks: () => new TclList(clocks.reaching(object).map(({ statement }) => clockObject(statement.name))),
    is_clock: () => flag(clocks.reaching(object).length > 0),
    is_connected: () => flag(connections.netOf(object) !== NONE),
  };
  switch (kind) {
    case 'port':
      return { ...signal, bus_name: () => netlist.ports[id].bus?.name ?? '' };
    case 'pin':
      return {
        ...signal,
        ...level,
        ...cellPinProperties(scope === undefined ? cellPinOf(netlist, id) : undefined, session),
        name: () => lastPart,
        lib_pin_name: () => lastPart,
        ref_name: () =>
          scope === undefined
            ? cellOf(netlist, netlist.pinInstance[id]).name
            : netlist.scopes[scope].moduleName,
        parent_cell: () => text.slice(0, -lastPart.length - 1),
      };
    case 'cell':
      return {
        ...level,
        ...cellProperties(scope === undefined ? cellOf(netlist, id) : undefined),
        name: () => search.localName(text),
        ref_name: () => (scope === undefined ? cellOf(netlist, id).name : netlist.scopes[scope].moduleName),
        parent: () =>
          netlist.scopes[scope === undefined ? netlist.instanceScope[id] : netlist.scopes[scope].parent].path,
      };
    case 'net':
      return { name: () => search.localName(text) };
    case 'libCell':
      return cellProperties(search.libraryCell(text));
    case 'libPin': {
      const pin = search
        .libraryCell(text.slice(0, -lastPart.length - 1))
        ?.pins.find(({ name }) => name === lastPart);
      return {
        ...cellPinProperties(pin, session),
        name: () => lastPart,
        direction: () => pin?.direction ?? '',
      };
    }
    default:
      return {};
  }
}

/** `undefined` for a property that we do not know. */
export function propertyOf(object: DesignObject, typedName: string, session: Session): Value | undefined {
  const lowered = typedName.toLowerCase();
  const isVivado = typedName !== lowered || session.isXdc;
  // Vivado's NAME is the full path, where OpenSTA's name is its last part.
  if (lowered === 'full_name' || (lowered === 'name' && isVivado)) return object.text;
  if (lowered === 'object_class' || lowered === 'class') return object.kind;
  const name = SYNONYMS.get(lowered) ?? lowered;
  const properties = propertiesOf(object, session);
  const value = Object.hasOwn(properties, name) ? properties[name]?.() : undefined;
  if (name === 'direction' && isVivado && typeof value === 'string')
    return value.replace('put', '').toUpperCase();
  return value ?? (name === 'name' ? object.text : undefined);
}
