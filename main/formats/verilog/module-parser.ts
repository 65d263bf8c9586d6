// Reads one module. Parameters are evaluated on the way, so a module is read again for each set of values.
import type { Diagnostics } from '../../design/diagnostics';
import type { Direction } from '../../design/library';
import { ConstantReader } from './constants';
import { findSwitchLevelFlop, isWholeModule, readClockedAssignment } from './flop-modules';
import {
  FLOATING,
  type Module,
  NotStructural,
  portBits,
  ZERO,
  type Overrides,
  type Range,
} from '../netlist/module';
import { ModuleBuilder } from '../netlist/module-builder';
import { GateExpressionReader } from './gate-expressions';
import { readInstances } from './instances';
import { ParameterReader } from './parameters';
import { GATE_PRIMITIVES, PrimitiveReader, skipStrengthAndDelay, SWITCH_PRIMITIVES } from './primitives';
import {
  CLOSE,
  COLON,
  COMMA,
  DOT,
  END,
  EQUALS,
  HASH,
  NAME,
  OPEN,
  OPEN_BRACKET,
  SEMICOLON,
  type Scanner,
} from './scanner';
import { bitsOf, Signals, type Signal } from './signals';

type Statement =
  | 'direction'
  | 'net'
  | 'assign'
  | 'primitive'
  | 'parameter'
  | 'specify'
  | 'always'
  | 'behaviour'
  | 'end'
  | 'module';

const NET_TYPES =
  'wire tri tri0 tri1 triand trior trireg wand wor uwire reg logic var bit supply0 supply1'.split(' ');
const SHAPE_WORDS = new Set([...NET_TYPES, 'signed', 'unsigned', 'vectored', 'scalared']);
const BEHAVIOURAL_WORDS =
  `always_comb always_latch initial final function task generate genvar for if case begin defparam integer int
  byte shortint longint real realtime time event string typedef enum struct union import assert assume cover property sequence
  default bind alias timeunit timeprecision`.split(/\s+/);

const STATEMENTS = new Map<string, Statement>(
  Object.entries({
    direction: ['input', 'output', 'inout'],
    net: NET_TYPES,
    assign: ['assign'],
    primitive: [...GATE_PRIMITIVES, ...SWITCH_PRIMITIVES],
    parameter: ['parameter', 'localparam', 'specparam'],
    specify: ['specify'],
    always: ['always', 'always_ff'],
    behaviour: BEHAVIOURAL_WORDS,
    end: ['endmodule'],
    module: ['module'],
  } satisfies Record<Statement, string[]>).flatMap(([statement, words]) =>
    words.map((word) => [word, statement as Statement] as const),
  ),
);

export interface ParseOptions {
  diagnostics: Diagnostics;
  /** Syntax that we do not know is left to synthesis, since it may be SystemVerilog. */
  isLenient: boolean;
  /** Operators on single bits become built-in gates. With a user's library, synthesis maps them instead. */
  mapsOperators: boolean;
}

interface ListedPort {
  name: string;
  offset: number;
  /** Of the expression in `.name(expression)`. */
  expressionOffset?: number;
}

export class ModuleParser {
  private readonly constants: ConstantReader;
  private readonly signals: Signals;
  private readonly parameters: ParameterReader;
  private readonly primitives: PrimitiveReader;
  private readonly listedPorts: ListedPort[] = [];
  private readonly directions = new Map<number, { direction: Direction; offset: number }>();
  private readonly builder: ModuleBuilder;
  private firstAlways?: NotStructural;

  constructor(
    private readonly scanner: Scanner,
    private readonly module: Module,
    overrides: Overrides | undefined,
    private readonly options: ParseOptions,
  ) {
    this.constants = new ConstantReader(scanner);
    this.signals = new Signals(scanner, this.constants, module.netNames);
    this.parameters = new ParameterReader(scanner, this.constants, this.signals, overrides);
    this.builder = new ModuleBuilder(module);
    this.primitives = new PrimitiveReader(scanner, this.signals, this.builder);
  }

  parse(): void {
    const { scanner } = this;
    this.header();
    while (this.statement());
    const end = scanner.start;
    this.resolvePorts();
    this.builder.finish();
    this.module.isStub = this.module.isEmpty && !this.firstAlways && this.primitives.switches.length === 0;
    this.settleFlop();
    scanner.seek(end);
  }

