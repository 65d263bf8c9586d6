import type { FanTrace } from '../../../analysis/test/fan-trace';
import { difficultyOf, hardestFirst, type LineMeasures } from '../../../analysis/test/line-measures';
import type { ReportTable } from '../../../design/report';
import { faultName, type Testability } from './analyze';

const SHOWN_ROWS = 12;
const SHOWN_STEPS = 30;
const LISTED_VALUES = 6;
const LONGEST_QUOTED_CUBE = 48;

const named = (...names: string[]): ReportTable['columns'] => names.map((name) => ({ name }));
const finite = (cost: number): number | null => (Number.isFinite(cost) ? cost : null);

/** A wide design's cubes would swamp a table, so they are left to the file. */
export function quoteCube(cube: string): string {
  return cube.length <= LONGEST_QUOTED_CUBE
    ? cube
    : `${cube.replaceAll('X', '').length} of ${cube.length} bits`;
}

export const lineDifficulty = (line: LineMeasures): number =>
  Math.max(difficultyOf(line, 0), difficultyOf(line, 1));

export function lineTable(lines: readonly LineMeasures[]): ReportTable {
  return {
    id: 'lines',
    title: 'Lines, hardest first',
    caption:
      'Difficulty is the larger of CC0 and CC1, plus CO. Lines that cannot be set or observed come last.',
    columns: named('Line', 'Kind', 'Class', 'CC0', 'CC1', 'CO', 'Difficulty'),
    rows: lines
      .toSorted((a, b) => hardestFirst(lineDifficulty(a), lineDifficulty(b)))
      .map((line) => [
        line.name,
        line.isBranch ? 'branch' : 'stem',
        line.lineClass,
        ...[...line.control, line.observe, lineDifficulty(line)].map(finite),
      ]),
    shownRows: SHOWN_ROWS,
  };
}

export function faultTable({ tests: { faults, classes }, lines, searches }: Testability): ReportTable {
  const members = new Int32Array(faults.count);
  for (const fault of faults.classOf) members[fault]++;
  return {
    id: 'faults',
    title: 'Faults, hardest first',
    caption:
      'One row for each set of equivalent faults. A cube has the inputs, then the flops; X is any value. All are in cubes.txt.',
    columns: named('Fault', 'Equivalent faults', 'Difficulty', 'Class', 'FAN alone', 'Cube'),
    rows: searches.map(({ fault, difficulty, isAborted, cube }) => [
      faultName(lines, faults.representative[fault]),
      members[fault],
      finite(difficulty),
      classes[fault],
      isAborted ? 'gave up' : cube === undefined ? 'no test' : 'test',
      cube === undefined ? null : quoteCube(cube),
    ]),
    shownRows: SHOWN_ROWS,
  };
}

export function traceTable(name: string, { steps }: FanTrace, outcome: string): ReportTable {
  const describe = (values: Map<string, string>): string => {
    const listed = [...values].slice(0, LISTED_VALUES).map(([net, value]) => `${net}=${value}`);
    return [
      ...listed,
      ...(values.size > LISTED_VALUES ? [`and ${values.size - LISTED_VALUES} more`] : []),
    ].join(' ');
  };
  return {
    id: 'fan-trace',
    title: `FAN on ${name}`,
    caption: `D is 1 without the fault and 0 with it, D' the reverse; 1/X is 1 without it and open with it.`,
    columns: named('Step', 'Action', 'On', 'Values set and implied'),
    rows: [
      ...steps.map(({ action, subject, values }, index) => [index + 1, action, subject, describe(values)]),
      [steps.length + 1, 'result', '', outcome],
    ],
    shownRows: SHOWN_STEPS,
  };
}
