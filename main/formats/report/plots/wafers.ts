// Round wafers side by side, on one colour scale.
import type { WaferPlot } from '../../../design/report';
import { formatValue } from '../values';
import { axisTitle, extentOf, niceScale, pixelOf, tickText, type Scale } from './axes';
import {
  NARROW_PX,
  WIDE_PX,
  drawnSeries,
  label,
  rectangle,
  shorten,
  type Drawing,
  type Graphic,
} from './drawing';
import { BLANK, QUIET_INK, VALUE_RAMP, rampColor } from './palette';

const MAX_WAFERS = 60;
const MAX_COLUMNS = 10;
const MAX_TILE_PX = 298;
const NAME_PX = 20;
const KEY_PX = 46;
const KEY_WIDTH_PX = 300;
const KEY_STEPS = 60;

type Die = WaferPlot['wafers'][number]['dies'][number];

export function needsFullWidth({ wafers }: WaferPlot): boolean {
  return wafers.length > 2;
}

/** In die steps. Coordinates that straddle zero count from the centre, even on a partly filled wafer. */
function outlineOf(dies: readonly Die[]): { x: number; y: number; radius: number } {
  const [[left, right], [bottom, top]] = [extentOf(dies.map(({ x }) => x)), extentOf(dies.map(({ y }) => y))];
  const isCentred = left <= 0 && Math.abs(left + right) <= 1;
  const [x, y] = isCentred ? [0, 0] : [(left + right) / 2, (bottom + top) / 2];
  const cornerOf = (die: Die): number => Math.hypot(Math.abs(die.x - x) + 0.5, Math.abs(die.y - y) + 0.5);
  return { x, y, radius: dies.reduce((radius, die) => Math.max(radius, cornerOf(die)), 1) + 0.15 };
}

/** The ramp spans the values and no more, so that small differences show. */
function colorScaleOf(dies: readonly Die[]): Scale {
  const [min, max] = extentOf(dies.map(({ value }) => value));
  const nice = niceScale([min, max], 7);
  return max - min > nice.interval ? { ...nice, min, max } : nice;
}

function colorKey(title: string, scale: Scale): Graphic[] {
  const [left, top, stepPx] = [16, 18, KEY_WIDTH_PX / KEY_STEPS];
  const steps = Array.from({ length: KEY_STEPS }, (_, step) =>
    rectangle(
      { x: left + step * stepPx, y: top, width: stepPx + 0.5, height: 9 },
      rampColor(VALUE_RAMP, (step + 0.5) / KEY_STEPS),
    ),
  );
  const firstTick = Math.ceil(scale.min / scale.interval);
  const ticks = Array.from({ length: Math.floor(scale.max / scale.interval) - firstTick + 1 }, (_, tick) => {
    const value = (firstTick + tick) * scale.interval;
    const style = { align: 'center', fill: QUIET_INK };
    return label(tickText(value, scale), pixelOf(value, scale, left, KEY_WIDTH_PX), top + 18, style);
  });
  return [label(title, left, 8), ...steps, ...ticks];
}

export function drawWafers(plot: WaferPlot): Drawing {
  const wafers = plot.wafers.slice(0, MAX_WAFERS);
  const width = needsFullWidth(plot) ? WIDE_PX : NARROW_PX;
  const rows = Math.max(1, Math.ceil(wafers.length / MAX_COLUMNS));
  const columns = Math.max(1, Math.ceil(wafers.length / rows));
  const tilePx = Math.min(MAX_TILE_PX, width / columns);
  const radiusPx = tilePx / 2 - 6;
  const centreOf = (wafer: number): { cx: number; cy: number } => ({
    cx: ((wafer % columns) + 0.5) * tilePx,
    cy: KEY_PX + Math.floor(wafer / columns) * (tilePx + NAME_PX) + tilePx / 2,
  });

  const dies = wafers.flatMap((wafer, index) => wafer.dies.map((die) => ({ ...die, wafer: index })));
  const outline = outlineOf(dies);
  const stepPx = radiusPx / outline.radius;
  const diePx = stepPx * (stepPx > 4 ? 0.92 : 1);
  const scale = colorScaleOf(dies);
  const drawDie = (index: number): Graphic => {
    const { wafer, x, y, value } = dies[index];
    const { cx, cy } = centreOf(wafer);
    const corner = {
      x: cx + (x - outline.x) * stepPx - diePx / 2,
      y: cy - (y - outline.y) * stepPx - diePx / 2,
    };
    const box = { ...corner, width: diePx, height: diePx };
    if (value === null) return rectangle(box, BLANK, QUIET_INK);
    return rectangle(box, rampColor(VALUE_RAMP, pixelOf(value, scale, 0, 1)));
  };

  const discs = wafers.flatMap(({ name }, wafer) => {
    const { cx, cy } = centreOf(wafer);
    return [
      {
        type: 'circle',
        z: 0,
        shape: { cx, cy, r: radiusPx },
        style: { fill: BLANK, stroke: QUIET_INK, lineWidth: 0.7 },
      },
      label(shorten(name, Math.floor(tilePx / 7)), cx, cy + radiusPx + 11, { align: 'center' }),
    ];
  });
  const hollow = { x: KEY_WIDTH_PX + 50, y: 18, width: 9, height: 9 };
  const hollowKey = dies.some(({ value }) => value === null)
    ? [rectangle(hollow, BLANK, QUIET_INK), label('No value', hollow.x + 15, hollow.y + 5)]
    : [];
  const cut =
    wafers.length < plot.wafers.length ? `, first ${wafers.length} of ${plot.wafers.length} wafers` : '';
  return {
    width,
    height: Math.ceil(KEY_PX + rows * (tilePx + NAME_PX)),
    option: {
      series: [drawnSeries(dies.length, drawDie)],
      graphic: [...discs, ...colorKey(axisTitle(plot.value) + cut, scale), ...hollowKey],
    },
    hint: (index) => {
      const { id, x, y, value } = dies[index];
      return `${id} (${x}, ${y}): ${formatValue(value)}${value === null ? '' : ` ${plot.value.unit}`}`;
    },
  };
}
