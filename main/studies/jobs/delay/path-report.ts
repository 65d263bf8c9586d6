import { NOT_DETECTED } from '#core/interface';
import { faultOfPath, type PathFaults } from '../../../analysis/test/delay/path-faults';
import type { TimedPath } from '../../../analysis/test/delay/path-search';
import { FS_PER_NS } from '../../../analysis/test/delay/path-steps';
import type { TwoFrameTests } from '../../../analysis/test/delay/two-frame-faults';
import { counted, grouped } from '../../../design/counted';
import { RISE } from '../../../design/library';
import { NONE, pinName, type Netlist } from '../../../design/netlist';
import type { Figure, Listing, Report, ReportTable } from '../../../design/report';
import type { Sensitization } from '../../../design/two-pattern-tests';
import {
  SHOWN_ROWS,
  countFigure,
  coveragePlot,
  launchCaveats,
  launchPhrase,
  shareFigure,
  testsDetect,
  type DelayGrade,
} from './report-parts';

type PathPin = { pin: string; edge: 'rise' | 'fall'; timeNs: number };
/** `test` counts from 1, as lines do. */
type GradedPath = { delayNs: number; class: string; test: number | null; pins: PathPin[] };

/** A cell's input is given the time of its net's driver; the wire counts with the cell. */
function pinsOf(netlist: Netlist, { steps }: TimedPath): PathPin[] {
  const pins: PathPin[] = [];
  const add = (pin: number, edge: number, timeFs: number): void => {
    if (pin !== NONE)
      pins.push({
        pin: pinName(netlist, pin),
        edge: edge === RISE ? 'rise' : 'fall',
        timeNs: timeFs / FS_PER_NS,
      });
  };
  let timeFs = 0;
  for (const { fromPin, fromEdge, toPin, toEdge, delayFs } of steps) {
    add(fromPin, fromEdge, toPin === NONE ? timeFs + delayFs : timeFs);
    add(toPin, toEdge, (timeFs += delayFs));
  }
  return pins;
}

function firstTests({ testable }: PathFaults, grade: DelayGrade, sensitization: Sensitization): Int32Array {
  return Int32Array.from(testable, (_, path) => grade.firstDetection[faultOfPath(path, sensitization)]);
}

function gradePaths(faults: PathFaults, grade: DelayGrade, missed: string): GradedPath[] {
  const robust = firstTests(faults, grade, 'robust');
  const weakest = firstTests(faults, grade, faults.request.sensitization);
  const describe = (path: TimedPath, pathClass: string, test: number): GradedPath => ({
    delayNs: path.delayFs / FS_PER_NS,
    class: test === NOT_DETECTED ? missed : pathClass,
    test: test === NOT_DETECTED ? null : test + 1,
    pins: pinsOf(faults.plan.model.netlist, path),
  });
  return [
    ...faults.testable.map((path, index) =>
      robust[index] === NOT_DETECTED
        ? describe(path, 'non-robust', weakest[index])
        : describe(path, 'robust', robust[index]),
    ),
    ...faults.aborted.map((path) => describe(path, missed, NOT_DETECTED)),
  ].sort((a, b) => b.delayNs - a.delayNs);
}

function pathTable(paths: GradedPath[]): ReportTable {
  const named = (...names: string[]): ReportTable['columns'] => names.map((name) => ({ name }));
  return {
    id: 'paths',
    title: 'Paths',
    caption:
      'Test is the first that detects the path in its class, counted from 1. The JSON output has every pin.',
    columns: [
      ...named('Path'),
      { name: 'Delay', unit: 'ns', decimals: 4 },
      ...named('From', 'Launch', 'To', 'Arrival', 'Pins', 'Class', 'Test'),
    ],
    rows: paths.map(({ delayNs, pins, class: pathClass, test }, index) => {
      const [start, end] = [pins[0], pins[pins.length - 1]];
      return [index + 1, delayNs, start.pin, start.edge, end.pin, end.edge, pins.length, pathClass, test];
    }),
    shownRows: SHOWN_ROWS,
  };
}

function listingOf({ pins }: GradedPath): Listing {
  const driven = pins.filter((_, index) => index % 2 === 0 || index === pins.length - 1);
  const lines = driven.map(({ pin, edge, timeNs }, index) => {
    const through = index > 0 && index < driven.length - 1 ? `${pins[2 * index - 1].pin} -> ` : '';
    return `${timeNs.toFixed(4).padStart(9)}  ${edge}  ${through}${pin}`;
  });
  return { id: 'longest-path', title: 'Path 1', text: ['Time (ns)  Edge  Pin', ...lines].join('\n') };
}

