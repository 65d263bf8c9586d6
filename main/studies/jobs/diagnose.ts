import { loadDesign } from '../../analysis/loading/load-design';
import type { LogicModel } from '../../analysis/logic/logic-model';
import { rankSuspects, type Suspect } from '../../analysis/test/diagnosis';
import { describeFault, listStuckAtFaults, type FaultList } from '../../analysis/test/fault-list';
import { loadPatterns } from '../../analysis/test/tester/load-patterns';
import { setUpTest, storedPatterns } from '../../analysis/test/tester/setup';
import { counted, grouped } from '../../design/counted';
import type { Report } from '../../design/report';
import { sourcesOf } from '../../design/source';
import { readFailures, type Failure } from '../../formats/patterns/failures';
import { defineJob } from '../job';
import { UsageError } from '../options';
import { FULL_SCAN_OPTION, PATTERN_OPTIONS, choosePatterns } from './pattern-choice';

const SHOWN_SUSPECTS = 10;
/** Listed beyond this are only those that tie for first place. */
const LISTED_SUSPECTS = 100;

type Member = ReturnType<typeof describeFault>;

interface NamedSuspect extends Suspect, Member {
  rank: number;
  members: Member[];
}

function nameSuspects(model: LogicModel, faults: FaultList, ranked: Suspect[]): NamedSuspect[] {
  const listed = ranked.filter(({ score }, index) => index < LISTED_SUSPECTS || score === ranked[0].score);
  const members = new Map(listed.map(({ fault }): [number, Member[]] => [fault, []]));
  faults.classOf.forEach((fault, member) =>
    members.get(fault)?.push(describeFault(model, faults.lines, member)),
  );
  let rank = 0;
  return listed.map((suspect, index) => {
    if (suspect.score !== listed[index - 1]?.score) rank = index + 1;
    const named = describeFault(model, faults.lines, faults.representative[suspect.fault]);
    return { ...suspect, ...named, rank, members: members.get(suspect.fault) ?? [] };
  });
}

function answerOf(failures: Failure[], suspects: NamedSuspect[]): string {
  const [best] = suspects;
  const bits = counted(failures.length, 'failing bit');
  if (failures.length === 0) return 'No pattern failed, so there is no suspect.';
  if (!best) return `No stuck-at fault explains any of the ${bits}.`;
  const ties = suspects.filter(({ rank }) => rank === 1).length - 1;
  const tied = ties > 0 ? `; ${grouped(ties)} more ${ties === 1 ? 'class fits' : 'classes fit'} as well` : '';
  const fault = `${best.pin} stuck at ${best.stuckAt}`;
  return best.score === 1
    ? `The fault ${fault} gives exactly the ${bits}${tied}.`
    : `No stuck-at fault fits exactly; the nearest is ${fault}, which explains ${grouped(best.explained)} of ${bits} and predicts ${grouped(best.mispredicted)} more${tied}.`;
}

function diagnosisReport(
  top: string,
  patterns: number,
  failures: Failure[],
  suspects: NamedSuspect[],
  hasChains: boolean,
): Report {
  const failingPatterns = new Set(failures.map(({ pattern }) => pattern)).size;
  const count = (name: string, value: number): Report['figures'][number] => ({ name, value, unit: '' });
  const rows = suspects.map(({ rank, pin, net, stuckAt, score, explained, mispredicted, members }) => [
    ...[rank, pin, net, stuckAt, 100 * score],
    ...[explained, failures.length - explained, mispredicted, members.length],
  ]);
  const named = (...names: string[]): { name: string }[] => names.map((name) => ({ name }));
  return {
    title: `Diagnosis of ${top}`,
    answer: answerOf(failures, suspects),
    figures: [
      count('Patterns', patterns),
      count('Failing patterns', failingPatterns),
      count('Failing bits', failures.length),
      count('Exact matches', suspects.filter(({ score }) => score === 1).length),
    ],
    tables:
      suspects.length === 0
        ? []
        : [
            {
              id: 'suspects',
              title: 'Suspects',
              caption:
                'One row for each class of equivalent faults. Counts are of bits: one pin in one pattern.',
              columns: [
                ...named('Rank', 'Pin', 'Net', 'Stuck at'),
                { name: 'Match', unit: '%', decimals: 1 },
                ...named('Explained', 'Unexplained', 'Mispredicted', 'Faults'),
              ],
              rows,
              shownRows: SHOWN_SUSPECTS,
            },
            {
              id: 'first-suspects',
              title: 'Faults in the first place',
              caption: 'No pattern can tell the faults of one class apart.',
              columns: named('Class', 'Pin', 'Net', 'Stuck at'),
              rows: suspects
                .filter(({ rank }) => rank === 1)
                .flatMap(({ members }, index) =>
                  members.map(({ pin, net, stuckAt }) => [index + 1, pin, net, stuckAt]),
                ),
              shownRows: SHOWN_SUSPECTS,
            },
          ],
    plots: [],
    files: [],
    caveats: [
      'The suspects are single stuck-at faults. Every pin and pattern that is not listed as failing is taken to have passed.',
      ...(hasChains
        ? ['The chains are taken to shift correctly. A fault on one corrupts every load, and is not located.']
        : []),
    ],
    data: {
      patterns,
      failures: { patterns: failingPatterns, bits: failures.length },
      suspects: suspects.map(({ rank, pin, net, stuckAt, score, explained, mispredicted, members }) => ({
        rank,
        pin,
        net,
        stuckAt,
        score,
        explained,
        mispredicted,
        members,
      })),
    },
  };
}

export const diagnoseJob = defineJob({
  name: 'diagnose',
  question: 'Which fault makes these patterns fail at these pins?',
  roles: ['netlist', 'liberty', 'patterns', 'failures'],
  options: { ...PATTERN_OPTIONS, ...FULL_SCAN_OPTION },
  async run(inputs, options, context) {
    const request = choosePatterns(inputs, options.random);
    const files = sourcesOf(inputs, 'failures');
    if (files.length !== 1) throw new UsageError('give one --failures FILE');
    const setup = setUpTest((await loadDesign(inputs, context.diagnostics)).netlist, options.fullScan);
    const { model, pins, scan } = setup;
    const patterns = storedPatterns(model, loadPatterns(setup, request, context).patterns);
    const failures = readFailures(files[0], pins, patterns.count, context.diagnostics);
    const faults = listStuckAtFaults(model);
    const suspects = nameSuspects(
      model,
      faults,
      rankSuspects(model, faults, patterns, failures, context.progress),
    );
    return diagnosisReport(model.netlist.top, patterns.count, failures, suspects, scan !== undefined);
  },
});
