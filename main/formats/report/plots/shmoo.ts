import type { ShmooPlot } from '../../../design/report';
import {
  BOTTOM_MARGIN_PX,
  RIGHT_MARGIN_PX,
  axisTitle,
  axisTitles,
  categoryAxis,
  gridOf,
  leftMarginPx,
} from './axes';
import {
  NARROW_PX,
  drawnSeries,
  label,
  rectangle,
  textWidthPx,
  type Box,
  type Drawing,
  type Graphic,
} from './drawing';
import { layOutLegend, type LegendEntry } from './legend';
import { BLANK, PASSING_RAMP, rampColor } from './palette';

const HEIGHT_PX = 310;
const MIN_MARKED_CELL_PX = 8;
const MIN_NUMBERED_CELL_PX = 13;

/** With the fewest decimals that keep each label within a tenth of a step of its value. */
function tickTexts(values: readonly number[]): string[] {
  const step = values.reduce(
    (least, value, at) => (at ? Math.min(least, Math.abs(value - values[at - 1])) : least),
    Infinity,
  );
  const fits = (decimals: number): boolean =>
    values.every(
      (value) =>
        Math.abs(Number(value.toFixed(decimals)) - value) <= Math.min(step / 10, Math.abs(value) / 500),
    );
  const decimals = [0, 1, 2, 3, 4, 5].find(fits) ?? 6;
  return values.map((value) => value.toFixed(decimals));
}

/** Never 0 or 100 unless it is exactly that. */
function percentOf(share: number): number {
  return share > 0 && share < 1 ? Math.min(99, Math.max(1, Math.round(share * 100))) : share * 100;
}

function fillOf(share: number | null): string {
  return share === null ? BLANK : rampColor(PASSING_RAMP, share);
}

/** A sign in each cell says what its colour does. */
function signOf(share: number | null, { x, y, width, height }: Box): Graphic[] {
  if (share === null || Math.min(width, height) < MIN_MARKED_CELL_PX) return [];
  const isMixed = share > 0 && share < 1;
  if (isMixed && width < MIN_NUMBERED_CELL_PX) return [];
  const text = isMixed ? String(percentOf(share)) : share > 0 ? '•' : '×';
  const fill = share > 0.8 ? '#ffffff' : isMixed ? '#10151c' : '#b0644c';
  return [
    label(text, x + width / 2, y + height / 2, { align: 'center', fill, fontSize: width < 20 ? 9 : 10 }),
  ];
}

function legendOf(shares: readonly (number | null)[]): LegendEntry[] {
  const entry = (name: string, share: number | null): LegendEntry => ({
    name,
    swatch: (box) => [rectangle(box, fillOf(share)), ...signOf(share, box)],
  });
  const verdicts = shares.some((share) => share !== null && share > 0 && share < 1)
    ? [entry('All pass', 1), entry('Passing (%)', 0.5), entry('All fail', 0)]
    : [entry('Pass', 1), entry('Fail', 0)];
  return shares.includes(null) ? [...verdicts, entry('Not measured', null)] : verdicts;
}

export function drawShmoo({ x, y, passing }: ShmooPlot): Drawing {
  const [columns, rows] = [tickTexts(x.values), tickTexts(y.values)];
  const shares = rows.flatMap((_, row) => columns.map((_, column) => passing[row]?.[column] ?? null));
  const left = leftMarginPx(rows);
  const legend = layOutLegend(legendOf(shares), left, NARROW_PX);
  const top = legend.heightPx + 4;
  const box = {
    x: left,
    y: top,
    width: NARROW_PX - left - RIGHT_MARGIN_PX,
    height: HEIGHT_PX - top - BOTTOM_MARGIN_PX,
  };
  const [cellWidth, cellHeight] = [box.width / (columns.length || 1), box.height / (rows.length || 1)];
  const gap = Math.min(cellWidth, cellHeight) >= MIN_MARKED_CELL_PX ? 1 : 0;
  const placeOf = (cell: number): [number, number] => [
    cell % columns.length,
    Math.floor(cell / columns.length),
  ];
  const boxOf = (cell: number): Box => {
    const [column, row] = placeOf(cell);
    const corner = { x: left + column * cellWidth + gap, y: top + box.height - (row + 1) * cellHeight };
    return { ...corner, width: cellWidth - gap, height: cellHeight - gap };
  };
  const widestColumnPx = columns.reduce((widest, tick) => Math.max(widest, textWidthPx(tick)), 0);
  return {
    width: NARROW_PX,
    height: HEIGHT_PX,
    option: {
      grid: gridOf(box),
      xAxis: categoryAxis(columns, Math.ceil((widestColumnPx + 8) / cellWidth)),
      yAxis: categoryAxis(rows, Math.ceil(14 / cellHeight)),
      series: [drawnSeries(shares.length, (cell) => rectangle(boxOf(cell), fillOf(shares[cell])))],
      graphic: [
        ...legend.graphics,
        ...shares.flatMap((share, cell) => signOf(share, boxOf(cell))),
        ...axisTitles(box, axisTitle(x), axisTitle(y)),
      ],
    },
    hint: (cell) => {
      const [column, row] = placeOf(cell);
      const share = shares[cell];
      const outcome = share === null ? 'not measured' : `${percentOf(share)}% pass`;
      return `${columns[column]} ${x.unit}, ${rows[row]} ${y.unit}: ${outcome}`;
    },
  };
}
