import { FREE_BIT } from '#core/interface';

export const FILLS = ['random', '0', '1', 'x', 'low-power'] as const;
export type Fill = (typeof FILLS)[number];

/** Low-power filling repeats the last specified bit, so that shifting the pattern in toggles as little as it can. */
export function fillCube(cube: Uint8Array, fill: Exclude<Fill, 'random'>): Uint8Array {
  if (fill === 'x') return cube.slice();
  let value = fill === 'low-power' ? (cube.find((bit) => bit !== FREE_BIT) ?? 0) : Number(fill);
  return cube.map((bit) => {
    if (bit === FREE_BIT) return value;
    if (fill === 'low-power') value = bit;
    return bit;
  });
}
