import { NOT_DETECTED } from '#core/interface';
import { scanCaveats } from '../../../analysis/test/coverage';
import type { TransitionFaults } from '../../../analysis/test/delay/transition-faults';
import type { TwoFrameTests } from '../../../analysis/test/delay/two-frame-faults';
import { describeFault } from '../../../analysis/test/fault-list';
import type { Obstacle } from '../../../analysis/test/obstacles';
import { counted, grouped } from '../../../design/counted';
import type { Report, ReportTable } from '../../../design/report';
import { countClasses, moduleTable, obstacleTable, undetectedPhrases } from '../atpg/tables';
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

function undetectedTable({ plan, faults }: TransitionFaults, classes: readonly string[]): ReportTable {
  const members = new Int32Array(faults.count);
  for (const fault of faults.classOf) members[fault]++;
  const rowsOf = (wanted: string): ReportTable['rows'] =>
    classes.flatMap((faultClass, fault) => {
      if (faultClass !== wanted) return [];
      const { pin, net, stuckAt } = describeFault(plan.model, faults.lines, faults.representative[fault]);
      return [[pin, net, stuckAt === 0 ? 'rise' : 'fall', members[fault], faultClass]];
    });
  return {
    id: 'undetected-faults',
    title: 'Undetected faults',
    caption: 'One row for each set of equivalent faults, named by its member nearest to the outputs.',
    columns: ['Pin', 'Net', 'Slow to', 'Equivalent faults', 'Class'].map((name) => ({ name })),
    rows: ['aborted', 'blocked', 'untestable', 'undetected'].flatMap(rowsOf),
    shownRows: SHOWN_ROWS,
  };
}

function caveatsOf({ plan, faults }: TransitionFaults): string[] {
  return [
    'A transition fault is a delay longer than the clock period. A smaller one may escape, since a test need not take a long path.',
    ...launchCaveats(plan),
    ...scanCaveats(plan.model, faults),
  ];
}

export function transitionTestReport(
  listed: TransitionFaults,
  tests: TwoFrameTests,
  obstacles: Map<number, Obstacle>,
  nDetect: number,
): Report {
  const { plan, faults } = listed;
  const { top } = plan.model.netlist;
  const { verdicts, firstDetection } = tests;
  const classes = verdicts.map((verdict, fault) => (obstacles.has(fault) ? 'blocked' : verdict));
  const testCount = tests.pairs.first.count;
  const counts = countClasses(classes);
  const { total, detected, untestable, blocked, aborted } = counts;
  const reached = tests.detections.reduce((sum, count) => sum + Number(count >= nDetect), 0);
  const rest = undetectedPhrases(counts);
  const share = detected === total ? 'all' : `${grouped(detected)} of`;
  return {
    title: `Transition tests for ${top}`,
    answer: `${testsDetect(testCount)} ${share} ${counted(total, 'transition fault')} in ${top}${launchPhrase(plan)}${rest.length > 0 ? `; ${rest.join(', ')}` : ''}.`,
    figures: [
      countFigure('Tests', testCount),
      shareFigure('Test coverage', detected, total - untestable),
      shareFigure('Fault coverage', detected, total),
      countFigure('Faults', total),
      countFigure('Detected', detected),
      countFigure('Untestable', untestable),
      countFigure('Blocked', blocked),
      countFigure('Aborted', aborted),
      countFigure('Uncollapsed faults', faults.classOf.length),
      ...(nDetect > 1 ? [countFigure(`Detected ${nDetect} times`, reached)] : []),
    ],
    tables: [
      ...(blocked > 0 ? [obstacleTable({ obstacles }, counts)] : []),
      moduleTable({ model: plan.model, faults, classes }),
      undetectedTable(listed, classes),
    ],
    plots: [coveragePlot('Fault coverage', testCount, { Transition: firstDetection })],
    files: [],
    caveats: [
      'Fault coverage is of all collapsed faults. Test coverage leaves out those that no test with this launch can detect.',
      ...caveatsOf(listed),
    ],
    data: {
      model: 'transition',
      launch: plan.launch,
      faults: counts,
      uncollapsedFaults: countClasses(Array.from(faults.classOf, (fault) => classes[fault])),
      patterns: testCount,
      nDetect: { wanted: nDetect, reached },
    },
  };
}

export function transitionGradeReport(
  listed: TransitionFaults,
  { firstDetection, testCount }: DelayGrade,
): Report {
  const { plan, faults } = listed;
  const { top } = plan.model.netlist;
  const classes = Array.from(firstDetection, (test) => (test === NOT_DETECTED ? 'undetected' : 'detected'));
  const total = faults.count;
  const detected = classes.filter((each) => each === 'detected').length;
  const uncollapsed = {
    total: faults.classOf.length,
    detected: faults.classOf.filter((fault) => classes[fault] === 'detected').length,
  };
  return {
    title: `Transition fault simulation of ${top}`,
    answer: `${testsDetect(testCount)} ${grouped(detected)} of ${counted(total, 'transition fault')} in ${top}${launchPhrase(plan)}.`,
    figures: [
      shareFigure('Fault coverage', detected, total),
      countFigure('Faults', total),
      countFigure('Detected', detected),
      countFigure('Undetected', total - detected),
      countFigure('Uncollapsed faults', uncollapsed.total),
      countFigure('Uncollapsed detected', uncollapsed.detected),
      countFigure('Tests', testCount),
    ],
    tables: [undetectedTable(listed, classes)],
    plots: [coveragePlot('Fault coverage', testCount, { Transition: firstDetection })],
    files: [],
    caveats: [
      'Coverage is of all collapsed faults, including any that no test could detect.',
      ...caveatsOf(listed),
    ],
    data: {
      model: 'transition',
      launch: plan.launch,
      faults: { total, detected },
      uncollapsedFaults: uncollapsed,
      patterns: testCount,
    },
  };
}
