// The Berkeley Logic Interchange Format, with the extensions that Yosys and VTR write.
import type { InputError } from '../../design/diagnostics';
import type { Direction } from '../../design/library';
import { didYouMean } from '../../design/spelling';
import type { BuiltNetlist } from '../netlist/builder';
import { flatten } from '../netlist/flatten';
import { FLOATING, IMPLICIT_CLOCK, Module } from '../netlist/module';
import { ModuleBuilder } from '../netlist/module-builder';
import { ModuleSet } from '../netlist/module-set';
import type { ReadContext } from '../netlist/reader';
import { stemOf, type SourceText } from '../text';
import { addGenericCell } from '../yosys/generic-cells';
import { addCover } from './covers';
import { linesOf, type Line } from './lines';

const LATCH_FAMILIES = new Map(Object.entries({ re: 'DFF', fe: 'DFFN', ah: 'LATCH', al: 'LATCHN' }));
const COMMANDS = '.model .inputs .outputs .clock .names .latch .subckt .gate .conn .blackbox .end'.split(' ');
/** These say nothing about the logic. */
const ANNOTATIONS =
  /^\.(attr|param|cname|area|delay|wire|wire_load_slope|cycle|clock_event|latch_order|code|search|(default_)?(max_)?(input_arrival|output_required|input_drive|output_load|input_load))$/;

class ModelReader {
  private readonly builder: ModuleBuilder;
  private readonly nets = new Map<string, number>();
  private readonly inputs = new Set<string>();

  constructor(
    private readonly module: Module,
    private readonly source: SourceText,
    private readonly lines: Line[],
    /** The index of the next line. */
    public at: number,
  ) {
    this.builder = new ModuleBuilder(module);
  }

  /** Whether the model closed with `.end`. */
  read(): boolean {
    const { lines } = this;
    while (this.at < lines.length && !/^\.(model|end)$/.test(lines[this.at].words[0]))
      this.command(lines[this.at++]);
    this.builder.finish();
    const isClosed = lines[this.at]?.words[0] === '.end';
    if (isClosed) this.at++;
    return isClosed;
  }

  private command(line: Line): void {
    const [command, ...words] = line.words;
    if (command === '.names') this.names(words, line);
    else if (command === '.latch') this.latch(words, line);
    else if (command === '.inputs' || command === '.clock') this.ports('input', words, line);
    else if (command === '.outputs') this.ports('output', words, line);
    else if (command === '.subckt' || command === '.gate') this.instance(words, line);
    else if (command === '.blackbox') this.module.isStub = true;
    else if (command === '.exdc') this.skipTo('.end');
    else if (command === '.start_kiss') this.skipTo('.end_kiss');
    else if (command === '.conn' || command === '.barbuf') {
      if (words.length !== 2) throw this.error(line, `${command} takes two nets`);
      const source = this.net(words[0]);
      this.builder.assign(this.net(words[1]), source, line.offset);
    } else if (!ANNOTATIONS.test(command) && command !== '.end_kiss') {
      throw this.error(
        line,
        `${command.slice(0, 60)} is not a command that can be read${didYouMean(command, COMMANDS)}`,
      );
    }
  }

  private skipTo(command: string): void {
    while (this.at < this.lines.length && this.lines[this.at].words[0] !== command) this.at++;
  }

  private ports(direction: Direction, names: string[], { offset }: Line): void {
    for (const name of names) {
      if (direction === 'input' && this.inputs.has(name)) continue;
      if (direction === 'input') this.inputs.add(name);
      this.module.ports.push({ name, direction, bits: [this.net(name)], offset });
    }
  }

  private names(signals: string[], line: Line): void {
    const inputs = signals.map((name) => this.net(name));
    const output = inputs.pop();
    if (output === undefined) throw this.error(line, '.names needs an output');
    const cubes: string[] = [];
    let value: string | undefined;
    while (this.at < this.lines.length && !this.lines[this.at].words[0].startsWith('.')) {
      const row = this.lines[this.at++];
      const text = row.words.join('');
      if (text.length !== inputs.length + 1 || !/^[01-]*[01]$/.test(text)) {
        const hint = this.at === this.lines.length ? '; the file may be cut off' : '';
        throw this.error(
          row,
          `this row needs ${inputs.length} of 0, 1 and - for the inputs, then 0 or 1${hint}`,
        );
      }
      if ((value ??= text.slice(-1)) !== text.slice(-1))
        throw this.error(row, 'a cover lists rows for 1 or rows for 0, not both');
      cubes.push(text.slice(0, -1));
    }
    const instanceCount = this.module.instanceNames.length;
    addCover(this.builder, { inputs, output, cubes, isOffSet: value === '0', offset: line.offset });
    if (this.module.instanceNames.length > instanceCount) this.nameLastInstance();
  }

