// Constants from tie cells, literals and case analysis, carried through cell functions.
import { constraintsOf, type Constraint } from '../../design/constraints';
import { evaluate } from '../../design/expression';
import type { Cell, CellPin } from '../../design/library';
import { NONE, cellOf } from '../../design/netlist';
import type { DesignObjects } from './design-objects';

/** What is known about a pin. */
export const PinState = { free: 0, zero: 1, one: 2, risesOnly: 3, fallsOnly: 4, disabled: 5 } as const;

const CASE_STATES = { 0: PinState.zero, 1: PinState.one, rise: PinState.risesOnly, fall: PinState.fallsOnly };

export function logicValueOf(state: number): 0 | 1 | undefined {
  return state === PinState.zero ? 0 : state === PinState.one ? 1 : undefined;
}

/** Looks up a cell's pins by name in `states`, which starts at its first pin. */
export function pinValues(cell: Cell, states: ArrayLike<number>): (name: string) => 0 | 1 | undefined {
  return (name) => logicValueOf(states[cell.pins.findIndex((pin) => pin.name === name)]);
}

function outputValue(
  cell: Cell,
  pin: CellPin,
  valueOf: (name: string) => 0 | 1 | undefined,
): 0 | 1 | undefined {
  if (pin.threeState && evaluate(pin.threeState, valueOf) !== 0) return undefined;
  const value = pin.function && evaluate(pin.function, valueOf);
  if (value !== undefined || pin.clockGateRole !== 'output') return value;
  // A clock gate whose enables are all tied low is shut, although a latch stands between.
  const enables = cell.pins.filter(
    ({ clockGateRole }) => clockGateRole === 'enable' || clockGateRole === 'test',
  );
  if (enables.length === 0 || enables.some(({ name }) => valueOf(name) !== 0)) return undefined;
  return cell.clockGateStyle?.includes('negedge') ? 1 : 0;
}

/** A `PinState` for each pin. */
export function propagateConstants(objects: DesignObjects, constraints: readonly Constraint[]): Uint8Array {
  const { netlist, connectivity } = objects;
  const states = new Uint8Array(connectivity.pinVertex.length);
  const pending: number[] = [];
  const setPin = (pin: number, state: number): void => {
    if (states[pin] !== PinState.free) return;
    states[pin] = state;
    if (netlist.pinInstance[pin] !== NONE) pending.push(netlist.pinInstance[pin]);
  };
  const setLoads = (vertex: number, state: number): void => {
    for (const load of connectivity.loadsOf(vertex)) setPin(load, state);
  };

  const cases = new Map<number, number>();
  for (const { objects: targets, value } of constraintsOf(constraints, 'caseAnalysis')) {
    for (const pin of objects.pinsOf(targets)) cases.set(pin, CASE_STATES[value]);
  }
  for (const [pin, state] of cases) setPin(pin, state);
  for (const [pin, state] of cases)
    if (connectivity.isDriver(pin)) setLoads(connectivity.pinVertex[pin], state);
  for (const [net, value] of netlist.constantNets) setLoads(net, CASE_STATES[value]);
  const isTie = netlist.cells.map(({ pins }) => pins.some((pin) => pin.function?.op === 'constant'));
  netlist.instanceCell.forEach((cell, instance) => isTie[cell] && pending.push(instance));

  for (let instance = pending.pop(); instance !== undefined; instance = pending.pop()) {
    const cell = cellOf(netlist, instance);
    const first = netlist.instanceFirstPin[instance];
    const valueOf = pinValues(cell, states.subarray(first));
    cell.pins.forEach((cellPin, offset) => {
      const pin = first + offset;
      const value = states[pin] === PinState.free ? outputValue(cell, cellPin, valueOf) : undefined;
      if (value === undefined) return;
      setPin(pin, CASE_STATES[value]);
      setLoads(connectivity.pinVertex[pin], CASE_STATES[value]);
    });
  }
  return states;
}
