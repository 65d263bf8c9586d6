// Two copies of a design's logic, one for each pattern of a delay test. The inputs of that network are the values
// that a test is free to choose, so every pattern for it is a test that the launch can apply.
import { NODE_AND, NODE_INPUT, NODE_OUTPUT, NODE_XOR } from '#core/interface';
import { NONE } from '../../../design/netlist';
import { CONSTANT_NODES } from '../../logic/cell-logic';
import { NetworkBuilder } from '../../logic/network-builder';
import type { LaunchPlan } from './launch-plan';

/** By literal of the design's network: the literal of the built one that stands for it. */
export type Frame = Int32Array;

export class TimeFrames {
  readonly builder = new NetworkBuilder();
  /** By input of the built network: its column in the pair, where those of the second pattern follow the first's. */
  readonly freeColumns: number[] = [];
  /** By column of the pair. */
  readonly pairLiterals: number[] = [];
  readonly first: Frame;

  constructor(readonly plan: LaunchPlan) {
    const { inputNodes } = plan.model;
    for (let column = 0; column < inputNodes.length; column++)
      this.pairLiterals.push(plan.tiedInputs.get(column)?.[0] ?? this.addFreeColumn());
    this.first = this.addFrame(0, false);
    for (let column = 0; column < inputNodes.length; column++)
      this.pairLiterals.push(this.launchedLiteral(column));
  }

  /** With `keepsSites`, each node and edge has a copy of its own for a fault to sit on, and outputs are observed. */
  addSecondFrame(keepsSites: boolean): Frame {
    return this.addFrame(this.plan.model.inputNodes.length, keepsSites);
  }

  private addFreeColumn(): number {
    this.freeColumns.push(this.pairLiterals.length);
    return this.builder.add(NODE_INPUT, []);
  }

  private launchedLiteral(column: number): number {
    const { model, flopSource, tiedInputs, holdsInputs } = this.plan;
    const flop = column - model.inputPorts.length;
    if (flop < 0)
      return tiedInputs.get(column)?.[1] ?? (holdsInputs ? this.pairLiterals[column] : this.addFreeColumn());
    if (flopSource === 'logic') return this.first[2 * model.outputNodes[model.outputPorts.length + flop]];
    return flopSource === 'previous flop' && flop > 0 ? this.pairLiterals[column - 1] : this.addFreeColumn();
  }

  private addFrame(firstColumn: number, keepsSites: boolean): Frame {
    const { builder } = this;
    const { nodeCount, kind, column, firstFanin, fanins } = this.plan.model.network;
    const frame = new Int32Array(2 * nodeCount).map((_, literal) =>
      literal < 2 * CONSTANT_NODES ? literal : NONE,
    );
    for (let node = CONSTANT_NODES; node < nodeCount; node++) {
      const read = kind[node] === NODE_INPUT ? [this.pairLiterals[firstColumn + column[node]]] : [];
      for (let edge = firstFanin[node]; edge < firstFanin[node + 1]; edge++) read.push(frame[fanins[edge]]);
      const isXor = kind[node] === NODE_XOR;
      if (keepsSites)
        frame[2 * node] = builder.add(isXor || kind[node] === NODE_OUTPUT ? kind[node] : NODE_AND, read);
      else frame[2 * node] = isXor ? builder.xor(read) : builder.and(read);
      frame[2 * node + 1] = frame[2 * node] ^ 1;
    }
    return frame;
  }
}
