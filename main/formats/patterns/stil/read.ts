// Runs a STIL file's patterns, procedures and macros. A Shift block is taken as a whole load and unload.
import { counted, grouped } from '../../../design/counted';
import type { Diagnostics } from '../../../design/diagnostics';
import { didYouMean } from '../../../design/spelling';
import { MAX_TESTER_VALUES, type TestPins, type TesterPattern } from '../../../design/test-program';
import type { SourceText } from '../../text';
import { Recorder } from './recorder';
import { Signals, USUAL_WAVEFORMS, type Signal, type Waveform, type WaveformTable } from './signals';
import { MAX_NESTING, parseStil, within, type Statement } from './syntax';

/** Loops and repeats may make a file do this much more work than its length. */
const MAX_EXPANSION = MAX_TESTER_VALUES / 4;
/** What running a statement costs, counted in values. */
const STATEMENT_COST = 16;
const WITHOUT_EFFECT = new Set(['IddqTestPoint', 'IDDQTestPoint', 'ScanChain', 'TimeUnit', 'X']);
const VECTORS = new Set(['V', 'Vector']);
const CONDITIONS = new Set(['C', 'Condition', 'F', 'Fixed']);

/** The characters that a call passes for one signal. */
interface Argument {
  characters: string;
  used: number;
  offset: number;
}

interface Call {
  depth: number;
  given: Map<Signal, Argument>;
  /** Where the Pattern block made the call. */
  offset?: number;
  /** Set in a routine with a Shift block, all of whose vectors belong to the shifting. */
  shifts?: boolean;
}

const hasShift = (statements: Statement[]): boolean =>
  statements.some(({ words, block }) => words[0] === 'Shift' || (block !== undefined && hasShift(block)));

class Interpreter {
  private readonly signals: Signals;
  private readonly recorder: Recorder;
  private readonly routines = new Map<string, Map<string, Statement[]>>();
  private current = new Map<Signal, string>();
  private table?: WaveformTable;
  private budget: number;

  constructor(
    private readonly file: SourceText,
    private readonly statements: Statement[],
    private readonly pins: TestPins,
    private readonly diagnostics: Diagnostics,
  ) {
    this.budget = MAX_EXPANSION + 64 * file.text.length;
    this.signals = new Signals(file, statements, pins);
    this.recorder = new Recorder(file, pins, hasShift(statements));
    for (const [keyword, block] of [
      ['Call', 'Procedures'],
      ['Macro', 'MacroDefs'],
    ])
      this.routines.set(
        keyword,
        new Map(within(statements, block).map(({ words, block = [] }) => [words[0], block])),
      );
  }

  read(): TesterPattern[] {
    const { statements, signals, pins } = this;
    for (const chain of within(statements, 'ScanStructures')) this.checkChain(chain);
    const declared = new Set(signals.all.map(({ input }) => input));
    const absent = pins.inputPorts
      .filter((_, column) => !declared.has(column))
      .map((port) => pins.netlist.ports[port].name);
    if (absent.length > 0)
      this.warn(
        'missing-signal',
        `the file leaves ${counted(absent.length, 'input')} at X, such as ${absent[0]}`,
      );
    if (pins.storageNames.length > 0 && !hasShift(statements) && !declared.has(pins.inputPorts.length))
      this.warn(
        'no-state',
        'the file loads no flop, so each vector is simulated by itself with every flop at X',
      );

    const blocks = new Map(
      statements
        .filter(({ words }) => /^Pattern(Burst)?$/.test(words[0]))
        .map((each) => [each.words[1], each]),
    );
    const runNamed = (name: string, offset: number, depth: number): void => {
      const { words, block = [] } =
        blocks.get(name) ?? this.fail('undefined', `there is no pattern or burst ${name}`, offset);
      this.spend(STATEMENT_COST, offset, depth);
      if (words[0] === 'Pattern') this.run(block, { depth, given: new Map() });
      else for (const entry of within(block, 'PatList')) runNamed(entry.words[0], entry.offset, depth + 1);
    };
    const bursts = within(statements, 'PatternExec').filter(({ words }) => words[0] === 'PatternBurst');
    for (const { words, offset } of bursts.length > 0
      ? bursts
      : statements.filter((each) => each.words[0] === 'Pattern'))
      runNamed(words[1], offset, 0);
    return this.recorder.patterns;
  }

