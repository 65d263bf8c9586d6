// The modules of a document from Yosys's `write_json`.
import { z } from 'zod';
import type { Locator } from '../netlist/builder';
import { FLOATING, indexAt, Module, NotStructural, ONE, ZERO, type Range } from '../netlist/module';
import { ModuleBuilder } from '../netlist/module-builder';
import { addGenericCell } from './generic-cells';

/** A net's number, or a constant; least significant first. */
const bits = z.array(z.union([z.int(), z.enum(['0', '1', 'x', 'z'])]));
const attributes = z.record(z.string(), z.unknown()).default({});
const wire = z.object({
  bits,
  offset: z.int().default(0),
  upto: z.int().default(0),
  hide_name: z.int().default(0),
  attributes,
});
const cell = z.object({
  type: z.string(),
  hide_name: z.int().default(0),
  attributes,
  connections: z.record(z.string(), bits).default({}),
});
const jsonModule = z.object({
  attributes,
  ports: z.record(z.string(), wire.extend({ direction: z.enum(['input', 'output', 'inout']) })).default({}),
  cells: z.record(z.string(), cell).default({}),
  netnames: z.record(z.string(), wire).default({}),
});
export const yosysDocument = z.object({ modules: z.record(z.string(), jsonModule) });

type JsonModule = z.infer<typeof jsonModule>;
type Wire = z.infer<typeof wire>;
type Bit = Wire['bits'][number];

/** Where the objects of a document came from: its own text, or the RTL that it was synthesized from. */
export interface Origin extends Locator {
  offsetOf(name: string, attributes: Record<string, unknown>): number;
  /** The name for a net or cell, or nothing to have a short one made up. */
  nameOf(name: string, isHidden: boolean, attributes: Record<string, unknown>): string | undefined;
  /** Whether the cell holds state, so that a made-up name can say so. */
  describe?(type: string): { outputPin?: string; isRegister: boolean };
}

/** Attributes are numbers, or strings of bits. */
export const isSet = (attribute: unknown): boolean => Number(attribute) > 0;

const CONSTANT_BITS = { 0: ZERO, 1: ONE, x: FLOATING, z: FLOATING };
const NOT_HARDWARE = /^\$(scopeinfo|print|check|assert|assume|cover|specify[23]|specrule)$/;

function rangeOf({ bits: { length }, offset, upto }: Wire): Range | undefined {
  if (length === 1 && offset === 0) return undefined;
  return upto ? { left: offset, right: offset + length - 1 } : { left: offset + length - 1, right: offset };
}

class ModuleConverter {
  private readonly builder: ModuleBuilder;
  private readonly netOfBit = new Map<Bit, number>();

  constructor(
    private readonly module: Module,
    private readonly json: JsonModule,
    private readonly origin: Origin,
    private readonly isModule: (name: string) => boolean,
  ) {
    this.builder = new ModuleBuilder(module);
  }

  convert(): void {
    const { module, json, origin } = this;
    for (const [name, port] of Object.entries(json.ports)) {
      const offset = origin.offsetOf(name, json.netnames[name]?.attributes ?? {});
      if (port.bits.length > 0)
        module.ports.push({
          name,
          direction: port.direction,
          range: rangeOf(port),
          bits: this.declare(name, port, true),
          offset,
        });
    }
    // Of a net's several names, the one highest in the hierarchy comes first.
    const wires = Object.entries(json.netnames).filter(([name]) => !Object.hasOwn(json.ports, name));
    const rank = ([name, { hide_name }]: [string, Wire]): number =>
      hide_name ? Infinity : name.split('.').length;
    for (const [name, entry] of wires.sort((a, b) => rank(a) - rank(b) || 0)) {
      const shown = origin.nameOf(name, entry.hide_name > 0, entry.attributes);
      if (shown !== undefined) this.declare(shown, entry, entry.hide_name === 0);
    }
    if (!module.isStub) for (const [name, entry] of Object.entries(json.cells)) this.addCell(name, entry);
    this.builder.finish();
  }

  /** Returns its nets from the left. A bit that already has a net gets another only if `keepsAliases`. */
  private declare(name: string, entry: Wire, keepsAliases: boolean): number[] {
    const range = rangeOf(entry);
    return entry.bits.toReversed().flatMap((bit, at) => {
      const known = typeof bit === 'string' ? CONSTANT_BITS[bit] : this.netOfBit.get(bit);
      if (known !== undefined && !keepsAliases) return [];
      const net = this.module.netNames.push(range ? `${name}[${indexAt(range, at)}]` : name) - 1;
      if (known === undefined) this.netOfBit.set(bit, net);
      else this.builder.assign(net, known, this.module.offset);
      return net;
    });
  }

  private netOf(bit: Bit): number {
    let net = typeof bit === 'string' ? CONSTANT_BITS[bit] : this.netOfBit.get(bit);
    if (net === undefined) this.netOfBit.set(bit, (net = this.builder.addNet(`n${bit}`)));
    return net;
  }

  private addCell(
    name: string,
    { type, connections, hide_name, attributes: own }: z.infer<typeof cell>,
  ): void {
    const { builder, module, origin } = this;
    if (NOT_HARDWARE.test(type)) return;
    const offset = origin.offsetOf(name, own);
    const bitOf = (pin = ''): number => this.netOf(connections[pin]?.[0] ?? 'z');
    if (!addGenericCell(builder, type, bitOf, offset)) {
      if (type.startsWith('$') && !this.isModule(type))
        module.behaviour ??= new NotStructural(`the cell type ${type}`, origin.placeAt(offset));
      module.mentions.add(type);
      const { outputPin, isRegister } = origin.describe?.(type) ?? {};
      builder.addInstance(
        builder.typeOf(type, offset),
        offset,
        undefined,
        bitOf(outputPin),
        isRegister ? '_reg' : '_g',
      );
      for (const [pin, pinBits] of Object.entries(connections)) {
        module.addConnection(builder.pinOf(pin));
        for (const bit of pinBits.toReversed()) module.bits.push(this.netOf(bit));
      }
    }
    const shown = origin.nameOf(name, hide_name > 0, own);
    if (shown !== undefined) builder.nameLastInstance(shown, offset);
  }
}

export function modulesOfDocument({ modules }: z.infer<typeof yosysDocument>, origin: Origin): Module[] {
  return Object.entries(modules).map(([name, json]) => {
    const module = new Module(name, origin, origin.offsetOf(name, json.attributes));
    module.isStub = isSet(json.attributes.blackbox) || isSet(json.attributes.whitebox);
    new ModuleConverter(module, json, origin, (other) => Object.hasOwn(modules, other)).convert();
    return module;
  });
}
