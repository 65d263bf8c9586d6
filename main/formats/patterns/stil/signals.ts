// A STIL file's signals, groups and waveforms, tied to the design's ports.
import { entryOf } from '../../../design/grouping';
import { didYouMean } from '../../../design/spelling';
import type { TestPins } from '../../../design/test-program';
import type { SourceText } from '../../text';
import { within, type Statement } from './syntax';

const MAX_GROUP_SIGNALS = 2 ** 22;
const NS_PER_UNIT: Record<string, number | undefined> = { '': 1e9, m: 1e6, u: 1e3, n: 1, p: 1e-3, f: 1e-6 };
type Levels = Record<string, string | undefined>;
const LEVELS: Levels = {
  D: '0',
  ForceDown: '0',
  U: '1',
  ForceUp: '1',
  N: 'X',
  ForceUnknown: 'X',
  Z: 'X',
  ForceOff: 'X',
};
const COMPARES: Levels = {
  L: '0',
  l: '0',
  CompareLow: '0',
  CompareLowWindow: '0',
  H: '1',
  h: '1',
  CompareHigh: '1',
  CompareHighWindow: '1',
};

export const stilName = (name: string): string => name.replace(/["'\n]/g, '_');
/** The pseudo signals through which a design without chains has its flops set and read. */
export const stateSignal = (name: string): string => `${stilName(name)}.state`;
export const nextSignal = (name: string): string => `${stilName(name)}.next`;

export interface Signal {
  name: string;
  port?: number;
  /** Its columns in a pattern and in a response. */
  input?: number;
  output?: number;
}

/** What a waveform character does in one cycle. */
export interface Waveform {
  /** The level at which it leaves an input. */
  drive: string;
  expect: string;
  pulses: boolean;
  /** Of the strobe, or of a pulse's first edge; NaN if it is not a plain time. */
  timeNs: number;
}

export type WaveformTable = Map<Signal, Map<string, Waveform>>;

function timeNs(text: string): number {
  const [, value, prefix] = /^\s*([\d.]+(?:e[-+]?\d+)?)\s*([munpf]?)s\s*$/.exec(text) ?? [];
  return Number(value) * (NS_PER_UNIT[prefix] ?? NaN);
}

function waveformOf(events: [event: string, timeNs: number][]): Waveform {
  const known = (table: Levels): typeof events => events.filter(([event]) => Object.hasOwn(table, event));
  const drives = known(LEVELS).map(([event, time]) => ({ level: LEVELS[event] ?? 'X', time }));
  const [strobe] = known(COMPARES);
  const drive = drives.at(-1)?.level ?? 'X';
  const edge = drive === 'X' ? undefined : drives.find(({ level }) => level !== drive && level !== 'X');
  return {
    drive,
    expect: COMPARES[strobe?.[0]] ?? 'X',
    pulses: !!edge,
    timeNs: edge?.time ?? strobe?.[1] ?? NaN,
  };
}

/** For signals that no waveform table describes. */
export const USUAL_WAVEFORMS = new Map(
  Object.entries({ 0: 'D', 1: 'U', N: 'N', Z: 'Z', P: 'DUD', L: 'L', H: 'H', X: 'X', T: 'T' }).map(
    ([character, events]) => [character, waveformOf([...events].map((event) => [event, NaN]))],
  ),
);

export class Signals {
  readonly all: Signal[] = [];
  readonly tables = new Map<string, WaveformTable>();
  private readonly named = new Map<string, Signal[]>();

  constructor(
    private readonly file: SourceText,
    statements: Statement[],
    pins: TestPins,
  ) {
    this.declare(within(statements, 'Signals'), pins);
    for (const { words, value = '', offset } of within(statements, 'SignalGroups'))
      this.named.set(words[0], this.evaluate(value.replaceAll("'", ''), offset));
    for (const table of within(statements, 'Timing'))
      if (table.words[0] === 'WaveformTable') this.addTable(table);
  }

  /** A signal, a group, a range of bits, or an expression of them. */
  resolve(reference: string, offset: number): Signal[] {
    return (
      this.named.get(reference) ??
      (/["+]/.test(reference) ? this.evaluate(reference, offset) : this.lookUp(reference, offset))
    );
  }

  private declare(
    declarations: Statement[],
    { netlist, inputPorts, outputPorts, storageNames }: TestPins,
  ): void {
    const known = new Map<string, Signal>();
    const signalOf = (name: string): Signal => entryOf(known, name, () => ({ name }));
    inputPorts.forEach((port, input) =>
      Object.assign(signalOf(stilName(netlist.ports[port].name)), { port, input }),
    );
    outputPorts.forEach((port, output) =>
      Object.assign(signalOf(stilName(netlist.ports[port].name)), { port, output }),
    );
    storageNames.forEach((name, bit) => {
      signalOf(stateSignal(name)).input = inputPorts.length + bit;
      signalOf(nextSignal(name)).output = outputPorts.length + bit;
    });
    for (const { words, offset } of declarations) {
      if (words[1] === 'Supply') continue;
      for (const name of this.bitsOf(words[0], offset)) {
        const signal = known.get(name);
        if (!signal)
          this.unknown(`${netlist.top} has no port ${name}${didYouMean(name, known.keys())}`, offset);
        const column = words[1] === 'In' ? signal.input : words[1] === 'Out' ? signal.output : 0;
        if (column === undefined)
          this.unknown(`${name} is declared ${words[1]}, but is the opposite in ${netlist.top}`, offset);
        if (!this.named.has(name)) this.all.push(signal);
        this.named.set(name, [signal]);
      }
    }
  }

  private bitsOf(name: string, offset: number): string[] {
    const range = /\[ *(\d+) *\.\. *(\d+) *\]$/.exec(name);
    if (!range) return [name];
    const [from, to] = [Number(range[1]), Number(range[2])];
    const length = Math.abs(to - from) + 1;
    this.checkSize(length, offset);
    return Array.from(
      { length },
      (_, step) => `${name.slice(0, range.index)}[${from + (to < from ? -step : step)}]`,
    );
  }

  private lookUp(name: string, offset: number): Signal[] {
    return this.bitsOf(name, offset).flatMap(
      (bit) =>
        this.named.get(bit) ??
        this.unknown(
          `${bit} is no signal or group of this file${didYouMean(bit, this.named.keys())}`,
          offset,
        ),
    );
  }

  private evaluate(expression: string, offset: number): Signal[] {
    let signals: Signal[] = [];
    let isRemoved = false;
    for (const [term, quoted, index = ''] of expression.matchAll(/"([^"]*)"(\[[\d. ]+\])?|[-+]|[^-+\s"]+/g)) {
      if (term === '+' || term === '-') {
        isRemoved = term === '-';
        continue;
      }
      const members = this.lookUp(quoted === undefined ? term : quoted + index, offset);
      const removed = isRemoved && new Set(members);
      if (removed) signals = signals.filter((signal) => !removed.has(signal));
      else for (const member of members) signals.push(member);
      this.checkSize(signals.length, offset);
    }
    return signals;
  }

  private addTable({ words, block }: Statement): void {
    const inherited = block?.find((each) => each.words[0] === 'InheritWaveformTable')?.words[1] ?? '';
    const table: WaveformTable = new Map(
      [...(this.tables.get(inherited) ?? [])].map(([signal, own]) => [signal, new Map(own)]),
    );
    for (const {
      words: [reference],
      block: definitions = [],
      offset,
    } of within(block, 'Waveforms')) {
      const waveforms = definitions.flatMap(({ words: [characters], block: events = [] }) =>
        [...characters].map((character, index) => {
          const own = events.map(({ words: [time, ...rest] }): [string, number] => {
            const choices = rest.join('').split('/');
            return [choices[index] ?? choices[0], timeNs(time)];
          });
          return [character, waveformOf(own)] as const;
        }),
      );
      for (const signal of this.resolve(reference, offset))
        table.set(signal, new Map([...(table.get(signal) ?? []), ...waveforms]));
    }
    this.tables.set(words[1], table);
  }

  private checkSize(count: number, offset: number): void {
    if (count > MAX_GROUP_SIGNALS)
      throw this.file.errorAt(
        offset,
        'stil/too-large',
        `this names more than the limit of ${MAX_GROUP_SIGNALS} signals`,
      );
  }

  private unknown(message: string, offset: number): never {
    throw this.file.errorAt(offset, 'patterns/unknown-signal', message);
  }
}