  private checkChain({ block = [] }: Statement): void {
    const stated = (keyword: string): Statement | undefined =>
      block.find(({ words }) => words[0] === keyword);
    const [start, end] = [stated('ScanIn'), stated('ScanOut')].map((statement) => {
      const [signal] = statement ? this.signals.resolve(statement.words[1] ?? '', statement.offset) : [];
      return statement && signal && this.recorder.chainOf(signal, statement.offset).chain;
    });
    const length = stated('ScanLength');
    if (start && end && start !== end)
      this.fail('no-chain', 'in the design, this port ends another chain', stated('ScanOut')?.offset ?? 0);
    if (start && length && Number(length.words[1]) !== start.cells.length)
      this.fail(
        'no-chain',
        `in the design, this chain has ${counted(start.cells.length, 'cell')}`,
        length.offset,
      );
  }

  private run(statements: Statement[], call: Call): void {
    for (const statement of statements) {
      const {
        words: [keyword, name],
        block = [],
        offset,
      } = statement;
      this.spend(STATEMENT_COST, offset, call.depth);
      if (VECTORS.has(keyword) || CONDITIONS.has(keyword)) {
        for (const assignment of block) this.assign(assignment, call);
        if (VECTORS.has(keyword) && !call.shifts)
          this.applyVector(call.offset ?? offset, call.offset === undefined);
      } else if (keyword === 'W' || keyword === 'WaveformTable') {
        this.table =
          this.signals.tables.get(name) ??
          this.fail('undefined', `there is no waveform table ${name}`, offset);
      } else if (this.routines.has(keyword)) this.call(statement, call);
      else if (keyword === 'Shift') this.shift(statement, call);
      else if (keyword === 'Loop' && /^\d+$/.test(name)) {
        this.spend(Number(name), offset);
        for (let turn = 0; turn < Number(name); turn++) this.run(block, call);
      } else if (keyword === 'BreakPoint') this.run(block, call);
      else if (!WITHOUT_EFFECT.has(keyword))
        this.fail('unsupported', `${statement.words.join(' ')} is not supported in a pattern`, offset);
    }
  }

  private call({ words: [keyword, name], block = [], offset }: Statement, caller: Call): void {
    const routines = this.routines.get(keyword) ?? new Map<string, Statement[]>();
    const kind = keyword === 'Call' ? 'procedure' : 'macro';
    const body =
      routines.get(name) ??
      this.fail('undefined', `there is no ${kind} ${name}${didYouMean(name ?? '', routines.keys())}`, offset);
    const given = new Map<Signal, Argument>();
    for (const argument of block) {
      const signals = this.signals.resolve(argument.words[0], argument.offset);
      const data = this.expand(argument);
      if (data.length === 0 || data.length % signals.length !== 0) this.refuseWidth(argument, data, signals);
      signals.forEach((signal, first) => {
        let characters = signals.length === 1 ? data : '';
        if (signals.length > 1)
          for (let at = first; at < data.length; at += signals.length) characters += data[at];
        given.set(signal, { characters, used: 0, offset: argument.offset });
      });
    }
    const before = { current: this.current, table: this.table };
    this.spend(this.current.size, offset);
    this.current = new Map(this.current);
    this.run(body, {
      depth: caller.depth + 1,
      given,
      offset: caller.offset ?? offset,
      shifts: caller.shifts || hasShift(body),
    });
    // A procedure leaves the signals as it found them; a macro does not.
    if (keyword === 'Call') ({ current: this.current, table: this.table } = before);
    for (const [signal, { characters, used, offset: at }] of given) {
      if (used === characters.length) continue;
      const message = `${signal.name} is given ${counted(characters.length, 'value')}, but ${name} takes ${used}`;
      throw this.file.errorAt(at, 'patterns/wrong-width', message);
    }
  }

  private shift({ block = [], offset }: Statement, call: Call): void {
    if (!call.shifts) this.fail('unsupported', 'Shift belongs in a procedure or macro', offset);
    this.spend(this.pins.storageNames.length, offset);
    const serial = block
      .flatMap(({ words, block: assignments = [] }) => (VECTORS.has(words[0]) ? assignments : []))
      .flatMap((assignment) => {
        const data = this.expand(assignment);
        return this.signals
          .resolve(assignment.words[0], assignment.offset)
          .filter((_, at) => (data[at] ?? data) === '#');
      });
    this.run(block, call);
    this.recorder.shift(
      serial.flatMap((signal) => {
        const argument = call.given.get(signal);
        if (!argument) return [];
        argument.used = argument.characters.length;
        const values = Array.from(argument.characters, (character) => {
          const { drive, expect } = this.waveform(signal, character, argument.offset);
          return expect === 'X' ? drive : expect;
        });
        return [{ signal, values: values.join(''), offset: argument.offset }];
      }),
    );
    for (const signal of serial) if (signal.output !== undefined) this.current.delete(signal);
  }

