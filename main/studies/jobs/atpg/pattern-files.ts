import type { LogicModel } from '../../../analysis/logic/logic-model';
import type { PatternSet } from '../../../design/patterns';
import type { RunContext } from '../../../design/run-context';
import { writePlainPatterns } from '../../../formats/patterns/plain';

/** What a writer may draw on. */
export interface WrittenTests {
  model: LogicModel;
  patterns: PatternSet;
}

type PatternWriter = (tests: WrittenTests, context: RunContext) => string;

/** By file extension, which is also the value of `--format`. */
export const PATTERN_WRITERS = {
  txt: ({ patterns }) => writePlainPatterns(patterns),
} as const satisfies Record<string, PatternWriter>;

export type PatternFormat = keyof typeof PATTERN_WRITERS;
export const PATTERN_FORMATS = Object.keys(PATTERN_WRITERS) as PatternFormat[];

export function writePatternFile(
  format: PatternFormat,
  tests: WrittenTests,
  context: RunContext,
): { name: string; text: string } {
  const write: PatternWriter = PATTERN_WRITERS[format];
  return { name: `patterns.${format}`, text: write(tests, context) };
}
