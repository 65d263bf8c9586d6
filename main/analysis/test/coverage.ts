// What reports say about graded patterns.
import { NOT_DETECTED } from '#core/interface';
import { counted } from '../../design/counted';
import type { ReportTable } from '../../design/report';
import type { LogicModel } from '../logic/logic-model';
import { viewBehind, type Role, type TestView } from '../scan/test-view';
import { describeFault, type FaultList } from './fault-list';
import type { StuckAtGrade } from './grade';

const SHOWN_FAULTS = 10;
/** Coverage climbs fast and then creeps, so each point of the curve is this much further than the last. */
const CURVE_STEP = 1.05;

export interface CoverageCurve {
  points: [patterns: number, coveragePercent: number][];
  /** How many patterns are the first to detect some fault. */
  usefulPatterns: number;
}

export function coverageCurve(firstDetection: Int32Array, patternCount: number): CoverageCurve {
  const sorted = firstDetection.slice().sort();
  const curve: CoverageCurve = { points: [[0, 0]], usefulPatterns: 0 };
  for (let applied = 0, detected = 0; applied < patternCount && sorted.length > 0;) {
    applied = Math.min(patternCount, Math.max(applied + 1, Math.floor(applied * CURVE_STEP)));
    for (; detected < sorted.length && sorted[detected] < applied; detected++) {
      if (detected === 0 || sorted[detected] !== sorted[detected - 1]) curve.usefulPatterns++;
    }
    curve.points.push([applied, (100 * detected) / sorted.length]);
  }
  return curve;
}

export function undetectedFaults({
  model,
  faults,
  firstDetection,
}: Pick<StuckAtGrade, 'model' | 'faults' | 'firstDetection'>): ReportTable {
  const members = new Int32Array(faults.count);
  for (let fault = 0; fault < faults.classOf.length; fault++) members[faults.classOf[fault]]++;
  const rows: ReportTable['rows'] = [];
  for (
    let fault = firstDetection.indexOf(NOT_DETECTED);
    fault >= 0;
    fault = firstDetection.indexOf(NOT_DETECTED, fault + 1)
  ) {
    const { pin, net, stuckAt } = describeFault(model, faults.lines, faults.representative[fault]);
    rows.push([pin, net, stuckAt, members[fault]]);
  }
  return {
    id: 'undetected-faults',
    title: 'Undetected faults',
    caption: 'One row for each class of equivalent faults, named by its member nearest to the outputs.',
    columns: [{ name: 'Pin' }, { name: 'Net' }, { name: 'Stuck at' }, { name: 'Faults in class' }],
    rows,
    shownRows: SHOWN_FAULTS,
  };
}

function chainCaveats({ original, scan, roles }: TestView): string[] {
  if (!scan) return [];
  const withRole = (role: Role): number => [...roles.values()].filter((each) => each === role).length;
  const [unknown, masked] = [withRole('unknown'), withRole('masked')];
  const held = [...scan.heldValues].map(([port, value]) => `${original.ports[port].name} at ${value}`);
  return [
    `Flops are set and observed through ${counted(scan.chains.length, 'scan chain')}, and every clock pulses at each capture. Faults that only shifting would show get no credit.`,
    unknown > 0
      ? `The chains cannot set ${counted(unknown, 'stored bit')}: each gives X, and hides the logic that feeds it. The scan command says why; --full-scan assumes that they can.`
      : '',
    masked > 0
      ? `What ${counted(masked, 'flop')} on the chains capture is not compared. The scan command says why.`
      : '',
    held.length > 0
      ? `Test mode holds ${held.join(', ')}. A fault that needs another value there has no test.`
      : '',
  ].filter(Boolean);
}

/** How flops are reached, and what that leaves out of a design. */
export function scanCaveats(model: LogicModel, faults: FaultList): string[] {
  const view = viewBehind(model.netlist);
  const caveats = view ? chainCaveats(view) : [];
  if (!view && model.storageInstances.length > 0) {
    caveats.push(
      'Flops and latches are cut as in full scan: each is set by the pattern and observed after one capture.',
    );
  }
  if (faults.lines.clockNetCount > 0) {
    caveats.push(
      `Clock pins carry no faults, nor does the clock network (${counted(faults.lines.clockNetCount, 'net')}).`,
    );
  }
  const inouts = model.inputPorts.filter((port) => model.netlist.ports[port].direction === 'inout');
  if (inouts.length > 0) {
    caveats.push(
      `Coverage takes each inout (${counted(inouts.length, 'pin')}) to be driven weakly and compared at once. STIL and VCD files do only one of the two, so they can miss faults that count here, above all on output enables.`,
    );
  }
  return caveats;
}
