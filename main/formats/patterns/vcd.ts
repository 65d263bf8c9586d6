// Patterns as waveforms (IEEE 1364 value change dump). An output shows what is expected of it, and x when nothing is.
import { inputError } from '../../design/diagnostics';
import type { ScanAccess } from '../../design/scan';
import type { TestPins, TesterPattern } from '../../design/test-program';
import { MAX_FILE_BYTES } from '../text';
import { CYCLE_NS, longestChain, shiftData } from './cycles';

const FIRST_CODE = 33;
const CODES = 94;
const LINES_PER_CHUNK = 4096;

function codeOf(variable: number): string {
  const last = String.fromCharCode(FIRST_CODE + (variable % CODES));
  return variable < CODES ? last : codeOf(Math.floor(variable / CODES) - 1) + last;
}

/** Variables are the ports by number, then the state and the next state of each flop that is set directly. */
class Dump {
  private readonly chunks: string[] = [];
  private lines: string[] = [];
  private bytes = 0;
  private readonly values: string[] = [];
  private startNs = 0;
  private stampedNs = -1;

  set(variable: number, value: string | number, atNs = 0): void {
    const text = String(value).toLowerCase();
    if ((this.values[variable] ?? 'x') === text) return;
    this.values[variable] = text;
    if (this.startNs + atNs > this.stampedNs) this.add(`#${(this.stampedNs = this.startNs + atNs)}`);
    this.add(text + codeOf(variable));
  }

  endCycle(clocks: ScanAccess['clocks'] = new Map()): void {
    for (const [port, rest] of clocks) this.set(port, 1 - rest, CYCLE_NS.pulse);
    for (const [port, rest] of clocks) this.set(port, rest, CYCLE_NS.rest);
    this.startNs += CYCLE_NS.period;
  }

  add(line: string): void {
    if ((this.bytes += line.length + 1) > MAX_FILE_BYTES)
      throw inputError(
        'patterns/too-large',
        `the VCD would be over the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB for a file`,
      );
    if (this.lines.push(line) < LINES_PER_CHUNK) return;
    this.chunks.push(this.lines.join('\n'));
    this.lines = [];
  }

  finish(): string {
    return `${this.chunks.concat(this.lines, `#${this.startNs}`).join('\n')}\n`;
  }
}

export function writeVcd(pins: TestPins, patterns: TesterPattern[]): string {
  const { netlist, inputPorts, outputPorts, storageNames, access } = pins;
  const dump = new Dump();
  const word = (name: string): string => name.replace(/[^!-~]|^\$/g, '_');
  const declare = (variable: number, name: string): void =>
    dump.add(`$var wire 1 ${codeOf(variable)} ${name} $end`);
  const direct = access ? [] : storageNames;
  const [firstState, firstNext] = [netlist.ports.length, netlist.ports.length + direct.length];
  dump.add(`$version Guardband $end\n$timescale 1ns $end\n$scope module ${word(netlist.top)} $end`);
  netlist.ports.forEach(({ name, bus, implicit }, port) => {
    if (!implicit) declare(port, bus ? `${word(bus.name)} [${bus.index}]` : word(name));
  });
  for (const [scope, first] of direct.length > 0
    ? Object.entries({ state: firstState, next: firstNext })
    : []) {
    dump.add(`$scope module ${scope} $end`);
    direct.forEach((name, bit) => declare(first + bit, word(name)));
    dump.add('$upscope $end');
  }
  dump.add('$upscope $end\n$enddefinitions $end');

  const pureOutputs = outputPorts.filter((port) => netlist.ports[port].direction === 'output');
  const shift = (scan: ScanAccess, load?: string, unload?: string): void => {
    const data = shiftData(scan, load, unload);
    const scanOuts = new Set(scan.chains.map((chain) => chain.scanOuts[0].port));
    for (const port of pureOutputs) if (!scanOuts.has(port)) dump.set(port, 'x');
    for (const [port, value] of [...scan.shiftValues, ...scan.clocks]) dump.set(port, value);
    for (let step = 0, length = longestChain(scan); step < length; step++) {
      scan.chains.forEach((chain, index) => {
        dump.set(chain.scanIn, data[index].load[step]);
        dump.set(chain.scanOuts[0].port, data[index].unload[step]);
      });
      dump.endCycle(scan.clocks);
    }
  };
  patterns.forEach(({ frames, captured }, index) => {
    if (access) shift(access, frames[0].state, patterns[index - 1]?.captured);
    frames.forEach(({ inputs, state, outputs }, at) => {
      const levels = new Map(inputPorts.map((port, column) => [port, inputs[column]]));
      outputPorts.forEach(
        (port, column) => (outputs[column] !== 'X' || !levels.has(port)) && levels.set(port, outputs[column]),
      );
      for (const [port, level] of levels) dump.set(port, level);
      direct.forEach((_, bit) => {
        dump.set(firstState + bit, state[bit]);
        dump.set(firstNext + bit, at === frames.length - 1 ? captured[bit] : 'x');
      });
      dump.endCycle(access?.clocks);
    });
  });
  if (access && patterns.length > 0) shift(access, undefined, patterns.at(-1)?.captured);
  return dump.finish();
}
