import { FAULT_ABORTED, FREE_BIT } from '#core/interface';
import { buildLogicModel, type LogicModel } from '../../../analysis/logic/logic-model';
import { traceFan, type FanTrace } from '../../../analysis/test/fan-trace';
import type { FaultLines } from '../../../analysis/test/fault-lines';
import { listStuckAtFaults } from '../../../analysis/test/fault-list';
import { EFFORT_PLANS } from '../../../analysis/test/generation/effort';
import type { Fill } from '../../../analysis/test/generation/fill';
import { uploadProblem } from '../../../analysis/test/generation/problem';
import { TestSearch } from '../../../analysis/test/generation/search';
import {
  difficultyOf,
  hardestFirst,
  measureLines,
  type LineMeasures,
} from '../../../analysis/test/line-measures';
import { generateStuckAtTests, type StuckAtTests } from '../../../analysis/test/stuck-at-tests';
import { NONE, pinName, type Netlist } from '../../../design/netlist';
import type { RunContext } from '../../../design/run-context';
import { didYouMean } from '../../../design/spelling';
import { withCore } from '../../../engine/core';
import { UsageError } from '../../options';

interface Settings {
  fault: string | undefined;
  faults: number;
  backtracks: number;
  fill: Fill;
}

/** What FAN makes of a collapsed fault with no help from SAT or from other faults' tests. */
export interface LoneSearch {
  fault: number;
  difficulty: number;
  isAborted: boolean;
  cube?: string;
}

export interface Testability {
  tests: StuckAtTests;
  lines: LineMeasures[];
  /** Hardest first. */
  searches: LoneSearch[];
  /** Absent if the design has no fault. */
  traced?: FanTrace & { name: string; search: LoneSearch };
}

const FAULT_NAME = /^(.+)[:/=]([01])$/;

export function faultName(lines: readonly LineMeasures[], fault: number): string {
  return `${lines[fault >> 1].name}:${fault & 1}`;
}

/** The uncollapsed fault that the user means. */
function findFault({ netlist }: LogicModel, lines: FaultLines, text: string): number {
  const [, name, value] = FAULT_NAME.exec(text.trim()) ?? [];
  if (name === undefined) throw new UsageError(`--fault takes a net or pin, then :0 or :1, not '${text}'`);
  const pinNames = Array.from(netlist.pinNet, (_, pin) => pinName(netlist, pin));
  const pin = pinNames.indexOf(name);
  const named = netlist.netAliases.get(name) ?? netlist.netNames.indexOf(name);
  if (pin === NONE && named === NONE) {
    const hint = didYouMean(name, [...netlist.netNames, ...pinNames]);
    throw new UsageError(`--fault: ${netlist.top} has no net or pin '${name}'${hint}`);
  }
  const line = [lines.stemOfNet[named], lines.lineOfLoad[pin], lines.pin.indexOf(pin)].find(
    (each) => each >= 0,
  );
  if (line === undefined)
    throw new UsageError(`--fault: '${name}' carries no fault; it is a clock, constant or undriven`);
  return 2 * line + Number(value);
}

export function analyzeTestability(netlist: Netlist, settings: Settings, context: RunContext): Testability {
  // A wrong name is refused before the long part.
  const chooseFault = (text: string): number => {
    const model = buildLogicModel(netlist);
    return findFault(model, listStuckAtFaults(model).lines, text);
  };
  const chosen = settings.fault === undefined ? undefined : chooseFault(settings.fault);
  const tests = generateStuckAtTests(netlist, { fill: settings.fill }, context);
  const { model, faults, classes } = tests;
  const { network } = model;
  return withCore(1, (core) => {
    const problem = uploadProblem(core, { network, sites: faults.sites });
    const search = new TestSearch(core, problem, network, 0, settings.backtracks);
    const lines = measureLines(model, faults.lines, search.guide);
    const difficulty = Array.from(faults.representative, (member) =>
      difficultyOf(lines[member >> 1], member & 1),
    );
    const ranked = [...difficulty.keys()].sort((a, b) => hardestFirst(difficulty[a], difficulty[b]));
    const searchAlone = (fault: number): LoneSearch => {
      const bits = search.newCubes(Int32Array.of(fault), 1, EFFORT_PLANS.low.limits).at(0)?.bits;
      const cube = bits && Array.from(bits, (bit) => (bit === FREE_BIT ? 'X' : bit)).join('');
      return {
        fault,
        difficulty: difficulty[fault],
        isAborted: search.verdict[fault] === FAULT_ABORTED,
        cube,
      };
    };
    const searches = ranked.slice(0, settings.faults).map((fault, done, { length }) => {
      context.progress('Searching by FAN', done, length);
      return searchAlone(fault);
    });
    if (faults.count === 0) return { tests, lines, searches };
    const fault =
      chosen ?? faults.representative[ranked.find((each) => classes[each] === 'detected') ?? ranked[0]];
    const name = faultName(lines, fault);
    const trace = traceFan(model, faults.lines, fault, name, settings.backtracks);
    return { tests, lines, searches, traced: { ...trace, name, search: searchAlone(faults.classOf[fault]) } };
  });
}