  private header(): void {
    const { scanner } = this;
    if (scanner.word === 'import') throw scanner.notStructural('import');
    if (scanner.accept(HASH)) {
      scanner.expect(OPEN);
      if (!scanner.is(CLOSE)) this.parameters.declarations();
      scanner.expect(CLOSE);
    }
    if (scanner.accept(OPEN)) {
      let shape: { direction: Direction; range?: Range } | undefined;
      while (!scanner.is(CLOSE)) {
        if (STATEMENTS.get(scanner.word) === 'direction') shape = this.portShape();
        const offset = scanner.start;
        const isExplicit = scanner.accept(DOT);
        const name = scanner.name('the name of a port');
        this.listedPorts.push({ name, offset, expressionOffset: isExplicit ? scanner.start : undefined });
        if (isExplicit) scanner.skipParentheses();
        if (shape)
          this.setDirection(this.signals.declare(name, shape.range, offset), shape.direction, offset);
        if (
          shape &&
          (scanner.is(NAME) || scanner.is(OPEN_BRACKET) || scanner.is(EQUALS) || scanner.is(COLON))
        ) {
          if (STATEMENTS.get(scanner.word) !== 'direction')
            throw scanner.notStructural(`the declaration of ${name}`);
        }
        if (!scanner.accept(COMMA)) break;
      }
      scanner.expect(CLOSE);
    }
    scanner.expect(SEMICOLON);
  }

  private portShape(): { direction: Direction; range?: Range } {
    const direction = this.scanner.name('a direction') as Direction;
    return { direction, range: this.netShape() };
  }

  private netShape(): Range | undefined {
    const { scanner } = this;
    while (scanner.kind === NAME && SHAPE_WORDS.has(scanner.word)) {
      if (scanner.word === 'signed') this.signals.hasSigned = true;
      scanner.next();
    }
    const range = this.signals.range();
    if (scanner.is(OPEN_BRACKET)) throw scanner.notStructural('an array');
    return range;
  }

  private setDirection(signal: Signal, direction: Direction, offset: number): void {
    for (const bit of bitsOf(signal)) this.directions.set(bit, { direction, offset });
  }

  /** False at `endmodule`. */
  private statement(): boolean {
    const { scanner } = this;
    const { word, start } = scanner;
    if (scanner.accept(SEMICOLON)) return true;
    if (!scanner.is(NAME))
      throw scanner.unexpected(scanner.is(END) ? 'endmodule' : 'a declaration, an instance or endmodule');
    const statement = STATEMENTS.get(word);
    if (statement === undefined) readInstances(scanner, this.signals, this.parameters, this.builder);
    else if (statement === 'net') this.nets(word);
    else if (statement === 'end') return false;
    else if (statement === 'direction') this.ports();
    else if (statement === 'parameter') this.parameters.declarations();
    else if (statement === 'specify') scanner.skipPast('endspecify');
    else if (statement === 'behaviour') throw scanner.notStructural(word);
    else if (statement === 'module') throw scanner.unexpected(`the endmodule of ${this.module.name}`);
    else if (statement === 'always') this.always();
    else {
      scanner.next();
      if (statement === 'primitive') this.primitives.read(word, start);
      else this.assignments();
    }
    return true;
  }

  private ports(): void {
    const { scanner } = this;
    const { direction, range } = this.portShape();
    do {
      const { start } = scanner;
      this.setDirection(
        this.signals.declare(scanner.name('the name of a port'), range, start),
        direction,
        start,
      );
    } while (scanner.accept(COMMA));
    if (scanner.is(OPEN_BRACKET) || scanner.is(EQUALS)) throw scanner.notStructural('this declaration');
    scanner.expect(SEMICOLON);
  }

  private nets(type: string): void {
    const { scanner } = this;
    scanner.next();
    if (scanner.kind === OPEN) skipStrengthAndDelay(scanner);
    const range = this.netShape();
    if (scanner.kind === HASH) skipStrengthAndDelay(scanner);
    do {
      const { start } = scanner;
      const signal = this.signals.declare(scanner.name('the name of a net'), range, start);
      if (type === 'supply0' || type === 'supply1') {
        for (const bit of bitsOf(signal)) this.module.supplies.set(bit, type === 'supply1' ? 1 : 0);
      }
      if (scanner.is(OPEN_BRACKET)) throw scanner.notStructural('an array');
      if (scanner.is(EQUALS) && /^(reg|logic|var|bit)$/.test(type))
        throw scanner.notStructural('an initial value');
      if (scanner.accept(EQUALS)) this.assign(bitsOf(signal), start);
    } while (scanner.accept(COMMA));
    scanner.expect(SEMICOLON);
  }

