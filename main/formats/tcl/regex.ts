// Matches regular expressions by backtracking that never tries a branch twice at one position, so that
// `(a+)+b` costs no more than `a+b`. JavaScript's own matcher can run for years and cannot be interrupted.
import { limitError, type Budget } from './limits';
import { RegexParser, type RegexNode, type RegexOptions } from './regex-syntax';

type Instruction =
  | Extract<RegexNode, { kind: 'character' | 'position' | 'backReference' }>
  | { kind: 'branch'; first: number; second: number }
  | { kind: 'jump'; target: number }
  | { kind: 'save'; slot: number }
  | { kind: 'lookahead'; isNegated: boolean; after: number }
  | { kind: 'accept' };

/** The start and end of the match, then of each group; -1 where a group took no part. */
export type MatchOffsets = number[];

const MAX_NODES = 100_000;
const MAX_PENDING_BRANCHES = 2 ** 22;
const INSTRUCTIONS_PER_STEP = 256;

export class Regex {
  readonly groupCount: number;
  private readonly program: Instruction[] = [];
  private readonly parser: RegexParser;
  private nodes = 0;
  private executed = 0;

  constructor(
    pattern: string,
    private readonly budget: Budget,
    options: RegexOptions = {},
  ) {
    this.parser = new RegexParser(pattern, options);
    this.emit({ kind: 'group', node: this.parser.parse(), index: 0 });
    this.program.push({ kind: 'accept' });
    this.groupCount = this.parser.groupCount;
  }

  find(text: string, from = 0): MatchOffsets | undefined {
    const tried = new Set<number | string>();
    for (let start = from; start <= text.length; start++) {
      const match = this.run(text, 0, start, tried, this.parser.prefersLongest ?? true);
      if (match) return match;
    }
    return undefined;
  }

  matchesWhole(text: string): boolean {
    return this.run(text, 0, 0, new Set(), true)?.[1] === text.length;
  }

  private emit(node: RegexNode): void {
    const { program } = this;
    if (++this.nodes > MAX_NODES)
      throw limitError(`a regular expression passes the limit of ${MAX_NODES} parts`);
    switch (node.kind) {
      case 'sequence':
        for (const part of node.nodes) this.emit(part);
        return;
      case 'alternatives':
        return this.emitAlternatives(node.nodes);
      case 'repeat':
        return this.emitRepeat(node);
      case 'group':
        program.push({ kind: 'save', slot: 2 * node.index });
        this.emit(node.node);
        program.push({ kind: 'save', slot: 2 * node.index + 1 });
        return;
      case 'lookahead': {
        const lookahead: Instruction = { kind: 'lookahead', isNegated: node.isNegated, after: 0 };
        program.push(lookahead);
        this.emit(node.node);
        lookahead.after = program.push({ kind: 'accept' });
        return;
      }
      default:
        program.push(node);
    }
  }

  private emitBranch(): Extract<Instruction, { kind: 'branch' }> {
    const branch = { kind: 'branch' as const, first: this.program.length + 1, second: 0 };
    this.program.push(branch);
    return branch;
  }

  private emitAlternatives(nodes: RegexNode[]): void {
    const exits = nodes.slice(0, -1).map((node) => {
      const branch = this.emitBranch();
      this.emit(node);
      const exit = { kind: 'jump' as const, target: 0 };
      branch.second = this.program.push(exit);
      return exit;
    });
    this.emit(nodes[nodes.length - 1]);
    for (const exit of exits) exit.target = this.program.length;
  }

  private emitRepeat({ node, min, max, isGreedy }: Extract<RegexNode, { kind: 'repeat' }>): void {
    for (let count = 0; count < min; count++) this.emit(node);
    const loopStart = this.program.length;
    const branches = Array.from({ length: max === Infinity ? 1 : max - min }, () => {
      const branch = this.emitBranch();
      this.emit(node);
      return branch;
    });
    if (max === Infinity) this.program.push({ kind: 'jump', target: loopStart });
    for (const branch of branches) {
      branch.second = this.program.length;
      if (!isGreedy) [branch.first, branch.second] = [branch.second, branch.first];
    }
  }

  private run(
    text: string,
    entry: number,
    start: number,
    tried: Set<number | string>,
    wantsLongest: boolean,
  ): MatchOffsets | undefined {
    let best: MatchOffsets | undefined;
    const pending = [{ next: entry, at: start, saved: new Array<number>(2 * this.groupCount + 2).fill(-1) }];
    for (let thread; (thread = pending.pop());) {
      let { next, at, saved } = thread;
      for (let isAlive = true; isAlive;) {
        if (++this.executed % INSTRUCTIONS_PER_STEP === 0) this.budget.spend();
        const instruction = this.program[next++];
        switch (instruction.kind) {
          case 'character':
            isAlive = at < text.length && instruction.accepts(text[at++]);
            break;
          case 'position':
            isAlive = instruction.holds(text, at);
            break;
          case 'jump':
            next = instruction.target;
            break;
          case 'save':
            saved = saved.with(instruction.slot, at);
            break;
          case 'branch': {
            const position = at * this.program.length + next;
            const state = this.parser.hasBackReference ? `${position} ${saved.join()}` : position;
            isAlive = !tried.has(state);
            if (tried.add(state).size > MAX_PENDING_BRANCHES) {
              throw limitError(`a regular expression passes the limit of ${MAX_PENDING_BRANCHES} choices`);
            }
            if (isAlive) pending.push({ next: instruction.second, at, saved });
            next = instruction.first;
            break;
          }
          case 'lookahead':
            isAlive = (this.run(text, next, at, new Set(), false) === undefined) === instruction.isNegated;
            next = instruction.after;
            break;
          case 'backReference': {
            const [from, to] = saved.slice(2 * instruction.index);
            const [earlier, here] = [text.slice(from, to), text.slice(at, at + to - from)];
            const isSame = this.parser.options.nocase
              ? earlier.toLowerCase() === here.toLowerCase()
              : earlier === here;
            isAlive = to >= 0 && isSame;
            at += earlier.length;
            break;
          }
          case 'accept':
            if (!wantsLongest || at === text.length) return saved;
            if (!best || at > best[1]) best = saved;
            isAlive = false;
        }
      }
    }
    return best;
  }
}
