// The design with its clocks and resets in view, and what is constant in it while some ports are held.
import { NODE_INPUT, NODE_XOR } from '#core/interface';
import type { Ternary } from '../../design/expression';
import { NONE, cellOf, type Netlist } from '../../design/netlist';
import type { Bit } from '../../design/scan';
import { isClockGate } from '../logic/cell-behaviour';
import { buildLogicModel, type LogicModel } from '../logic/logic-model';
import { ALL_LANES, WordValues } from '../logic/word-values';

/** How many latches in a row a constant is followed through. */
export const LATCH_PASSES = 3;
const RESPONSES_PER_ELEMENT = 3;

/** One stored bit. `next`, `clock` and `forced` are literals. */
export interface Element {
  instance: number;
  /** Its index in the cell's `storage`. */
  index: number;
  /** Its place among a pattern's flop and latch columns; `NONE` inside a clock gate. */
  bit: number;
  isFlop: boolean;
  stateNode: number;
  next: number;
  clock: number;
  forced: number;
}

export class ClockedDesign {
  readonly model: LogicModel;
  readonly elements: Element[];
  readonly flops: Element[];
  /** With the elements inside clock gates. */
  readonly latches: Element[];

  constructor(readonly netlist: Netlist) {
    const model = (this.model = buildLogicModel(netlist, 'clocked'));
    let [bits, index] = [0, 0];
    this.elements = model.storageInstances.map((instance, element) => {
      index = model.storageInstances[element - 1] === instance ? index + 1 : 0;
      const isGate = isClockGate(cellOf(netlist, instance));
      const [next, clock, forced] = [0, 1, 2].map((response) => {
        const node = model.outputNodes[model.outputPorts.length + RESPONSES_PER_ELEMENT * element + response];
        return model.network.fanins[model.network.firstFanin[node]];
      });
      const isFlop = !isGate && !model.cellLogic[netlist.instanceCell[instance]].storage[index].isLatch;
      const stateNode = model.inputNodes[model.inputPorts.length + element];
      return { instance, index, bit: isGate ? NONE : bits++, isFlop, stateNode, next, clock, forced };
    });
    this.flops = this.elements.filter(({ isFlop }) => isFlop);
    this.latches = this.elements.filter(({ isFlop }) => !isFlop);
  }

  /** The input port that a literal reads directly. */
  portAt(literal: number | undefined): number | undefined {
    return this.model.inputPorts[this.inputColumnAt(literal)];
  }

  elementAt(literal: number | undefined): Element | undefined {
    return this.elements[this.inputColumnAt(literal) - this.model.inputPorts.length];
  }

  nodesOfPorts(ports: ReadonlySet<number> | ReadonlyMap<number, unknown>): number[] {
    const { inputPorts, inputNodes } = this.model;
    return inputPorts.flatMap((port, column) => (ports.has(port) ? [inputNodes[column]] : []));
  }

  faninsOf(node: number): Int32Array {
    const { fanins, firstFanin } = this.model.network;
    return fanins.subarray(firstFanin[node], firstFanin[node + 1]);
  }

  private inputColumnAt(literal: number | undefined): number {
    const { kind, column } = this.model.network;
    return literal !== undefined && kind[literal >> 1] === NODE_INPUT ? column[literal >> 1] : NONE;
  }
}

/** The design while some ports are held. Flops are unknown; a latch that can open takes on a constant input. */
export class Mode {
  private readonly values: WordValues;

  /** `opensGates` takes every integrated clock gate as enabled. */
  constructor(
    private readonly design: ClockedDesign,
    held: ReadonlyMap<number, Bit>,
    opensGates = false,
  ) {
    const { model, latches } = design;
    this.values = new WordValues(model.network);
    model.inputPorts.forEach((port, column) => this.hold(model.inputNodes[column], held.get(port)));
    this.values.evaluate();
    for (let pass = 0; pass < LATCH_PASSES; pass++) {
      let hasChanged = false;
      for (const { bit, stateNode, next, clock } of latches) {
        const isOpened = opensGates && bit === NONE;
        const value = isOpened ? 1 : this.valueOf(clock) === 0 ? undefined : this.valueOf(next);
        hasChanged ||= value !== this.valueOf(2 * stateNode);
        this.hold(stateNode, value);
      }
      if (!hasChanged) break;
      this.values.evaluate();
    }
  }

  valueOf(literal: number): Ternary {
    const { isOne } = this.values;
    return isOne[literal] ? 1 : isOne[literal ^ 1] ? 0 : undefined;
  }

  /** The literal of the port or stored bit that `literal` always equals, if there is one. */
  sourceOf(literal: number, visit?: (node: number) => void): number | undefined {
    const { kind } = this.design.model.network;
    if (this.valueOf(literal) !== undefined) return undefined;
    for (let node = literal >> 1; kind[node] !== NODE_INPUT; node = literal >> 1) {
      visit?.(node);
      const followed = this.onlyOpenFanin(node) ?? this.decidingCellInput(node);
      if (followed === undefined) return undefined;
      literal = followed ^ (literal & 1);
    }
    return literal;
  }

  /** The literal that `node` equals because all its other fan-ins are constant. */
  private onlyOpenFanin(node: number): number | undefined {
    const fanins = this.design.faninsOf(node);
    const open = fanins.filter((fanin) => this.valueOf(fanin) === undefined);
    if (open.length !== 1) return undefined;
    if (this.design.model.network.kind[node] !== NODE_XOR) return open[0];
    return fanins.reduce((literal, fanin) => literal ^ (this.valueOf(fanin) ?? 0), open[0]);
  }

  /** The same where one input of the cell decides it alone, as in a multiplexer written with its consensus term. */
  private decidingCellInput(node: number): number | undefined {
    const { design } = this;
    const { kind, nodeInstance } = design.model.network;
    const instance = nodeInstance[node];
    if (instance === NONE) return undefined;
    const inputs = new Set<number>();
    const valueWith = (literal: number, input: number, level: Bit): Ternary => {
      const [at, known] = [literal >> 1, this.valueOf(literal)];
      if (known !== undefined) return known;
      let value: number | undefined;
      if (nodeInstance[at] !== instance || kind[at] === NODE_INPUT) {
        inputs.add(at);
        value = at === input ? level : undefined;
      } else {
        const values = Array.from(design.faninsOf(at), (fanin) => valueWith(fanin, input, level));
        if (kind[at] !== NODE_XOR && values.includes(0)) value = 0;
        else if (!values.includes(undefined))
          value = kind[at] === NODE_XOR ? values.filter(Boolean).length & 1 : 1;
      }
      return value === undefined ? undefined : value === (literal & 1) ? 0 : 1;
    };
    valueWith(2 * node, NONE, 0);
    for (const input of inputs) {
      const [low, high] = [valueWith(2 * node, input, 0), valueWith(2 * node, input, 1)];
      if (low !== undefined && high === 1 - low) return 2 * input + low;
    }
    return undefined;
  }

  private hold(node: number, value: Ternary): void {
    this.values.set(node, value === 1 ? ALL_LANES : 0, value === 0 ? ALL_LANES : 0);
  }
}
