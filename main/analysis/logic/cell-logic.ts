// A cell as a small network, which is stamped out once for each instance. Its literals follow the network's rule,
// and number the two constants first, then the cell's pins, then its own nodes.
import { NODE_AND, NODE_INPUT, NODE_OUTPUT, NODE_XOR } from '#core/interface';
import type { Cell, Expression } from '../../design/library';
import { UNKNOWN, cellBehaviour, type CellBehaviour, type LogicView } from './cell-behaviour';

export const ZERO_LITERAL = 0;
export const ONE_LITERAL = 1;
export const UNKNOWN_LITERAL = 2;
export const CONSTANT_NODES = 2;

export interface CellNode {
  kind: number;
  fanins: number[];
}

export interface CellOutput {
  pin: number;
  /** Its node belongs to this pin alone, so a fault on the pin is a fault on the node. */
  literal: number;
  /** For a tri-state output: true while it drives. */
  enable?: number;
}

/** Indices in `nodes`. */
export interface CellStorage {
  isLatch: boolean;
  state: number;
  /** The captured value; in the clocked view, then the clock and whether clear or preset is active. */
  responses: number[];
}

/** Each pin is read by one edge at most, so a fault on the pin is a fault on that edge. */
export interface CellLogic {
  /** The number, in literals, of `nodes[0]`. */
  firstNode: number;
  nodes: CellNode[];
  edgeCount: number;
  outputs: CellOutput[];
  storage: CellStorage[];
}

class CellCompiler {
  private readonly nodes: CellNode[] = [];
  private readonly variables = new Map<string, number>();
  private readonly expanding = new Set<string>();
  private readonly firstNode: number;

  constructor(
    private readonly cell: Cell,
    private readonly behaviour: CellBehaviour,
  ) {
    this.firstNode = CONSTANT_NODES + cell.pins.length;
    cell.pins.forEach(({ name, direction }, pin) => {
      if (direction === 'input' || direction === 'inout')
        this.variables.set(name, 2 * (CONSTANT_NODES + pin));
    });
  }

  compile(view: LogicView): CellLogic {
    const states = this.behaviour.storage.map(({ storage }) => {
      const literal = this.add(NODE_INPUT, []);
      this.variables.set(storage.state, literal);
      return literal;
    });
    const storage = this.behaviour.storage.map(({ storage, captured, clock, forced }, index) => ({
      isLatch: storage.kind === 'latch',
      state: this.indexOf(states[index]),
      responses: (view === 'scan' ? [captured] : [captured, clock, forced]).map((expression) =>
        this.indexOf(this.add(NODE_OUTPUT, [this.literalOf(expression)])),
      ),
    }));
    const outputs = this.compileOutputs();
    this.bufferSharedPins();
    const edgeCount = this.nodes.reduce((count, node) => count + node.fanins.length, 0);
    return { firstNode: this.firstNode, nodes: this.nodes, edgeCount, outputs, storage };
  }

  private compileOutputs(): CellOutput[] {
    const outputs = this.cell.pins.flatMap(({ direction, threeState }, pin): CellOutput[] => {
      const definition = this.behaviour.functions[pin];
      if (direction !== 'output' && !(direction === 'inout' && definition)) return [];
      const enable = threeState && this.add(NODE_AND, [this.literalOf(threeState) ^ 1]);
      return [{ pin, literal: this.literalOf(definition ?? UNKNOWN), enable }];
    });
    const readers = this.countReaders();
    for (const { literal } of outputs) readers[literal >> 1]++;
    return outputs.map((output) => {
      const isOwnNode = this.indexOf(output.literal) >= 0 && readers[output.literal >> 1] === 1;
      return isOwnNode ? output : { ...output, literal: this.add(NODE_AND, [output.literal]) };
    });
  }

  private bufferSharedPins(): void {
    const readers = this.countReaders();
    const readingNodes = [...this.nodes];
    for (let source = CONSTANT_NODES; source < this.firstNode; source++) {
      if (readers[source] < 2) continue;
      const buffer = this.add(NODE_AND, [2 * source]);
      for (const node of readingNodes) {
        node.fanins = node.fanins.map((literal) =>
          literal >> 1 === source ? buffer | (literal & 1) : literal,
        );
      }
    }
  }

  private countReaders(): Int32Array {
    const readers = new Int32Array(this.firstNode + this.nodes.length);
    for (const node of this.nodes) for (const literal of node.fanins) readers[literal >> 1]++;
    return readers;
  }

  private indexOf(literal: number): number {
    return (literal >> 1) - this.firstNode;
  }

  private add(kind: number, fanins: number[]): number {
    return 2 * (this.firstNode + this.nodes.push({ kind, fanins }) - 1);
  }

  private literalOf(expression: Expression): number {
    if (expression.op === 'constant') return expression.value ? ONE_LITERAL : ZERO_LITERAL;
    if (expression.op === 'not') return this.literalOf(expression.operand) ^ 1;
    if (expression.op === 'variable') return this.literalOfName(expression.name);
    const { op } = expression;
    // An OR is an AND with its inputs and output complemented.
    const flip = op === 'or' ? 1 : 0;
    const flatten = (each: Expression): Expression[] =>
      each.op === op ? each.operands.flatMap(flatten) : [each];
    const fanins = flatten(expression).map((operand) => this.literalOf(operand) ^ flip);
    if (fanins.length === 0) return op === 'and' ? ONE_LITERAL : ZERO_LITERAL;
    return (fanins.length === 1 ? fanins[0] : this.add(op === 'xor' ? NODE_XOR : NODE_AND, fanins)) ^ flip;
  }

  private literalOfName(name: string): number {
    const alias = this.behaviour.aliases.get(name);
    if (!alias) return this.variables.get(name) ?? UNKNOWN_LITERAL;
    if (this.expanding.has(name)) return UNKNOWN_LITERAL;
    this.expanding.add(name);
    const literal = this.literalOf(alias);
    this.expanding.delete(name);
    return literal;
  }
}

export function compileCell(cell: Cell, view: LogicView): CellLogic {
  return new CellCompiler(cell, cellBehaviour(cell, view)).compile(view);
}
