import { inputError } from '../../design/diagnostics';
import type { Cell } from '../../design/library';
import { NONE, TOP_SCOPE, cellOf, type Netlist } from '../../design/netlist';

/** A removed instance or net keeps its number, under this name, until `snapshot` closes the gaps. */
export const REMOVED = '';

export interface NewBuffer {
  instance: number;
  inputPin: number;
  outputPin: number;
}

/** The same values with `extra` more after them, in place while the buffer has room. */
function extended(values: Int32Array, extra: readonly number[]): Int32Array {
  const length = values.length + extra.length;
  const fits = length * Int32Array.BYTES_PER_ELEMENT <= values.buffer.byteLength;
  const longer = fits
    ? new Int32Array(values.buffer, 0, length)
    : new Int32Array(2 * length).subarray(0, length);
  if (!fits) longer.set(values);
  longer.set(extra, values.length);
  return longer;
}

function editError(message: string): Error {
  return inputError('edit/refused', message);
}

/** The input and output of a cell that only repeats its input. */
export function bufferPinsOf({ pins }: Cell): [input: number, output: number] | undefined {
  const output = pins.findIndex((pin) => pin.function?.op === 'variable' && !pin.threeState);
  return pins.length === 2 && output >= 0 && pins[1 - output].direction === 'input'
    ? [1 - output, output]
    : undefined;
}

/** Edits a copy of a netlist. No number changes until `snapshot`, so analyses can follow along. */
export class NetlistEditor {
  readonly netlist: Netlist;
  private readonly instances: Map<string, number>;
  private readonly nets: Map<string, number>;

  constructor(original: Netlist) {
    this.netlist = {
      ...structuredClone({ ...original, cells: [], placeOfInstance: undefined }),
      cells: [...original.cells],
      placeOfInstance: (instance) =>
        instance < original.instanceNames.length ? original.placeOfInstance(instance) : undefined,
    };
    for (const key of [
      'instanceCell',
      'instanceScope',
      'instanceFirstPin',
      'pinNet',
      'pinInstance',
    ] as const) {
      this.netlist[key] = original[key].slice();
    }
    this.instances = new Map(original.instanceNames.map((name, instance) => [name, instance]));
    this.nets = new Map([
      ...original.netAliases,
      ...original.netNames.map((name, net) => [name, net] as const),
    ]);
  }

  instance(name: string): number {
    return this.instances.get(name) ?? this.missing('instance', name);
  }

  net(name: string): number {
    return this.nets.get(name) ?? this.missing('net', name);
  }

  /** `instance/pin`, or a port. */
  pin(name: string): number {
    const divider = name.lastIndexOf('/');
    const instance = divider < 0 ? undefined : this.instances.get(name.slice(0, divider));
    const [first, candidates, wanted] =
      instance === undefined
        ? [0, this.netlist.ports, name]
        : [
            this.netlist.instanceFirstPin[instance],
            cellOf(this.netlist, instance).pins,
            name.slice(divider + 1),
          ];
    const offset = candidates.findIndex((candidate) => candidate.name === wanted);
    return offset < 0 ? this.missing('pin', name) : first + offset;
  }

  /** `stem`, or `stem` with a number, such that no instance or net has it. */
  unusedName(stem: string): string {
    const isTaken = (name: string): boolean => this.instances.has(name) || this.nets.has(name);
    let name = stem;
    for (let number = this.instances.size; isTaken(name); number++) name = `${stem}_${number}`;
    return name;
  }

  addNet(name: string): number {
    if (name === REMOVED || this.nets.has(name)) throw editError(`a new net cannot be named '${name}'`);
    this.nets.set(name, this.netlist.netNames.length);
    return this.netlist.netNames.push(name) - 1;
  }

  /** Its pins start open. */
  addInstance(name: string, cell: Cell, scope = TOP_SCOPE): number {
    if (name === REMOVED || this.instances.has(name))
      throw editError(`a new instance cannot be named '${name}'`);
    const { netlist } = this;
    const instance = netlist.instanceNames.push(name) - 1;
    this.instances.set(name, instance);
    netlist.instanceCell = extended(netlist.instanceCell, [this.indexOf(cell)]);
    netlist.instanceScope = extended(netlist.instanceScope, [scope]);
    netlist.pinNet = extended(
      netlist.pinNet,
      cell.pins.map(() => NONE),
    );
    netlist.pinInstance = extended(
      netlist.pinInstance,
      cell.pins.map(() => instance),
    );
    netlist.instanceFirstPin = extended(netlist.instanceFirstPin, [netlist.pinNet.length]);
    return instance;
  }

  /** `NONE` leaves the pin open. */
  connect(pin: number, net: number): void {
    this.netlist.pinNet[pin] = net;
    if (pin < this.netlist.ports.length) this.netlist.ports[pin].net = net;
  }

  removeInstance(instance: number): void {
    const { netlist } = this;
    netlist.pinNet.fill(NONE, netlist.instanceFirstPin[instance], netlist.instanceFirstPin[instance + 1]);
    this.instances.delete(netlist.instanceNames[instance]);
    netlist.instanceNames[instance] = REMOVED;
  }

