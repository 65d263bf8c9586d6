// Gate primitives, turned into instances of built-in cells as they are read.
import { MAX_GATE_INPUTS } from '../../../resources/library';
import { freeName, gateFamily } from '../netlist/reader';
import { BY_POSITION, indexAt, widthOf, type Module } from './module';
import { CLOSE, COMMA, HASH, NAME, OPEN, SEMICOLON, type Scanner } from './scanner';
import { bitsOf, type Signals } from './signals';

export const GATE_PRIMITIVES = [
  'and',
  'nand',
  'or',
  'nor',
  'xor',
  'xnor',
  'buf',
  'not',
  'bufif0',
  'bufif1',
  'notif0',
  'notif1',
];
export const SWITCH_PRIMITIVES = [
  'nmos',
  'pmos',
  'cmos',
  'rnmos',
  'rpmos',
  'rcmos',
  'tran',
  'rtran',
  'tranif0',
  'tranif1',
  'rtranif0',
  'rtranif1',
  'pullup',
  'pulldown',
];

const STRENGTH = /^(supply|strong|pull|weak|highz)[01]$|^(small|medium|large)$/;

/** Steps over `(strong0, weak1)` and `#(1, 2)`, which say nothing about a netlist's cells. */
export function skipStrengthAndDelay(scanner: Scanner): void {
  const { start } = scanner;
  if (scanner.accept(OPEN)) {
    const isStrength =
      STRENGTH.test(scanner.word) &&
      /^\w+\s*(,\s*(supply|strong|pull|weak|highz)[01]|\))/.test(scanner.ahead(40));
    scanner.seek(start);
    if (isStrength) scanner.skipParentheses();
  }
  if (!scanner.accept(HASH)) return;
  if (scanner.is(OPEN)) return scanner.skipParentheses();
  const hasUnit = /^[\d.]+[munpf]?s\b/.test(scanner.ahead(20));
  scanner.next();
  if (hasUnit) scanner.next();
}

export interface Switch {
  kind: string;
  terminals: number[];
  offset: number;
}

export class PrimitiveReader {
  readonly switches: Switch[] = [];
  private readonly typeByFamily = new Map<string, number>();
  /** Instances whose names we made up, and which must give way to the user's. */
  private readonly unnamed: number[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly signals: Signals,
    private readonly module: Module,
    private readonly claimName: (name: string, offset: number) => void,
  ) {}

  /** The statement after its keyword. */
  read(kind: string, offset: number): void {
    const { scanner } = this;
    skipStrengthAndDelay(scanner);
    for (let start = offset; ; start = scanner.start) {
      this.instance(kind, start);
      if (!scanner.accept(COMMA)) break;
    }
    scanner.expect(SEMICOLON);
  }

  /** Called once all the user's names are known. */
  nameTheUnnamed(taken: Set<string>): void {
    const { instanceNames } = this.module;
    const repeats = new Map<string, number>();
    for (const instance of this.unnamed) {
      const stem = instanceNames[instance];
      const count = (repeats.get(stem) ?? 0) + 1;
      repeats.set(stem, count);
      const name = freeName(
        count > 1 ? stem + count : stem,
        (other) => taken.has(other) || this.signals.find(other) !== undefined,
      );
      taken.add((instanceNames[instance] = name));
    }
  }

  /** Without a name, the gate is called after its output. */
  addGate(family: string, inputs: number[], output: number, offset: number, name?: string): void {
    const { module } = this;
    let type = this.typeByFamily.get(family);
    if (type === undefined)
      this.typeByFamily.set(
        family,
        (type = module.types.push({ name: family, isPrimitive: true, offset }) - 1),
      );
    if (name === undefined) this.unnamed.push(module.instanceNames.length);
    module.addInstance(name ?? `${module.netNames[output] ?? 'open'}_g`, type, offset);
    for (const bit of [...inputs, output]) {
      module.addConnection(BY_POSITION);
      module.bits.push(bit);
    }
  }

  /** A new net for the output of a gate that the user's text only implies. */
  addInnerGate(family: string, inputs: number[], offset: number): number {
    const name = freeName(
      `net$${this.module.netNames.length}`,
      (other) => this.signals.find(other) !== undefined,
    );
    const [net] = bitsOf(this.signals.declare(name, undefined, offset));
    this.addGate(family, inputs, net, offset);
    return net;
  }

  private instance(kind: string, offset: number): void {
    const { scanner, signals } = this;
    const { bits } = this.module;
    const name = scanner.is(NAME) ? scanner.name('a name') : undefined;
    if (name !== undefined) this.claimName(name, offset);
    const range = signals.range();
    const count = range ? widthOf(range) : 1;
    const first = bits.length;
    const ends: number[] = [];
    scanner.expect(OPEN);
    do {
      signals.readInto(bits);
      ends.push(bits.length);
    } while (scanner.accept(COMMA));
    scanner.expect(CLOSE);

    const copies: number[][] = [];
    for (let copy = 0; copy < count; copy++) {
      copies.push(
        ends.map((end, at) => {
          const width = end - (at > 0 ? ends[at - 1] : first);
          if (width === count) return bits.items[end - count + copy];
          if (width === 1 || (width > 1 && bits.items[end - 2] < 0)) return bits.items[end - 1];
          throw scanner.error(
            'verilog/width',
            `terminal ${at + 1} of this ${kind} has ${width} bits, not ${count}`,
            offset,
          );
        }),
      );
    }
    bits.length = first;
    copies.forEach((terminals, copy) =>
      this.gate(kind, terminals, offset, range ? `${name}[${indexAt(range, copy)}]` : name),
    );
  }

  private gate(kind: string, terminals: number[], offset: number, name: string | undefined): void {
    if (SWITCH_PRIMITIVES.includes(kind)) {
      this.switches.push({ kind, terminals, offset });
      return;
    }
    const isTristate = kind.includes('if');
    if (
      isTristate ? terminals.length !== 3 : terminals.length < 2 || terminals.length > MAX_GATE_INPUTS + 1
    ) {
      const wanted = isTristate ? 'exactly 3' : `from 2 to ${MAX_GATE_INPUTS + 1}`;
      throw this.scanner.error(
        'verilog/terminal-count',
        `${kind} takes ${wanted} terminals, not ${terminals.length}`,
        offset,
      );
    }
    if (isTristate) {
      const [output, data, enable] = terminals;
      const invertedIf = (inverts: boolean, bit: number): number =>
        inverts ? this.addInnerGate('INV', [bit], offset) : bit;
      this.addGate(
        'TBUF',
        [invertedIf(kind.startsWith('not'), data), invertedIf(kind.endsWith('0'), enable)],
        output,
        offset,
        name,
      );
    } else if (kind === 'buf' || kind === 'not') {
      const input = terminals.splice(-1);
      terminals.forEach((output, at) =>
        this.addGate(kind === 'buf' ? 'BUF' : 'INV', input, output, offset, at === 0 ? name : undefined),
      );
    } else
      this.addGate(
        gateFamily(kind.toUpperCase(), terminals.length - 1),
        terminals.slice(1),
        terminals[0],
        offset,
        name,
      );
  }
}
