// Where and when each fault shows: fault simulation without dropping, 32 patterns and one fault at a time.
import { NODE_OUTPUT } from '#core/interface';
import { NONE } from '../../design/netlist';
import type { PatternSet } from '../../design/patterns';
import type { LogicModel } from '../logic/logic-model';
import { WordValues } from '../logic/word-values';
import type { FaultSites } from './fault-list';

export const PATTERNS_PER_WORD = 32;

export class FaultEffects {
  private readonly values: WordValues;
  private good = new Int32Array();
  private lanesInUse = 0;
  /** The nodes that wait to be evaluated, by level. */
  private readonly waiting: number[][];
  private readonly isWaiting: Uint8Array;

  constructor(
    private readonly model: LogicModel,
    private readonly sites: FaultSites,
  ) {
    const { network } = model;
    this.values = new WordValues(network);
    this.waiting = Array.from({ length: network.level.reduce((a, b) => Math.max(a, b), 0) + 1 }, () => []);
    this.isWaiting = new Uint8Array(network.nodeCount);
  }

  /** Takes the 32 patterns of one word. */
  apply({ ones, unknowns, wordsPerColumn, count }: PatternSet, word: number): void {
    this.model.inputNodes.forEach((node, column) => {
      const at = column * wordsPerColumn + word;
      this.values.set(node, ones[at], ~(ones[at] | (unknowns?.[at] ?? 0)));
    });
    this.values.evaluate();
    this.good = this.values.isOne.slice();
    const lanes = count - word * PATTERNS_PER_WORD;
    this.lanesInUse = lanes >= PATTERNS_PER_WORD ? -1 : ~(-1 << lanes);
  }

  /** Calls `onFailure` for each response column that the fault flips, with the patterns in which it does. */
  simulate(fault: number, onFailure: (column: number, lanes: number) => void): void {
    const { values, good, waiting, isWaiting } = this;
    const { isOne } = values;
    const { kind, column, level, fanins, firstFanout, fanoutNodes } = this.model.network;
    const { node: nodes, edge: edges, excitedBy } = this.sites;
    const [site, edge, literal] = [nodes[fault], edges[fault], excitedBy[fault]];
    if ((good[literal] & this.lanesInUse) === 0) return;
    // The fault holds `literal` at 0. Literals 0 and 1 are the constants.
    if (edge === NONE) values.set(site, -(literal & 1), ~-(literal & 1));
    else values.evaluateNode(site, edge, (fanins[edge] ^ literal) & 1);

    const changed: number[] = [];
    let pending = 0;
    const spread = (node: number): void => {
      if (isOne[2 * node] === good[2 * node] && isOne[2 * node + 1] === good[2 * node + 1]) return;
      changed.push(node);
      if (kind[node] === NODE_OUTPUT) {
        const lanes =
          ((isOne[2 * node] & good[2 * node + 1]) | (isOne[2 * node + 1] & good[2 * node])) & this.lanesInUse;
        if (lanes !== 0) onFailure(column[node], lanes);
      }
      for (let fanout = firstFanout[node]; fanout < firstFanout[node + 1]; fanout++) {
        const reader = fanoutNodes[fanout];
        if (isWaiting[reader]) continue;
        isWaiting[reader] = 1;
        waiting[level[reader]].push(reader);
        pending++;
      }
    };
    spread(site);
    for (let depth = level[site] + 1; pending > 0; depth++) {
      for (let node = waiting[depth].pop(); node !== undefined; node = waiting[depth].pop()) {
        pending--;
        isWaiting[node] = 0;
        values.evaluateNode(node);
        spread(node);
      }
    }
    for (const node of changed) values.set(node, good[2 * node], good[2 * node + 1]);
  }
}
