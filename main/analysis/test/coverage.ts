// What reports say about graded patterns.
import { NOT_DETECTED } from '#core/interface';
import { counted } from '../../design/counted';
import type { ReportTable } from '../../design/report';
import type { LogicModel } from '../logic/logic-model';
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

/** What the full-scan view leaves out of a design. */
export function scanCaveats(model: LogicModel, faults: FaultList): string[] {
  const caveats: string[] = [];
  if (model.storageInstances.length > 0) {
    caveats.push(
      'Flops and latches are cut as in full scan: each is set by the pattern and observed after one capture.',
    );
  }
  if (faults.lines.clockNetCount > 0) {
    caveats.push(
      `Clock pins carry no faults, nor does the clock network (${counted(faults.lines.clockNetCount, 'net')}).`,
    );
  }
  return caveats;
}
