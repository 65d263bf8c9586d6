// Which pattern detects which fault.
import { NOT_DETECTED } from '#core/interface';
import { counted, grouped } from '../../design/counted';
import { inputError } from '../../design/diagnostics';
import type { ReportTable } from '../../design/report';
import type { Progress } from '../../design/run-context';
import { FaultEffects, PATTERNS_PER_WORD } from './fault-effects';
import { describeFault } from './fault-list';
import type { StuckAtGrade } from './grade';
import { storedPatterns } from './tester/setup';

/** Patterns times faults. */
export const MAX_TABLE_ENTRIES = 100_000_000;
const SHOWN_PATTERNS = 10;

export interface FaultTable {
  /** A row for each fault class. */
  table: ReportTable;
  byPattern: ReportTable;
}

export function faultTable(
  { model, faults, patterns: given, patternCount, firstDetection }: StuckAtGrade,
  progress: Progress,
): FaultTable {
  if (patternCount * faults.count > MAX_TABLE_ENTRIES) {
    const message = `a table of ${counted(patternCount, 'pattern')} by ${counted(faults.count, 'fault')} is over the limit of ${grouped(MAX_TABLE_ENTRIES)} entries; give fewer patterns`;
    throw inputError('faults/table-too-large', message);
  }
  const patterns = storedPatterns(model, given);
  const effects = new FaultEffects(model, faults.sites);
  const marks = Buffer.alloc(patternCount * faults.count, '0');
  const detections = new Int32Array(faults.count);
  const [detected, first, only] = [0, 1, 2].map(() => new Int32Array(patternCount));
  for (let start = 0; start < patternCount; start += PATTERNS_PER_WORD) {
    progress('Filling the table', start, patternCount);
    effects.apply(patterns, start / PATTERNS_PER_WORD);
    for (let fault = 0; fault < faults.count; fault++) {
      if (firstDetection[fault] >= start + PATTERNS_PER_WORD) continue;
      let failing = 0;
      effects.simulate(fault, (_, lanes) => (failing |= lanes));
      for (let pattern = start; failing !== 0; failing >>>= 1, pattern++) {
        marks[fault * patternCount + pattern] += failing & 1;
        detected[pattern] += failing & 1;
        detections[fault] += failing & 1;
      }
    }
  }
  firstDetection.forEach((pattern, fault) => {
    if (pattern !== NOT_DETECTED) first[pattern]++;
    if (detections[fault] === 1) only[pattern]++;
  });
  const rows = Array.from(faults.representative, (member, fault) => {
    const { pin, net, stuckAt } = describeFault(model, faults.lines, member);
    return [
      pin,
      net,
      stuckAt,
      detections[fault],
      marks.toString('latin1', fault * patternCount, (fault + 1) * patternCount),
    ];
  });
  const named = (...names: string[]): ReportTable['columns'] => names.map((name) => ({ name }));
  return {
    table: {
      id: 'fault-table',
      title: 'Patterns by faults',
      columns: named('Pin', 'Net', 'Stuck at', 'Detections', 'Detected by'),
      rows,
    },
    byPattern: {
      id: 'pattern-detections',
      title: 'What each pattern detects',
      caption: 'Any one pattern that detects nothing alone can be left out with no loss.',
      columns: named('Pattern', 'Faults', 'First', 'Alone'),
      rows: Array.from(detected, (count, pattern) => [pattern, count, first[pattern], only[pattern]]),
      shownRows: SHOWN_PATTERNS,
    },
  };
}
