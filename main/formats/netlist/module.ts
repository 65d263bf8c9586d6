// A module as parsed for one set of parameter values: single bits and integers, ready to be copied into a netlist.
import type { InputError, Place } from '../../design/diagnostics';
import type { Direction } from '../../design/library';
import type { Port } from '../../design/netlist';
import { IntList } from './int-list';
import type { Locator } from './builder';

export const MAX_BUS_WIDTH = 2 ** 16;

/** A bit is the index of a net of the module, or one of these. */
export const FLOATING = -1;
export const ZERO = -2;
export const ONE = -3;
export const IMPLICIT_CLOCK = -4;

/** In `connectionPin`, for a connection by position. */
export const BY_POSITION = -1;

export interface Range {
  left: number;
  right: number;
}

export const widthOf = ({ left, right }: Range): number => Math.abs(left - right) + 1;
export const indexAt = ({ left, right }: Range, position: number): number =>
  left > right ? left - position : left + position;

export interface ModulePort {
  name: string;
  direction: Direction;
  range?: Range;
  /** From the left. */
  bits: number[];
  offset: number;
}

export function portBits({ name, direction, range, bits }: ModulePort): Port[] {
  return bits.map((net, at) => {
    const index = range && indexAt(range, at);
    return index === undefined
      ? { name, direction, net }
      : { name: `${name}[${index}]`, direction, net, bus: { name, index } };
  });
}

export interface Constant {
  value: bigint;
  width: number;
}

/** Thrown where a module holds more than a netlist does, and so needs synthesis. */
export class NotStructural extends Error {
  constructor(
    readonly construct: string,
    readonly place: Place,
  ) {
    super(construct);
  }
}

/** By name, or by position as `0`, `1` and so on. */
export type Overrides = Map<string, Constant>;

export interface InstanceType {
  /** Of a module or cell; for a primitive, the family of its built-in cell. */
  name: string;
  isPrimitive: boolean;
  /** Unreadable if some value is not a whole number. */
  overrides?: Overrides | 'unreadable';
  /** Where it is first used. */
  offset: number;
}

/** A module that is nothing but one flop between three of its nets. */
export interface FlopWrapper {
  family: 'DFF' | 'DFFN';
  /** Data, clock and output, as the cell orders them. */
  bits: number[];
}

export class Module {
  readonly ports: ModulePort[] = [];
  readonly netNames: string[] = [];
  /** Triples of target bit, source bit and offset. */
  readonly assignments = new IntList();
  readonly supplies = new Map<number, 0 | 1>();

  readonly types: InstanceType[] = [];
  readonly instanceNames: string[] = [];
  readonly instanceType = new IntList();
  readonly instanceOffset = new IntList();
  /** Of the instances that are arrays. */
  readonly instanceRanges = new Map<number, Range>();
  /** Where each instance's connections start, and likewise each connection's bits. Both end with their total. */
  readonly firstConnection = new IntList();
  readonly firstBit = new IntList();
  /** Index in `pinNames`. */
  readonly connectionPin = new IntList();
  readonly pinNames: string[] = [];
  readonly bits = new IntList();

  /** It only declares ports. */
  isStub = false;
  /** Behavioural and without ports. It is never the top by itself, and is kept from synthesis. */
  isTestbench = false;
  /** As written, to tell a copy from another module of the same name. */
  text = '';
  /** Reads it again with other parameter values. */
  specialize?: (overrides: Overrides) => Module;
  flop?: FlopWrapper;
  /** Why it cannot be used at all. It matters only if the module is used. */
  refusal?: InputError;
  /** Why it cannot be used without synthesis. Its instances are then unknown, and `mentions` holds every name in it. */
  behaviour?: NotStructural;
  readonly mentions = new Set<string>();

  constructor(
    readonly name: string,
    readonly source: Locator,
    readonly offset: number,
  ) {}

  get isEmpty(): boolean {
    return this.instanceNames.length + this.assignments.length + this.supplies.size === 0;
  }

  /** Starts an instance, whose connections follow. */
  addInstance(name: string, type: number, offset: number): void {
    this.instanceNames.push(name);
    this.instanceType.push(type);
    this.instanceOffset.push(offset);
    this.firstConnection.push(this.connectionPin.length);
  }

  /** Starts a connection, whose bits follow. */
  addConnection(pin: number): void {
    this.connectionPin.push(pin);
    this.firstBit.push(this.bits.length);
  }

  close(): void {
    this.firstConnection.push(this.connectionPin.length);
    this.firstBit.push(this.bits.length);
  }
}
