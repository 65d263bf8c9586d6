// What stands between a scan design and full coverage, instance by instance.
import { NONE, cellOf, type Netlist } from '../../design/netlist';
import type { Element } from './clocked-design';
import type { Hazard, TestView } from './test-view';
import type { TracedScan } from './trace';

const BLIND = 'its output is X, and the logic that feeds only it is not observed';
const UNOBSERVED = 'it is loaded, but what it captures is not compared';

/** By the stable name of a rule: what is wrong, and what it costs. */
export const RULES = {
  'uncontrolled-clock': ['no port controls its clock', BLIND],
  'uncontrolled-reset': ['no port holds its clear or preset off', BLIND],
  'non-scan-flop': ['it is on no complete chain', BLIND],
  'non-scan-latch': ['it is a latch', BLIND],
  'capture-reset': ['logic can clear or preset it during capture', BLIND],
  'capture-gating': ['logic gates its clock during capture', 'what it captures is not compared'],
  'clock-as-data': ['a clock reaches its data', UNOBSERVED],
  'late-edge': ['it captures half a cycle after the flops that feed it', UNOBSERVED],
  'missing-lockup': [
    'it shifts from another clock with no lock-up latch',
    'skew between the clocks can corrupt shifting',
  ],
  'tri-state': [
    'it drives a tri-state net',
    'the net is X in patterns where its drivers fight or none drives',
  ],
  'black-box': ['it has an output without a function', BLIND],
} as const;

export type Rule = keyof typeof RULES;

export interface Violation {
  rule: Rule;
  instance: number;
}

const RULE_OF_HAZARD: Record<Hazard, Rule> = {
  reset: 'capture-reset',
  gating: 'capture-gating',
  'clock as data': 'clock-as-data',
  'late edge': 'late-edge',
};

function offChainRule({ mode }: TracedScan, element: Element): Rule {
  if (!element.isFlop) return 'non-scan-latch';
  if (!mode.flopClocks.has(element)) return 'uncontrolled-clock';
  return mode.shift.valueOf(element.forced) === 0 ? 'non-scan-flop' : 'uncontrolled-reset';
}

function unknownSources(netlist: Netlist): Violation[] {
  return netlist.instanceNames.flatMap((_, instance): Violation[] => {
    const { pins, clockGateStyle } = cellOf(netlist, instance);
    const outputs = pins.filter(
      ({ direction }, pin) =>
        direction === 'output' && netlist.pinNet[netlist.instanceFirstPin[instance] + pin] !== NONE,
    );
    if (outputs.some((pin) => pin.threeState)) return [{ rule: 'tri-state', instance }];
    return !clockGateStyle && outputs.some((pin) => !pin.function) ? [{ rule: 'black-box', instance }] : [];
  });
}

export function checkScanRules({ original, scan, roles, hazards }: TestView): Violation[] {
  const violations: Violation[] = [];
  const lockups = new Set(scan?.chains.flatMap(({ cells }) => cells.flatMap((cell) => cell.lockups)));
  for (const [element, role] of roles) {
    const { instance } = element;
    const hazard = hazards.get(element);
    if (hazard) violations.push({ rule: RULE_OF_HAZARD[hazard], instance });
    else if (scan && role === 'unknown' && !lockups.has(instance))
      violations.push({ rule: offChainRule(scan, element), instance });
  }
  for (const { cells } of scan?.chains ?? []) {
    cells.forEach(({ instance, clockPort, isTrailing, lockups: own }, position) => {
      const previous = cells[position - 1];
      if (
        previous &&
        previous.clockPort !== clockPort &&
        previous.isTrailing === isTrailing &&
        own.length === 0
      )
        violations.push({ rule: 'missing-lockup', instance });
    });
  }
  return violations.concat(unknownSources(original));
}
