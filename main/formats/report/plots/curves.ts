// Histograms and line plots: two value axes, a legend and markers.
import type { Axis, HistogramPlot, LinePlot, Marker } from '../../../design/report';
import { formatValue } from '../values';
import {
  BOTTOM_MARGIN_PX,
  RIGHT_MARGIN_PX,
  axisTitle,
  axisTitles,
  extentOf,
  gridOf,
  leftMarginPx,
  niceScale,
  pixelOf,
  tickText,
  valueAxis,
  type Scale,
} from './axes';
import { NARROW_PX, drawnSeries, rectangle, type Box, type Drawing } from './drawing';
import { layOutLegend, type LegendEntry } from './legend';
import { MARKER_ROW_PX, drawMarkers, extentWithMarkers, placeMarkers, withValue } from './markers';
import { seriesColor } from './palette';

const HEIGHT_PX = 310;
const MIN_PLOT_HEIGHT_PX = 200;
const BAND_OPACITY = 0.22;
/** Series differ in more than colour. */
const DASHES = [undefined, [7, 3], [2, 2], [8, 3, 2, 3]];

interface Frame {
  xAxis: Axis;
  yTitle: string;
  xExtent: [number, number];
  xIsCount?: boolean;
  yScale: Scale;
  markers?: readonly Marker[];
  legend?: LegendEntry[];
}

type ToPixel = (x: number, y: number) => [number, number];

function framed(frame: Frame, series: (toPixel: ToPixel) => unknown[]): Drawing {
  const { xAxis, yTitle, yScale } = frame;
  const markers = (frame.markers ?? []).map((marker) => withValue(marker, xAxis.unit));
  const xScale = niceScale(extentWithMarkers(frame.xExtent, markers), 10, frame.xIsCount ? 1 : 0);
  const x = leftMarginPx([yScale.min, yScale.max].map((tick) => tickText(tick, yScale)));
  const width = NARROW_PX - x - RIGHT_MARGIN_PX;
  const legend = layOutLegend(frame.legend ?? [], x, NARROW_PX);
  const flags = placeMarkers(markers, xScale, x, width);
  const y = legend.heightPx + 8 + MARKER_ROW_PX * flags.reduce((rows, { row }) => Math.max(rows, row + 1), 0);
  const box: Box = { x, y, width, height: Math.max(MIN_PLOT_HEIGHT_PX, HEIGHT_PX - y - BOTTOM_MARGIN_PX) };
  const toPixel: ToPixel = (across, up) => [
    pixelOf(across, xScale, x, width),
    pixelOf(up, yScale, y + box.height, -box.height),
  ];
  return {
    width: NARROW_PX,
    height: y + box.height + BOTTOM_MARGIN_PX,
    option: {
      grid: gridOf(box),
      xAxis: valueAxis(xScale, false),
      yAxis: valueAxis(yScale),
      series: series(toPixel),
      graphic: [...legend.graphics, ...drawMarkers(flags, box), ...axisTitles(box, axisTitle(xAxis), yTitle)],
    },
  };
}

export function drawHistogram({ x, countLabel, binEdges, counts, markers }: HistogramPlot): Drawing {
  const frame: Frame = {
    xAxis: x,
    yTitle: countLabel,
    xExtent: extentOf(binEdges),
    yScale: niceScale(extentOf([0, 1, ...counts]), 7, 1),
    markers,
  };
  const drawing = framed(frame, (toPixel) => [
    drawnSeries(counts.length, (bin) => {
      const [left, top] = toPixel(binEdges[bin], counts[bin]);
      const [right, bottom] = toPixel(binEdges[bin + 1], 0);
      const width = right - left > 4 ? right - left - 1 : Math.max(1.5, right - left);
      // One failing part among thousands must still show.
      const height = counts[bin] > 0 ? Math.max(1.5, bottom - top) : 0;
      return rectangle({ x: left, y: bottom - height, width, height }, seriesColor(0));
    }),
  ]);
  const hint = (bin: number): string =>
    `${formatValue(binEdges[bin])} to ${formatValue(binEdges[bin + 1])} ${x.unit}: ${counts[bin]}`;
  return { ...drawing, hint };
}

function legendOf({ series }: LinePlot): LegendEntry[] {
  const entries = series.flatMap(({ name, band, scatter }, index): LegendEntry[] => {
    const color = seriesColor(index);
    const swatch: LegendEntry['swatch'] = ({ x, y, width, height }) => {
      const middle = y + height / 2;
      if (scatter)
        return [{ type: 'circle', shape: { cx: x + width / 2, cy: middle, r: 3 }, style: { fill: color } }];
      const style = { stroke: color, lineWidth: 2, lineDash: DASHES[index % DASHES.length] };
      return [{ type: 'line', shape: { x1: x, x2: x + width, y1: middle, y2: middle }, style }];
    };
    const shade: LegendEntry['swatch'] = (shape) => [
      { type: 'rect', shape, style: { fill: color, opacity: BAND_OPACITY } },
    ];
    return [{ name, swatch }, ...(band ? [{ name: band.name, swatch: shade }] : [])];
  });
  return entries.length > 1 ? entries : [];
}

export function drawLines(plot: LinePlot): Drawing {
  const points = plot.series.flatMap((each) => each.points);
  const bandLimits = plot.series.flatMap(({ band }) => band?.limits.flat() ?? []);
  const frame: Frame = {
    xAxis: plot.x,
    yTitle: axisTitle(plot.y),
    xExtent: extentOf(points.map(([x]) => x)),
    xIsCount: plot.x.unit === '' && points.every(([x]) => Number.isInteger(x)),
    yScale: niceScale(extentOf(points.map(([, y]) => y).concat(bandLimits)), 7),
    markers: plot.markers,
    legend: legendOf(plot),
  };
  return framed(frame, (toPixel) =>
    plot.series.flatMap(({ points: data, band, scatter }, index) => {
      const color = seriesColor(index);
      const lineStyle = { width: 2, type: DASHES[index % DASHES.length] ?? 'solid' };
      const curve = scatter
        ? {
            type: 'scatter',
            symbolSize: data.length > 500 ? 3 : 6,
            itemStyle: { opacity: 0.6 },
            progressive: 0,
          }
        : { type: 'line', showSymbol: data.length <= 12, symbol: 'circle', symbolSize: 5, lineStyle };
      if (!band) return [{ ...curve, data, color }];
      const edge = (side: number): number[][] =>
        band.limits.map((limits, at) => toPixel(data[at][0], limits[side]));
      const shape = { points: edge(0).concat(edge(1).reverse()) };
      const shade = drawnSeries(1, () => ({
        type: 'polygon',
        shape,
        style: { fill: color, opacity: BAND_OPACITY },
      }));
      return [shade, { ...curve, data, color }];
    }),
  );
}
