// A list of failing patterns and pins: lines such as `12 data[3]`, or the log of a testbench.
import type { Diagnostics } from '../../design/diagnostics';
import { addTo } from '../../design/grouping';
import type { Source } from '../../design/source';
import { didYouMean } from '../../design/spelling';
import { responseNames, type TestPins } from '../../design/test-program';
import { readText } from '../text';

export interface Failure {
  pattern: number;
  /** In a response. */
  column: number;
}

const LOG_LINE = /\bFAIL pattern (\d+) pin (\S+)/;
const LOG_END = /\b(PASS|FAIL): \d+/;
const PLAIN_LINE = /^\s*"?(\d+)"?[\s,;]+"?([^\s",;]+)"?(?:[\s,;].*)?$/;
const WITHOUT_CONTENT = /^[\s,;"]*(#|\/\/|$)|^\s*"?pattern"?[\s,;]+"?pin\b/i;

/** The name of each response column in a failure file. A flop that has the name of an output gets `.next`. */
export function failureNames(pins: TestPins): string[] {
  const names = responseNames(pins).map((name) => name.replace(/\s/g, '_'));
  const outputs = new Set(names.slice(0, pins.outputPorts.length));
  return names.map((name, column) =>
    column >= pins.outputPorts.length && outputs.has(name) ? `${name}.next` : name,
  );
}

/** Each failure once. In a log, whatever else the simulator printed is passed over. */
export function readFailures(
  source: Source,
  pins: TestPins,
  patternCount: number,
  diagnostics: Diagnostics,
): Failure[] {
  const file = readText(source);
  const isLog = LOG_LINE.test(file.text) || LOG_END.test(file.text);
  const columns = new Map(failureNames(pins).map((name, column) => [name, column]));
  const failing = new Map<number, number[]>();
  for (const { 0: line, index } of file.text.matchAll(/^.+$/gm)) {
    const refuse = (code: string, message: string): void =>
      diagnostics.error(`failures/${code}`, message, file.placeAt(index));
    const [, number, pin] = (isLog ? LOG_LINE : PLAIN_LINE).exec(line) ?? [];
    const column = columns.get(pin);
    if (number === undefined) {
      if (!isLog && !WITHOUT_CONTENT.test(line))
        refuse('syntax', 'expected a pattern number and a pin, such as `12 data[3]`');
    } else if (column === undefined) {
      refuse(
        'unknown-pin',
        `${pins.netlist.top} has no output or flop ${pin}${didYouMean(pin, columns.keys())}`,
      );
    } else if (Number(number) >= patternCount) {
      refuse('unknown-pattern', `there is no pattern ${number}: there are ${patternCount}, numbered from 0`);
    } else addTo(failing, Number(number), column);
  }
  diagnostics.throwOnErrors();
  if (failing.size === 0 && !isLog)
    diagnostics.warning('failures/empty', 'the file lists no failure', file.placeAt(0));
  return [...failing].flatMap(([pattern, all]) => [...new Set(all)].map((column) => ({ pattern, column })));
}
