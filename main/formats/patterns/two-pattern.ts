// Plain two-pattern files: a line for each test, with its first pattern and then its second.
import { counted } from '../../design/counted';
import type { Diagnostics, Place } from '../../design/diagnostics';
import type { Source } from '../../design/source';
import type { TwoPatternTests } from '../../design/two-pattern-tests';
import { readText } from '../text';
import { describeShape, valueLines, writePlainPatterns, type PatternShape } from './plain';

export interface PairFile {
  /** The bare values of each test. */
  lines: string[];
  placeOf(test: number): Place;
  /** Comments like `# launch: shift` above the first test, by their word in lower case. */
  settings: Map<string, { value: string; place: Place }>;
}

const SETTING = /^[ \t"]*#[ \t]*([a-z-]+)[ \t]*:[ \t]*([\w-]+)[ \t",;]*$/gim;

export function readPairs(source: Source, shape: PatternShape, diagnostics: Diagnostics): PairFile {
  const file = readText(source);
  const width = 2 * (shape.inputs + shape.flops);
  const wanted = `a delay test takes ${counted(width, 'value')}, as two patterns of ${describeShape(shape)}`;
  const { lines, offsets } = valueLines(file, width, wanted, diagnostics);
  diagnostics.throwOnErrors();
  if (lines.length === 0) diagnostics.warning('patterns/empty', 'the file holds no pattern', file.placeAt(0));
  const settings: PairFile['settings'] = new Map();
  for (const { 1: name, 2: value, index } of file.text.slice(0, offsets[0]).matchAll(SETTING))
    settings.set(name.toLowerCase(), { value: value.toLowerCase(), place: file.placeAt(index) });
  return { lines, settings, placeOf: (test) => file.placeAt(offsets[test]) };
}

export function writePairs(tests: TwoPatternTests, settings: Record<string, string | number> = {}): string {
  const [first, second] = [tests.first, tests.second].map((set) => writePlainPatterns(set).split('\n'));
  const heading = Object.entries({ launch: tests.launch, ...settings }).map(
    ([name, value]) => `# ${name}: ${value}\n`,
  );
  const lines = first.slice(0, -1).map((pattern, test) => `${pattern} ${second[test]}\n`);
  return heading.join('') + lines.join('');
}
