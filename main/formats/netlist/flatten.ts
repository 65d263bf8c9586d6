// Copies a linked hierarchy into a flat netlist.
import type { Place } from '../../design/diagnostics';
import { NONE, TOP_SCOPE } from '../../design/netlist';
import { didYouMean } from '../../design/spelling';
import { NetlistBuilder, type BuiltNetlist } from './builder';
import { isSupplyName, SkippedCells } from './physical-cells';
import { addImplicitClock, separateRepeatedPorts } from './ports';
import type { ReadContext } from './reader';
import { Linker, linkToCell, type Link, type LinkedModule, type Socket } from './link';
import {
  BY_POSITION,
  FLOATING,
  IMPLICIT_CLOCK,
  indexAt,
  ONE,
  portBits,
  widthOf,
  ZERO,
  type Module,
} from './module';
import type { ModuleSet } from './module-set';

/** One use of a module. Its nets are numbered from `firstNet`. */
interface Frame {
  module: Module;
  scope: number;
  prefix: string;
  firstNet: number;
}

class Flattener {
  private readonly builder: NetlistBuilder;
  private readonly skipped = new SkippedCells();
  private readonly implicitClockPins: number[] = [];
  private readonly reported = new Set<string>();

  constructor(
    private readonly top: LinkedModule,
    private readonly modules: ModuleSet,
    private readonly context: ReadContext,
  ) {
    this.builder = new NetlistBuilder(top.module.name, context.diagnostics);
  }

  run(): BuiltNetlist {
    this.fill(this.open(this.top.module, TOP_SCOPE, ''), this.top.links);
    const { builder, context } = this;
    this.skipped.report(context.diagnostics);
    let netNames: Set<string> | undefined;
    const isNet = (name: string): boolean => (netNames ??= new Set(this.top.module.netNames)).has(name);
    separateRepeatedPorts(builder, isNet, context.diagnostics);
    addImplicitClock(builder, this.implicitClockPins, isNet);
    return builder.finish();
  }

  /** Adds a module's nets and ports. */
  private open(module: Module, scope: number, prefix: string): Frame {
    const { builder } = this;
    const firstNet = builder.netNames.length;
    for (const name of module.netNames) builder.addNet(prefix + name);
    for (const port of module.ports) {
      const place = scope === TOP_SCOPE ? module.source.placeAt(port.offset) : undefined;
      for (const bit of portBits(port))
        builder.scopes[scope].ports.push({ ...bit, net: firstNet + bit.net, place });
    }
    return { module, scope, prefix, firstNet };
  }

  private fill(frame: Frame, links: Link[]): void {
    const { builder } = this;
    const { module, prefix, firstNet } = frame;
    for (const [net, value] of module.supplies) builder.tie(firstNet + net, value);
    const { items, length } = module.assignments;
    for (let at = 0; at < length; at += 3)
      this.bindNet(firstNet + items[at], items[at + 1], frame, items[at + 2]);

    const hasArrays = module.instanceRanges.size > 0;
    for (let instance = 0; instance < module.instanceNames.length; instance++) {
      const link = links[module.instanceType.items[instance]];
      const name = prefix + module.instanceNames[instance];
      const range = hasArrays ? module.instanceRanges.get(instance) : undefined;
      if (!range) this.instantiate(frame, instance, link, name, 0, 1);
      else {
        const copies = widthOf(range);
        for (let copy = 0; copy < copies; copy++)
          this.instantiate(frame, instance, link, `${name}[${indexAt(range, copy)}]`, copy, copies);
      }
    }
  }

  private instantiate(
    frame: Frame,
    instance: number,
    link: Link,
    name: string,
    copy: number,
    copies: number,
  ): void {
    const { builder } = this;
    const { module } = frame;
    const offset = module.instanceOffset.items[instance];
    let child: Frame | undefined;
    let firstPin = NONE;
    if (link.cell) firstPin = builder.addInstance(name, link.cell, frame.scope, module.source, offset);
    else if (link.module) {
      const scope =
        builder.scopes.push({ path: name, moduleName: link.name, parent: frame.scope, ports: [] }) - 1;
      child = this.open(link.module.module, scope, `${name}/`);
    } else {
      const blackBox = this.resolveUnknown(frame, instance, link, name);
      if (blackBox) this.instantiate(frame, instance, blackBox, name, copy, copies);
      return;
    }

    const [bits, firstBit] = [module.bits.items, module.firstBit.items];
    const first = module.firstConnection.items[instance];
    for (let connection = first; connection < module.firstConnection.items[instance + 1]; connection++) {
      const pin = module.connectionPin.items[connection];
      const socket =
        pin === BY_POSITION ? link.inOrder.at(connection - first) : link.byName.get(module.pinNames[pin]);
      let start = firstBit[connection];
      let end = firstBit[connection + 1];
      if (start === end) continue;
      if (!socket || socket.targets[0] === NONE) {
        this.reportMissingPin(link, socket?.name ?? module.pinNames[pin], module.source.placeAt(offset));
        continue;
      }
      if (pin === BY_POSITION && link.orderIsGuessed) this.warnOfOrder(link, module.source.placeAt(offset));
      const { targets } = socket;
      if (copies > 1 && end - start === copies * targets.length)
        end = (start += copy * targets.length) + targets.length;
      if (end - start !== targets.length)
        this.checkWidth(link, socket, bits.subarray(start, end), module.source.placeAt(offset));
      // Aligned at the right; the rest of an input is zero.
      for (let at = 0, from = end - targets.length; at < targets.length; at++, from++) {
        const bit = from >= start ? bits[from] : socket.isInput ? ZERO : FLOATING;
        if (child) this.bindNet(child.firstNet + targets[at], bit, frame, offset);
        else if (bit === IMPLICIT_CLOCK) this.implicitClockPins.push(firstPin + targets[at]);
        else if (bit !== FLOATING) {
          const net = bit >= 0 ? frame.firstNet + bit : builder.literal(bit === ONE ? 1 : 0);
          if (!builder.connect(firstPin + targets[at], net))
            this.reportRepeatedPin(name, socket, module.source.placeAt(offset));
        }
      }
    }
    if (child && link.module) this.fill(child, link.module.links);
  }

