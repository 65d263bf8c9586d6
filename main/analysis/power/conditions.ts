// A cell's Boolean conditions as one shared decision diagram (Bryant, 1986). One pass over its nodes gives the
// probability of every condition, exactly, for independent variables.
import { inputError } from '../../design/diagnostics';
import { entryOf } from '../../design/grouping';

export const NEVER = 0;
export const ALWAYS = 1;

const MAX_NODES = 2 ** 21;
const OPERATORS = {
  and: (a: number, b: number): number => a & b,
  or: (a: number, b: number): number => a | b,
  xor: (a: number, b: number): number => a ^ b,
};
type Operator = keyof typeof OPERATORS;

/** A condition is the number of a node. Nodes come after their branches, and test higher variables first. */
export class Conditions {
  private readonly tested = [-1, -1];
  private readonly whenLow = [NEVER, ALWAYS];
  private readonly whenHigh = [NEVER, ALWAYS];
  private readonly known = new Map<string, number>();
  private chances = new Float64Array(0);

  constructor(private readonly cellName: string) {}

  variable(index: number): number {
    return this.node(index, NEVER, ALWAYS);
  }

  not(condition: number): number {
    return this.combine('xor', condition, ALWAYS);
  }

  combine(op: Operator, a: number, b: number): number {
    if (a > b) return this.combine(op, b, a);
    if (b <= ALWAYS) return OPERATORS[op](a, b);
    if (a === b) return op === 'xor' ? NEVER : a;
    if (a === NEVER) return op === 'and' ? NEVER : b;
    if (a === ALWAYS && op !== 'xor') return op === 'and' ? b : ALWAYS;
    return entryOf(this.known, `${op} ${a} ${b}`, () => {
      const top = Math.max(this.tested[a], this.tested[b]);
      const branch = (side: number[]): number =>
        this.combine(op, this.tested[a] === top ? side[a] : a, this.tested[b] === top ? side[b] : b);
      return this.node(top, branch(this.whenLow), branch(this.whenHigh));
    });
  }

  /** Where a change of the variable changes `condition`. */
  sensitivity(condition: number, variable: number): number {
    const { tested, whenLow, whenHigh } = this;
    const done = new Map<number, number>();
    const below = (node: number): number => {
      if (tested[node] < variable) return NEVER;
      if (tested[node] === variable) return this.combine('xor', whenLow[node], whenHigh[node]);
      return entryOf(done, node, () => this.node(tested[node], below(whenLow[node]), below(whenHigh[node])));
    };
    return below(condition);
  }

  /** By condition, valid until the next call. `probability` is by variable. */
  evaluate(probability: ArrayLike<number>): Float64Array {
    const { tested, whenLow, whenHigh } = this;
    if (this.chances.length !== tested.length) this.chances = new Float64Array(tested.length);
    const { chances } = this;
    chances[ALWAYS] = 1;
    for (let node = ALWAYS + 1; node < tested.length; node++) {
      const high = probability[tested[node]];
      chances[node] = high * chances[whenHigh[node]] + (1 - high) * chances[whenLow[node]];
    }
    return chances;
  }

  private node(variable: number, low: number, high: number): number {
    if (low === high) return low;
    return entryOf(this.known, `${variable} ${low} ${high}`, () => {
      if (this.tested.length === MAX_NODES)
        throw inputError('power/limit', `the conditions of cell ${this.cellName} are too intricate to weigh`);
      this.whenLow.push(low);
      this.whenHigh.push(high);
      return this.tested.push(variable) - 1;
    });
  }
}