  private assign(assignment: Statement, { given }: Call): void {
    const signals = this.signals.resolve(assignment.words[0], assignment.offset);
    const written = this.expand(assignment);
    const data = written === '#' || written === '%' ? written.repeat(signals.length) : written;
    if (data.length !== signals.length) this.refuseWidth(assignment, data, signals);
    signals.forEach((signal, at) => {
      const isPassed = data[at] === '#' || data[at] === '%';
      const argument = isPassed ? given.get(signal) : undefined;
      const position = data[at] === '%' ? 0 : (argument?.used ?? 0);
      const character = isPassed ? argument?.characters[position] : data[at];
      if (character === undefined) {
        if (signal.input === undefined) this.current.delete(signal);
        return;
      }
      if (argument) argument.used = Math.max(argument.used, position + 1);
      this.waveform(signal, character, (argument ?? assignment).offset);
      this.current.set(signal, character);
    });
  }

  private applyVector(offset: number, isStated: boolean): void {
    this.spend(this.pins.inputPorts.length + this.pins.outputPorts.length, offset);
    this.spend(this.current.size, offset);
    const waveforms = new Map<Signal, Waveform>();
    for (const [signal, character] of this.current)
      waveforms.set(signal, this.waveform(signal, character, offset));
    this.recorder.vector(waveforms, offset, isStated);
  }

  private waveform(signal: Signal, character: string, offset: number): Waveform {
    const waveform = (this.table?.get(signal) ?? USUAL_WAVEFORMS).get(character);
    if (waveform) return waveform;
    throw this.file.errorAt(
      offset,
      'patterns/bad-character',
      `'${character}' is no waveform of ${signal.name}`,
    );
  }

  /** An assignment's characters, with its repeats written out. */
  private expand({ words, value, offset }: Statement): string {
    if (value === undefined || words.length !== 1)
      this.fail('syntax', 'expected an assignment such as "a"=01;', offset);
    const data = value
      .replace(/\\[jw]\s*/g, ' ')
      .replace(/\\r(\d+)\s+([^\s\\]+)/g, (_, count: string, run: string) => {
        this.spend(Number(count) * run.length, offset);
        return run.repeat(Number(count));
      });
    const escape = /\\.?/.exec(data);
    if (escape)
      this.fail(
        'unsupported',
        `${escape[0]} is not supported: write waveform characters, or repeat them with \\r`,
        offset,
      );
    this.spend(value.length, offset);
    return data.replace(/\s+/g, '');
  }

  private spend(cost: number, offset: number, depth = 0): void {
    if (depth > MAX_NESTING)
      this.fail('too-large', `calls are nested deeper than the limit of ${MAX_NESTING}`, offset);
    if (!((this.budget -= cost) >= 0))
      this.fail(
        'too-large',
        `loops and repeats add more than the limit of ${grouped(MAX_EXPANSION)} values`,
        offset,
      );
  }

  private refuseWidth({ words, offset }: Statement, data: string, signals: Signal[]): never {
    const message = `${words[0]} is given ${counted(data.length, 'value')}, but has ${counted(signals.length, 'signal')}`;
    throw this.file.errorAt(offset, 'patterns/wrong-width', message);
  }

  private warn(code: string, message: string): void {
    this.diagnostics.warning(`patterns/${code}`, message, this.file.placeAt(0));
  }

  private fail(code: string, message: string, offset: number): never {
    throw this.file.errorAt(offset, `stil/${code}`, message);
  }
}

export function readStil(file: SourceText, pins: TestPins, diagnostics: Diagnostics): TesterPattern[] {
  const statements = parseStil(file);
  if (statements[0]?.words[0] !== 'STIL')
    throw file.errorAt(statements[0]?.offset ?? 0, 'stil/syntax', 'a STIL file starts with STIL 1.0;');
  const include = statements.find(({ words }) => words[0] === 'Include');
  if (include)
    throw file.errorAt(
      include.offset,
      'stil/unsupported',
      "Include is not supported: put that file's text here",
    );
  return new Interpreter(file, statements, pins, diagnostics).read();
}