  private latch(words: string[], line: Line): void {
    if (words.length < 2 || words.length > 5)
      throw this.error(
        line,
        '.latch takes an input, an output, and at most a type, a clock and a first value',
      );
    const [type, clock] = words.length > 3 ? words.slice(2) : ['re', 'NIL'];
    const family = LATCH_FAMILIES.get(type);
    if (!family) throw this.error(line, `a latch of type ${type} cannot be read, only re, fe, ah and al`);
    const [data, output] = [this.net(words[0]), this.net(words[1])];
    this.builder.addGate(
      family,
      [data, clock === 'NIL' ? IMPLICIT_CLOCK : this.net(clock)],
      output,
      line.offset,
    );
    this.nameLastInstance();
  }

  private instance([type, ...pairs]: string[], line: Line): void {
    const { builder, module } = this;
    if (type === undefined) throw this.error(line, 'the name of a model or cell is missing');
    const connections = new Map(
      pairs.map((pair) => {
        const equals = pair.indexOf('=');
        if (equals <= 0) throw this.error(line, `expected pin=net, found ${pair}`);
        return [
          pair.slice(0, equals),
          equals + 1 < pair.length ? this.net(pair.slice(equals + 1)) : FLOATING,
        ];
      }),
    );
    if (!addGenericCell(builder, type, (pin) => connections.get(pin) ?? FLOATING, line.offset)) {
      builder.addInstance(builder.typeOf(type, line.offset), line.offset, undefined);
      for (const [pin, net] of connections) {
        module.addConnection(builder.pinOf(pin));
        module.bits.push(net);
      }
    }
    this.nameLastInstance();
  }

  /** From a `.cname` among the annotations that follow. */
  private nameLastInstance(): void {
    for (; ANNOTATIONS.test(this.lines[this.at]?.words[0] ?? ''); this.at++) {
      const { words, offset } = this.lines[this.at];
      if (words[0] === '.cname' && words.length > 1) this.builder.nameLastInstance(words[1], offset);
    }
  }

  private net(name: string): number {
    let net = this.nets.get(name);
    if (net === undefined) this.nets.set(name, (net = this.module.netNames.push(name) - 1));
    return net;
  }

  private error({ offset }: Line, message: string): InputError {
    return this.source.errorAt(offset, 'blif/syntax', message);
  }
}

/** The first model is the top, unless another is asked for. */
export function readBlif(sources: SourceText[], context: ReadContext): BuiltNetlist {
  const modules = new ModuleSet(context.diagnostics);
  for (const source of sources) {
    const lines = linesOf(source);
    for (let at = 0; at < lines.length;) {
      const { words, offset } = lines[at];
      const isNamed = words[0] === '.model';
      if (!isNamed && at > 0)
        throw source.errorAt(
          offset,
          'blif/syntax',
          `expected .model after .end, found ${words[0].slice(0, 60)}`,
        );
      const module = new Module((isNamed && words[1]) || stemOf(source.name), source, offset);
      const reader = new ModelReader(module, source, lines, isNamed ? at + 1 : at);
      const isClosed = reader.read();
      at = reader.at;
      if (!isClosed && at === lines.length) {
        const place = source.placeAt(source.text.trimEnd().length);
        context.diagnostics.warning(
          'blif/no-end',
          `model ${module.name} has no .end; the file may be cut off`,
          place,
        );
      }
      module.text = source.text.slice(offset, lines[at]?.offset);
      modules.add(module);
    }
  }
  const [first] = modules.byName.keys();
  return flatten(modules.top({ ...context, top: context.top ?? first }, sources[0].name), modules, context);
}
