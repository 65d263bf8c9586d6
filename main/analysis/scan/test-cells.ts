// Finds, by function alone, the library cells that scan insertion needs.
import { evaluate, variablesOf, type Ternary } from '../../design/expression';
import type { Cell, Corner, Expression, Storage } from '../../design/library';
import type { Bit } from '../../design/scan';
import { assignmentsOf, scanPinsOf, type PinValues, type ScanPins } from './scan-cells';

/** Flops with more inputs than this get a multiplexer in front. */
const MAX_MATCHED_INPUTS = 6;

const GATES = {
  buffer: (a: number) => a,
  not: (a: number) => a ^ 1,
  and: (a: number, b: number) => a & b,
  or: (a: number, b: number) => a | b,
  nand: (a: number, b: number) => (a & b) ^ 1,
  nor: (a: number, b: number) => (a | b) ^ 1,
  mux: (low: number, high: number, select: number) => (select ? high : low),
};
export type GateKind = keyof typeof GATES;

/** Indices in `cell.pins`, with the inputs in the order of the gate's operands. */
export interface Gate {
  cell: Cell;
  inputs: number[];
  output: number;
}

export interface ScanFlop extends ScanPins {
  cell: Cell;
  /** By pin of the flop that it replaces. */
  pinMap: Map<number, number>;
}

function permutations<T>(items: T[]): T[][] {
  if (items.length < 2) return [items];
  return items.flatMap((item, at) =>
    permutations(items.filter((_, other) => other !== at)).map((rest) => [item, ...rest]),
  );
}

const pinsGoing = ({ pins }: Cell, direction: string): number[] =>
  [...pins.keys()].filter((pin) => pins[pin].direction === direction);

function valueIn(
  expression: Expression | undefined,
  { state, invertedState }: Storage,
  stored: Bit,
  pins?: PinValues,
): Ternary {
  if (!expression) return 0;
  return evaluate(expression, (name) =>
    name === state ? stored : name === invertedState ? (stored ? 0 : 1) : pins?.get(name),
  );
}

/** An output that shows a stored bit; a true one before an inverted one. */
export function stateOutputOf(cell: Cell, index: number): number | undefined {
  const shows = (high: Bit) => (pin: number) => {
    const { function: definition, threeState } = cell.pins[pin];
    const [low, one] = ([0, 1] as const).map((stored) => valueIn(definition, cell.storage[index], stored));
    return !threeState && one === high && low === 1 - high;
  };
  const outputs = pinsGoing(cell, 'output');
  return outputs.find(shows(1)) ?? outputs.find(shows(0));
}

/** The heaviest load that a cell's delay tables cover, as a measure of its strength. */
function strengthPf({ arcs }: Cell): number {
  return arcs.find(({ delayNs }) => delayNs[0])?.delayNs[0]?.columns.at(-1) || 1;
}

function matchScanFlop(old: Cell, usedOutputs: number[], cell: Cell): ScanFlop | undefined {
  const scan = scanPinsOf(cell);
  if (!scan || cell.storage.length !== 1 || stateOutputOf(cell, 0) === undefined) return undefined;
  const [[before], [after]] = [old.storage, cell.storage];
  const oldInputs = pinsGoing(old, 'input');
  const inputs = pinsGoing(cell, 'input').filter((pin) => pin !== scan.scanIn && pin !== scan.enable);
  if (inputs.length !== oldInputs.length || inputs.length > MAX_MATCHED_INPUTS) return undefined;
  if (before.clear && before.preset && String(before.whenClearAndPreset) !== String(after.whenClearAndPreset))
    return undefined;
  const rows = assignmentsOf(oldInputs.map((pin) => old.pins[pin].name));
  for (const order of permutations(inputs)) {
    const agree = (first?: Expression, second?: Expression): boolean =>
      rows.every((row) => {
        const renamed: PinValues = new Map(
          [...row.values()].map((value, at) => [cell.pins[order[at]].name, value]),
        );
        renamed.set(cell.pins[scan.enable].name, scan.shiftLevel ? 0 : 1);
        return ([0, 1] as const).every(
          (stored) => valueIn(first, before, stored, row) === valueIn(second, after, stored, renamed),
        );
      });
    if (!(['clock', 'data', 'clear', 'preset'] as const).every((part) => agree(before[part], after[part])))
      continue;
    const pinMap = new Map(oldInputs.map((pin, at) => [pin, order[at]]));
    const free = new Set(pinsGoing(cell, 'output'));
    for (const used of usedOutputs) {
      const { function: definition, threeState } = old.pins[used];
      const output = [...free].find(
        (pin) => agree(definition, cell.pins[pin].function) && agree(threeState, cell.pins[pin].threeState),
      );
      if (output === undefined) return undefined;
      free.delete(output);
      pinMap.set(used, output);
    }
    return { ...scan, cell, pinMap };
  }
  return undefined;
}

