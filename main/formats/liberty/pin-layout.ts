// Expands a cell's pins, buses and bundles into single bits, each with the groups that describe it.
import { substitute, variable } from '../../design/expression';
import type { Expression } from '../../design/library';
import { expressionOf } from './function';
import type { LibraryHeader } from './header';
import type { Group } from './syntax';

export const MAX_CELL_PINS = 2 ** 16;

export interface PinDeclaration {
  name: string;
  /** The pin's own groups first, then that of its bus or bundle. */
  groups: Group[];
  /** Counted from the left of its bus or bundle. */
  position?: number;
  busWidth?: number;
}

/** The group that sets `attribute` for this pin, or else any, so that a lookup finds nothing. */
export function ownerOf({ groups }: PinDeclaration, attribute: string): Group {
  return groups.find((group) => group.attribute(attribute)) ?? groups[0];
}

export function bitNames(owner: Group, name: string, from: number, to: number): string[] {
  const width = Math.abs(from - to) + 1;
  if (!Number.isInteger(width) || width > MAX_CELL_PINS) {
    throw owner.error('liberty/too-wide', `${name} needs a whole number of bits, at most ${MAX_CELL_PINS}`);
  }
  return Array.from({ length: width }, (_, step) => `${name}[${from < to ? from + step : from - step}]`);
}

export class PinLayout {
  readonly pins: PinDeclaration[] = [];
  readonly buses = new Map<string, number[]>();
  /** The bits of each bus, bundle and bank state, from the left. */
  readonly members = new Map<string, string[]>();
  private readonly indexByName = new Map<string, number>();

  constructor(
    private readonly cell: Group,
    private readonly header: LibraryHeader,
  ) {
    for (const group of cell.groups) {
      if (group.type === 'pin') this.declarePins(group);
      else if (group.type === 'bus') this.declareVector(group, this.bitsOfBus(group));
      else if (group.type === 'bundle') this.declareVector(group, group.attribute('members')?.values ?? []);
    }
  }

  /** The pins that a name, a bus or a range such as `D[3:0]` stands for. */
  resolve(name: string): number[] {
    return this.buses.get(name) ?? this.expand(name).flatMap((bit) => this.indexByName.get(bit) ?? []);
  }

  /** In the function of a bus, the names of other buses stand for their bit at the same position. */
  expression(group: Group, attribute: string, position?: number): Expression | undefined {
    const expression = expressionOf(group, attribute);
    if (!expression || this.members.size === 0) return expression;
    return substitute(expression, (name) => {
      const bits = this.members.get(name) ?? this.expand(name);
      const bit = bits.length === 1 ? bits[0] : bits[position ?? -1];
      return bit === undefined ? undefined : variable(bit);
    });
  }

  private expand(name: string): string[] {
    const range = /^(.+)[[<](\d+)(?::(\d+))?[\]>]$/.exec(name);
    return range ? bitNames(this.cell, range[1], Number(range[2]), Number(range[3] ?? range[2])) : [name];
  }

  private declare(name: string, group: Group): number {
    let index = this.indexByName.get(name);
    if (index === undefined) {
      index = this.pins.push({ name, groups: [] }) - 1;
      this.indexByName.set(name, index);
    }
    if (index >= MAX_CELL_PINS) {
      throw group.error('liberty/too-wide', `the cell has more than the limit of ${MAX_CELL_PINS} pins`);
    }
    this.pins[index].groups.unshift(group);
    return index;
  }

  private declarePins(group: Group): void {
    for (const name of group.names) for (const bit of this.expand(name)) this.declare(bit, group);
  }

  private declareVector(group: Group, bits: string[]): void {
    const indices = bits.map((bit) => this.declare(bit, group));
    indices.forEach((index, position) =>
      Object.assign(this.pins[index], { position, busWidth: bits.length }),
    );
    this.buses.set(group.name, indices);
    this.members.set(group.name, bits);
    for (const pin of group.groupsOf('pin')) this.declarePins(pin);
  }

  private bitsOfBus(bus: Group): string[] {
    const typeName = bus.text('bus_type');
    const type =
      this.cell.groupsOf('type').find(({ name }) => name === typeName) ??
      this.header.definitions.get(`type ${typeName}`);
    if (!type) throw bus.error('liberty/unknown-type', `bus ${bus.name} has no known bus_type`);
    const [from, to, width = 1] = ['bit_from', 'bit_to', 'bit_width'].map((name) => type.number(name));
    if (from !== undefined && to !== undefined) return bitNames(bus, bus.name, from, to);
    return type.flag('downto')
      ? bitNames(bus, bus.name, from ?? (to ?? 0) + width - 1, to ?? (from ?? width - 1) - width + 1)
      : bitNames(bus, bus.name, from ?? 0, to ?? (from ?? 0) + width - 1);
  }
}
