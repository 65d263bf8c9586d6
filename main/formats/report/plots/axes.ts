import type { Axis } from '../../../design/report';
import { columnHeading } from '../values';
import { label, textWidthPx, type Box, type Graphic } from './drawing';
import { FONT_PX, QUIET_INK, RULE } from './palette';

export const BOTTOM_MARGIN_PX = 42;
export const RIGHT_MARGIN_PX = 20;
const TITLE_GUTTER_PX = 30;

export interface Scale {
  min: number;
  max: number;
  interval: number;
}

/** The least and greatest finite value; 0 and 1 when there is none. */
export function extentOf(values: Iterable<number | null>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value === null || !Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : [0, 1];
}

/** Widens a range to whole steps of 1, 2 or 5 times a power of ten. */
export function niceScale([low, high]: [number, number], steps: number, leastInterval = 0): Scale {
  const isPoint = high - low <= Math.abs(high) * 1e-9;
  const padding = isPoint ? Math.abs(high) * 0.01 || 1 : 0;
  const rough = (high - low + 2 * padding) / steps;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const interval = Math.max(
    leastInterval,
    decade * ([1, 2, 5].find((factor) => decade * factor >= rough) ?? 10),
  );
  const rounding = 1e-9;
  return {
    min: Math.floor((low === 0 ? 0 : low - padding) / interval + rounding) * interval,
    max: Math.ceil((high + padding) / interval - rounding) * interval,
    interval,
  };
}

export function pixelOf(value: number, { min, max }: Scale, startPx: number, lengthPx: number): number {
  return startPx + ((value - min) / (max - min)) * lengthPx;
}

export function tickText(value: number, { interval }: Scale): string {
  const decimals = Math.max(0, -Math.floor(Math.log10(interval) + 1e-9));
  return decimals > 8 ? value.toExponential(2) : value.toFixed(decimals);
}

export function axisTitle({ label: name, unit }: Axis): string {
  return columnHeading({ name, unit });
}

/** Room for a vertical axis's title and its widest tick label. */
export function leftMarginPx(ticks: readonly string[]): number {
  return TITLE_GUTTER_PX + ticks.reduce((widest, tick) => Math.max(widest, textWidthPx(tick)), 0);
}

const AXIS_LOOK = {
  axisLine: { show: true, onZero: false, lineStyle: { color: QUIET_INK } },
  axisTick: { show: true, length: 3, alignWithLabel: true },
};
const TICK_LOOK = { color: QUIET_INK, fontSize: FONT_PX, margin: 6 };

export function valueAxis(scale: Scale, hasGridLines = true): Record<string, unknown> {
  return {
    type: 'value',
    ...scale,
    ...AXIS_LOOK,
    axisLabel: { ...TICK_LOOK, hideOverlap: true, formatter: (value: number) => tickText(value, scale) },
    splitLine: { show: hasGridLines, lineStyle: { color: RULE } },
  };
}

/** Categories go by index, since names may repeat. Every `every`th one is labelled. */
export function categoryAxis(names: readonly string[], every = 1): Record<string, unknown> {
  return {
    type: 'category',
    data: names.map((_, index) => String(index)),
    ...AXIS_LOOK,
    axisLabel: { ...TICK_LOOK, interval: every - 1, formatter: (index: string) => names[Number(index)] },
  };
}

export function gridOf({ x, y, width, height }: Box): Record<string, unknown> {
  return { left: x, top: y, width, height, outerBoundsMode: 'none' };
}

export function axisTitles(box: Box, below: string, beside?: string): Graphic[] {
  const titles = [label(below, box.x + box.width / 2, box.y + box.height + 32, { align: 'center' })];
  if (beside === undefined) return titles;
  const upright = { ...label(beside, 0, 0, { align: 'center' }), rotation: Math.PI / 2 };
  return [...titles, { ...upright, x: 9, y: box.y + box.height / 2 }];
}
