// The ISCAS `.bench` format. Each line `y = GATE(a, b)` becomes one instance, named `y_g`, or `y_reg` for a flop.
import { MAX_GATE_INPUTS } from '../../../resources/library';
import type { InputError } from '../../design/diagnostics';
import { NONE, TOP_SCOPE } from '../../design/netlist';
import { didYouMean } from '../../design/spelling';
import { NetlistBuilder, type BuiltNetlist } from '../netlist/builder';
import { addImplicitClock, separateRepeatedPorts } from '../netlist/ports';
import { freeName, gateFamily, type ReadContext } from '../netlist/reader';
import { stemOf, type SourceText } from '../text';

const KINDS = new Map([
  ...['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XNOR', 'BUF', 'INV', 'DFF'].map((kind) => [kind, kind] as const),
  ['NOT', 'INV'],
  ['BUFF', 'BUF'],
  ['NXOR', 'XNOR'],
  ['MUX', 'MUX2'],
]);
const FIXED_INPUT_COUNTS: Record<string, number> = { BUF: 1, INV: 1, DFF: 1, MUX2: 3 };
const CONSTANTS = new Map<string, 0 | 1>([
  ['GND', 0],
  ['VDD', 1],
]);

const [NEWLINE, SPACE, HASH, OPEN, CLOSE, COMMA, SEMICOLON, EQUALS] = [...'\n #(),;='].map((sign) =>
  sign.charCodeAt(0),
);
const NO_BREAK_SPACE = 0xa0;

class BenchReader {
  private readonly text: string;
  private readonly builder: NetlistBuilder;
  private readonly nets = new Map<string, number>();
  private readonly clockPins: number[] = [];
  private at = 0;

  constructor(
    private readonly source: SourceText,
    private readonly context: ReadContext,
  ) {
    this.text = source.text;
    this.builder = new NetlistBuilder(stemOf(source.name) || 'top', context.diagnostics);
  }

  read(): BuiltNetlist {
    while (this.peek() >= 0) {
      const start = this.at;
      const name = this.name();
      if (this.accept(EQUALS)) this.gate(name, start);
      else if (/^(in|out)put$/i.test(name)) this.port(name.length === 5 ? 'input' : 'output', start);
      else throw this.unexpected(`"=" after ${name}`);
      this.accept(SEMICOLON);
    }
    const isNet = (name: string): boolean => this.nets.has(name);
    const { instanceNames } = this.builder;
    // Suffixes are rare in net names, so clashes are looked for only if some net has one.
    if (/_(g|reg)\b/.test(this.text))
      instanceNames.forEach((name, at) => (instanceNames[at] = freeName(name, isNet)));
    separateRepeatedPorts(this.builder, isNet, this.context.diagnostics);
    addImplicitClock(this.builder, this.clockPins, isNet);
    return this.builder.finish();
  }

  private port(direction: 'input' | 'output', start: number): void {
    for (const name of this.operands()) {
      this.builder.ports.push({ name, direction, net: this.net(name), place: this.source.placeAt(start) });
    }
  }

  private gate(output: string, start: number): void {
    const { builder, source } = this;
    const outputNet = this.net(output);
    const word = this.name();
    const kind = KINDS.get(word) ?? KINDS.get(word.toUpperCase());
    if (!kind) return this.constant(word, outputNet, start);
    const inputs = this.operands();
    const wanted = FIXED_INPUT_COUNTS[kind];
    if (wanted ? inputs.length !== wanted : inputs.length > MAX_GATE_INPUTS) {
      const limit = wanted ? `exactly ${wanted}` : `at most ${MAX_GATE_INPUTS}`;
      throw source.errorAt(
        start,
        'bench/input-count',
        `${word} has ${inputs.length} inputs, but takes ${limit}`,
      );
    }
    // MUX lists its select first.
    if (kind === 'MUX2') inputs.push(...inputs.splice(0, 1));
    const cell = this.context.catalog.generic(wanted ? kind : gateFamily(kind, inputs.length));
    const firstPin = builder.addInstance(
      output + (kind === 'DFF' ? '_reg' : '_g'),
      cell,
      TOP_SCOPE,
      source,
      start,
    );
    for (let at = 0; at < inputs.length; at++) builder.connect(firstPin + at, this.net(inputs[at]));
    if (kind === 'DFF') this.clockPins.push(firstPin + 1);
    builder.connect(firstPin + cell.pins.length - 1, outputNet);
  }

  private constant(word: string, net: number, start: number): void {
    const value = CONSTANTS.get(word.toUpperCase());
    if (value !== undefined) return this.builder.tie(net, value, this.source.placeAt(start));
    const offset = this.at - word.length;
    if (this.peek() < 0) throw this.unexpected('a gate');
    throw this.source.errorAt(
      offset,
      'netlist/unknown-cell',
      `unknown gate ${word}${didYouMean(word, KINDS.keys())}`,
    );
  }

  private net(name: string): number {
    let net = this.nets.get(name) ?? NONE;
    if (net === NONE) this.nets.set(name, (net = this.builder.addNet(name)));
    return net;
  }

  private operands(): string[] {
    if (!this.accept(OPEN)) throw this.unexpected('"("');
    const names = [this.name()];
    while (this.accept(COMMA)) names.push(this.name());
    if (!this.accept(CLOSE)) throw this.unexpected('"," or ")"');
    return names;
  }

  private name(): string {
    this.peek();
    const { text, at: start } = this;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (
        code > EQUALS
          ? code === NO_BREAK_SPACE
          : code <= SPACE ||
            code === OPEN ||
            code === CLOSE ||
            code === COMMA ||
            code === EQUALS ||
            code === HASH ||
            code === SEMICOLON
      )
        break;
    }
    if (end === start) throw this.unexpected('a name');
    this.at = end;
    return text.slice(start, end);
  }

  private accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  /** The next character that is no space or comment, or -1. */
  private peek(): number {
    const { text } = this;
    for (let inComment = false; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === HASH) inComment = true;
      else if (code === NEWLINE) inComment = false;
      else if (!inComment && code > SPACE && code !== NO_BREAK_SPACE) return code;
    }
    return -1;
  }

  private unexpected(wanted: string): InputError {
    if (this.peek() >= 0)
      return this.source.errorAt(
        this.at,
        'bench/syntax',
        `expected ${wanted}, found "${this.text[this.at]}"`,
      );
    return this.source.errorAt(
      this.text.trimEnd().length,
      'bench/cut-off',
      `the file ends where ${wanted} should follow; it may be cut off`,
    );
  }
}

export function readBench(source: SourceText, context: ReadContext): BuiltNetlist {
  return new BenchReader(source, context).read();
}
