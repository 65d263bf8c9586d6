// What a library states once for all its cells: units, templates, bus types, conditions and wire loads.
import type { Diagnostics } from '../../design/diagnostics';
import type { Library, PerEdge, Thresholds, WireLoadModel } from '../../design/library';
import type { Group } from './syntax';

/** The size of each of the file's units in ours. */
export interface Units {
  timeNs: number;
  capacitancePf: number;
  resistanceKohm: number;
  voltageV: number;
  leakageNw: number;
  energyPj: number;
}

/** What reading a cell needs from its library. */
export interface LibraryHeader {
  group: Group;
  units: Units;
  /** Table templates and bus types, by `type name`. */
  definitions: Map<string, Group>;
  diagnostics: Diagnostics;
}

const PREFIX_EXPONENTS: Record<string, number> = { f: -15, p: -12, n: -9, u: -6, µ: -6, m: -3, '': 0, k: 3 };

function unitOf(library: Group, name: string, symbol: string, ourPrefix: string): number {
  const attribute = library.attribute(name);
  if (!attribute) return 1;
  const text = attribute.values.join('').replace(/\s/g, '').toLowerCase();
  const [, size, prefix] = new RegExp(`^([\\d.e+-]*)([fpnuµmk]?)${symbol}$`).exec(text) ?? [];
  const scale = Number(size || 1) * Number(`1e${PREFIX_EXPONENTS[prefix] - PREFIX_EXPONENTS[ourPrefix]}`);
  if (scale > 0 && Number.isFinite(scale)) return scale;
  throw library.error('liberty/bad-unit', `"${text}" is not a valid ${name}`, attribute);
}

export function readHeader(group: Group, diagnostics: Diagnostics): LibraryHeader {
  const capacitancePf = unitOf(group, 'capacitive_load_unit', 'f', 'p');
  const voltageV = unitOf(group, 'voltage_unit', 'v', '');
  const units = {
    timeNs: unitOf(group, 'time_unit', 's', 'n'),
    capacitancePf,
    resistanceKohm: unitOf(group, 'pulling_resistance_unit', 'ohm', 'k'),
    voltageV,
    leakageNw: unitOf(group, 'leakage_power_unit', 'w', 'n'),
    energyPj: capacitancePf * voltageV ** 2,
  };
  const definitions = new Map<string, Group>();
  for (const part of group.groups)
    if (part.type !== 'cell') definitions.set(`${part.type} ${part.name}`, part);
  return { group, units, definitions, diagnostics };
}

function readThresholds(library: Group): Thresholds {
  const fractions = (name: string, usualPercent: number): PerEdge<number> => [
    (library.number(`${name}_threshold_pct_rise`) ?? usualPercent) / 100,
    (library.number(`${name}_threshold_pct_fall`) ?? usualPercent) / 100,
  ];
  return {
    input: fractions('input', 50),
    output: fractions('output', 50),
    slewLower: fractions('slew_lower', 20),
    slewUpper: fractions('slew_upper', 80),
    slewDerate: library.number('slew_derate_from_library') ?? 1,
  };
}

function readWireLoad(group: Group, units: Units): WireLoadModel {
  return {
    name: group.name,
    capacitancePfPerLength: (group.number('capacitance') ?? 0) * units.capacitancePf,
    resistanceKohmPerLength: (group.number('resistance') ?? 0) * units.resistanceKohm,
    slope: group.number('slope') ?? 0,
    lengths: group.attributes
      .filter(({ name }) => name === 'fanout_length')
      .map((attribute) => group.numbersIn(attribute))
      .map(([fanout = 0, length = 0]) => ({ fanout, length }))
      .sort((a, b) => a.fanout - b.fanout),
  };
}

export function describeLibrary(header: LibraryHeader): Omit<Library, 'cellNames' | 'cell'> {
  const { group, units, definitions } = header;
  const conditions = definitions.get(`operating_conditions ${group.text('default_operating_conditions')}`);
  const supply = conditions?.number('voltage') ?? group.number('nom_voltage');
  const { timeNs, capacitancePf, resistanceKohm } = units;
  return {
    name: group.name,
    units: { timeNs, capacitancePf, resistanceKohm },
    supplyV: supply === undefined ? undefined : supply * units.voltageV,
    temperatureC: conditions?.number('temperature') ?? group.number('nom_temperature'),
    thresholds: readThresholds(group),
    wireLoads: new Map(group.groupsOf('wire_load').map((model) => [model.name, readWireLoad(model, units)])),
  };
}
