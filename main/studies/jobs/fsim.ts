import { loadDesign } from '../../analysis/loading/load-design';
import { coverageCurve, scanCaveats, undetectedFaults } from '../../analysis/test/coverage';
import { faultTable } from '../../analysis/test/fault-table';
import { gradeStuckAt, type StuckAtGrade } from '../../analysis/test/grade';
import { describeReplay, replayAsJson, type Replay } from '../../analysis/test/tester/load-patterns';
import { counted, grouped } from '../../design/counted';
import type { Report, ReportTable } from '../../design/report';
import { tableToCsv } from '../../formats/report/csv';
import { defineJob } from '../job';
import { UsageError } from '../options';
import { MODEL_OPTIONS, PATH_ROLES, isDelayModel } from './delay/options';
import { FULL_SCAN_OPTION, PATTERN_OPTIONS, choosePatterns } from './pattern-choice';

const SHOWN_MISMATCHES = 10;

function caveatsOf({ model, faults, withUnknowns, setup, replay }: StuckAtGrade): string[] {
  const caveats = [
    'Coverage is of all collapsed faults, including any that no pattern could detect.',
    ...scanCaveats(model, faults),
  ];
  if (withUnknowns) {
    const origin = model.hasUnknowns
      ? `An undriven net, tri-state${setup.scan ? ', non-scan flop' : ''} or black box can give X, whose cost atpg reports`
      : 'The patterns hold X';
    caveats.push(`${origin}. A fault counts only where an output is known both with and without it.`);
  }
  if (replay) caveats.push('Every output and flop counts as observed, even where the file expects X.');
  return caveats;
}

function mismatchTable({ mismatches }: Replay): ReportTable {
  return {
    id: 'mismatches',
    title: 'Stored responses that differ',
    columns: ['Pattern', 'Pin', 'Stored', 'Simulated', 'Line'].map((name) => ({ name })),
    rows: mismatches.map(({ pattern, pin, stored, simulated, place }) => [
      pattern,
      pin,
      stored,
      simulated,
      place.line,
    ]),
    shownRows: SHOWN_MISMATCHES,
  };
}

function fsimReport(grade: StuckAtGrade): Report {
  const { total, detected, uncollapsed, patternCount, model, replay } = grade;
  const percent = (part: number, whole: number): number | null => (whole > 0 ? (100 * part) / whole : null);
  const coverage = percent(detected, total);
  const curve = coverageCurve(grade.firstDetection, patternCount);
  // Rounded down, so that only full coverage reads as 100%.
  const share = coverage === null ? '' : ` (${(Math.floor((10_000 * detected) / total) / 100).toFixed(2)}%)`;
  return {
    title: `Stuck-at fault simulation of ${model.netlist.top}`,
    answer: `${counted(patternCount, 'pattern')} ${patternCount === 1 ? 'detects' : 'detect'} ${counted(detected, 'stuck-at fault')}${share} in ${model.netlist.top} and ${patternCount === 1 ? 'misses' : 'miss'} ${grouped(total - detected)}${replay ? `; ${describeReplay(replay)}` : ''}.`,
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
    tables: [undetectedFaults(grade), ...(replay?.mismatchCount ? [mismatchTable(replay)] : [])],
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
      ...(replay && { storedResponses: replayAsJson(replay) }),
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
    ...FULL_SCAN_OPTION,
    withTable: { kind: 'flag', help: "add the pattern-by-fault table to the report's files" },
  },
  async run(inputs, options, context) {
    const patterns = choosePatterns(inputs, options.random);
    if (options.withTable && options.model !== 'stuck-at')
      throw new UsageError('the pattern-by-fault table is for --model stuck-at');
    if (isDelayModel(options))
      return (await import('./delay')).gradeDelayTests(inputs, options, patterns, context);
    const grade = gradeStuckAt(
      await loadDesign(inputs, context.diagnostics),
      patterns,
      context,
      options.fullScan,
    );
    const report = fsimReport(grade);
    if (!options.withTable) return report;
    const { table, byPattern } = faultTable(grade, context.progress);
    return {
      ...report,
      tables: [...report.tables, byPattern],
      files: [{ name: `${table.id}.csv`, text: tableToCsv(table) }],
    };
  },
});
