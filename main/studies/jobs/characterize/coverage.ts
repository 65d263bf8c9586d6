// The stuck-at part of a characterization: generated tests, the user's patterns, or random ones.
import { testViewOf, type TestView } from '../../../analysis/scan/test-view';
import { gradeStuckAt } from '../../../analysis/test/grade';
import { generateStuckAtTests } from '../../../analysis/test/stuck-at-tests';
import { withModel } from '../../../analysis/test/tester/setup';
import { writePatterns } from '../../../analysis/test/tester/write-patterns';
import { counted } from '../../../design/counted';
import type { Design } from '../../../design/netlist';
import type { Figure, Json, Report } from '../../../design/report';
import type { RunContext } from '../../../design/run-context';
import type { Source } from '../../../design/source';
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

const originCaveat = (patterns: string, { scan }: TestView): string =>
  `Stuck-at coverage is that of ${patterns}, with flops ${scan ? 'reached through the scan chains' : 'cut as in full scan'}.`;

function generatedCoverage({ netlist }: Design, unused: Source | undefined, context: RunContext): Coverage {
  const view = testViewOf(netlist);
  const { classes, patterns, model } = generateStuckAtTests(view.netlist, {}, context);
  const faults = countClasses(classes);
  const { total, detected, untestable } = faults;
  return {
    figures: [
      coverageFigure('Stuck-at coverage', detected, total),
      coverageFigure('Test coverage', detected, total - untestable),
      { name: 'Test patterns', value: patterns.count, unit: '' },
    ],
    caveats: [
      `${originCaveat(`${counted(patterns.count, 'generated pattern')} (patterns.txt)`, view)} Test coverage leaves out the ${counted(untestable, 'fault')} proven untestable.`,
      ...(unused ? [`${unused.name} was not graded, since --tests was given.`] : []),
    ],
    files: [{ name: 'patterns.txt', text: writePatterns('txt', withModel(view, model), patterns) }],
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
  const { total, detected, patternCount, setup } = gradeStuckAt(design, file ?? { random }, context);
  const patterns = file
    ? `${counted(patternCount, 'pattern')} from ${file.name}`
    : counted(patternCount, 'random pattern');
  return {
    figures: [coverageFigure('Stuck-at coverage', detected, total)],
    caveats: [originCaveat(patterns, setup)],
    files: [],
    tests: null,
  };
}
