// Decides what each instance type of a module stands for, and sizes the hierarchy before any of it is copied.
import { inputError, type Place } from '../../design/diagnostics';
import type { Cell } from '../../design/library';

import { MAX_INSTANCES, MAX_NETS } from './builder';
import { isSupplyName } from './physical-cells';
import type { ReadContext } from './reader';
import { NotStructural, widthOf, type InstanceType, type Module } from './module';
import type { ModuleSet } from './module-set';

export const MAX_HIERARCHY_DEPTH = 256;

/** What a connection attaches to: pins of a cell or nets of a module, from the left. A supply pin has none. */
export interface Socket {
  name: string;
  targets: number[];
  isInput: boolean;
}

export interface Link {
  name: string;
  cell?: Cell;
  module?: LinkedModule;
  inOrder: Socket[];
  byName: Map<string, Socket>;
  /** Nothing but the order in Liberty says what a connection by position means. */
  orderIsGuessed?: boolean;
  /** A stub that is in no library. It becomes a black box if an instance of it touches a signal. */
  stub?: Module;
}

export interface LinkedModule {
  module: Module;
  /** One for each of the module's types. */
  links: Link[];
  instanceCount: number;
  netCount: number;
  depth: number;
}

function linkOf(name: string, inOrder: Socket[], rest: Partial<Link>): Link {
  return { name, inOrder, byName: new Map(inOrder.map((socket) => [socket.name, socket])), ...rest };
}

export function linkToCell(cell: Cell, stub?: Module): Link {
  const socketOf = (name: string, targets: number[]): Socket => ({
    name,
    targets,
    isInput: cell.pins[targets[0]]?.direction === 'input',
  });
  const pins = cell.pins.map(({ name }, pin) => socketOf(name, [pin]));
  const buses = [...cell.buses].map(([name, targets]) => socketOf(name, targets));
  const supplies = cell.powerPins.map((name) => socketOf(name, []));
  const byName = new Map([...supplies, ...buses, ...pins].map((socket) => [socket.name, socket]));
  const inBus = new Set(buses.flatMap(({ targets }) => targets));
  const inOrder = stub
    ? stub.ports.map(({ name }) => byName.get(name) ?? socketOf(name, isSupplyName(name) ? [] : [-1]))
    : [
        ...buses,
        ...pins.filter(({ targets: [pin] }) => !inBus.has(pin) && cell.pins[pin].direction !== 'internal'),
      ].sort((a, b) => a.targets[0] - b.targets[0]);
  return { name: cell.name, cell, inOrder, byName };
}

export class Linker {
  private readonly linked = new Map<Module, LinkedModule>();
  private readonly cellLinks = new Map<string, Link>();
  private readonly path: Module[] = [];

  constructor(
    private readonly modules: ModuleSet,
    private readonly context: ReadContext,
  ) {}

  link(module: Module): LinkedModule {
    const known = this.linked.get(module);
    if (known) return known;
    if (module.behaviour) throw module.behaviour;
    if (module.refusal) throw module.refusal;
    this.path.push(module);
    const links = module.types.map((type) => this.linkType(type, module));
    this.path.pop();

    const linked = { module, links, instanceCount: 0, netCount: module.netNames.length, depth: 1 };
    for (let instance = 0; instance < module.instanceNames.length; instance++) {
      const range = module.instanceRanges.size > 0 ? module.instanceRanges.get(instance) : undefined;
      const copies = range ? widthOf(range) : 1;
      const child = links[module.instanceType.items[instance]].module;
      linked.instanceCount += copies * (1 + (child?.instanceCount ?? 0));
      linked.netCount += copies * (child?.netCount ?? 0);
      linked.depth = Math.max(linked.depth, 1 + (child?.depth ?? 0));
    }
    if (
      linked.instanceCount > MAX_INSTANCES ||
      linked.netCount > MAX_NETS ||
      linked.depth > MAX_HIERARCHY_DEPTH
    ) {
      const limits = `${MAX_INSTANCES} instances, ${MAX_NETS} nets or ${MAX_HIERARCHY_DEPTH} levels`;
      throw inputError(
        'netlist/too-large',
        `flattened, ${module.name} passes the limit of ${limits}`,
        module.source.placeAt(module.offset),
      );
    }
    this.linked.set(module, linked);
    return linked;
  }

  /** A library cell wins over a module of its name, which is taken for its simulation model. */
  private linkType(type: InstanceType, parent: Module): Link {
    const { catalog } = this.context;
    if (type.isPrimitive) return linkToCell(catalog.generic(type.name));
    const known = this.cellLinks.get(type.name);
    if (known) return known;
    const declared = this.modules.byName.get(type.name);
    const cell = catalog.find(type.name);
    if (declared && !cell) return this.linkModule(declared, type, parent);
    const stub = declared?.ports.length ? declared : undefined;
    const link = cell ? { ...linkToCell(cell, stub), orderIsGuessed: !stub } : linkOf(type.name, [], {});
    this.cellLinks.set(type.name, link);
    return link;
  }

  private linkModule(declared: Module, { name, overrides, offset }: InstanceType, parent: Module): Link {
    const place = (): Place => parent.source.placeAt(offset);
    const takesNoValues = declared.isStub || declared.flop !== undefined;
    if (overrides === 'unreadable' && !takesNoValues)
      throw new NotStructural('a parameter that is no whole number', place());
    const module =
      overrides instanceof Map && overrides.size > 0 ? this.modules.variant(declared, overrides) : declared;
    const sockets = (targetsOf: (bits: number[]) => number[]): Socket[] =>
      module.ports.map((port) => ({
        name: port.name,
        targets: targetsOf(port.bits),
        isInput: port.direction === 'input',
      }));
    const { flop } = module;
    if (flop && !module.behaviour) {
      return linkOf(
        name,
        sockets(([bit]) => [flop.bits.indexOf(bit)]),
        { cell: this.context.catalog.generic(flop.family) },
      );
    }
    if (module.isStub && !module.refusal) return linkOf(name, [], { stub: module });

    if (this.path.includes(module)) {
      const circle = [...this.path.slice(this.path.indexOf(module)), module].map((member) => member.name);
      throw inputError(
        'verilog/recursive-module',
        `module ${name} instantiates itself (${circle.join(' -> ')})`,
        place(),
      );
    }
    if (this.path.length >= MAX_HIERARCHY_DEPTH) {
      throw inputError(
        'netlist/too-large',
        `the hierarchy is deeper than the limit of ${MAX_HIERARCHY_DEPTH} levels`,
        place(),
      );
    }
    return linkOf(
      name,
      sockets((bits) => bits),
      { module: this.link(module) },
    );
  }
}
