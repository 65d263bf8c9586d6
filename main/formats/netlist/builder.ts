// Collects ports, nets and instances in any order, and makes the flat `Netlist` of them. Every reader ends here.
import { inputError, type Diagnostics, type Place } from '../../design/diagnostics';
import type { Cell } from '../../design/library';
import { NONE, TOP_SCOPE, type Netlist, type Port, type Scope } from '../../design/netlist';
import { IntList } from './int-list';

/** Below the 2^24 entries that a `Map` of names can hold. */
export const MAX_INSTANCES = 10_000_000;
export const MAX_NETS = 16_000_000;

/** A place that is worked out only if someone asks. */
export interface Locator {
  placeAt(offset: number): Place;
}

interface Tie {
  net: number;
  value: 0 | 1;
  place?: Place;
}

/** A netlist, with what validation needs to know about its text. */
export interface BuiltNetlist {
  netlist: Netlist;
  /** Where each constant net was tied, unless it is a supply net. */
  tiePlaces: Map<number, Place>;
}

export class NetlistBuilder {
  readonly ports: Port[] = [];
  readonly scopes: Scope[];
  readonly skippedInstances = new Set<string>();
  readonly netNames: string[] = [];
  readonly instanceNames: string[] = [];

  /** A forest in which joined nets share a root, the oldest of them. */
  private readonly netParent = new IntList();
  private readonly ties: Tie[] = [];
  private readonly literalNets = [NONE, NONE];
  private readonly cellIndex = new Map<Cell, number>();
  private readonly instanceCell = new IntList();
  private readonly instanceScope = new IntList();
  private readonly instanceOffset = new IntList();
  private readonly instanceLocator: Locator[] = [];
  private readonly pinNet = new IntList();

  constructor(
    private readonly top: string,
    private readonly diagnostics: Diagnostics,
  ) {
    this.scopes = [{ path: '', moduleName: top, parent: NONE, ports: this.ports }];
  }

  addNet(name: string): number {
    const net = this.netNames.push(name) - 1;
    if (net >= MAX_NETS) throw this.tooLarge(`${MAX_NETS} nets`);
    this.netParent.push(net);
    return net;
  }

  join(first: number, second: number): void {
    const [a, b] = [this.rootOf(first), this.rootOf(second)];
    this.netParent.items[Math.max(a, b)] = Math.min(a, b);
  }

  /** A supply net is tied without a place, and may be a port as well. */
  tie(net: number, value: 0 | 1, place?: Place): void {
    this.ties.push({ net, value, place });
  }

  /** The net shared by all pins that are connected straight to a constant. */
  literal(value: 0 | 1): number {
    if (this.literalNets[value] === NONE)
      this.tie((this.literalNets[value] = this.addNet(`1'b${value}`)), value);
    return this.literalNets[value];
  }

  /** Returns a handle for its first pin, to which `connect` adds the pin's index in the cell. */
  addInstance(name: string, cell: Cell, scope: number, locator: Locator, offset: number): number {
    let index = this.cellIndex.get(cell);
    if (index === undefined) this.cellIndex.set(cell, (index = this.cellIndex.size));
    if (this.instanceNames.push(name) > MAX_INSTANCES) throw this.tooLarge(`${MAX_INSTANCES} instances`);
    this.instanceCell.push(index);
    this.instanceScope.push(scope);
    this.instanceOffset.push(offset);
    this.instanceLocator.push(locator);
    return this.pinNet.extend(cell.pins.length, NONE);
  }

  /** False if the pin was already connected. */
  connect(pin: number, net: number): boolean {
    const wasOpen = this.pinNet.items[pin] === NONE;
    this.pinNet.items[pin] = net;
    return wasOpen;
  }

