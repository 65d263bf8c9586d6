// Patterns on their way into the core, and out of it as text.
import { LINES_PER_TEXT_TASK, PATTERNS_PER_SLOT, type Struct, type StructFields } from '#core/interface';
import { patternCount, type Patterns, type RandomPatterns } from '../../design/patterns';
import type { Source } from '../../design/source';
import type { Core } from '../../engine/core';

/** A user's file, or so many random patterns from the run's seed. */
export type PatternRequest = Source | Pick<RandomPatterns, 'random'>;

const PATTERNS_PER_CORE_WORD = 64;
const TEXT_CHUNK_BYTES = 2 ** 22;

/** The fields of a `PatternColumns` with room for `count` patterns, all 0. */
export function allocateColumns(
  core: Core,
  width: number,
  count: number,
  withUnknowns: boolean,
): Pick<StructFields['PatternColumns'], 'width' | 'count' | 'wordsPerColumn'> & {
  ones: Uint32Array;
  unknowns?: Uint32Array;
} {
  const padded = Math.ceil(count / PATTERNS_PER_SLOT) * PATTERNS_PER_SLOT;
  const allocate = (): Uint32Array => core.allocate(Uint32Array, (width * padded) / 32);
  return {
    width,
    count,
    wordsPerColumn: padded / PATTERNS_PER_CORE_WORD,
    ones: allocate(),
    unknowns: withUnknowns ? allocate() : undefined,
  };
}

export function uploadPatterns(core: Core, patterns: Patterns, width: number): Struct<'PatternColumns'> {
  if ('random' in patterns) {
    return core.struct('PatternColumns', { width, count: patternCount(patterns), seed: patterns.seed });
  }
  if (patterns.width !== width)
    throw new Error(`Patterns of width ${patterns.width} do not fit ${width} inputs`);
  const columns = allocateColumns(core, width, patterns.count, patterns.unknowns !== undefined);
  const words = Math.ceil(patterns.count / 32);
  for (const plane of ['ones', 'unknowns'] as const) {
    const [from, to] = [patterns[plane], columns[plane]];
    if (!from || !to) continue;
    for (let column = 0; column < width; column++) {
      const start = column * patterns.wordsPerColumn;
      to.set(from.subarray(start, start + words), (column * to.length) / width);
    }
  }
  return core.struct('PatternColumns', columns);
}

/** Turns columns in the core into lines of 0, 1 and X, a few megabytes at a time. */
export class PatternText {
  private readonly job: Struct<'PatternTextJob'>;
  private readonly text: Uint8Array;
  private readonly linesPerChunk: number;
  private readonly lineBytes: number;

  constructor(
    private readonly core: Core,
    patterns: Struct<'PatternColumns'>,
    width: number,
  ) {
    this.lineBytes = width + 1;
    this.linesPerChunk =
      Math.ceil(TEXT_CHUNK_BYTES / (this.lineBytes * LINES_PER_TEXT_TASK)) * LINES_PER_TEXT_TASK;
    this.text = core.allocate(Uint8Array, this.linesPerChunk * this.lineBytes);
    this.job = core.struct('PatternTextJob', { patterns, text: this.text });
  }

  /** The first `count` lines. A chunk holds whole lines, and is overwritten by the next. */
  *chunks(count: number): Generator<Uint8Array> {
    for (let first = 0; first < count; first += this.linesPerChunk) {
      const lines = Math.min(this.linesPerChunk, count - first);
      this.core.update(this.job, { firstWord: first / LINES_PER_TEXT_TASK });
      this.core.parallel('writePatternLines', this.job, Math.ceil(lines / LINES_PER_TEXT_TASK));
      yield this.text.subarray(0, lines * this.lineBytes);
    }
  }
}