  private bindNet(net: number, bit: number, { module, firstNet }: Frame, offset: number): void {
    if (bit >= 0) this.builder.join(net, firstNet + bit);
    else if (bit !== FLOATING) this.builder.tie(net, bit === ONE ? 1 : 0, module.source.placeAt(offset));
  }

  /** An instance of something that no library has is skipped, or is a black box, or is an error. */
  private resolveUnknown({ module }: Frame, instance: number, link: Link, name: string): Link | undefined {
    const { catalog, diagnostics } = this.context;
    const placeOf = (): Place => module.source.placeAt(module.instanceOffset.items[instance]);
    if (!touchesSignal(module, instance)) {
      this.builder.skippedInstances.add(name);
      this.skipped.add(link.name, placeOf);
    } else if (link.stub) {
      const ports = link.stub.ports.flatMap(portBits);
      // Parameters can give one stub several shapes.
      const shape = catalog.blackBoxes.get(link.name)?.pins.length ?? ports.length;
      const cellName = shape === ports.length ? link.name : `${link.name}_${ports.length}`;
      return linkToCell(catalog.blackBox(cellName, ports, placeOf(), diagnostics), link.stub);
    } else if (this.isFirst(`cell ${link.name}`)) {
      const message = catalog.describeUnknown(link.name, this.modules.byName.keys());
      diagnostics.error('netlist/unknown-cell', message, placeOf());
    }
    return undefined;
  }

  private isFirst(problem: string): boolean {
    return !this.reported.has(problem) && Boolean(this.reported.add(problem));
  }

  private reportMissingPin(link: Link, pinName: string | undefined, place: Place): void {
    // Older libraries do not list supply pins.
    if (
      (link.cell && pinName !== undefined && isSupplyName(pinName)) ||
      !this.isFirst(`pin ${link.name} ${pinName}`)
    )
      return;
    const names = link.inOrder.filter(({ targets }) => targets[0] !== NONE).map((socket) => socket.name);
    const listed = names.length <= 12 ? `; it has ${names.join(', ') || 'none'}` : '';
    const message =
      pinName === undefined
        ? `${link.name} has ${link.inOrder.length} pins, but more are connected`
        : `${link.name} has no pin ${pinName}${didYouMean(pinName, names) || listed}`;
    this.context.diagnostics.error('netlist/unknown-pin', message, place);
  }

  private reportRepeatedPin(instanceName: string, socket: Socket, place: Place): void {
    this.context.diagnostics.error(
      'verilog/repeated-pin',
      `pin ${socket.name} of ${instanceName} is connected twice`,
      place,
    );
  }

  private warnOfOrder(link: Link, place: Place): void {
    if (!this.isFirst(`order ${link.name}`)) return;
    const message = `${link.name} is connected by position, so the library's order is assumed: ${link.inOrder.map(({ name }) => name).join(', ')}`;
    this.context.diagnostics.warning('verilog/pin-order', message, place);
  }

  private checkWidth(link: Link, { name, targets }: Socket, bits: Int32Array, place: Place): void {
    if (
      targets.length === 0 ||
      bits.every((bit) => bit < 0) ||
      !this.isFirst(`width ${name} ${place.file} ${place.line}`)
    )
      return;
    const message = `${name} of ${link.name} has a width of ${targets.length}, but is connected to a width of ${bits.length}`;
    this.context.diagnostics.warning('verilog/width', message, place);
  }
}

function touchesSignal(module: Module, instance: number): boolean {
  const { firstConnection, firstBit, connectionPin, bits } = module;
  for (
    let connection = firstConnection.items[instance];
    connection < firstConnection.items[instance + 1];
    connection++
  ) {
    if (isSupplyName(module.pinNames[connectionPin.items[connection]] ?? '')) continue;
    const own = bits.items.subarray(firstBit.items[connection], firstBit.items[connection + 1]);
    if (own.some((bit) => bit >= 0 && !module.supplies.has(bit) && !isSupplyName(module.netNames[bit])))
      return true;
  }
  return false;
}

/** Throws `NotStructural` if the top needs a module that has to be synthesized. */
export function flatten(top: Module, modules: ModuleSet, context: ReadContext): BuiltNetlist {
  return new Flattener(new Linker(modules, context).link(top), modules, context).run();
}
