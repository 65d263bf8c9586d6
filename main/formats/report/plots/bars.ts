import type { BarPlot } from '../../../design/report';
import { formatValue } from '../values';
import {
  BOTTOM_MARGIN_PX,
  axisTitle,
  axisTitles,
  categoryAxis,
  extentOf,
  gridOf,
  niceScale,
  pixelOf,
  valueAxis,
} from './axes';
import { NARROW_PX, label, shorten, textWidthPx, type Drawing } from './drawing';
import { filledEntry, layOutLegend } from './legend';
import { QUIET_INK, seriesColor } from './palette';

const MAX_NAME_CHARACTERS = 32;
const MAX_BARS = 60;
const TOTAL_GUTTER_PX = 64;

/** Bars lie on their side, so that long names stay readable, with their totals at the end. */
export function drawBars({ value, categories, series }: BarPlot): Drawing {
  const names = categories.slice(0, MAX_BARS).map((name) => shorten(name, MAX_NAME_CHARACTERS));
  const sums = (part: (amount: number) => number): number[] =>
    names.map((_, bar) => series.reduce((sum, { values }) => sum + part(values[bar] ?? 0), 0));
  const [highs, lows] = [sums((amount) => Math.max(0, amount)), sums((amount) => Math.min(0, amount))];
  const scale = niceScale(extentOf([0, ...highs, ...lows]), 7);
  const x = 12 + Math.max(0, ...names.map(textWidthPx));
  const entries = series.length > 1 ? series.map(({ name }, at) => filledEntry(name, seriesColor(at))) : [];
  const legend = layOutLegend(entries, x, NARROW_PX);
  const rowPx = Math.min(56, Math.max(18, 240 / names.length));
  const box = {
    x,
    y: legend.heightPx + 8,
    width: NARROW_PX - x - TOTAL_GUTTER_PX,
    height: rowPx * Math.max(1, names.length),
  };
  const totals = highs.map((high, bar) => {
    const total = high + lows[bar];
    const amount = formatValue(Math.abs(total) >= 1000 ? Math.round(total) : Number(total.toPrecision(3)));
    const text = high > 0 && lows[bar] < 0 ? `net ${amount}` : amount;
    return label(text, pixelOf(high, scale, x, box.width) + 5, box.y + (bar + 0.5) * rowPx, {
      fill: QUIET_INK,
    });
  });
  const cut = names.length < categories.length ? `, first ${names.length} of ${categories.length}` : '';
  return {
    width: NARROW_PX,
    height: box.y + box.height + BOTTOM_MARGIN_PX,
    option: {
      grid: gridOf(box),
      xAxis: valueAxis(scale),
      yAxis: { ...categoryAxis(names), inverse: true },
      series: series.map(({ values }, at) => ({
        type: 'bar',
        stack: 'all',
        barWidth: '62%',
        color: seriesColor(at),
        data: values.slice(0, MAX_BARS),
      })),
      graphic: [...legend.graphics, ...totals, ...axisTitles(box, axisTitle(value) + cut)],
    },
  };
}
