// What a cell's function says about the faults on its pins.
import { NODE_AND, NODE_OUTPUT, NODE_XOR } from '#core/interface';
import { variablesOf } from '../../design/expression';
import type { Cell } from '../../design/library';
import { NONE } from '../../design/netlist';
import { CONSTANT_NODES, ZERO_LITERAL, type CellLogic } from '../logic/cell-logic';

export const NO_LOAD = 0;
export const DATA_LOAD = 1;
export const CLOCK_LOAD = 2;

/** An input stuck at `value` holds an output at `outputValue`, and nothing else reads that input. */
export interface Equivalence {
  pin: number;
  value: number;
  outputPin: number;
  outputValue: number;
}

export interface CellFaults {
  /** By pin. */
  load: Uint8Array;
  equivalences: Equivalence[];
  /** The input that belongs to the clock network when the output does, or `NONE`. */
  clockThroughPin: number;
}

const X = 2;

/** A literal's value when one source is known and the other pins and states are X. */
function valueOf(logic: CellLogic, literal: number, source: number, sourceValue: number): number {
  const node = logic.nodes[(literal >> 1) - logic.firstNode];
  let value = literal >> 1 === source ? sourceValue : literal >> 1 === ZERO_LITERAL ? 0 : X;
  if (node?.kind === NODE_AND || node?.kind === NODE_XOR) {
    const values = node.fanins.map((fanin) => valueOf(logic, fanin, source, sourceValue));
    if (node.kind === NODE_AND && values.includes(0)) value = 0;
    else if (!values.includes(X))
      value = node.kind === NODE_AND ? 1 : values.reduce((sum, each) => sum ^ each);
  }
  return value === X ? X : value ^ (literal & 1);
}

function reads(logic: CellLogic, literal: number, source: number): boolean {
  const fanins = logic.nodes[(literal >> 1) - logic.firstNode]?.fanins ?? [];
  return literal >> 1 === source || fanins.some((fanin) => reads(logic, fanin, source));
}

export function cellFaults(cell: Cell, logic: CellLogic): CellFaults {
  const ends = [
    ...logic.outputs.flatMap(({ literal, enable }) => (enable === undefined ? [literal] : [literal, enable])),
    ...logic.nodes.filter((node) => node.kind === NODE_OUTPUT).map((node) => node.fanins[0]),
  ];
  const load = new Uint8Array(cell.pins.length);
  const equivalences: Equivalence[] = [];
  cell.pins.forEach(({ name, direction, isClock }, pin) => {
    const source = CONSTANT_NODES + pin;
    const reached = ends.filter((literal) => reads(logic, literal, source));
    if (reached.length > 0) load[pin] = DATA_LOAD;
    else if (isClock || cell.storage.some(({ clock }) => clock && variablesOf(clock).includes(name)))
      load[pin] = CLOCK_LOAD;
    else if (direction === 'input') load[pin] = DATA_LOAD;

    const output = logic.outputs.find(({ literal }) => literal === reached[0]);
    if (reached.length !== 1 || !output || output.enable !== undefined) return;
    for (const value of [0, 1]) {
      const outputValue = valueOf(logic, output.literal, source, value);
      if (outputValue !== X) equivalences.push({ pin, value, outputPin: output.pin, outputValue });
    }
  });
  const isBuffer = equivalences.length === 2 && cell.pins.length === 2;
  const clockThroughPin = isBuffer
    ? equivalences[0].pin
    : cell.pins.findIndex((pin) => pin.clockGateRole === 'clock');
  return { load, equivalences, clockThroughPin: clockThroughPin < 0 ? NONE : clockThroughPin };
}
