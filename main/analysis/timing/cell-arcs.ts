// Which edges of a cell's pins are joined by arcs, given what is constant or disabled around it.
import {
  COMBINATIONAL_ARC,
  HOLD_ARC,
  LATCH_DATA_ARC,
  LAUNCH_ARC,
  RECOVERY_ARC,
  REMOVAL_ARC,
  RESET_ARC,
  SETUP_ARC,
  TRISTATE_ARC,
  WIDTH_ARC,
} from '#core/interface';
import { evaluate, variablesOf } from '../../design/expression';
import { entryOf } from '../../design/grouping';
import { EDGES, FALL, RISE } from '../../design/library';
import type { Cell, Edge, Expression, Table, TimingArc } from '../../design/library';
import { oppositeEdge } from './bounds';
import { PinState, pinValues } from './constants';

export interface ArcModel {
  /** The delay, or a check's margin. */
  delayNs: Table;
  slewNs?: Table;
  sdfCondition?: string;
  /** Ports only: the one bound that it applies to, and the slew into the port's driver. */
  bound?: number;
  inputSlewNs?: number;
}

/** One edge of one pin to one edge of another. For a check, `from` is the clock and `to` the data. */
export interface ArcShape {
  kind: number;
  from: number;
  to: number;
  fromEdge: Edge;
  toEdge: Edge;
  models: ArcModel[];
}

type ValueOf = (name: string) => 0 | 1 | undefined;

/** Skew, no-change and non-sequential checks are absent: they are not made. */
const ARC_TYPES: Record<string, { kind: number; fromEdge?: Edge; toEdge?: Edge } | undefined> = {
  combinational: { kind: COMBINATIONAL_ARC },
  combinational_rise: { kind: COMBINATIONAL_ARC, toEdge: RISE },
  combinational_fall: { kind: COMBINATIONAL_ARC, toEdge: FALL },
  three_state_enable: { kind: TRISTATE_ARC },
  three_state_enable_rise: { kind: TRISTATE_ARC, toEdge: RISE },
  three_state_enable_fall: { kind: TRISTATE_ARC, toEdge: FALL },
  three_state_disable: { kind: TRISTATE_ARC },
  three_state_disable_rise: { kind: TRISTATE_ARC, toEdge: RISE },
  three_state_disable_fall: { kind: TRISTATE_ARC, toEdge: FALL },
  rising_edge: { kind: LAUNCH_ARC, fromEdge: RISE },
  falling_edge: { kind: LAUNCH_ARC, fromEdge: FALL },
  clear: { kind: RESET_ARC, toEdge: FALL },
  preset: { kind: RESET_ARC, toEdge: RISE },
  setup_rising: { kind: SETUP_ARC, fromEdge: RISE },
  setup_falling: { kind: SETUP_ARC, fromEdge: FALL },
  hold_rising: { kind: HOLD_ARC, fromEdge: RISE },
  hold_falling: { kind: HOLD_ARC, fromEdge: FALL },
  recovery_rising: { kind: RECOVERY_ARC, fromEdge: RISE },
  recovery_falling: { kind: RECOVERY_ARC, fromEdge: FALL },
  removal_rising: { kind: REMOVAL_ARC, fromEdge: RISE },
  removal_falling: { kind: REMOVAL_ARC, fromEdge: FALL },
  min_pulse_width: { kind: WIDTH_ARC },
};

// How an output can follow an input, as bits.
const FOLLOWS = 1;
const INVERTS = 2;
const SENSES = { positive_unate: FOLLOWS, negative_unate: INVERTS, non_unate: FOLLOWS | INVERTS };

const inverted = (sense: number): number => (sense & FOLLOWS ? INVERTS : 0) | (sense & INVERTS ? FOLLOWS : 0);

function senseUnder(expression: Expression, input: string, valueOf: ValueOf): number {
  if (expression.op === 'constant' || evaluate(expression, valueOf) !== undefined) return 0;
  if (expression.op === 'variable') return expression.name === input ? FOLLOWS : 0;
  if (expression.op === 'not') return inverted(senseUnder(expression.operand, input, valueOf));
  const sense = expression.operands.reduce((all, operand) => all | senseUnder(operand, input, valueOf), 0);
  if (expression.op !== 'xor' || sense === 0) return sense;
  const values = expression.operands.map((operand) => evaluate(operand, valueOf));
  if (values.filter((value) => value === undefined).length > 1) return FOLLOWS | INVERTS;
  return values.filter((value) => value === 1).length % 2 ? inverted(sense) : sense;
}

export function constantTable(value: number): Table {
  return { rows: [0], columns: [0], values: [value] };
}

/** False when its condition fails, or when it is the default beside a condition that holds. */
function conditionAllows(cell: Cell, arc: TimingArc, valueOf: ValueOf): boolean {
  if (arc.when) return evaluate(arc.when, valueOf) !== 0;
  return !cell.arcs.some(
    ({ from, to, type, when }) =>
      from === arc.from && to === arc.to && type === arc.type && when && evaluate(when, valueOf) === 1,
  );
}

