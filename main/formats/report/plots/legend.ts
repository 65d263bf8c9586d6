import { label, rectangle, shorten, textWidthPx, type Box, type Graphic } from './drawing';

const ROW_PX = 17;
const SWATCH_PX = 20;
const GAP_PX = 14;
const MAX_NAME_CHARACTERS = 60;

export interface LegendEntry {
  name: string;
  swatch: (box: Box) => Graphic[];
}

export function filledEntry(name: string, fill: string): LegendEntry {
  return { name, swatch: (box) => [rectangle(box, fill)] };
}

/** Entries in rows along the top of a drawing, from `leftPx` to `rightPx`. */
export function layOutLegend(
  entries: readonly LegendEntry[],
  leftPx: number,
  rightPx: number,
): { heightPx: number; graphics: Graphic[] } {
  let [x, y] = [leftPx, 3];
  const graphics = entries.flatMap(({ name, swatch }) => {
    const text = shorten(name, MAX_NAME_CHARACTERS);
    const widthPx = SWATCH_PX + 5 + textWidthPx(text);
    if (x > leftPx && x + widthPx > rightPx) [x, y] = [leftPx, y + ROW_PX];
    const drawn = [...swatch({ x, y, width: SWATCH_PX, height: 12 }), label(text, x + SWATCH_PX + 5, y + 6)];
    x += widthPx + GAP_PX;
    return drawn;
  });
  return { heightPx: entries.length > 0 ? y + ROW_PX : 0, graphics };
}
