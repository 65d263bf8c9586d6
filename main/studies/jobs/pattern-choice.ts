import type { PatternRequest } from '../../analysis/logic/pattern-columns';
import { MAX_PATTERNS } from '../../design/patterns';
import { sourcesOf, type Inputs } from '../../design/source';
import { UsageError, type OptionSpecs } from '../options';

export const PATTERN_OPTIONS = {
  random: { kind: 'integer', min: 0, max: MAX_PATTERNS, help: 'so many random patterns, in place of a file' },
} as const satisfies OptionSpecs;

export function choosePatterns(inputs: Inputs, random: number | undefined): PatternRequest {
  const files = sourcesOf(inputs, 'patterns');
  if (files.length + Number(random !== undefined) !== 1) {
    throw new UsageError('give either one --patterns FILE or --random N');
  }
  return random === undefined ? files[0] : { random };
}

export const FULL_SCAN_OPTION = {
  fullScan: {
    kind: 'flag',
    help: 'set and observe every flop and latch, even those that the scan chains miss',
  },
} as const satisfies OptionSpecs;
