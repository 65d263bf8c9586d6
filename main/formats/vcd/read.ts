// Counts each bit's transitions and time at each level in one pass over a VCD file, keeping no waveform.
import { highShare, type ActivityRecord } from '../../design/activity';
import type { SourceText } from '../text';
import { readDeclarations, type Variable } from './declarations';
import { VcdWords, quoted } from './words';

/** A bit's level. A step to or from UNKNOWN counts as half a transition, and one from UNRECORDED as none. */
const [UNRECORDED, LOW, HIGH, UNKNOWN] = [0, 1, 2, 3];

/** By character code. VHDL simulators also write the weak and unset values of std_logic. */
const LEVELS = new Uint8Array(128);
for (const [level, marks] of [
  [LOW, '0lL'],
  [HIGH, '1hH'],
  [UNKNOWN, 'xXzZuUwW-'],
] as const) {
  for (const mark of marks) LEVELS[mark.charCodeAt(0)] = level;
}

const DUMP_MARKS = ['$dumpvars', '$dumpall', '$end'];

class BitCounts {
  /** Recorded time so far, in the file's units. */
  now = 0;
  readonly transitions: Float64Array;
  private readonly level: Uint8Array;
  private readonly since: Float64Array;
  private readonly highTime: Float64Array;
  private readonly lowTime: Float64Array;

  constructor(count: number) {
    this.level = new Uint8Array(count);
    [this.transitions, this.since, this.highTime, this.lowTime] = [0, 1, 2, 3].map(
      () => new Float64Array(count),
    );
  }

  set(bit: number, level: number, counts: boolean): void {
    const before = this.level[bit];
    if (before === level) return;
    if (before === HIGH) this.highTime[bit] += this.now - this.since[bit];
    else if (before === LOW) this.lowTime[bit] += this.now - this.since[bit];
    if (counts && before !== UNRECORDED)
      this.transitions[bit] += before === UNKNOWN || level === UNKNOWN ? 0.5 : 1;
    this.level[bit] = level;
    this.since[bit] = this.now;
  }

  /** Ends the recording. */
  probabilities(): Float64Array {
    return this.since.map((_, bit) => {
      this.set(bit, UNRECORDED, false);
      return highShare(this.highTime[bit], this.lowTime[bit]);
    });
  }
}

export function readVcd(source: SourceText): ActivityRecord {
  const words = new VcdWords(source);
  const { unitNs, root, variables, bitCount } = readDeclarations(words);
  const bits = new BitCounts(bitCount);
  let time: number | undefined;
  let isOff = false;
  // The values after $dumpon only say where the signals have got to.
  let isResuming = false;

  const variableOf = (code: string): Variable => {
    const variable = variables.get(code);
    if (variable) return variable;
    if (!code) throw words.error('cut-off', 'this value names no variable; is the file cut off?');
    throw words.error('unknown-code', `no $var declares the code ${quoted(code)}`);
  };

  /** The value is `word` from `from` up to `to`. */
  const change = (variable: Variable, word: string, from: number, to: number): void => {
    const { width, firstBit } = variable;
    if (width === 0 || isOff) return;
    const length = to - from;
    if (length === 0 || length > width)
      throw words.error('width', `${quoted(word.slice(from, to))} does not fit a variable of width ${width}`);
    const counts = bits.now > 0 && !isResuming;
    const padding = LEVELS[word.charCodeAt(from)] === UNKNOWN ? UNKNOWN : LOW;
    // Padding that stays as it was costs nothing, so a short value of a wide bus is cheap.
    const touched = padding === variable.padding ? Math.max(length, variable.writtenBits) : width;
    for (let place = 1; place <= touched; place++) {
      const level = place <= length ? LEVELS[word.charCodeAt(to - place)] : padding;
      if (!level) throw words.error('syntax', `${quoted(word)} is not a value of 0, 1, x and z`);
      bits.set(firstBit + width - place, level, counts);
    }
    variable.writtenBits = length;
    variable.padding = padding;
  };

  const advance = (word: string): void => {
    const next = /^#\d+(\.\d+)?$/.test(word) ? Number(word.slice(1)) : NaN;
    if (!Number.isFinite(next)) throw words.error('syntax', `${quoted(word)} is not a time`);
    if (next < (time ?? 0)) throw words.error('time-order', `time goes back from ${time} to ${next}`);
    if (time !== undefined && !isOff) bits.now += next - time;
    time = next;
    isResuming = false;
  };

  for (let word = words.next(); word; word = words.next()) {
    const mark = word[0];
    if (LEVELS[word.charCodeAt(0)]) change(variableOf(word.slice(1)), word, 0, 1);
    else if (mark === '#') advance(word);
    else if (mark === 'b' || mark === 'B') change(variableOf(words.next()), word, 1, word.length);
    else if ('rRsS'.includes(mark)) variableOf(words.next());
    else if (word === '$dumpoff') isOff = true;
    else if (word === '$dumpon') [isOff, isResuming] = [false, isOff];
    else if (DUMP_MARKS.includes(word)) isResuming = false;
    else if (mark === '$') words.restOf(word);
    else throw words.error('syntax', `a time or a value change is expected, not ${quoted(word)}`);
  }
  if (bits.now === 0) throw words.error('empty', 'no time passes in this file, so it gives no rates');
  return {
    durationNs: bits.now * unitNs,
    root,
    probability: bits.probabilities(),
    transitions: bits.transitions,
  };
}
