// A cell's Liberty power groups, each with the condition under which it counts. Pins are indices in `cell.pins`.
import { addTo } from '../../design/grouping';
import { FALL, RISE } from '../../design/library';
import type { Cell, Edge, Expression, InternalPower, PerEdge, Table } from '../../design/library';
import { NONE } from '../../design/netlist';
import { ALWAYS, Conditions, NEVER } from './conditions';

export interface EnergyTerm {
  /** The pin whose slew the tables take, and its edge for each edge of the switching pin. */
  cause: number;
  causeEdges: PerEdge<Edge>;
  condition: number;
  energyPj: PerEdge<Table | undefined>;
}

/** What one supply spends when one pin switches. */
export interface PinEnergy {
  pin: number;
  /** The terms share an output's transitions by how often each causes one. Otherwise their conditions weigh them. */
  isShared: boolean;
  terms: EnergyTerm[];
}

/** An output that shows a stored bit. */
export interface StateOutput {
  variable: number;
  pin: number;
  isInverted: boolean;
}

function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return [...groups.values()];
}

/** The variables of its conditions are the cell's pins, then its stored bits, then one for any other name. */
export class CellPower {
  readonly conditions: Conditions;
  readonly variableCount: number;
  readonly energies: PinEnergy[];
  readonly leakage: { condition: number; powerNw: number }[];
  readonly stateOutputs: StateOutput[] = [];
  private readonly named = new Map<string, number>();
  private readonly pinIndex: Map<string, number>;

  constructor(readonly cell: Cell) {
    const conditions = (this.conditions = new Conditions(cell.name));
    this.pinIndex = new Map(cell.pins.map(({ name }, pin) => [name, pin]));
    this.variableCount = cell.pins.length + cell.storage.length + 1;
    const stored = new Map<number, Omit<StateOutput, 'pin'>>();
    cell.storage.forEach(({ state, invertedState }, bit) => {
      const variable = cell.pins.length + bit;
      const isSet = conditions.variable(variable);
      this.named.set(state, isSet).set(invertedState, conditions.not(isSet));
      stored
        .set(isSet, { variable, isInverted: false })
        .set(conditions.not(isSet), { variable, isInverted: true });
    });
    cell.pins.forEach(({ name, direction }, pin) => {
      const shown = direction === 'output' && stored.get(this.conditionNamed(name));
      if (shown) this.stateOutputs.push({ ...shown, pin });
    });
    this.energies = cell.pins.flatMap((_, pin) => this.energiesOf(pin));
    this.leakage = this.leakageStates();
  }

  /** An output stands for its function, so that `A & !Y` of a buffer never holds. */
  private conditionNamed(name: string): number {
    const known = this.named.get(name);
    if (known !== undefined) return known;
    const pin = this.pinIndex.get(name);
    let condition = this.conditions.variable(pin ?? this.variableCount - 1);
    this.named.set(name, condition);
    const cellPin = pin === undefined ? undefined : this.cell.pins[pin];
    if (cellPin?.function && !cellPin.threeState && cellPin.direction !== 'inout')
      this.named.set(name, (condition = this.conditionOf(cellPin.function)));
    return condition;
  }

  private conditionOf(expression: Expression): number {
    switch (expression.op) {
      case 'constant':
        return expression.value ? ALWAYS : NEVER;
      case 'variable':
        return this.conditionNamed(expression.name);
      case 'not':
        return this.conditions.not(this.conditionOf(expression.operand));
      default:
        return expression.operands
          .map((operand) => this.conditionOf(operand))
          .reduce((a, b) => this.conditions.combine(expression.op, a, b));
    }
  }

  /** The condition of each alternative. One without `when` covers what the others leave. */
  private alternatives(groups: readonly { when?: Expression }[]): number[] {
    const stated = groups.map(({ when }) => when && this.conditionOf(when));
    const any = stated.reduce<number>((a, b) => this.conditions.combine('or', a, b ?? NEVER), NEVER);
    return stated.map((condition) => condition ?? this.conditions.not(any));
  }

  private energiesOf(pin: number): PinEnergy[] {
    const { direction, internalPower } = this.cell.pins[pin];
    const causeOf = ({ relatedPin }: InternalPower): number =>
      direction === 'input' ? NONE : (relatedPin ?? NONE);
    return groupedBy(internalPower, (group) => `${group.relatedPowerPin} ${causeOf(group) === NONE}`).map(
      (groups) => ({
        pin,
        isShared: causeOf(groups[0]) !== NONE,
        terms: groupedBy(groups, causeOf).flatMap((siblings) =>
          this.termsOf(pin, causeOf(siblings[0]), siblings),
        ),
      }),
    );
  }

  private termsOf(pin: number, cause: number, groups: InternalPower[]): EnergyTerm[] {
    const { conditions, cell } = this;
    const output = cause === NONE ? undefined : cell.pins[pin].function;
    // A clock, a reset or an enable is not in the function, and may cause a transition in any state.
    const sensitive = (output && conditions.sensitivity(this.conditionOf(output), cause)) || ALWAYS;
    const causeEdges = this.causeEdges(cause, pin);
    return this.alternatives(groups).map((condition, index) => ({
      cause: cause === NONE ? pin : cause,
      causeEdges,
      condition: conditions.combine('and', condition, sensitive),
      energyPj: groups[index].energyPj,
    }));
  }

  private causeEdges(cause: number, pin: number): PerEdge<Edge> {
    const arc = this.cell.arcs.find(({ from, to }) => from === cause && to === pin);
    if (arc?.type === 'rising_edge') return [RISE, RISE];
    if (arc?.type === 'falling_edge') return [FALL, FALL];
    return arc?.sense === 'negative_unate' ? [FALL, RISE] : [RISE, FALL];
  }

  /** States that no group covers leak the cell's own figure, which is for all supplies together. */
  private leakageStates(): CellPower['leakage'] {
    const { stateLeakage, leakageNw } = this.cell;
    const supplies =
      stateLeakage.length > 0 ? groupedBy(stateLeakage, (state) => state.relatedPowerPin) : [[]];
    if (stateLeakage.every(({ when }) => when)) supplies[0].push({ powerNw: leakageNw });
    return supplies.flatMap((states) =>
      this.alternatives(states).map((condition, index) => ({ condition, powerNw: states[index].powerNw })),
    );
  }
}
