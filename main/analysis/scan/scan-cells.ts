// What makes a cell a scan flop, judged by its Liberty description alone.
import { evaluate, variablesOf } from '../../design/expression';
import type { Cell, Expression } from '../../design/library';
import type { Bit } from '../../design/scan';

/** Functions of more variables than this are not searched. */
const MAX_VARIABLES = 8;

export type PinValues = Map<string, Bit>;

/** Indices in `Cell.pins`. */
export interface ScanPins {
  scanIn: number;
  enable: number;
  /** The level of `enable` that shifts. */
  shiftLevel: Bit;
}

export function assignmentsOf(names: readonly string[]): PinValues[] {
  if (names.length > MAX_VARIABLES) return [];
  return Array.from(
    { length: 2 ** names.length },
    (_, row) => new Map(names.map((name, index) => [name, (row >> index) & 1 ? 1 : 0])),
  );
}

/** Whether `fixed` makes the function equal to one variable or to its complement, whatever the others are. */
export function passes(expression: Expression, name: string, fixed: PinValues): boolean {
  const free = variablesOf(expression).filter((each) => !fixed.has(each));
  if (!free.includes(name)) return false;
  const differences = assignmentsOf(free).map(
    (row) => evaluate(expression, (each) => fixed.get(each) ?? row.get(each)) === row.get(name),
  );
  return new Set(differences).size === 1;
}

/** The fewest values of `controls` under which the function follows `name`. */
export function sensitize(expression: Expression, name: string, controls: string[]): PinValues | undefined {
  return assignmentsOf(controls)
    .map((subset) => controls.filter((control) => subset.get(control)))
    .sort((a, b) => a.length - b.length)
    .flatMap(assignmentsOf)
    .find((fixed) => passes(expression, name, fixed));
}

function statedPins({ pins }: Cell): ScanPins | undefined {
  const [scanIn, enable] = ['test_scan_in', 'test_scan_enable'].map((role) =>
    pins.findIndex((pin) => pin.scanRole?.startsWith(role)),
  );
  if (scanIn < 0 || enable < 0) return undefined;
  return { scanIn, enable, shiftLevel: pins[enable].scanRole?.endsWith('inverted') ? 0 : 1 };
}

/** A pin that, when high, makes the flop load one pin, and when low makes it ignore that pin for another. */
function inferredPins({ pins, storage: [{ data }] }: Cell): ScanPins | undefined {
  if (!data) return undefined;
  const read = variablesOf(data);
  const inputs = pins.filter(({ name }) => read.includes(name)).map(({ name }) => name);
  for (const enable of inputs) {
    const scanIn = inputs.find((name) => passes(data, name, new Map([[enable, 1]])));
    if (scanIn === undefined) continue;
    const others = inputs.filter((name) => name !== enable && name !== scanIn);
    const loadsAnother = assignmentsOf(others).some((row) =>
      others.some((name) => {
        const fixed: PinValues = new Map([...row, [enable, 0]]);
        fixed.delete(name);
        return passes(data, name, fixed);
      }),
    );
    const indexOf = (name: string): number => pins.findIndex((pin) => pin.name === name);
    if (loadsAnother) return { scanIn: indexOf(scanIn), enable: indexOf(enable), shiftLevel: 1 };
  }
  return undefined;
}

/** From the cell's `test_cell`, or else from its `next_state`. */
export function scanPinsOf(cell: Cell): ScanPins | undefined {
  if (cell.storage[0]?.kind !== 'flop' || cell.clockGateStyle !== undefined) return undefined;
  return statedPins(cell) ?? inferredPins(cell);
}
