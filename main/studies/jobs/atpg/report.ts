import { coverageCurve, scanCaveats } from '../../../analysis/test/coverage';
import type { GenerationOptions } from '../../../analysis/test/generation/generate';
import type { StuckAtTests } from '../../../analysis/test/stuck-at-tests';
import { counted, grouped } from '../../../design/counted';
import type { Figure, Report } from '../../../design/report';
import {
  classTable,
  countClasses,
  faultCoverage,
  moduleTable,
  obstacleTable,
  testCoverage,
  undetectedPhrases,
  undetectedTable,
  type ClassCounts,
} from './tables';

type Settings = Required<Pick<GenerationOptions, 'effort' | 'fill' | 'nDetect'>>;

function answerOf(top: string, patternCount: number, counts: ClassCounts): string {
  const { total, detected } = counts;
  const rest = undetectedPhrases(counts);
  const share = detected === total ? 'all' : `${grouped(detected)} of`;
  const verb = patternCount === 1 ? 'detects' : 'detect';
  const ending = rest.length > 0 ? `; ${rest.join(', ')}` : '';
  return `${counted(patternCount, 'pattern')} ${verb} ${share} ${counted(total, 'stuck-at fault')} in ${top}${ending}.`;
}

function caveatsOf(
  tests: StuckAtTests,
  { blocked }: ClassCounts,
  { fill }: Settings,
  shortOfN: number,
): string[] {
  const caveats = [
    'Fault coverage is of all collapsed faults. Test coverage leaves out those proven untestable, and no others.',
    ...scanCaveats(tests.model, tests.faults),
  ];
  if (blocked > 0 || tests.model.hasUnknowns) {
    caveats.push(
      'Black boxes, undriven nets and tri-state nets that float or fight give X. A fault counts only where an output is known both with and without it.',
    );
  }
  if (fill === 'x') caveats.push('Each detection holds whatever takes the place of an X in the patterns.');
  if (fill === 'low-power')
    caveats.push('Low-power fill takes the flops in file order as the order of shifting.');
  if (shortOfN > 0)
    caveats.push(
      `No further test was found for ${counted(shortOfN, 'fault')} with fewer detections than were asked for.`,
    );
  return caveats;
}

export function stuckAtReport(tests: StuckAtTests, settings: Settings): Report {
  const { model, faults, classes, patterns } = tests;
  const { effort, fill, nDetect } = settings;
  const counts = countClasses(classes);
  const uncollapsed = countClasses(Array.from(faults.classOf, (fault) => classes[fault]));
  const detectedNTimes = tests.detections.reduce((sum, count) => sum + Number(count >= nDetect), 0);
  const count = (name: string, value: number): Figure => ({ name, value, unit: '' });
  return {
    title: `Stuck-at tests for ${model.netlist.top}`,
    answer: answerOf(model.netlist.top, patterns.count, counts),
    figures: [
      count('Patterns', patterns.count),
      { name: 'Test coverage', value: testCoverage(counts), unit: '%', decimals: 3 },
      { name: 'Fault coverage', value: faultCoverage(counts), unit: '%', decimals: 3 },
      count('Faults', counts.total),
      count('Uncollapsed faults', uncollapsed.total),
      ...(nDetect > 1 ? [count(`Detected ${nDetect} times`, detectedNTimes)] : []),
    ],
    tables: [
      classTable(counts, uncollapsed),
      ...(counts.blocked > 0 ? [obstacleTable(tests, counts)] : []),
      moduleTable(tests),
      undetectedTable(tests),
    ],
    plots: [
      {
        id: 'coverage-curve',
        title: 'Fault coverage as patterns are applied',
        kind: 'line',
        x: { label: 'Patterns', unit: '' },
        y: { label: 'Fault coverage', unit: '%' },
        series: [{ name: 'Stuck-at', points: coverageCurve(tests.firstDetection, patterns.count).points }],
      },
    ],
    files: [],
    caveats: caveatsOf(tests, counts, settings, counts.detected - detectedNTimes),
    data: {
      model: 'stuck-at',
      effort,
      fill,
      faults: counts,
      uncollapsedFaults: uncollapsed,
      patterns: patterns.count,
      nDetect: { wanted: nDetect, reached: detectedNTimes },
    },
  };
}
