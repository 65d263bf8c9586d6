// Adds instances and gates to a module, and makes up the names that its file does not give.
import { MAX_GATE_INPUTS } from '../../../resources/library';
import { inputError } from '../../design/diagnostics';
import { BY_POSITION, FLOATING, type Module } from './module';
import { gateFamily } from './reader';

export class ModuleBuilder {
  private readonly instanceNames = new Set<string>();
  private readonly cellTypes = new Map<string, number>();
  private readonly gateTypes = new Map<string, number>();
  private readonly pins = new Map<string, number>();
  private readonly inverses = new Map<number, number>();
  /** Made-up names give way to the user's, so they are settled last. */
  private readonly unnamedInstances: [instance: number, output: number, suffix: string][] = [];
  private readonly unnamedNets: number[] = [];

  constructor(readonly module: Module) {}

  typeOf(name: string, offset: number, isPrimitive = false): number {
    const types = isPrimitive ? this.gateTypes : this.cellTypes;
    let type = types.get(name);
    if (type === undefined)
      types.set(name, (type = this.module.types.push({ name, isPrimitive, offset }) - 1));
    return type;
  }

  pinOf(name: string): number {
    let pin = this.pins.get(name);
    if (pin === undefined) this.pins.set(name, (pin = this.module.pinNames.push(name) - 1));
    return pin;
  }

  claimName(name: string, offset: number): void {
    const { size } = this.instanceNames;
    if (this.instanceNames.add(name).size > size) return;
    const message = `${this.module.name} already has an instance named ${name}`;
    throw inputError('netlist/repeated-instance', message, this.module.source.placeAt(offset));
  }

  /** A net with a made-up name. */
  addNet(stem: string): number {
    const net = this.module.netNames.push(stem) - 1;
    this.unnamedNets.push(net);
    return net;
  }

  assign(target: number, source: number, offset: number): void {
    if (source !== FLOATING)
      for (const entry of [target, source, offset]) this.module.assignments.push(entry);
  }

  /** Starts an instance. Without a claimed `name`, it is called after the net `output`, or else after its type. */
  addInstance(
    type: number,
    offset: number,
    name: string | undefined,
    output = FLOATING,
    suffix = '_g',
  ): void {
    const { module } = this;
    if (name === undefined) this.unnamedInstances.push([module.instanceNames.length, output, suffix]);
    module.addInstance(name ?? module.types[type].name, type, offset);
  }

  nameLastInstance(name: string, offset: number): void {
    const last = this.module.instanceNames.length - 1;
    if (this.unnamedInstances.at(-1)?.[0] === last) this.unnamedInstances.pop();
    this.claimName(name, offset);
    this.module.instanceNames[last] = name;
  }

  /** A built-in cell, whose inputs are given in its own order. */
  addGate(family: string, inputs: number[], output: number, offset: number, name?: string): void {
    const { module } = this;
    this.addInstance(
      this.typeOf(family, offset, true),
      offset,
      name,
      output,
      /^(DFF|LATCH)/.test(family) ? '_reg' : '_g',
    );
    for (const bit of [...inputs, output]) {
      module.addConnection(BY_POSITION);
      module.bits.push(bit);
    }
  }

  /** A gate that the file only implies, driving a new net that is called after the net `near`. */
  addInnerGate(family: string, inputs: number[], near: number, offset: number): number {
    const net = this.addNet(`${this.module.netNames[near] ?? 'net'}_n`);
    this.addGate(family, inputs, net, offset);
    return net;
  }

  /** An AND, NAND, OR, NOR, XOR or XNOR of any width. Without `output` it drives a new net. Returns the net driven. */
  addLogic(kind: string, inputs: number[], near: number, offset: number, output?: number): number {
    let operands = inputs;
    while (operands.length > MAX_GATE_INPUTS) {
      const wide = operands;
      operands = Array.from({ length: Math.ceil(wide.length / MAX_GATE_INPUTS) }, (_, part) =>
        this.addLogic(
          kind.replace(/N(?=AND|OR)/, ''),
          wide.slice(part * MAX_GATE_INPUTS, (part + 1) * MAX_GATE_INPUTS),
          near,
          offset,
        ),
      );
    }
    const family = gateFamily(kind, operands.length);
    if (output !== undefined) this.addGate(family, operands, output, offset);
    return output ?? (family === 'BUF' ? operands[0] : this.addInnerGate(family, operands, near, offset));
  }

  /** One inverter serves all who need a net's complement. */
  inverse(bit: number, offset: number): number {
    let net = this.inverses.get(bit);
    if (net === undefined) this.inverses.set(bit, (net = this.addInnerGate('INV', [bit], bit, offset)));
    return net;
  }

  finish(): void {
    const { module, instanceNames } = this;
    module.close();
    if (this.unnamedInstances.length + this.unnamedNets.length === 0) return;
    const madeUp = new Set(this.unnamedNets);
    const taken = new Set(module.netNames.filter((_, net) => !madeUp.has(net)));
    const repeats = new Map<string, number>();
    const settle = (stem: string): string => {
      let name = stem;
      while (taken.has(name) || instanceNames.has(name)) {
        const count = (repeats.get(stem) ?? 1) + 1;
        repeats.set(stem, count);
        name = stem + count;
      }
      taken.add(name);
      return name;
    };
    for (const net of this.unnamedNets) module.netNames[net] = settle(module.netNames[net]);
    for (const [instance, output, suffix] of this.unnamedInstances) {
      const stem = module.netNames[output] ?? module.instanceNames[instance];
      // `q[3]` gives `q_reg[3]`, as synthesis tools have it.
      module.instanceNames[instance] = settle(
        stem.endsWith(']') ? stem.replace(/(\[\d+\]){0,4}$/, `${suffix}$&`) : stem + suffix,
      );
    }
  }
}
