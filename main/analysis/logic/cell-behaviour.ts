// What a cell does, as expressions over its input pins and states alone.
import { combine, constant, not, variable } from '../../design/expression';
import type { Cell, Expression, Storage } from '../../design/library';

/**
 * `scan` cuts every flop and latch, and takes the latch inside a clock gate as transparent.
 * `clocked` keeps that latch, and also says when each flop and latch takes its value.
 */
export type LogicView = 'scan' | 'clocked';

export interface StorageBehaviour {
  storage: Storage;
  /** What it holds after a clock pulse, with clear and preset applied. */
  captured: Expression;
  clock: Expression;
  /** True while clear or preset is active. */
  forced: Expression;
}

export interface CellBehaviour {
  /** By pin: the function of each output and internal pin that has one. */
  functions: (Expression | undefined)[];
  storage: StorageBehaviour[];
  /** Names that stand for another expression. */
  aliases: Map<string, Expression>;
}

const FALSE = constant(0);
const TRUE = constant(1);
/** A name that nothing defines is X. */
export const UNKNOWN = variable('');

const and = (...operands: Expression[]): Expression => combine('and', operands);
const or = (...operands: Expression[]): Expression => combine('or', operands);

function capturedValue({
  state,
  data = variable(state),
  clear,
  preset,
  whenClearAndPreset,
}: Storage): Expression {
  if (!clear) return preset ? or(preset, data) : data;
  if (!preset) return and(not(clear), data);
  const both = whenClearAndPreset?.[0].toUpperCase() ?? 'X';
  if (both === 'L') return and(not(clear), or(preset, data));
  if (both === 'H') return or(preset, and(not(clear), data));
  const whenBoth = both === 'N' ? variable(state) : both === 'T' ? not(variable(state)) : UNKNOWN;
  return or(and(not(clear), or(preset, data)), and(clear, preset, whenBoth));
}

function behaviourOf(storage: Storage): StorageBehaviour {
  const { clock = FALSE, clear = FALSE, preset = FALSE } = storage;
  return { storage, captured: capturedValue(storage), clock, forced: or(clear, preset) };
}

export function isClockGate(cell: Cell): boolean {
  return cell.clockGateStyle !== undefined;
}

/** Libraries often describe a clock gate by a state table; its style and the roles of its pins say the same. */
function describeClockGate(cell: Cell, functions: (Expression | undefined)[]): Storage[] {
  const withRole = (...roles: string[]): Expression[] =>
    cell.pins.filter((pin) => roles.includes(pin.clockGateRole ?? '')).map((pin) => variable(pin.name));
  const [clock] = withRole('clock');
  const output = cell.pins.findIndex((pin) => pin.clockGateRole === 'output');
  if (!clock || output < 0) return [];
  const style = cell.clockGateStyle ?? '';
  const idlesHigh = style.includes('negedge');
  const state = 'latched enable';
  functions[output] = idlesHigh ? or(clock, not(variable(state))) : and(clock, variable(state));
  const open = style.startsWith('none') ? TRUE : idlesHigh ? clock : not(clock);
  return [
    {
      kind: 'latch',
      state,
      invertedState: `not ${state}`,
      clock: open,
      data: or(...withRole('enable', 'test')),
    },
  ];
}

export function cellBehaviour(cell: Cell, view: LogicView): CellBehaviour {
  const functions = cell.pins.map((pin) => (pin.direction === 'input' ? undefined : pin.function));
  const isOwnDescription =
    !isClockGate(cell) ||
    ((cell.storage.length > 0 || cell.clockGateStyle?.startsWith('none')) &&
      cell.pins.every((pin) => pin.clockGateRole !== 'output' || pin.function));
  const storage = isOwnDescription ? cell.storage : describeClockGate(cell, functions);

  const aliases = new Map<string, Expression>();
  cell.pins.forEach((pin, index) => {
    const definition = functions[index];
    if (definition && pin.direction !== 'inout') aliases.set(pin.name, definition);
  });
  const isTransparent = view === 'scan' && isClockGate(cell);
  for (const each of storage) {
    aliases.set(each.invertedState, not(variable(each.state)));
    if (isTransparent) aliases.set(each.state, capturedValue(each));
    else aliases.delete(each.state);
  }
  return { functions, storage: isTransparent ? [] : storage.map(behaviourOf), aliases };
}
