import type { PatternSet } from '../../main/design/patterns';
import { writePlainPatterns } from '../../main/formats/patterns/plain';

export const linesOf = (patterns: PatternSet) => writePlainPatterns(patterns).split('\n').slice(0, -1);

export const allPatterns = (width: number) =>
  Array.from({ length: 2 ** width }, (_, bits) => (2 ** width + bits).toString(2).slice(1));
