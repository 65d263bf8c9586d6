import type { Column } from '../../design/report';

const DEFAULT_SIGNIFICANT_DIGITS = 5;

/** A value as people read it, the same in a terminal and on a page. */
export function formatValue(value: string | number | null, decimals?: number): string {
  if (value === null) return 'none';
  if (typeof value === 'string') return value;
  if (decimals !== undefined) return value.toFixed(decimals);
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(DEFAULT_SIGNIFICANT_DIGITS)));
}

export function columnHeading({ name, unit }: Column): string {
  return unit ? `${name} (${unit})` : name;
}
