import { FAULT_TESTABLE, FAULT_UNTESTABLE } from '#core/interface';
import { ascending, histogram } from '../../../analysis/statistics/samples';
import { coverageCurve, scanCaveats } from '../../../analysis/test/coverage';
import { counted, grouped } from '../../../design/counted';
import type { Figure, Plot, Report } from '../../../design/report';
import { writePlainPatterns } from '../../../formats/patterns/plain';
import { countClasses } from '../../jobs/atpg/tables';
import { faultName, type Testability } from './analyze';
import { faultTable, lineDifficulty, lineTable, quoteCube, traceTable } from './tables';

type Traced = NonNullable<Testability['traced']>;

const MOST_BINS = 30;

function outcomeOf({ verdict, search: { cube = '' }, isComplete }: Traced, backtracks: number): string {
  const outcome =
    verdict === FAULT_TESTABLE
      ? `FAN finds a test: ${quoteCube(cube)}`
      : verdict === FAULT_UNTESTABLE
        ? 'FAN proves that there is no test'
        : `FAN gives up within ${counted(backtracks, 'backtrack')}`;
  return isComplete ? outcome : `${outcome}, after more steps than are kept`;
}

/** A narrow range gets a bin around each whole number. */
function wholeNumberHistogram(sorted: number[]): ReturnType<typeof histogram> {
  const [lowest, span] = [sorted[0], sorted[sorted.length - 1] - sorted[0] + 1];
  if (span > MOST_BINS) return histogram(sorted);
  const counts = new Array<number>(span).fill(0);
  for (const value of sorted) counts[value - lowest]++;
  return { binEdges: Array.from({ length: span + 1 }, (_, bin) => lowest + bin - 0.5), counts };
}

function cubeFile({ tests, lines, searches }: Testability): string {
  const nameOf = (fault: number): string => faultName(lines, tests.faults.representative[fault]);
  return searches
    .map(({ fault, cube }) => (cube === undefined ? '' : `${cube}  # ${nameOf(fault)}\n`))
    .join('');
}

function plotsOf({ tests, lines }: Testability): Plot[] {
  const difficulties = ascending(lines.map(lineDifficulty).filter(Number.isFinite));
  const curve: Plot = {
    id: 'coverage-curve',
    title: 'Fault coverage as patterns are applied',
    kind: 'line',
    x: { label: 'Patterns', unit: '' },
    y: { label: 'Fault coverage', unit: '%' },
    series: [{ name: 'Stuck-at', points: coverageCurve(tests.firstDetection, tests.patterns.count).points }],
  };
  if (difficulties.length === 0) return [curve];
  const x = { label: 'SCOAP difficulty', unit: '' };
  const title = 'How hard the lines are to test';
  return [
    {
      id: 'difficulty',
      title,
      kind: 'histogram',
      x,
      countLabel: 'Lines',
      ...wholeNumberHistogram(difficulties),
    },
    curve,
  ];
}

export function testabilityReport(result: Testability, backtracks: number): Report {
  const { tests, lines, searches, traced } = result;
  const { model, faults, patterns } = tests;
  const { top } = model.netlist;
  const counts = countClasses(tests.classes);
  const ofClass = (wanted: string): number => lines.filter(({ lineClass }) => lineClass === wanted).length;
  const lineCounts = {
    total: lines.length,
    head: ofClass('head'),
    bound: ofClass('bound'),
    free: ofClass('free'),
  };
  const testBits = {
    uncollapsed: faults.classOf.length * patterns.width,
    collapsed: faults.count * patterns.width,
    compacted: patterns.count * patterns.width,
  };
  const ranking = lineTable(lines);
  const hardest = ranking.rows.find((row) => row.at(-1) !== null);
  const gaveUp = searches.filter(({ isAborted }) => isAborted).length;
  const figure = (name: string, value: Figure['value'], unit = ''): Figure => ({ name, value, unit });
  return {
    title: `Testability of ${top}`,
    answer:
      `The ${counted(faults.classOf.length, 'stuck-at fault')} on the ${counted(lines.length, 'line')} of ${top} collapse to ${grouped(faults.count)}, ` +
      `of which ${counted(patterns.count, 'pattern')} ${patterns.count === 1 ? 'detects' : 'detect'} ${counts.detected === counts.total ? 'all' : grouped(counts.detected)}` +
      `${hardest ? `; by SCOAP the hardest line is ${hardest[0]}` : ''}.`,
    figures: [
      figure('Lines', lines.length),
      figure('Head lines', lineCounts.head),
      figure('Bound lines', lineCounts.bound),
      figure('Other free lines', lineCounts.free),
      figure(
        'Lines not settable or observable',
        lines.filter((line) => lineDifficulty(line) === Infinity).length,
      ),
      figure('Uncollapsed faults', faults.classOf.length),
      figure('Collapsed faults', faults.count),
      figure('Untestable faults', counts.untestable),
      figure('Test bits before collapsing', testBits.uncollapsed, 'bits'),
      figure('Test bits after collapsing', testBits.collapsed, 'bits'),
      figure('Test bits after compaction', testBits.compacted, 'bits'),
      figure('Patterns', patterns.count),
      figure('Highest difficulty', hardest?.at(-1) ?? null),
    ],
    tables: [
      ranking,
      faultTable(result),
      ...(traced ? [traceTable(traced.name, traced, outcomeOf(traced, backtracks))] : []),
    ],
    plots: plotsOf(result),
    files: [
      { name: 'patterns.txt', text: writePlainPatterns(patterns) },
      { name: 'cubes.txt', text: cubeFile(result) },
    ],
    caveats: [
      'SCOAP is an estimate that ignores reconvergence. The fault classes are exact: FAN and SAT decide them, and fault simulation confirms each detection.',
      'A cell whose function has several operators costs one for each on the way, and may hold a fan-out of its own.',
      'Test bits before and after collapsing count one whole vector for each fault.',
      ...(searches.length < faults.count
        ? [
            `The table of faults has the ${grouped(searches.length)} hardest of ${grouped(faults.count)}; --faults gives more.`,
          ]
        : []),
      ...(gaveUp > 0
        ? [
            `FAN alone gave up on ${counted(gaveUp, 'fault')} of the table within ${counted(backtracks, 'backtrack')} (--backtracks).`,
          ]
        : []),
      ...scanCaveats(model, faults),
    ],
    data: {
      lines: lineCounts,
      faults: counts,
      testBits,
      patterns: patterns.count,
      trace: traced
        ? {
            fault: traced.name,
            outcome: outcomeOf(traced, backtracks),
            cube: traced.search.cube ?? null,
            steps: traced.steps.map((step) => ({ ...step, values: Object.fromEntries(step.values) })),
          }
        : null,
    },
  };
}
