import { describeFault } from '../../../analysis/test/fault-list';
import type { Obstacle } from '../../../analysis/test/obstacles';
import type { FaultClass, StuckAtTests } from '../../../analysis/test/stuck-at-tests';
import { grouped } from '../../../design/counted';
import { NONE, TOP_SCOPE } from '../../../design/netlist';
import type { ReportTable } from '../../../design/report';

const SHOWN_ROWS = 10;

export type ClassCounts = Record<FaultClass | 'total', number>;

const MEANINGS: Record<FaultClass, string> = {
  detected: 'Fault simulation of the patterns detects it',
  untestable: 'Proven: no pattern can detect it',
  blocked: 'An X or an unobserved pin is in its way',
  aborted: 'Undecided within --max-conflicts',
};
/** What the user can still act on comes first. */
const UNDETECTED_CLASSES = ['aborted', 'blocked', 'untestable'] as const;

const noFaults = (): ClassCounts => ({ total: 0, detected: 0, untestable: 0, aborted: 0, blocked: 0 });

export function countClasses(classes: readonly FaultClass[]): ClassCounts {
  const counts = { ...noFaults(), total: classes.length };
  for (const faultClass of classes) counts[faultClass]++;
  return counts;
}

/** Such as `3 are proven untestable`, for each class of undetected faults that has any. */
export function undetectedPhrases({ untestable, blocked, aborted }: ClassCounts): string[] {
  const classes = [
    [untestable, 'proven untestable'],
    [blocked, 'blocked by an X or an unobserved pin'],
    [aborted, 'aborted'],
  ] as const;
  return classes.flatMap(([count, what]) =>
    count > 0 ? [`${grouped(count)} ${count === 1 ? 'is' : 'are'} ${what}`] : [],
  );
}

const percent = (part: number, whole: number): number | null => (whole > 0 ? (100 * part) / whole : null);
export const faultCoverage = ({ detected, total }: ClassCounts): number | null => percent(detected, total);
export const testCoverage = ({ detected, total, untestable }: ClassCounts): number | null =>
  percent(detected, total - untestable);

export function classTable(collapsed: ClassCounts, uncollapsed: ClassCounts): ReportTable {
  return {
    id: 'fault-classes',
    title: 'Fault classes',
    columns: [{ name: 'Class' }, { name: 'Faults' }, { name: 'Uncollapsed' }, { name: 'Meaning' }],
    rows: (Object.keys(MEANINGS) as FaultClass[]).map((name) => [
      name,
      collapsed[name],
      uncollapsed[name],
      MEANINGS[name],
    ]),
  };
}

export function moduleTable({
  model: { netlist },
  faults,
  classes,
}: Pick<StuckAtTests, 'model' | 'faults' | 'classes'>): ReportTable {
  const { scopes } = netlist;
  const counts = scopes.map(noFaults);
  classes.forEach((faultClass, fault) => {
    const instance = netlist.pinInstance[faults.lines.pin[faults.representative[fault] >> 1]];
    for (
      let scope = instance === NONE ? TOP_SCOPE : netlist.instanceScope[instance];
      ;
      scope = scopes[scope].parent
    ) {
      counts[scope].total++;
      counts[scope][faultClass]++;
      if (scope === TOP_SCOPE) break;
    }
  });
  const missed = ({ blocked, aborted }: ClassCounts): number => blocked + aborted;
  const order = [...scopes.keys()]
    .filter((scope) => scope === TOP_SCOPE || counts[scope].total > 0)
    .sort((a, b) => missed(counts[b]) - missed(counts[a]) || counts[b].total - counts[a].total);
  return {
    id: 'coverage-by-module',
    title: 'Coverage by module',
    caption: 'Each instance with all that is inside it; those that lose most test coverage come first.',
    columns: [
      ...['Instance', 'Module', 'Faults', 'Detected', 'Untestable', 'Blocked', 'Aborted'].map((name) => ({
        name,
      })),
      { name: 'Fault coverage', unit: '%', decimals: 2 },
      { name: 'Test coverage', unit: '%', decimals: 2 },
    ],
    rows: order.map((scope) => {
      const { total, detected, untestable, blocked, aborted } = counts[scope];
      const { path, moduleName } = scopes[scope];
      const coverages = [faultCoverage(counts[scope]), testCoverage(counts[scope])];
      return [path || '(top)', moduleName, total, detected, untestable, blocked, aborted, ...coverages];
    }),
    shownRows: SHOWN_ROWS,
  };
}

const describeObstacle = ({ cause, name }: Obstacle): string => `${cause} ${name}`;

export function obstacleTable(
  { obstacles }: Pick<StuckAtTests, 'obstacles'>,
  { total, untestable }: ClassCounts,
): ReportTable {
  const costs = new Map<string, Obstacle & { faults: number }>();
  for (const obstacle of obstacles.values()) {
    const cost = costs.get(describeObstacle(obstacle)) ?? { ...obstacle, faults: 0 };
    cost.faults++;
    costs.set(describeObstacle(obstacle), cost);
  }
  return {
    id: 'lost-coverage',
    title: 'What blocks faults',
    caption: 'A fault with several things in its way is counted under one of them.',
    columns: [
      { name: 'Cause' },
      { name: 'Where' },
      { name: 'Faults' },
      { name: 'Test coverage lost', unit: '%', decimals: 3 },
    ],
    rows: [...costs.values()]
      .sort((a, b) => b.faults - a.faults)
      .map(({ cause, name, faults }) => [cause, name, faults, percent(faults, total - untestable)]),
    shownRows: SHOWN_ROWS,
  };
}

export function undetectedTable({ model, faults, classes, obstacles }: StuckAtTests): ReportTable {
  const members = new Int32Array(faults.count);
  for (const fault of faults.classOf) members[fault]++;
  const rows: ReportTable['rows'] = [];
  for (const faultClass of UNDETECTED_CLASSES) {
    for (let fault = -1; (fault = classes.indexOf(faultClass, fault + 1)) >= 0;) {
      const { pin, net, stuckAt } = describeFault(model, faults.lines, faults.representative[fault]);
      const obstacle = obstacles.get(fault);
      rows.push([
        pin,
        net,
        stuckAt,
        members[fault],
        faultClass,
        obstacle ? describeObstacle(obstacle) : null,
      ]);
    }
  }
  return {
    id: 'undetected-faults',
    title: 'Undetected faults',
    caption: 'One row for each set of equivalent faults, named by its member nearest to the outputs.',
    columns: ['Pin', 'Net', 'Stuck at', 'Equivalent faults', 'Class', 'Blocked by'].map((name) => ({ name })),
    rows,
    shownRows: SHOWN_ROWS,
  };
}
