// The flat netlist. Nets, instances and pins are numbered without gaps, so any fact about them is an array.
// Pins 0 to ports.length - 1 are the ports. An instance's pins follow its cell's order from `instanceFirstPin`.
// Names are the user's, without Verilog escapes, with `/` between levels of hierarchy.
import type { Place } from './diagnostics';
import type { Cell, CellPin, Corner, Direction } from './library';

export const NONE = -1;
export const TOP_SCOPE = 0;

/** One bit of a module's port. */
export interface Port {
  /** Such as `clk` or `data[3]`. */
  name: string;
  direction: Direction;
  net: number;
  /** Absent for a scalar, even one with an escaped name that looks like a bit. */
  bus?: { name: string; index: number };
  /** The clock added for a format whose flops name none. It comes last, and is no input for counts or patterns. */
  implicit?: true;
  place?: Place;
}

/** An instance of a module, dissolved by flattening but still known to constraints and reports. */
export interface Scope {
  /** Empty for the top. */
  path: string;
  moduleName: string;
  parent: number;
  ports: Port[];
}

export interface Netlist {
  top: string;
  /** In declared order, a bus from its left index. A net may carry several ports. */
  ports: Port[];
  scopes: Scope[];
  /** The cells in use, from the nominal corner. */
  cells: Cell[];

  /** Nets joined by `assign` or across hierarchy are one net, named by a port if it has one. */
  netNames: string[];
  /** The other names of joined nets. */
  netAliases: Map<string, number>;
  /** Nets tied to a literal or a supply. Nets driven by tie cells are not listed. */
  constantNets: Map<number, 0 | 1>;

  /** In file order. */
  instanceNames: string[];
  instanceCell: Int32Array;
  instanceScope: Int32Array;
  /** Has one more entry than there are instances. */
  instanceFirstPin: Int32Array;

  /** `NONE` for a pin left open. */
  pinNet: Int32Array;
  /** `NONE` for a port. */
  pinInstance: Int32Array;

  /** Full names of the physical-only instances that were skipped, which SDF and DEF files still mention. */
  skippedInstances: Set<string>;
  placeOfInstance(instance: number): Place | undefined;
}

/** A netlist with the libraries that it was linked against. */
export interface Design {
  netlist: Netlist;
  /** At least one. Every corner has every cell in use, with the same pin names. */
  corners: Corner[];
  /** The typical corner: the one that `netlist.cells` come from. */
  nominal: Corner;
  /** True when cells come from the built-in, illustrative library. */
  usesBuiltInLibrary: boolean;
}

export function cellOf(netlist: Netlist, instance: number): Cell {
  return netlist.cells[netlist.instanceCell[instance]];
}

/** The library's view of an instance pin; nothing for a port. */
export function cellPinOf(netlist: Netlist, pin: number): CellPin | undefined {
  const instance = netlist.pinInstance[pin];
  return instance === NONE
    ? undefined
    : cellOf(netlist, instance).pins[pin - netlist.instanceFirstPin[instance]];
}

/** `instance/pin`, or the name of a port. */
export function pinName(netlist: Netlist, pin: number): string {
  const cellPin = cellPinOf(netlist, pin);
  return cellPin
    ? `${netlist.instanceNames[netlist.pinInstance[pin]]}/${cellPin.name}`
    : netlist.ports[pin].name;
}
