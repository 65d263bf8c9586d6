// Labelled vertical lines whose labels stand in rows above a plot, clear of each other.
import type { Marker } from '../../../design/report';
import { extentOf, pixelOf, type Scale } from './axes';
import { label, shorten, textWidthPx, type Box, type Graphic } from './drawing';
import { MARKER } from './palette';

export const MARKER_ROW_PX = 14;
const LABEL_GAP_PX = 4;
const MAX_LABEL_CHARACTERS = 40;
/** A marker further from the data than this many times its span would squash it, and is only pointed to. */
const MAX_SPANS_AWAY = 2.5;

export interface PlacedMarker {
  text: string;
  /** Of the line; none when the marker is off the scale. */
  linePx?: number;
  anchorPx: number;
  align: 'left' | 'right';
  /** What the label covers. */
  startPx: number;
  endPx: number;
  /** From 0, next to the plot. */
  row: number;
}

export function extentWithMarkers(
  [low, high]: [number, number],
  markers: readonly Marker[],
): [number, number] {
  const reach = high > low ? (high - low) * MAX_SPANS_AWAY : Infinity;
  const near = markers.filter(({ x }) => x >= low - reach && x <= high + reach);
  // The padding keeps a marker off the axis line.
  const padding = (high - low) / 100;
  return extentOf([low, high, ...near.flatMap(({ x }) => [x - padding, x + padding])]);
}

/** A label that does not state its value gets it. */
export function withValue({ label: name, x }: Marker, unit: string): Marker {
  const text = shorten(name, MAX_LABEL_CHARACTERS);
  const value = String(Number(x.toPrecision(4)));
  const statesValue = (text.match(/-?[\d.]+/g) ?? []).some(
    (word) => Math.abs(Number(word) - x) <= Math.abs(x) / 100,
  );
  return { label: statesValue || x === 0 ? text : `${text} ${value} ${unit}`.trimEnd(), x };
}

/** Labels hang like flags, to the right where they fit, each above those that it would touch. */
export function placeMarkers(
  markers: readonly Marker[],
  scale: Scale,
  leftPx: number,
  widthPx: number,
): PlacedMarker[] {
  const rightPx = leftPx + widthPx;
  const flags = markers
    .filter(({ x }) => Number.isFinite(x))
    .map((marker): PlacedMarker => {
      const exactPx = pixelOf(marker.x, scale, leftPx, widthPx);
      const [isBelow, isAbove] = [exactPx < leftPx - 0.5, exactPx > rightPx + 0.5];
      const text = `${isBelow ? '← ' : ''}${marker.label}${isAbove ? ' →' : ''}`;
      const anchorPx = Math.min(rightPx, Math.max(leftPx, exactPx));
      const lengthPx = textWidthPx(text) + LABEL_GAP_PX;
      const align = anchorPx + lengthPx > rightPx ? 'right' : 'left';
      const startPx = align === 'left' ? anchorPx : anchorPx - lengthPx;
      const linePx = isBelow || isAbove ? undefined : exactPx;
      return { text, linePx, anchorPx, align, startPx, endPx: startPx + lengthPx, row: 0 };
    });
  // A flag goes above every flag whose pole it reaches over, so the ones that reach over nothing come first.
  const order = (flag: PlacedMarker): number =>
    flag.align === 'right' ? flag.anchorPx - 2 * rightPx : -flag.anchorPx;
  flags.sort((one, other) => order(one) - order(other));
  flags.forEach((flag, index) => {
    for (const earlier of flags.slice(0, index)) {
      const overlaps =
        flag.startPx < earlier.endPx + LABEL_GAP_PX && earlier.startPx < flag.endPx + LABEL_GAP_PX;
      if (overlaps) flag.row = Math.max(flag.row, earlier.row + 1);
    }
  });
  return flags;
}

export function drawMarkers(flags: readonly PlacedMarker[], box: Box): Graphic[] {
  return flags.flatMap(({ text, linePx, anchorPx, align, row }) => {
    const topPx = box.y - (row + 1) * MARKER_ROW_PX;
    const textPx = anchorPx + (align === 'left' ? LABEL_GAP_PX : -LABEL_GAP_PX);
    const name = label(text, textPx, topPx + 5, { align, fill: MARKER });
    if (linePx === undefined) return [name];
    const shape = { x1: linePx, x2: linePx, y1: topPx, y2: box.y + box.height };
    return [name, { type: 'line', z: 8, shape, style: { stroke: MARKER, lineDash: [4, 3] } }];
  });
}
