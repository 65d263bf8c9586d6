import { loadDesign } from '../../analysis/loading/load-design';
import { coverageCurve, scanCaveats, undetectedFaults } from '../../analysis/test/coverage';
import { gradeStuckAt, type StuckAtGrade } from '../../analysis/test/grade';
import { counted, grouped } from '../../design/counted';
import type { Report } from '../../design/report';
import { defineJob } from '../job';
import { MODEL_OPTIONS, PATH_ROLES, isDelayModel } from './delay/options';
import { PATTERN_OPTIONS, choosePatterns } from './pattern-choice';

function caveatsOf({ model, faults, withUnknowns }: StuckAtGrade): string[] {
  const caveats = [
    'Coverage is of all collapsed faults, including any that no pattern could detect.',
    ...scanCaveats(model, faults),
  ];
  if (withUnknowns) {
    const origin = model.hasUnknowns
      ? 'An undriven net, tri-state or black box can give X'
      : 'The patterns hold X';
    caveats.push(`${origin}. A fault counts only where an output is known both with and without it.`);
  }
  return caveats;
}

function fsimReport(grade: StuckAtGrade): Report {
  const { total, detected, uncollapsed, patternCount, model } = grade;
  const percent = (part: number, whole: number): number | null => (whole > 0 ? (100 * part) / whole : null);
  const coverage = percent(detected, total);
  const curve = coverageCurve(grade.firstDetection, patternCount);
  // Rounded down, so that only full coverage reads as 100%.
  const share = coverage === null ? '' : ` (${(Math.floor((10_000 * detected) / total) / 100).toFixed(2)}%)`;
  return {
    title: `Stuck-at fault simulation of ${model.netlist.top}`,
    answer: `${counted(patternCount, 'pattern')} ${patternCount === 1 ? 'detects' : 'detect'} ${counted(detected, 'stuck-at fault')}${share} in ${model.netlist.top} and ${patternCount === 1 ? 'misses' : 'miss'} ${grouped(total - detected)}.`,
    figures: [
      { name: 'Fault coverage', value: coverage, unit: '%', decimals: 3 },
      { name: 'Faults', value: total, unit: '' },
      { name: 'Detected', value: detected, unit: '' },
      { name: 'Undetected', value: total - detected, unit: '' },
      { name: 'Uncollapsed faults', value: uncollapsed.total, unit: '' },
      { name: 'Uncollapsed detected', value: uncollapsed.detected, unit: '' },
      {
        name: 'Uncollapsed coverage',
        value: percent(uncollapsed.detected, uncollapsed.total),
        unit: '%',
        decimals: 3,
      },
      { name: 'Patterns', value: patternCount, unit: '' },
      { name: 'Effective patterns', value: curve.usefulPatterns, unit: '' },
    ],
    tables: [undetectedFaults(grade)],
    plots: [
      {
        id: 'coverage-curve',
        title: 'Fault coverage as patterns are applied',
        kind: 'line',
        x: { label: 'Patterns', unit: '' },
        y: { label: 'Fault coverage', unit: '%' },
        series: [{ name: 'Stuck-at', points: curve.points }],
      },
    ],
    files: [],
    caveats: caveatsOf(grade),
    data: {
      model: 'stuck-at',
      faults: { total, detected },
      uncollapsedFaults: uncollapsed,
      patterns: patternCount,
    },
  };
}

export const fsimJob = defineJob({
  name: 'fsim',
  question: 'Which faults do these patterns detect?',
  roles: ['netlist', 'liberty', 'patterns', ...PATH_ROLES],
  options: {
    ...PATTERN_OPTIONS,
    ...MODEL_OPTIONS,
  },
  async run(inputs, options, context) {
    const patterns = choosePatterns(inputs, options.random);
    if (isDelayModel(options))
      return (await import('./delay')).gradeDelayTests(inputs, options, patterns, context);
    return fsimReport(gradeStuckAt(await loadDesign(inputs, context.diagnostics), patterns, context));
  },
});
