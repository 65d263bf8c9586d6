// Atalanta's `.test` files: lists of input and output names, then numbered patterns with their responses.
import { counted } from '../../design/counted';
import type { Diagnostics } from '../../design/diagnostics';
import { addTo } from '../../design/grouping';
import { didYouMean } from '../../design/spelling';
import { inputNames, responseNames, type TestPins, type TesterPattern } from '../../design/test-program';
import type { SourceText } from '../text';

const NAMES_PER_LINE = 13;
const HEADING = /^\s*\*\s*(?:primary\s+(inputs|outputs)|test\s+patterns)/i;
const NUMBERED = /^\s*\d+\s*:(.*)$/;
/** Some of Atalanta's modes name a fault above its patterns. */
const FAULT_TITLE = /^\s*\S+\s*\/[01]\s*$/;

const asWord = (name: string): string => name.replace(/\s|^\*/g, '_');

/** The design's columns in the order that the file lists them. */
class Columns {
  private readonly byName = new Map<string, number[]>();
  private readonly listed: number[] = [];
  offset = 0;

  constructor(
    readonly kind: string,
    readonly names: string[],
  ) {
    names.forEach((name, column) => addTo(this.byName, asWord(name), column));
  }

  /** A flop may have the name of a port, so a name that is listed again goes on to its next column. */
  add(name: string): boolean {
    const columns = this.byName.get(name);
    if (columns) this.listed.push(columns.length > 1 ? (columns.shift() ?? 0) : columns[0]);
    return columns !== undefined;
  }

  get width(): number {
    return this.listed.length || this.names.length;
  }

  missing(): string[] {
    const listed = new Set(this.listed);
    return listed.size === 0 ? [] : this.names.filter((_, column) => !listed.has(column));
  }

  arrange(values: string): string {
    if (this.listed.length === 0) return values.padEnd(this.names.length, 'X');
    const row = new Array<string>(this.names.length).fill('X');
    for (let index = 0; index < values.length; index++) row[this.listed[index]] = values[index];
    return row.join('');
  }
}

export function readAtalanta(file: SourceText, pins: TestPins, diagnostics: Diagnostics): TesterPattern[] {
  const [inputs, outputs] = [
    new Columns('input', inputNames(pins)),
    new Columns('output', responseNames(pins)),
  ];
  const patterns: TesterPattern[] = [];
  const refuse = (offset: number, code: string, message: string): void =>
    diagnostics.error(`patterns/${code}`, message, file.placeAt(offset));
  let listing: Columns | undefined;

  const readNames = (columns: Columns, line: string, offset: number): void => {
    for (const { 0: name, index } of line.matchAll(/\S+/g)) {
      if (columns.add(name)) continue;
      const message = `${pins.netlist.top} has no ${columns.kind} ${name}${didYouMean(name, columns.names)}`;
      throw file.errorAt(offset + index, 'patterns/unknown-signal', message);
    }
  };
  const readPattern = (text: string, offset: number): void => {
    const [stimulus, response = '', extra] = text.toUpperCase().trim().split(/\s+/);
    const foreign = /[^01xX\s]/u.exec(text);
    if (foreign) return refuse(offset, 'bad-character', `'${foreign[0]}' is no pattern value: use 0, 1 or X`);
    if (extra || stimulus.length !== inputs.width || (response && response.length !== outputs.width)) {
      const found = `${counted(stimulus.length, 'input value')} and ${counted(response.length, 'response')}${extra ? ', and more after them' : ''}`;
      return refuse(
        offset,
        'wrong-width',
        `this pattern has ${found}; it takes ${inputs.width} and ${outputs.width}`,
      );
    }
    const [given, expected] = [inputs.arrange(stimulus), outputs.arrange(response)];
    const [inputCount, outputCount] = [pins.inputPorts.length, pins.outputPorts.length];
    const frame = {
      inputs: given.slice(0, inputCount),
      state: given.slice(inputCount),
      outputs: expected.slice(0, outputCount),
      offset,
    };
    patterns.push({ frames: [frame], captured: expected.slice(outputCount), capturedOffset: offset });
  };

  for (const { 0: line, index: offset } of file.text.matchAll(/^.*\S.*$/gm)) {
    const [heading, numbered] = [HEADING.exec(line), NUMBERED.exec(line)];
    if (heading) {
      listing = !heading[1] ? undefined : /^in/i.test(heading[1]) ? inputs : outputs;
      if (listing) listing.offset = offset;
      if (listing && patterns.length > 0)
        throw file.errorAt(offset, 'patterns/syntax', 'names must be listed before the first pattern');
    } else if (numbered) {
      listing = undefined;
      readPattern(numbered[1], offset);
    } else if (line.trimStart().startsWith('*')) continue;
    else if (listing) readNames(listing, line, offset);
    else if (!FAULT_TITLE.test(line))
      refuse(offset, 'syntax', 'expected a pattern such as `1: 0110 10`, or a comment that starts with *');
  }
  const missing = inputs.missing();
  if (missing.length > 0)
    refuse(
      inputs.offset,
      'missing-signal',
      `the list lacks ${counted(missing.length, 'input')} of ${pins.netlist.top}, such as ${missing[0]}`,
    );
  return patterns;
}

/** A two-pattern test takes two lines. */
export function writeAtalanta(pins: TestPins, patterns: TesterPattern[]): string {
  const listed = (names: string[]): string =>
    names.map((name, index) => `${index % NAMES_PER_LINE ? ' ' : '\n  '}${asWord(name)}`).join('');
  const lines = patterns.flatMap(({ frames, captured }) =>
    frames.map(({ inputs, state, outputs }, index) => {
      const next = index === frames.length - 1 ? captured : 'X'.repeat(captured.length);
      return `${inputs}${state} ${outputs}${next}`.toLowerCase();
    }),
  );
  return [
    `* Name of circuit:  ${asWord(pins.netlist.top)}`,
    `* Primary inputs :${listed(inputNames(pins))}\n`,
    `* Primary outputs:${listed(responseNames(pins))}\n`,
    '* Test patterns and fault free responses:\n',
    lines.map((line, index) => `${String(index + 1).padStart(4)}: ${line}\n`).join(''),
  ].join('\n');
}
