// Gate primitives, turned into instances of built-in cells as they are read.
import { MAX_GATE_INPUTS } from '../../../resources/library';
import { gateFamily } from '../netlist/reader';
import { indexAt, widthOf } from '../netlist/module';
import type { ModuleBuilder } from '../netlist/module-builder';
import { CLOSE, COMMA, HASH, NAME, OPEN, SEMICOLON, type Scanner } from './scanner';
import type { Signals } from './signals';

export const GATE_PRIMITIVES = 'and nand or nor xor xnor buf not bufif0 bufif1 notif0 notif1'.split(' ');
export const SWITCH_PRIMITIVES =
  'nmos pmos cmos rnmos rpmos rcmos tran rtran tranif0 tranif1 rtranif0 rtranif1 pullup pulldown'.split(' ');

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

  constructor(
    private readonly scanner: Scanner,
    private readonly signals: Signals,
    private readonly builder: ModuleBuilder,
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

  private instance(kind: string, offset: number): void {
    const { scanner, signals } = this;
    const { bits } = this.builder.module;
    const name = scanner.is(NAME) ? scanner.name('a name') : undefined;
    if (name !== undefined) this.builder.claimName(name, offset);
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
        inverts ? this.builder.addInnerGate('INV', [bit], output, offset) : bit;
      this.builder.addGate(
        'TBUF',
        [invertedIf(kind.startsWith('not'), data), invertedIf(kind.endsWith('0'), enable)],
        output,
        offset,
        name,
      );
    } else if (kind === 'buf' || kind === 'not') {
      const input = terminals.splice(-1);
      terminals.forEach((output, at) =>
        this.builder.addGate(
          kind === 'buf' ? 'BUF' : 'INV',
          input,
          output,
          offset,
          at === 0 ? name : undefined,
        ),
      );
    } else
      this.builder.addGate(
        gateFamily(kind.toUpperCase(), terminals.length - 1),
        terminals.slice(1),
        terminals[0],
        offset,
        name,
      );
  }
}
