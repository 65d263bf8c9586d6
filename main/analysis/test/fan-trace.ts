// The steps of FAN on one fault, from the journal of core-as/atpg, in the user's names.
import {
  JOURNAL_BACKTRACK,
  JOURNAL_CONFLICT,
  JOURNAL_DECIDE,
  JOURNAL_END,
  JOURNAL_FRONTIER,
  JOURNAL_JUSTIFY,
  JOURNAL_OBJECTIVE,
  JOURNAL_SENSITISE,
  JOURNAL_VALUE,
} from '#core/interface';
import { NONE } from '../../design/netlist';
import { withCore } from '../../engine/core';
import { CONSTANT_NODES } from '../logic/cell-logic';
import type { LogicModel } from '../logic/logic-model';
import { sitesOf } from './fault-list';
import type { FaultLines } from './fault-lines';
import { createBuilder, createGuide } from './generation/builders';
import { uploadProblem } from './generation/problem';

const JOURNAL_ENTRIES = 200_000;

export interface FanStep {
  action: string;
  subject: string;
  /** By net: the value that the step set or implied. */
  values: Map<string, string>;
}

export interface FanTrace {
  steps: FanStep[];
  /** One of the `FAULT_` constants. */
  verdict: number;
  /** False if the search had more steps than were kept. */
  isComplete: boolean;
}

const ACTIONS: Record<number, string> = {
  [JOURNAL_FRONTIER]: 'choose D-frontier gate',
  [JOURNAL_SENSITISE]: 'sensitize unique path',
  [JOURNAL_OBJECTIVE]: 'multiple backtrace',
  [JOURNAL_DECIDE]: 'decide',
  [JOURNAL_CONFLICT]: 'conflict',
  [JOURNAL_BACKTRACK]: 'backtrack',
  [JOURNAL_JUSTIFY]: 'justify free lines',
};

/** D is 1 in the good circuit and 0 in the faulty one. A value known in only one of them is given as good/faulty. */
function fiveValued(bits: number, isComplemented: number): string {
  const [good, faulty] = [bits & 3, (bits >> 2) & 3].map((pair) =>
    pair === 0 ? 'X' : (pair & 1) ^ isComplemented,
  );
  if (good === faulty) return String(good);
  return good === 'X' || faulty === 'X' ? `${good}/${faulty}` : good === 1 ? 'D' : "D'";
}

function readJournal(
  { netlist, network, netLiteral }: LogicModel,
  entries: Int32Array,
  first: FanStep,
): FanStep[] {
  const netOfNode = new Int32Array(network.nodeCount).fill(NONE);
  netLiteral.forEach((literal, net) => literal >> 1 >= CONSTANT_NODES && (netOfNode[literal >> 1] = net));
  const instanceOf = (node: number): string =>
    netlist.instanceNames[network.nodeInstance[node]] ?? 'a tri-state net';
  const assignment = (literal: number): string => {
    const net = netOfNode[literal >> 1];
    if (net === NONE) return `a node inside ${instanceOf(literal >> 1)}`;
    return `${netlist.netNames[net]}=${Number(literal === netLiteral[net])}`;
  };
  const steps = [first];
  for (let at = 0; at < entries.length && entries[at] !== JOURNAL_END; at += 2) {
    const [event, subject] = entries.subarray(at, at + 2);
    const last = steps[steps.length - 1];
    const action = ACTIONS[event];
    if (event === JOURNAL_VALUE) {
      const net = netOfNode[subject >> 4];
      if (net !== NONE) last.values.set(netlist.netNames[net], fiveValued(subject, netLiteral[net] & 1));
    } else if (event === JOURNAL_OBJECTIVE && last.action === action) {
      last.subject += `, ${assignment(subject)}`;
    } else {
      const isGate = event === JOURNAL_FRONTIER || event === JOURNAL_SENSITISE;
      steps.push({
        action,
        subject: subject === NONE ? '' : isGate ? instanceOf(subject) : assignment(subject),
        values: new Map(),
      });
    }
  }
  return steps;
}

/** `fault` is an uncollapsed one, and `name` is what the first step calls it. */
export function traceFan(
  model: LogicModel,
  lines: FaultLines,
  fault: number,
  name: string,
  maxBacktracks: number,
): FanTrace {
  const { network } = model;
  return withCore(1, (core) => {
    const problem = uploadProblem(core, { network, sites: sitesOf(model, lines, Int32Array.of(fault)) });
    const builder = createBuilder(core, problem, network, createGuide(core, problem, network));
    const entries = core.allocate(Int32Array, 2 * JOURNAL_ENTRIES);
    const journal = core.struct('Journal', { entries, capacity: JOURNAL_ENTRIES });
    const verdict = core.kernels.explainFault(builder, 0, maxBacktracks, journal);
    return {
      steps: readJournal(model, entries, { action: 'excite and imply', subject: name, values: new Map() }),
      verdict,
      isComplete: entries.some((word, at) => at % 2 === 0 && word === JOURNAL_END),
    };
  });
}