/** An arc through a latch that constants hold open is plain logic, and through one held shut is none. */
function throughKind(cell: Cell, arc: TimingArc, valueOf: ValueOf): number | undefined {
  const input = cell.pins[arc.from].name;
  const latch = cell.storage.find(
    ({ kind, data }) => kind === 'latch' && data && variablesOf(data).includes(input),
  );
  const opensOnEdge = cell.arcs.some(({ to, type }) => to === arc.to && ARC_TYPES[type]?.kind === LAUNCH_ARC);
  if (!latch?.clock || !opensOnEdge) return COMBINATIONAL_ARC;
  const open = evaluate(latch.clock, valueOf);
  return open === undefined ? LATCH_DATA_ARC : open === 1 ? COMBINATIONAL_ARC : undefined;
}

/** False for a scan flop's input that a constant scan enable shuts out. */
function isSampled({ pins, storage }: Cell, pin: number, valueOf: ValueOf): boolean {
  const { name } = pins[pin];
  const scanEnable = pins.find(({ scanRole }) => scanRole?.startsWith('test_scan_enable'));
  const nextState = storage.find(({ data }) => data && variablesOf(data).includes(name))?.data;
  if (!scanEnable || !nextState) return true;
  return (
    senseUnder(nextState, name, (other) => (other === scanEnable.name ? valueOf(other) : undefined)) !== 0
  );
}

function liveSense(cell: Cell, arc: TimingArc, kind: number, valueOf: ValueOf): number {
  const { function: logic, threeState } = cell.pins[arc.to];
  const input = cell.pins[arc.from].name;
  if (kind !== COMBINATIONAL_ARC) return SENSES[arc.sense];
  if (threeState && evaluate(threeState, valueOf) === 1) return 0;
  // Some arcs are not in the function at all, such as those from one output to another.
  const isInFunction = logic && variablesOf(logic).includes(input);
  return SENSES[arc.sense] & (isInFunction ? senseUnder(logic, input, valueOf) : FOLLOWS | INVERTS);
}

function inputEdges(kind: number, sense: number, toEdge: Edge): Edge[] {
  // A tri-state's sense tells which edge of the enable acts, whichever way the output then goes.
  const following = kind === TRISTATE_ARC ? RISE : toEdge;
  return EDGES.filter((edge) => sense & (edge === following ? FOLLOWS : INVERTS));
}

export function allowsEdge(state: number, edge: number): boolean {
  return state === PinState.free || state === (edge === RISE ? PinState.risesOnly : PinState.fallsOnly);
}

/** The live arcs of a cell, grouped by the pin that they lead to. `states` holds a `PinState` for each of its pins. */
export function arcShapesOf(
  cell: Cell,
  states: ArrayLike<number>,
  isDisabled: (from: number, to: number) => boolean,
): ArcShape[][] {
  const valueOf = pinValues(cell, states);
  const hasConstants = cell.pins.some((_, pin) => states[pin] !== PinState.free);
  const byPin = cell.pins.map(() => new Map<string, ArcShape>());
  const add = (
    kind: number,
    from: number,
    to: number,
    fromEdge: Edge,
    toEdge: Edge,
    model: ArcModel,
  ): void => {
    if (!allowsEdge(states[from], fromEdge) || !allowsEdge(states[to], toEdge)) return;
    const key = [kind, from, fromEdge, toEdge].join();
    entryOf(byPin[to], key, () => ({ kind, from, to, fromEdge, toEdge, models: [] })).models.push(model);
  };

  for (const arc of cell.arcs) {
    const type = ARC_TYPES[arc.type];
    if (!type || isDisabled(arc.from, arc.to) || (hasConstants && !conditionAllows(cell, arc, valueOf)))
      continue;
    const kind = type.kind === COMBINATIONAL_ARC ? throughKind(cell, arc, valueOf) : type.kind;
    if (kind === undefined) continue;
    if (hasConstants && kind >= SETUP_ARC && !isSampled(cell, arc.to, valueOf)) continue;
    const sense = hasConstants ? liveSense(cell, arc, kind, valueOf) : SENSES[arc.sense];
    for (const toEdge of type.toEdge === undefined ? EDGES : [type.toEdge]) {
      const delayNs = (kind >= SETUP_ARC ? arc.constraintNs : arc.delayNs)[toEdge];
      if (!delayNs) continue;
      const model = { delayNs, slewNs: arc.slewNs[toEdge], sdfCondition: arc.sdfCondition };
      if (kind === WIDTH_ARC) add(kind, arc.to, arc.to, oppositeEdge(toEdge), toEdge, model);
      else {
        const fromEdges = type.fromEdge === undefined ? inputEdges(kind, sense, toEdge) : [type.fromEdge];
        for (const fromEdge of fromEdges) add(kind, arc.from, arc.to, fromEdge, toEdge, model);
      }
    }
  }
  cell.pins.forEach(({ minPulseWidthNs }, pin) => {
    for (const edge of EDGES) {
      const widthNs = minPulseWidthNs[edge];
      const hasTable = [...byPin[pin].values()].some(
        ({ kind, toEdge }) => kind === WIDTH_ARC && toEdge === edge,
      );
      if (widthNs === undefined || hasTable) continue;
      add(WIDTH_ARC, pin, pin, oppositeEdge(edge), edge, { delayNs: constantTable(widthNs) });
    }
  });
  return byPin.map((shapes) => [...shapes.values()]);
}
