// `assign y = a & ~b;` on single bits, as ABC writes whole circuits. Each operator becomes one gate.
import { FLOATING } from '../netlist/module';
import type { ModuleBuilder } from '../netlist/module-builder';
import { CLOSE, COLON, COMMA, END, NAME, NUMBER, OPEN, SEMICOLON, type Scanner } from './scanner';
import type { Signals } from './signals';

type Term = number | { kind: string; operands: Term[] };

/** From loosest to tightest. */
const LEVELS = [
  { kind: 'OR', sign: /^\|\|/ },
  { kind: 'AND', sign: /^&&/ },
  { kind: 'OR', sign: /^\|(?!\|)/ },
  { kind: 'XOR', sign: /^(~\^|\^~|\^)/ },
  { kind: 'AND', sign: /^&(?!&)/ },
];
const INVERSE_KINDS: Partial<Record<string, string>> = { AND: 'NAND', OR: 'NOR', XOR: 'XNOR' };

function inverted(term: Term): Term {
  if (typeof term === 'number') return { kind: 'INV', operands: [term] };
  const kind = INVERSE_KINDS[term.kind];
  return kind ? { kind, operands: term.operands } : { kind: 'INV', operands: [term] };
}

export class GateExpressionReader {
  constructor(
    private readonly scanner: Scanner,
    private readonly signals: Signals,
    private readonly builder: ModuleBuilder,
    private readonly target: number,
    private readonly offset: number,
  ) {}

  read(): void {
    const { scanner } = this;
    const term = this.choice();
    if (!scanner.is(SEMICOLON) && !scanner.is(COMMA)) this.giveUp();
    this.emit(term, this.target);
  }

  private choice(): Term {
    const { scanner } = this;
    return this.signals.constants.nested(() => {
      const select = this.chain(0);
      if (scanner.ahead(1) !== '?') return select;
      scanner.next();
      const whenHigh = this.choice();
      if (!scanner.accept(COLON)) this.giveUp();
      return { kind: 'MUX2', operands: [this.choice(), whenHigh, select] };
    });
  }

  private chain(level: number): Term {
    if (level === LEVELS.length) return this.operand();
    const { scanner } = this;
    const { kind, sign } = LEVELS[level];
    const operands = [this.chain(level + 1)];
    let inverts = false;
    for (let found = sign.exec(scanner.ahead(2)); found; found = sign.exec(scanner.ahead(2))) {
      if (found[0].includes('~')) inverts = !inverts;
      scanner.seek(scanner.start + found[0].length);
      operands.push(this.chain(level + 1));
    }
    if (operands.length === 1) return operands[0];
    return inverts ? inverted({ kind, operands }) : { kind, operands };
  }

  private operand(): Term {
    const { scanner } = this;
    if (/^[~!]/.test(scanner.ahead(1))) {
      scanner.next();
      return inverted(this.signals.constants.nested(() => this.operand()));
    }
    if (scanner.accept(OPEN)) {
      const inner = this.choice();
      return scanner.accept(CLOSE) ? inner : this.giveUp();
    }
    const bits = scanner.is(NAME) || scanner.is(NUMBER) ? this.signals.readOperand() : [];
    // A floating operand means a tri-state driver or a don't-care.
    return bits.length === 1 && bits[0] !== FLOATING ? bits[0] : this.giveUp();
  }

  private emit(term: Term, output?: number): number {
    const { builder, target, offset } = this;
    if (typeof term === 'number') {
      if (output !== undefined) builder.assign(output, term, offset);
      return term;
    }
    const inputs = term.operands.map((operand) => this.emit(operand));
    if (term.kind === 'INV' && output === undefined) return builder.inverse(inputs[0], offset);
    if (term.kind !== 'MUX2') return builder.addLogic(term.kind, inputs, target, offset, output);
    if (output !== undefined) builder.addGate(term.kind, inputs, output, offset);
    return output ?? builder.addInnerGate(term.kind, inputs, target, offset);
  }

  private giveUp(): never {
    throw this.scanner.is(END)
      ? this.scanner.unexpected('";"')
      : this.scanner.notStructural('this expression');
  }
}