function caveatsOf({
  plan,
  request,
  isOverBudget,
  decidedAboveFs,
  falsePaths,
  testable,
}: PathFaults): string[] {
  const limit = `${(decidedAboveFs / FS_PER_NS).toFixed(4)} ns`;
  const caveats = [
    "A path's delay is that of its cells and wires at the typical corner, from a flop's clock pin or an input. Clock skew, port delays, setup times and timing exceptions play no part.",
    'A robust test fails a slow path whatever the other delays are. A non-robust one can be masked by another slow path.',
    request.sensitization === 'robust'
      ? 'An untestable path is one without a robust test.'
      : 'A false path is one that no test with this launch sensitizes on its own. It can still switch along with others, so this is no ground for set_false_path.',
    ...launchCaveats(plan),
  ];
  if (!falsePaths.isExact)
    caveats.unshift('There are too many untestable paths to count: their number is a lower bound.');
  if (isOverBudget) {
    caveats.unshift(
      `The budget of ${counted(request.searchSteps, 'step')} (--search-steps) ended the exact search. Every path above ${limit} is decided. Below that, the paths listed are long but may not be the longest.`,
    );
  } else if (testable.length < request.paths) caveats.unshift('The design has no further testable path.');
  return caveats;
}

/** `missed` is the class of a path that no test detects. */
function pathReport(
  faults: PathFaults,
  grade: DelayGrade,
  title: string,
  missed: 'aborted' | 'undetected',
): Report {
  const { plan, request, falsePaths, longest, isOverBudget, decidedAboveFs } = faults;
  const { top } = plan.model.netlist;
  const paths = gradePaths(faults, grade, missed);
  const countOf = (wanted: string): number => paths.filter((path) => path.class === wanted).length;
  const [robust, nonRobust] = [countOf('robust'), countOf('non-robust')];
  const detected = robust + nonRobust;
  const untestable = falsePaths.count;
  const inNs = (name: string, path?: TimedPath): Figure => ({
    name,
    value: path ? path.delayFs / FS_PER_NS : null,
    unit: 'ns',
    decimals: 4,
  });
  const [kind, lost] =
    request.sensitization === 'robust'
      ? ['robustly testable', 'without a robust test']
      : ['testable', 'false'];
  const subject = isOverBudget
    ? counted(paths.length, `long ${kind} path`)
    : `the ${counted(paths.length, `longest ${kind} path`)}`;
  const found =
    paths.length > 0
      ? `${testsDetect(grade.testCount)} ${detected === paths.length ? '' : `${grouped(detected)} of `}${subject} of ${top}${launchPhrase(plan)}, ${grouped(robust)} robustly`
      : `No ${kind} path ${isOverBudget ? 'was found' : 'exists'} in ${top}${launchPhrase(plan)}`;
  const proven = `; ${falsePaths.isExact ? '' : 'at least '}${counted(untestable, decidedAboveFs > -Infinity ? 'longer path' : 'path')} ${untestable === 1 ? 'is' : 'are'} proven ${lost}`;
  return {
    title: `${title} ${top}`,
    answer: `${found}${untestable > 0 ? proven : ''}${isOverBudget ? '; a budget ended the search' : ''}.`,
    figures: [
      countFigure('Tests', grade.testCount),
      countFigure('Paths', paths.length),
      countFigure('Robust', robust),
      countFigure('Non-robust only', nonRobust),
      countFigure(missed === 'aborted' ? 'Aborted' : 'Undetected', countOf(missed)),
      countFigure('Untestable paths', untestable),
      shareFigure('Robust coverage', robust, paths.length),
      inNs('Longest path', longest),
      inNs('Longest testable path', faults.testable.at(0)),
      inNs('Shortest path listed', faults.testable.at(-1)),
    ],
    tables: [pathTable(paths)],
    plots: [
      coveragePlot('Path coverage', grade.testCount, {
        Robust: firstTests(faults, grade, 'robust'),
        'Robust or not': firstTests(faults, grade, 'non-robust'),
      }),
    ],
    listings: paths.slice(0, 1).map(listingOf),
    files: [],
    caveats: caveatsOf(faults),
    data: {
      model: 'path-delay',
      launch: plan.launch,
      sensitization: request.sensitization,
      faults: {
        total: paths.length + untestable,
        detected,
        untestable,
        aborted: missed === 'aborted' ? countOf(missed) : faults.aborted.length,
        robust,
        nonRobust,
      },
      patterns: grade.testCount,
      search: {
        budgetEnded: isOverBudget,
        decidedAboveNs: Math.max(0, decidedAboveFs / FS_PER_NS),
        untestableIsExact: falsePaths.isExact,
      },
      paths,
    },
  };
}

export function pathTestReport(
  faults: PathFaults,
  { firstDetection, pairs, verdicts }: TwoFrameTests,
): Report {
  const report = pathReport(
    faults,
    { firstDetection, testCount: pairs.first.count },
    'Path-delay tests for',
    'aborted',
  );
  const undecided = faults.testable.filter(
    (_, path) => verdicts[faultOfPath(path, 'robust')] === 'aborted',
  ).length;
  if (undecided > 0)
    report.caveats.unshift(
      `--max-conflicts ended the search for a robust test of ${counted(undecided, 'path')}.`,
    );
  return report;
}

export function pathGradeReport(faults: PathFaults, grade: DelayGrade): Report {
  return pathReport(faults, grade, 'Path-delay fault simulation of', 'undetected');
}
