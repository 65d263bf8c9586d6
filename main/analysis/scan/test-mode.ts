// Finds port values under which clocks reach their flops and resets stay off. The search may fail or choose badly:
// what it proposes is believed only after `Mode` has propagated it.
import { NODE_AND, NODE_XOR } from '#core/interface';
import type { Bit, ScanAccess } from '../../design/scan';
import { ONE_LITERAL } from '../logic/cell-logic';
import { nodesReading } from '../logic/word-values';
import { LATCH_PASSES, Mode, type ClockedDesign, type Element } from './clocked-design';

const MAX_DEPTH = 200;
const STEPS_PER_GOAL = 2000;
const CLOCK = 2;

class PortSearch {
  /** In the order of assignment. */
  private readonly assigned = new Map<number, Bit | typeof CLOCK>();
  private readonly trail: number[] = [];
  /** By literal: whether ports alone might make it 1. */
  private readonly isReachable: Uint8Array;
  private steps = 0;
  private mayAssign = true;

  constructor(private readonly design: ClockedDesign) {
    const { network, inputNodes, inputPorts } = design.model;
    const reachable = (this.isReachable = new Uint8Array(2 * network.nodeCount));
    reachable[ONE_LITERAL] = 1;
    for (const node of inputNodes.subarray(0, inputPorts.length)) reachable.fill(1, 2 * node, 2 * node + 2);
    for (let pass = design.latches.length > 0 ? LATCH_PASSES : 0; pass >= 0; pass--) {
      for (let node = 0; node < network.nodeCount; node++) {
        if (network.kind[node] < NODE_AND) continue;
        const isXor = network.kind[node] === NODE_XOR;
        let [all, anyOff] = [1, 0];
        for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
          const fanin = network.fanins[edge];
          all &= reachable[fanin] | (isXor ? reachable[fanin ^ 1] : 0);
          anyOff |= reachable[fanin ^ 1];
        }
        reachable[2 * node] = all;
        reachable[2 * node + 1] = isXor ? all : anyOff;
      }
      for (const { stateNode, next } of design.latches)
        reachable.set([reachable[next], reachable[next ^ 1]], 2 * stateNode);
    }
  }

  get values(): Map<number, Bit> {
    return new Map([...this.assigned].filter((entry): entry is [number, Bit] => entry[1] !== CLOCK));
  }

  assign(port: number, value: Bit | typeof CLOCK): boolean {
    if (this.assigned.has(port) || !this.mayAssign) return this.assigned.get(port) === value;
    this.assigned.set(port, value);
    this.trail.push(port);
    return true;
  }

  makeTrue(literals: number[]): void {
    for (const literal of new Set(literals)) this.pursue(() => this.justify(literal, 0));
  }

  openClocks(literals: number[]): void {
    for (const literal of new Set(literals)) this.pursue(() => this.openPath(literal >> 1, 0));
  }

  /** Holds no further port if those already held will do. */
  private pursue(goal: () => boolean): void {
    for (this.mayAssign of [false, true]) {
      this.steps = STEPS_PER_GOAL;
      if (this.attempt(goal)) break;
    }
    this.mayAssign = true;
  }

  private attempt(goal: () => boolean): boolean {
    const mark = this.trail.length;
    if (goal()) return true;
    for (const port of this.trail.splice(mark)) this.assigned.delete(port);
    return false;
  }

  private justify(literal: number, depth: number): boolean {
    if (literal === ONE_LITERAL) return true;
    if (!this.isReachable[literal] || depth > MAX_DEPTH || this.steps-- < 0) return false;
    const { design } = this;
    const port = design.portAt(literal);
    if (port !== undefined) return this.assign(port, literal & 1 ? 0 : 1);
    const latch = design.elementAt(literal);
    if (latch) return this.justify(latch.next ^ (literal & 1), depth + 1);
    const fanins = design.faninsOf(literal >> 1);
    if (design.model.network.kind[literal >> 1] === NODE_XOR) {
      let parity = literal & 1;
      return fanins.every((fanin, index) => {
        if (index === fanins.length - 1) return this.justify(fanin ^ parity, depth + 1);
        if (this.attempt(() => this.justify(fanin ^ 1, depth + 1))) return true;
        parity ^= 1;
        return this.justify(fanin, depth + 1);
      });
    }
    return literal & 1
      ? fanins.some((fanin) => this.attempt(() => this.justify(fanin ^ 1, depth + 1)))
      : fanins.every((fanin) => this.justify(fanin, depth + 1));
  }

  /** Makes `node` follow some port, which becomes a clock. */
  private openPath(node: number, depth: number): boolean {
    if (depth > MAX_DEPTH || this.steps-- < 0) return false;
    const port = this.design.portAt(2 * node);
    if (port !== undefined) return this.assign(port, CLOCK);
    const fanins = this.design.faninsOf(node);
    const isXor = this.design.model.network.kind[node] === NODE_XOR;
    const holds = (side: number): boolean =>
      (isXor && this.attempt(() => this.justify(side ^ 1, depth + 1))) || this.justify(side, depth + 1);
    return fanins.some((fanin) =>
      this.attempt(
        () => fanins.every((side) => side === fanin || holds(side)) && this.openPath(fanin >> 1, depth + 1),
      ),
    );
  }
}

