// Turns the vectors and scan operations of a STIL file into patterns.
import { counted } from '../../../design/counted';
import type { ScanChain, ScanOutput } from '../../../design/scan';
import type { TestPins, TesterPattern } from '../../../design/test-program';
import type { SourceText } from '../../text';
import { longestChain, placeSerialData } from '../cycles';
import type { Signal, Waveform } from './signals';

/** The most cycles between one scan load and the next. */
export const MAX_FRAMES = 64;

export interface SerialData {
  signal: Signal;
  /** 0, 1 and X. */
  values: string;
  offset: number;
}

export class Recorder {
  readonly patterns: TesterPattern[] = [];
  /** The pattern that was loaded last and is not yet unloaded. */
  private open?: TesterPattern;
  private loaded = '';
  private readonly chainAt = new Map<number | undefined, { chain: ScanChain; output?: ScanOutput }>();
  private readonly clockColumns: [port: number, column: number, rest: string][];
  private clockLevels = new Map<number, string>();

  /** `isSerial` is false if each vector is a pattern by itself. */
  constructor(
    private readonly file: SourceText,
    private readonly pins: TestPins,
    private readonly isSerial: boolean,
  ) {
    for (const chain of pins.access?.chains ?? []) {
      this.chainAt.set(chain.scanIn, { chain });
      for (const output of chain.scanOuts) this.chainAt.set(output.port, { chain, output });
    }
    this.clockColumns = [...(pins.access?.clocks ?? [])].map(([port, rest]) => [
      port,
      pins.inputPorts.indexOf(port),
      String(rest),
    ]);
  }

  chainOf({ name, port }: Signal, offset: number): { chain: ScanChain; output?: ScanOutput } {
    const found = this.chainAt.get(port);
    if (found) return found;
    throw this.file.errorAt(
      offset,
      'stil/no-chain',
      `no scan chain of ${this.pins.netlist.top} starts or ends at ${name}`,
    );
  }

  /** Unloads one pattern and loads the next. */
  shift(data: SerialData[]): void {
    const { access, storageNames } = this.pins;
    const [load, unload] = [0, 1].map(() => storageNames.map(() => 'X'));
    for (const { signal, values, offset } of data) {
      const { chain, output } = this.chainOf(signal, offset);
      const { length } = chain.cells;
      if (values.length !== length && (!access || values.length !== longestChain(access))) {
        const message = `${signal.name} is given ${counted(values.length, 'value')}, but its chain has ${counted(length, 'cell')}`;
        throw this.file.errorAt(offset, 'patterns/wrong-width', message);
      }
      placeSerialData(chain, output ? values : values.slice(-length), output ? unload : load, output);
      if (output && this.open) this.open.capturedOffset ??= offset;
    }
    if (this.open) {
      this.open.captured = unload.join('');
      // A load that is unloaded at once tests the chains alone.
      if (this.open.frames.length === 0 && this.open.capturedOffset !== undefined) {
        const [inputs, outputs] = [this.pins.inputPorts, this.pins.outputPorts].map(({ length }) =>
          'X'.repeat(length),
        );
        this.open.frames.push({ inputs, outputs, state: this.loaded, pulsed: [] });
        this.patterns.push(this.open);
      }
    }
    this.loaded = load.join('');
    this.open = { frames: [], captured: 'X'.repeat(storageNames.length) };
    this.clockLevels.clear();
  }

  /** `isStated` is true for a vector of the Pattern block itself, which counts even if it compares nothing. */
  vector(waveforms: Map<Signal, Waveform>, offset: number, isStated: boolean): void {
    const { inputPorts, outputPorts, storageNames } = this.pins;
    const unknowns = (ports: number[]): string[] =>
      new Array<string>(ports.length + (this.isSerial ? 0 : storageNames.length)).fill('X');
    const [given, early, late] = [inputPorts, outputPorts, outputPorts].map(unknowns);
    const pulsed: number[] = [];
    let edgeNs = Infinity;
    for (const [{ input, port }, { drive, pulses, timeNs }] of waveforms) {
      if (input !== undefined && input < given.length) given[input] = drive;
      if (pulses && port !== undefined) pulsed.push(port);
      if (pulses && timeNs < edgeNs) edgeNs = timeNs;
    }
    for (const [{ output }, { expect, timeNs }] of waveforms)
      if (output !== undefined && output < early.length)
        (this.isSerial && timeNs > edgeNs ? late : early)[output] = expect;
    if (!this.isSerial) return this.addParallel(given.join(''), early.join(''), offset, isStated);

    // A clock may also be raised by one vector and lowered by the next.
    for (const [port, column, rest] of this.clockColumns) {
      if (given[column] !== rest && given[column] !== 'X' && this.clockLevels.get(port) !== given[column])
        pulsed.push(port);
      this.clockLevels.set(port, given[column]);
      given[column] = rest;
    }
    this.addFrame(given.join(''), early.join(''), pulsed, offset);
    this.addFrame(given.join(''), late.join(''), [], offset);
  }

  private addParallel(given: string, expected: string, offset: number, isStated: boolean): void {
    if (!isStated && !/[01]/.test(expected)) return;
    const [inputs, outputs] = [this.pins.inputPorts.length, this.pins.outputPorts.length];
    const frame = {
      inputs: given.slice(0, inputs),
      state: given.slice(inputs),
      outputs: expected.slice(0, outputs),
      offset,
    };
    this.patterns.push({ frames: [frame], captured: expected.slice(outputs), capturedOffset: offset });
  }

  private addFrame(inputs: string, outputs: string, pulsed: number[], offset: number): void {
    const compares = /[01]/.test(outputs);
    // What comes before the first load, such as a set-up sequence, is no pattern.
    if (!this.open || (!compares && pulsed.length === 0)) return;
    const { frames } = this.open;
    const last = frames.at(-1);
    if (last?.pulsed?.length === 0 && last.inputs === inputs && (!compares || outputs === last.outputs)) {
      last.pulsed = pulsed;
      return;
    }
    if (frames.length === 0) this.patterns.push(this.open);
    if (frames.push({ inputs, state: last ? '' : this.loaded, outputs, pulsed, offset }) > MAX_FRAMES)
      throw this.file.errorAt(
        offset,
        'stil/too-large',
        `a pattern has more than the limit of ${MAX_FRAMES} cycles between scan loads`,
      );
  }
}
