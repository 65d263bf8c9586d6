// The stuck-at part of a characterization: generated tests, the user's patterns, or random ones.
import { gradeStuckAt } from '../../../analysis/test/grade';
import { generateStuckAtTests } from '../../../analysis/test/stuck-at-tests';
import { counted } from '../../../design/counted';
import type { Design } from '../../../design/netlist';
import type { Figure, Json, Report } from '../../../design/report';
import type { RunContext } from '../../../design/run-context';
import type { Source } from '../../../design/source';
import { writePlainPatterns } from '../../../formats/patterns/plain';
import { countClasses } from '../atpg/tables';
import type { CharacterizeOptions } from './options';

export interface Coverage extends Pick<Report, 'figures' | 'caveats' | 'files'> {
  /** The JSON key; `null` unless tests were generated. */
  tests: Json;
}

/** Rounded down, so that only full coverage reads as 100%. */
function coverageFigure(name: string, detected: number, total: number): Figure {
  return {
    name,
    value: total > 0 ? Math.floor((1000 * detected) / total) / 10 : null,
    unit: '%',
    decimals: 1,
  };
}

const originCaveat = (patterns: string): string =>
  `Stuck-at coverage is that of ${patterns}, with flops cut as in full scan.`;

function generatedCoverage({ netlist }: Design, unused: Source | undefined, context: RunContext): Coverage {
  const { classes, patterns } = generateStuckAtTests(netlist, {}, context);
  const faults = countClasses(classes);
  const { total, detected, untestable } = faults;
  return {
    figures: [
      coverageFigure('Stuck-at coverage', detected, total),
      coverageFigure('Test coverage', detected, total - untestable),
      { name: 'Test patterns', value: patterns.count, unit: '' },
    ],
    caveats: [
      `${originCaveat(`${counted(patterns.count, 'generated pattern')} (patterns.txt)`)} Test coverage leaves out the ${counted(untestable, 'fault')} proven untestable.`,
      ...(unused ? [`${unused.name} was not graded, since --tests was given.`] : []),
    ],
    files: [{ name: 'patterns.txt', text: writePlainPatterns(patterns) }],
    tests: { faults, patterns: patterns.count },
  };
}

export function measureCoverage(
  design: Design,
  file: Source | undefined,
  { tests, random }: CharacterizeOptions,
  context: RunContext,
): Coverage {
  if (tests) return generatedCoverage(design, file, context);
  const { total, detected, patternCount } = gradeStuckAt(design, file ?? { random }, context);
  const patterns = file
    ? `${counted(patternCount, 'pattern')} from ${file.name}`
    : counted(patternCount, 'random pattern');
  return {
    figures: [coverageFigure('Stuck-at coverage', detected, total)],
    caveats: [originCaveat(patterns)],
    files: [],
    tests: null,
  };
}
