import { NODE_AND, NODE_INPUT, NODE_OUTPUT, NODE_UNKNOWN, NODE_XOR, NODE_ZERO } from '#core/interface';
import { NONE } from '../../design/netlist';
import { ONE_LITERAL, ZERO_LITERAL } from './cell-logic';
import { NetworkDraft, finishNetwork, type Network } from './network';

/** A network of unknown size, built from its inputs forwards. Its nodes and edges keep their numbers. */
export class NetworkBuilder {
  readonly inputNodes: number[] = [];
  readonly outputNodes: number[] = [];
  private readonly kinds: number[] = [NODE_ZERO, NODE_UNKNOWN];
  private readonly firstFanin = [0, 0, 0];
  private readonly fanins: number[] = [];

  get nodeCount(): number {
    return this.kinds.length;
  }

  firstEdgeOf(node: number): number {
    return this.firstFanin[node];
  }

  /** Adds a node just as given, and returns its literal. Inputs and outputs take the next column. */
  add(kind: number, fanins: readonly number[]): number {
    const node = this.kinds.push(kind) - 1;
    for (const fanin of fanins) this.fanins.push(fanin);
    this.firstFanin.push(this.fanins.length);
    if (kind === NODE_INPUT) this.inputNodes.push(node);
    if (kind === NODE_OUTPUT) this.outputNodes.push(node);
    return 2 * node;
  }

  /** The gates fold constants and nothing else, so X passes through them as it would unfolded. */
  and(literals: readonly number[]): number {
    if (literals.includes(ZERO_LITERAL)) return ZERO_LITERAL;
    const open = literals.filter((literal) => literal !== ONE_LITERAL);
    return open.length > 1 ? this.add(NODE_AND, open) : (open[0] ?? ONE_LITERAL);
  }

  or(literals: readonly number[]): number {
    return this.and(literals.map((literal) => literal ^ 1)) ^ 1;
  }

  xor(literals: readonly number[]): number {
    const open = literals.filter((literal) => literal > ONE_LITERAL);
    const parity = literals.filter((literal) => literal === ONE_LITERAL).length & 1;
    return (open.length > 1 ? this.add(NODE_XOR, open) : (open[0] ?? ZERO_LITERAL)) ^ parity;
  }

  /** Literals that are all true just when the one from `build` is. Its gates are dropped if these need none. */
  conjunctsOf(build: () => number): number[] {
    const firstNew = this.nodeCount;
    const expand = (literal: number): number[] => {
      const node = literal >> 1;
      if (node < firstNew || literal & 1 || this.kinds[node] !== NODE_AND)
        return literal === ONE_LITERAL ? [] : [literal];
      return this.fanins.slice(this.firstFanin[node], this.firstFanin[node + 1]).flatMap(expand);
    };
    const conjuncts = expand(build());
    if (firstNew < this.nodeCount && conjuncts.every((literal) => literal >> 1 < firstNew)) {
      this.fanins.length = this.firstFanin[firstNew];
      this.firstFanin.length = firstNew + 1;
      this.kinds.length = firstNew;
    }
    return conjuncts;
  }

  finish(): Network {
    const draft = new NetworkDraft(this.nodeCount, this.fanins.length);
    for (let node = draft.nodeCount; node < this.nodeCount; node++)
      draft.reserve(this.kinds[node], this.firstFanin[node + 1] - this.firstFanin[node], NONE);
    draft.fanins.set(this.fanins);
    this.inputNodes.forEach((node, column) => (draft.column[node] = column));
    this.outputNodes.forEach((node, column) => (draft.column[node] = column));
    const sameOrder = new Int32Array(this.nodeCount).map((_, node) => node);
    return finishNetwork(draft, sameOrder);
  }
}
