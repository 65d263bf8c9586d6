import type { ReportTable } from '../../design/report';
import { columnHeading } from './values';

/** A spreadsheet would run text that starts like this as a formula. */
const FORMULA_START = /^(\s*[=+\-@]|[\t\r])/;

function field(value: string | number | null): string {
  if (typeof value !== 'string') return Number.isFinite(value) ? String(value) : '';
  const text = FORMULA_START.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Every row at full precision, quoted as in RFC 4180. What does not exist is an empty field. */
export function tableToCsv({ columns, rows }: ReportTable): string {
  return [columns.map(columnHeading), ...rows].map((row) => `${row.map(field).join(',')}\r\n`).join('');
}