  /** The new cell must have the same pins, in any order. */
  replaceCell(instance: number, cell: Cell): void {
    const { netlist } = this;
    const old = cellOf(netlist, instance);
    const offsets = cell.pins.map((pin) =>
      old.pins.findIndex(({ name, direction }) => name === pin.name && direction === pin.direction),
    );
    if (offsets.length !== old.pins.length || offsets.includes(-1)) {
      throw editError(
        `${cell.name} cannot replace ${old.name} at ${netlist.instanceNames[instance]}: its pins differ`,
      );
    }
    const first = netlist.instanceFirstPin[instance];
    netlist.pinNet.set(
      offsets.map((offset) => netlist.pinNet[first + offset]),
      first,
    );
    netlist.instanceCell[instance] = this.indexOf(cell);
  }

  /** Moves `loads`, which share a net, behind a new buffer. */
  insertBuffer(loads: readonly number[], cell: Cell, name: string, scope = TOP_SCOPE): NewBuffer {
    const { netlist } = this;
    const offsets = bufferPinsOf(cell);
    const net = netlist.pinNet[loads[0]] ?? NONE;
    if (!offsets) throw editError(`${cell.name} is not a buffer`);
    const isLoad = (pin: number): boolean => {
      const instance = netlist.pinInstance[pin];
      if (instance === NONE) return netlist.ports[pin].direction === 'output';
      return cellOf(netlist, instance).pins[pin - netlist.instanceFirstPin[instance]].direction === 'input';
    };
    if (net === NONE || !loads.every((pin) => netlist.pinNet[pin] === net && isLoad(pin))) {
      throw editError('a buffer needs one or more loads of the same net');
    }
    const instance = this.addInstance(name, cell, scope);
    const [inputPin, outputPin] = offsets.map((offset) => netlist.instanceFirstPin[instance] + offset);
    const buffered = this.addNet(this.unusedName(`${name}_out`));
    this.connect(inputPin, net);
    for (const pin of [outputPin, ...loads]) this.connect(pin, buffered);
    // A module's pin that the moved loads are reached through now carries the new net too.
    for (const { ports } of netlist.scopes.slice(TOP_SCOPE + 1)) {
      for (const port of ports.filter((each) => each.net === net)) ports.push({ ...port, net: buffered });
    }
    return { instance, inputPin, outputPin };
  }

  /** Joins the buffer's loads to its input net. `loads` spares a search through every pin. */
  removeBuffer(instance: number, loads?: readonly number[]): void {
    const { netlist } = this;
    const offsets = bufferPinsOf(cellOf(netlist, instance));
    if (!offsets) throw editError(`${netlist.instanceNames[instance]} is not a buffer`);
    const [source, buffered] = offsets.map(
      (offset) => netlist.pinNet[netlist.instanceFirstPin[instance] + offset],
    );
    if (source === NONE) throw editError(`nothing drives ${netlist.instanceNames[instance]}`);
    this.removeInstance(instance);
    if (buffered === NONE) return;
    for (const pin of loads ?? netlist.pinNet.keys())
      if (netlist.pinNet[pin] === buffered) this.connect(pin, source);
    for (const { ports } of netlist.scopes)
      for (const port of ports) if (port.net === buffered) port.net = source;
  }

  /** The netlist as it stands, numbered without gaps, and apart from later edits. */
  snapshot(): Netlist {
    const { netlist } = this;
    const kept = [...netlist.instanceNames.keys()].filter(
      (instance) => netlist.instanceNames[instance] !== REMOVED,
    );
    const usedCells = [...new Set(kept.map((instance) => netlist.instanceCell[instance]))];
    const cellIndex = new Map(usedCells.map((cell, index) => [cell, index]));
    const pinNet = netlist.ports.map(({ net }) => net);
    const pinInstance = pinNet.map(() => NONE);
    const instanceFirstPin = [pinNet.length];
    kept.forEach((old, instance) => {
      for (let pin = netlist.instanceFirstPin[old]; pin < netlist.instanceFirstPin[old + 1]; pin++) {
        pinNet.push(netlist.pinNet[pin]);
        pinInstance.push(instance);
      }
      instanceFirstPin.push(pinNet.length);
    });
    const { top, ports, scopes, netNames, netAliases, constantNets, skippedInstances } = netlist;
    return {
      ...structuredClone({ top, ports, scopes, netNames, netAliases, constantNets, skippedInstances }),
      cells: usedCells.map((cell) => netlist.cells[cell]),
      instanceNames: kept.map((instance) => netlist.instanceNames[instance]),
      instanceCell: Int32Array.from(
        kept,
        (instance) => cellIndex.get(netlist.instanceCell[instance]) ?? NONE,
      ),
      instanceScope: Int32Array.from(kept, (instance) => netlist.instanceScope[instance]),
      instanceFirstPin: Int32Array.from(instanceFirstPin),
      pinNet: Int32Array.from(pinNet),
      pinInstance: Int32Array.from(pinInstance),
      placeOfInstance: (instance) => netlist.placeOfInstance(kept[instance]),
    };
  }

  private indexOf(cell: Cell): number {
    const index = this.netlist.cells.indexOf(cell);
    return index >= 0 ? index : this.netlist.cells.push(cell) - 1;
  }

  private missing(kind: string, name: string): never {
    throw editError(`${this.netlist.top} has no ${kind} ${name}`);
  }
}
