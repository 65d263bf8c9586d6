// Yosys's own single-bit cells, such as `$_AND_` and `$_SDFFE_PN0P_`, made of built-in cells.
import { IMPLICIT_CLOCK, ONE, ZERO } from '../netlist/module';
import type { ModuleBuilder } from '../netlist/module-builder';

/** The family, then the pins in its order; `!` inverts a pin. */
const GATES = new Map(
  Object.entries({
    BUF: 'BUF A',
    NOT: 'INV A',
    AND: 'AND2 A B',
    NAND: 'NAND2 A B',
    OR: 'OR2 A B',
    NOR: 'NOR2 A B',
    XOR: 'XOR2 A B',
    XNOR: 'XNOR2 A B',
    ANDNOT: 'AND2 A !B',
    ORNOT: 'OR2 A !B',
    MUX: 'MUX2 A B S',
    NMUX: 'MUX2 !A !B S',
    AOI3: 'AOI21 A B C',
    OAI3: 'OAI21 A B C',
    AOI4: 'AOI22 A B C D',
    OAI4: 'OAI22 A B C D',
    TBUF: 'TBUF A E',
  }),
);

/**
 * What each letter of a register's name stands for, by the kind and the number of letters: the polarity of the
 * Clock, Enable, Reset or Set, or the Value that the reset gives.
 */
const REGISTER_LETTERS = new Map(
  Object.entries({
    FF0: '',
    DFF1: 'C',
    DFF3: 'CRV',
    DFFE2: 'CE',
    DFFE4: 'CRVE',
    SDFF3: 'CRV',
    SDFFE4: 'CRVE',
    SDFFCE4: 'CRVE',
    DFFSR3: 'CSR',
    DFFSRE4: 'CSRE',
    DLATCH1: 'C',
    DLATCH3: 'CRV',
    DLATCHSR3: 'CSR',
  }),
);

type BitOf = (pin: string) => number;

function addRegister(
  builder: ModuleBuilder,
  kind: string,
  letters: Map<string, string>,
  bitOf: BitOf,
  offset: number,
): void {
  const output = bitOf('Q');
  const isLatch = kind.startsWith('DLATCH');
  const choose = (pin: string, whenActive: number, otherwise: number): number => {
    if (!letters.has(pin)) return otherwise;
    const choices = letters.get(pin) === 'P' ? [otherwise, whenActive] : [whenActive, otherwise];
    return builder.addInnerGate('MUX2', [...choices, bitOf(pin)], output, offset);
  };
  const enabled = (data: number): number => (letters.has('E') ? choose('E', data, output) : data);
  const reset = (data: number): number => choose('R', letters.get('V') === '1' ? ONE : ZERO, data);
  const isSynchronous = kind.startsWith('S');
  const data = !isSynchronous
    ? enabled(bitOf('D'))
    : kind === 'SDFFCE'
      ? enabled(reset(bitOf('D')))
      : reset(enabled(bitOf('D')));

  const activeLow = (pin: string): number[] => {
    if (isSynchronous || !letters.has(pin)) return [];
    return [letters.get(pin) === 'N' ? bitOf(pin) : builder.inverse(bitOf(pin), offset)];
  };
  const [clear, preset] = letters.get('V') === '1' ? [[], activeLow('R')] : [activeLow('R'), activeLow('S')];
  const clock = letters.has('C') ? bitOf(isLatch ? 'E' : 'C') : IMPLICIT_CLOCK;
  const isNegative = letters.get('C') === 'N';
  if (clear.length + preset.length === 0) {
    return builder.addGate(
      (isLatch ? 'LATCH' : 'DFF') + (isNegative ? 'N' : ''),
      [data, clock],
      output,
      offset,
    );
  }
  const common = [data, isNegative ? builder.inverse(clock, offset) : clock];
  if (isLatch) builder.addGate('LATCHRS', [...common, clear[0] ?? ONE, preset[0] ?? ONE], output, offset);
  else
    builder.addGate(
      `DFF${'R'.repeat(clear.length)}${'S'.repeat(preset.length)}`,
      [...common, ...clear, ...preset],
      output,
      offset,
    );
}

/** False if `type` is no such cell. The instance added last is the one that drives the output. */
export function addGenericCell(builder: ModuleBuilder, type: string, bitOf: BitOf, offset: number): boolean {
  const [, kind = '', code = ''] = /^\$_([A-Z]+\d?)_(?:([NP01]+)_)?$/.exec(type) ?? [];
  const [family, ...pins] = GATES.get(kind)?.split(' ') ?? [];
  const meanings = REGISTER_LETTERS.get(kind + code.length);
  if (family) {
    const inputs = pins.map((pin) =>
      pin.startsWith('!') ? builder.inverse(bitOf(pin.slice(1)), offset) : bitOf(pin),
    );
    builder.addGate(family, inputs, bitOf('Y'), offset);
  } else if (meanings !== undefined) {
    addRegister(
      builder,
      kind,
      new Map([...meanings].map((meaning, at) => [meaning, code[at]])),
      bitOf,
      offset,
    );
  }
  return family !== undefined || meanings !== undefined;
}
