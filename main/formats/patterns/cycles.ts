// What the tester formats share: the timing of a cycle, and states as the serial data of chains.
import type { ScanAccess, ScanChain, ScanOutput } from '../../design/scan';

/** Inputs change at 0, outputs are compared, and then the clocks pulse. */
export const CYCLE_NS = { strobe: 40, pulse: 50, rest: 75, period: 100 };

export const flipped = (value: string, inverts: boolean): string =>
  !inverts || value === 'X' ? value : value === '1' ? '0' : '1';

/** In the order of shifting. With `output`, what that port shows; without, what the scan input is given. */
export function serialData({ cells }: ScanChain, state: string, output?: ScanOutput): string {
  return cells
    .map(({ bit, inverted }) => flipped(state[bit], inverted !== (output?.inverted ?? false)))
    .reverse()
    .join('');
}

/** The inverse of `serialData`, into `state`. */
export function placeSerialData(
  { cells }: ScanChain,
  data: string,
  state: string[],
  output?: ScanOutput,
): void {
  cells.forEach(({ bit, inverted }, position) => {
    state[bit] = flipped(data[cells.length - 1 - position], inverted !== (output?.inverted ?? false));
  });
}

export function longestChain({ chains }: ScanAccess): number {
  return chains.reduce((longest, { cells }) => Math.max(longest, cells.length), 0);
}

/** By chain, all of one length: a short chain is loaded last, and its data comes out first. */
export function shiftData(access: ScanAccess, load = '', unload = ''): { load: string; unload: string }[] {
  const length = longestChain(access);
  return access.chains.map((chain) => ({
    load: (load && serialData(chain, load)).padStart(length, '0'),
    unload: (unload && serialData(chain, unload, chain.scanOuts[0])).padEnd(length, 'X'),
  }));
}