export class TestCells {
  /** Smallest first. */
  private readonly cells: Cell[];
  private readonly found = new Map<string, Gate | undefined>();
  private readonly scanFlops = new Map<string, ScanFlop | undefined>();

  constructor({ libraries }: Corner) {
    this.cells = libraries
      .flatMap((library) => library.cellNames.flatMap((name) => library.cell(name) ?? []))
      .filter(
        ({ dontUse, clockGateStyle, pins }) =>
          !dontUse && !clockGateStyle && pins.every((pin) => pin.direction !== 'inout'),
      )
      .sort((a, b) => a.area - b.area);
  }

  gate(kind: GateKind): Gate | undefined {
    const wanted: (...operands: number[]) => number = GATES[kind];
    return this.search(kind, wanted.length, (cell, names, output) => {
      const { function: definition, threeState } = cell.pins[output];
      if (!definition || threeState || cell.storage.length > 0 || pinsGoing(cell, 'output').length > 1)
        return false;
      return assignmentsOf(names).every(
        (row) => evaluate(definition, (name) => row.get(name)) === wanted(...row.values()),
      );
    });
  }

  /** A plain latch that is open at `level`. Its operands are the data and the enable. */
  latch(level: Bit): Gate | undefined {
    return this.search(`latch ${level}`, 2, (cell, [data, enable], output) => {
      const [storage] = cell.storage;
      if (storage?.kind !== 'latch' || !storage.clock || stateOutputOf(cell, 0) !== output) return false;
      const reads = (expression: Expression | undefined, name: string): boolean =>
        !!expression && variablesOf(expression).join() === name;
      return (
        reads(storage.data, data) &&
        reads(storage.clock, enable) &&
        evaluate(storage.clock, () => level) === 1
      );
    });
  }

  /** The scan flop that acts as `old` does while it is not shifting: of like strength, then the smallest. */
  scanFlop(old: Cell, usedOutputs: number[]): ScanFlop | undefined {
    const key = `${old.name} ${usedOutputs.join()}`;
    if (!this.scanFlops.has(key)) {
      const matches =
        old.storage.length === 1
          ? this.cells.flatMap((cell) => matchScanFlop(old, usedOutputs, cell) ?? [])
          : [];
      const doublings = ({ cell }: ScanFlop): number =>
        Math.round(Math.abs(Math.log2(strengthPf(cell) / strengthPf(old))));
      this.scanFlops.set(key, matches.sort((a, b) => doublings(a) - doublings(b))[0]);
    }
    return this.scanFlops.get(key);
  }

  private search(
    key: string,
    inputCount: number,
    fits: (cell: Cell, inputs: string[], output: number) => boolean,
  ): Gate | undefined {
    if (this.found.has(key)) return this.found.get(key);
    const gate = this.cells
      .filter((cell) => pinsGoing(cell, 'input').length === inputCount)
      .flatMap((cell) =>
        permutations(pinsGoing(cell, 'input')).flatMap((inputs) =>
          pinsGoing(cell, 'output').map((output) => ({ cell, inputs, output })),
        ),
      )
      .find(({ cell, inputs, output }) =>
        fits(
          cell,
          inputs.map((pin) => cell.pins[pin].name),
          output,
        ),
      );
    this.found.set(key, gate);
    return gate;
  }
}
