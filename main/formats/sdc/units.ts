import type { Design } from '../../design/netlist';

/** The size of a script's units, by the unit that we store. */
export interface UnitScales {
  ns: number;
  pF: number;
  kohm: number;
}

export type Unit = keyof UnitScales;

export const XDC_UNITS: Readonly<UnitScales> = { ns: 1, pF: 1, kohm: 1 };

const PREFIXES: Record<string, number> = {
  f: 1e-15,
  p: 1e-12,
  n: 1e-9,
  u: 1e-6,
  m: 1e-3,
  '': 1,
  k: 1e3,
  M: 1e6,
};
const BASES: Record<Unit, { symbol: string; size: number }> = {
  ns: { symbol: 's', size: 1e-9 },
  pF: { symbol: 'F', size: 1e-12 },
  kohm: { symbol: 'Ohm', size: 1e3 },
};

/** SDC numbers follow the first library that was read. */
export function libraryUnits(design: Design | undefined): UnitScales {
  const units = design?.corners[0].libraries.at(0)?.units;
  return units ? { ns: units.timeNs, pF: units.capacitancePf, kohm: units.resistanceKohm } : { ...XDC_UNITS };
}

/** Drops the last bits' noise, so that 310 ps is 0.31 ns. */
export function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

/** The size of a unit written like `ns`, `1.0ps`, `kOhm` or, in SI units, `1e-9`. */
export function parseUnit(text: string, unit: Unit): number | undefined {
  const { symbol, size } = BASES[unit];
  const match = new RegExp(`^([\\d.]+(?:e[+-]?\\d+)?)? ?(?:([fpnumk]?)${symbol}s?)?$`, 'i').exec(text.trim());
  if (!match || text.trim() === '') return undefined;
  const [, factor = '1', prefix = ''] = match;
  const scale =
    (Number(factor) * PREFIXES[prefix === 'M' && unit === 'kohm' ? prefix : prefix.toLowerCase()]) / size;
  return scale > 0 && Number.isFinite(scale) ? tidy(scale) : undefined;
}

/** The inverse of `parseUnit`: `ns`, `10ps`, `kOhm`. */
export function formatUnit(scale: number, unit: Unit): string {
  const { symbol, size } = BASES[unit];
  const fitting = Object.entries(PREFIXES).findLast(
    ([, prefixSize]) => tidy((scale * size) / prefixSize) >= 1,
  );
  const [prefix, prefixSize] = fitting ?? ['f', PREFIXES.f];
  const factor = tidy((scale * size) / prefixSize);
  return `${factor === 1 ? '' : factor}${prefix}${symbol}`;
}
