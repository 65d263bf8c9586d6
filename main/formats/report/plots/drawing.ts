// The one place that runs ECharts: a chart's description in, SVG text out.
import { BarChart, CustomChart, LineChart, ScatterChart } from 'echarts/charts';
import { GraphicComponent, GridComponent } from 'echarts/components';
import { init, use, type EChartsCoreOption } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { escapeMarkup } from '../markup';
import { FONT_FAMILY, FONT_PX, INK } from './palette';

use([BarChart, CustomChart, LineChart, ScatterChart, GraphicComponent, GridComponent, SVGRenderer]);

export const NARROW_PX = 580;
export const WIDE_PX = 1192;

/** A shape or text placed in pixels, as ECharts' `graphic` component takes it. */
export type Graphic = Record<string, unknown>;

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Drawing {
  width: number;
  height: number;
  option: EChartsCoreOption;
  /** What the pointer shows over an item of the first series. */
  hint?: (dataIndex: number) => string;
}

/** Fonts are unknown until the page opens, so this errs on the wide side. */
export function textWidthPx(text: string): number {
  return Math.ceil(text.length * FONT_PX * 0.6);
}

/** Names differ most at their ends, so the middle goes. */
export function shorten(text: string, maxCharacters: number): string {
  const line = text.replace(/\s+/g, ' ');
  if (line.length <= maxCharacters) return line;
  const head = Math.floor(maxCharacters / 3);
  return `${line.slice(0, head)}…${line.slice(head + 1 - maxCharacters)}`;
}

export function label(text: string, x: number, y: number, style: Record<string, unknown> = {}): Graphic {
  const font = { fontSize: FONT_PX, fontFamily: FONT_FAMILY };
  return { type: 'text', z: 9, style: { text, x, y, fill: INK, verticalAlign: 'middle', ...font, ...style } };
}

export function rectangle(shape: Box, fill: string, stroke?: string): Graphic {
  return { type: 'rect', shape, style: { fill, stroke }, emphasisDisabled: true };
}

/** A series of `count` items that the caller draws in pixels. */
export function drawnSeries(count: number, draw: (index: number) => Graphic): Record<string, unknown> {
  return {
    type: 'custom',
    coordinateSystem: 'none',
    data: new Array<number>(count).fill(0),
    progressive: 0,
    renderItem: ({ dataIndex }: { dataIndex: number }) => draw(dataIndex),
  };
}

const DATA_ITEM = /(<path [^>]*?) ecmeta_series_index="0" ecmeta_data_index="(\d+)"([^>]*>)/g;

export function drawingToSvg({ width, height, option, hint }: Drawing, id: string, title: string): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  let svg: string;
  try {
    chart.setOption({ animation: false, textStyle: { fontFamily: FONT_FAMILY }, ...option });
    svg = chart.renderToSVGString();
  } finally {
    chart.dispose();
  }
  if (hint) {
    svg = svg.replace(
      DATA_ITEM,
      (_, start, index, end) => `${start}${end}<title>${escapeMarkup(hint(Number(index)))}</title>`,
    );
  }
  // ECharts numbers its ids by how many charts came before, and adds hover styles that would leak into the page.
  const prefix = id.replace(/[^\w-]/g, '_');
  return svg
    .replace(/<style[^>]*>[^]*?<\/style>/, '')
    .replace(/ (class="zr[^"]*"|ecmeta_\w+="[^"]*")/g, '')
    .replace(/( id="|="url\(#)zr\d+/g, `$1${prefix}`)
    .replace('<svg ', () => `<svg role="img" aria-label="${escapeMarkup(title)}" `);
}