  private assignments(): void {
    const { scanner } = this;
    skipStrengthAndDelay(scanner);
    do {
      const { start } = scanner;
      const targets = this.signals.readOperand();
      if (targets.some((bit) => bit < 0))
        throw scanner.error('verilog/syntax', 'a constant cannot be assigned to', start);
      scanner.expect(EQUALS);
      this.assign(targets, start);
    } while (scanner.accept(COMMA));
    scanner.expect(SEMICOLON);
  }

  /** Aligned at the right, and filled up with zeros. */
  private assign(targets: number[], offset: number): void {
    const { scanner, signals } = this;
    const { start } = scanner;
    let sources: number[];
    try {
      sources = signals.read();
    } catch (error) {
      if (!(error instanceof NotStructural) || targets.length > 1 || !this.options.mapsOperators) throw error;
      scanner.seek(start);
      return new GateExpressionReader(scanner, signals, this.builder, targets[0], offset).read();
    }
    const excess = sources.length - targets.length;
    if (excess !== 0 && sources.some((bit) => bit >= 0)) {
      if (excess < 0 && this.signals.hasSigned) throw this.scanner.notStructural('a signed extension');
      const message = `${sources.length} bits are assigned to ${targets.length}`;
      this.options.diagnostics.warning('verilog/width', message, this.module.source.placeAt(offset));
    }
    targets.forEach((target, at) => {
      const source = sources[at + excess] ?? (sources[0] === FLOATING ? FLOATING : ZERO);
      this.builder.assign(target, source, offset);
    });
  }

  private always(): void {
    const reason = this.scanner.notStructural('always');
    if (this.firstAlways) throw this.firstAlways;
    this.firstAlways = reason;
    this.scanner.next();
    this.module.flop = readClockedAssignment(this.scanner, this.signals);
    if (!this.module.flop) throw reason;
  }

  private settleFlop(): void {
    const { module, firstAlways } = this;
    const { switches } = this.primitives;
    if (firstAlways && module.flop) {
      const isAlone = module.instanceNames.length + module.assignments.length + switches.length === 0;
      if (!isAlone || !isWholeModule(module.flop, module)) throw firstAlways;
    } else if (switches.length > 0) {
      const flop = module.assignments.length === 0 ? findSwitchLevelFlop(module, switches) : undefined;
      if (flop && isWholeModule(flop, module)) module.flop = flop;
      else {
        const [{ kind, offset }] = switches;
        module.refusal = this.scanner.error(
          'verilog/switch-level',
          `${kind} is a switch-level primitive; only gates and cells can be analysed`,
          offset,
        );
      }
    }
  }

  private resolvePorts(): void {
    const { scanner, module } = this;
    const names = new Set<string>();
    for (const { name, offset, expressionOffset } of this.listedPorts) {
      const signal = this.signals.find(name);
      let bits = signal === undefined ? [] : bitsOf(signal);
      let range: Range | undefined = typeof signal === 'object' ? signal : undefined;
      if (expressionOffset !== undefined) {
        scanner.seek(expressionOffset);
        bits = this.signals.read();
        range = bits.length > 1 ? { left: bits.length - 1, right: 0 } : undefined;
      }
      const declared = this.directions.get(bits[0]);
      if (!declared || bits.some((bit) => bit < 0))
        throw scanner.error(
          'verilog/undeclared-port',
          `port ${name} is not declared as input, output or inout`,
          offset,
        );
      if (names.has(name))
        throw scanner.error('verilog/repeated-port', `port ${name} is listed twice`, offset);
      names.add(name);
      const port = { name, range, bits, ...declared };
      module.ports.push(port);
      if (expressionOffset !== undefined)
        for (const bit of portBits(port)) module.netNames[bit.net] = bit.name;
    }
    for (const { bits } of module.ports) for (const bit of bits) this.directions.delete(bit);
    for (const [bit, { direction, offset }] of this.directions) {
      throw scanner.error(
        'verilog/unlisted-port',
        `${direction} ${module.netNames[bit]} is not in the port list of ${module.name}`,
        offset,
      );
    }
  }
}
