import type { Figure, Report, ReportTable } from '../../design/report';
import { columnHeading, formatValue } from './values';

const MAX_PROSE_COLUMNS = 100;

/** Control characters in a user's names must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '?');
}

function wrap(text: string, columns: number, indent = ''): string {
  const lines = [''];
  for (const word of text.split(' ')) {
    const line = lines[lines.length - 1];
    if (line && line.length + word.length + indent.length >= columns) lines.push(word);
    else lines[lines.length - 1] = line ? `${line} ${word}` : word;
  }
  return lines.join(`\n${indent}`);
}

function alignColumns(rows: string[][], alignRight: boolean[]): string[] {
  const widths = alignRight.map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    alignRight[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}

function figureLines(figures: Figure[]): string[] {
  const rows = figures.map(({ name, value, unit, decimals }) => [
    name,
    formatValue(value, decimals),
    value === null ? '' : unit,
  ]);
  return alignColumns(rows, [false, true, false]);
}

function tableLines({ title, columns, rows, shownRows = rows.length }: ReportTable): string[] {
  const shown = rows.slice(0, shownRows);
  const cells = shown.map((row) => row.map((value, column) => formatValue(value, columns[column].decimals)));
  const numeric = columns.map((_, column) => shown.some((row) => typeof row[column] === 'number'));
  const [heading, ...body] = alignColumns([columns.map(columnHeading), ...cells], numeric);
  const ruleWidth = body.reduce((width, line) => Math.max(width, line.length), heading.length) - 2;
  const rest =
    rows.length > shown.length ? [`  ... and ${rows.length - shown.length} more (see --json)`] : [];
  return [title, heading, `  ${'─'.repeat(ruleWidth)}`, ...body, ...rest];
}

export function reportToText(report: Report, terminalColumns = MAX_PROSE_COLUMNS): string {
  const columns = Math.min(terminalColumns || MAX_PROSE_COLUMNS, MAX_PROSE_COLUMNS);
  const blocks = [
    [wrap(report.answer, columns)],
    figureLines(report.figures),
    ...report.tables.filter((table) => table.rows.length > 0 && table.shownRows !== 0).map(tableLines),
    ...(report.listings ?? []).map(({ title, text }) => [title, text.trimEnd()]),
    report.caveats.map((caveat) => `* ${wrap(caveat, columns, '  ')}`),
  ];
  const filled = blocks.filter((lines) => lines.length > 0);
  return printable(`${filled.map((lines) => lines.join('\n')).join('\n\n')}\n`);
}