export interface FlopClock {
  port: number;
  isTrailing: boolean;
  /** Whether the flop acts on the port's falling edge. */
  isFalling: boolean;
}

export interface TestMode extends Omit<ScanAccess, 'chains'> {
  shift: Mode;
  /** The flops whose clock follows a port while shifting. */
  flopClocks: Map<Element, FlopClock>;
  /** By node: whether it depends on anything stored. */
  readsState: Uint8Array;
}

/** The ports that clock some flop, latch or clock gate through nothing but buffers and inverters. */
export function directClockPorts(design: ClockedDesign): Set<number> {
  const free = new Mode(design, new Map());
  const literals = new Set(design.elements.map(({ clock }) => clock));
  return new Set([...literals].flatMap((literal) => design.portAt(free.sourceOf(literal)) ?? []));
}

/** `enableLiterals` are what must be 1 for the chains to shift. */
export function findTestMode(design: ClockedDesign, enableLiterals: number[]): TestMode {
  const { flops, elements, model } = design;
  const search = new PortSearch(design);
  for (const port of directClockPorts(design)) search.assign(port, CLOCK);
  search.makeTrue(enableLiterals);
  const enables = search.values;
  const readsState = nodesReading(
    model.network,
    elements.map(({ stateNode }) => stateNode),
  );
  search.openClocks(flops.map(({ clock }) => clock));
  search.makeTrue(flops.filter(({ forced }) => readsState[forced >> 1]).map(({ forced }) => forced ^ 1));
  // A reset that comes from ports alone is free during capture, so that patterns can test it.
  const heldValues = new Map([...search.values].filter(([port]) => !enables.has(port)));
  search.makeTrue(flops.map(({ forced }) => forced ^ 1));
  const shiftValues = search.values;
  const shift = new Mode(design, shiftValues);

  const clocks = new Map<number, Bit>();
  const flopClocks = new Map<Element, FlopClock>();
  for (const flop of flops) {
    const source = shift.sourceOf(flop.clock);
    const port = design.portAt(source);
    if (source === undefined || port === undefined) continue;
    const isFalling = (source & 1) === 1;
    flopClocks.set(flop, { port, isFalling, isTrailing: false });
    // A clock rests high only if that puts all its flops on the leading edge.
    clocks.set(port, isFalling && !readsState[flop.clock >> 1] && clocks.get(port) !== 0 ? 1 : 0);
  }
  for (const clock of flopClocks.values()) clock.isTrailing = clock.isFalling && clocks.get(clock.port) === 0;
  return { clocks, enables, shiftValues, heldValues, shift, flopClocks, readsState };
}