  finish(): BuiltNetlist {
    const { netOf, netNames, netAliases } = this.numberNets();
    const renumbered = (ports: Port[]): Port[] => ports.map((port) => ({ ...port, net: netOf[port.net] }));
    const scopes = this.scopes.map((scope) => ({ ...scope, ports: renumbered(scope.ports) }));
    const { ports } = scopes[TOP_SCOPE];
    const cells = [...this.cellIndex.keys()];
    const instanceCell = this.instanceCell.toArray();

    const pinNet = new Int32Array(ports.length + this.pinNet.length);
    ports.forEach((port, pin) => (pinNet[pin] = port.net));
    const connected = this.pinNet.items;
    for (let pin = 0; pin < this.pinNet.length; pin++) {
      pinNet[ports.length + pin] = connected[pin] === NONE ? NONE : netOf[connected[pin]];
    }
    const pinInstance = new Int32Array(pinNet.length).fill(NONE);
    const instanceFirstPin = new Int32Array(instanceCell.length + 1);
    let pin = (instanceFirstPin[0] = ports.length);
    for (let instance = 0; instance < instanceCell.length; instance++) {
      const end = (instanceFirstPin[instance + 1] = pin + cells[instanceCell[instance]].pins.length);
      while (pin < end) pinInstance[pin++] = instance;
    }

    const { constantNets, tiePlaces } = this.collectTies(netOf, netNames);
    const netlist: Netlist = {
      top: this.top,
      ports,
      scopes,
      cells,
      netNames,
      netAliases,
      constantNets,
      instanceNames: this.instanceNames,
      instanceCell,
      instanceScope: this.instanceScope.toArray(),
      instanceFirstPin,
      pinNet,
      pinInstance,
      skippedInstances: this.skippedInstances,
      placeOfInstance: placeFinder(this.instanceLocator, this.instanceOffset.toArray()),
    };
    return { netlist, tiePlaces };
  }

  /** Keeps, in order of creation, the nets that touch a pin or a port. */
  private numberNets(): Pick<Netlist, 'netNames' | 'netAliases'> & { netOf: Int32Array } {
    const count = this.netNames.length;
    // A parent is always older than its child, so one pass leaves every net pointing at its root.
    const rootOf = this.netParent.items;
    for (let net = 0; net < count; net++) rootOf[net] = rootOf[rootOf[net]];

    const namedBy = new Int32Array(count).fill(NONE);
    const connected = this.pinNet.items;
    for (let pin = 0; pin < this.pinNet.length; pin++) {
      if (connected[pin] !== NONE) namedBy[rootOf[connected[pin]]] = rootOf[connected[pin]];
    }
    for (const { ports } of this.scopes) for (const { net } of ports) namedBy[rootOf[net]] = rootOf[net];
    // The last one written wins: the first input, or else the first other port.
    const backwards = this.ports.toReversed();
    for (const { net } of backwards) namedBy[rootOf[net]] = net;
    for (const { net, direction } of backwards) if (direction === 'input') namedBy[rootOf[net]] = net;

    const netOf = new Int32Array(count).fill(NONE);
    const netNames: string[] = [];
    const netAliases = new Map<string, number>();
    for (let net = 0; net < count; net++) {
      const root = rootOf[net];
      if (namedBy[root] === NONE) continue;
      netOf[net] = root === net ? netNames.push(this.netNames[namedBy[root]]) - 1 : netOf[root];
      if (namedBy[root] !== net) netAliases.set(this.netNames[net], netOf[net]);
    }
    return { netOf, netNames, netAliases };
  }

  private collectTies(
    netOf: Int32Array,
    netNames: string[],
  ): Pick<Netlist, 'constantNets'> & Pick<BuiltNetlist, 'tiePlaces'> {
    const constantNets = new Map<number, 0 | 1>();
    const tiePlaces = new Map<number, Place>();
    for (const { net: tied, value, place } of this.ties) {
      const net = netOf[tied];
      if (net === NONE) continue;
      if ((constantNets.get(net) ?? value) !== value) {
        const first = tiePlaces.get(net);
        const related = first && [{ message: 'the other driver is here', place: first }];
        const message = `net ${netNames[net]} has two drivers: it is tied to both 0 and 1`;
        this.diagnostics.error('netlist/multiple-drivers', message, place ?? first, related);
      }
      constantNets.set(net, value);
      if (place) tiePlaces.set(net, place);
    }
    return { constantNets, tiePlaces };
  }

  private rootOf(start: number): number {
    const parent = this.netParent.items;
    let net = start;
    while (parent[net] !== net) net = parent[net] = parent[parent[net]];
    return net;
  }

  private tooLarge(limit: string): Error {
    const last = this.instanceOffset.length - 1;
    const place = this.instanceLocator[last]?.placeAt(this.instanceOffset.items[last]);
    return inputError('netlist/too-large', `the design has more than the limit of ${limit}`, place);
  }
}

/** Made outside the builder, so that the netlist does not keep the builder's lists alive. */
function placeFinder(locators: Locator[], offsets: Int32Array): Netlist['placeOfInstance'] {
  return (instance) => locators[instance]?.placeAt(offsets[instance]);
}
