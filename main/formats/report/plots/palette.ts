export const FONT_FAMILY = 'system-ui, Segoe UI, Helvetica, Arial, sans-serif';
export const FONT_PX = 11;

export const INK = '#1d2430';
export const QUIET_INK = '#586274';
export const RULE = '#e4e7ed';
export const BLANK = '#f2f4f7';
export const MARKER = '#a8480b';

/** Told apart under the common kinds of colour blindness. */
const SERIES = ['#2f74c9', '#e08a1e', '#1f9e89', '#b8569b', '#7d8794', '#56b4e9', '#c9472f', '#a3a02a'];

export const DARK_COUNTERPARTS = [
  [INK, '#dfe3ea'],
  [QUIET_INK, '#9ba5b5'],
  [RULE, '#30353f'],
  [BLANK, '#262a33'],
  [MARKER, '#f0a468'],
];

export function seriesColor(index: number): string {
  return SERIES[index % SERIES.length];
}

/** Both ramps change steadily in lightness, so that they survive a grey print. */
export const VALUE_RAMP = ['#46307e', '#365c8d', '#277f8e', '#1fa187', '#4ac16d', '#a0da39', '#fde725'];
export const PASSING_RAMP = ['#fbe9e2', '#a9cbe8', '#2563ad'];

/** The colour at `share`, from 0 to 1, along a ramp. */
export function rampColor(ramp: readonly string[], share: number): string {
  const position = Math.min(1, Math.max(0, share || 0)) * (ramp.length - 1);
  const below = Math.min(ramp.length - 2, Math.floor(position));
  const channels = [1, 3, 5].map((at) => {
    const [from, to] = [ramp[below], ramp[below + 1]].map((color) => parseInt(color.slice(at, at + 2), 16));
    return Math.round(from + (to - from) * (position - below));
  });
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}
