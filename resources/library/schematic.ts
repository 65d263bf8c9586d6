// How the built-in cells are drawn, before any corner gives them numbers.
import { combine, variable } from '../../main/design/expression';
import type { Expression } from '../../main/design/library';
import type { Stage } from './circuit';

/** The names by which stages and functions read a cell's state. */
export const STATE = 'IQ';
export const INVERTED_STATE = 'IQN';

export interface Memory {
  kind: 'ff' | 'latch';
  clockPin: string;
  /** The flop takes data on the rising edge, or the latch is open while its clock is high. */
  activeHigh: boolean;
  data: Expression;
  /** Both are active low. */
  clearPin?: string;
  presetPin?: string;
}

/** Inner nodes that every cell with memory has, and between which its checks are measured. */
export const NODES = {
  earlyClock: 'clock_inverted',
  lateClock: 'clock_buffered',
  /** The first node behind the switch that samples the data, and the node that closes its loop. */
  sampled: 'sampled',
  kept: 'kept',
};

export interface Schematic {
  inputs: string[];
  outputs: Record<string, Expression>;
  stages: Stage[];
  memory?: Memory;
  /** The output floats while this pin is low. */
  enablePin?: string;
  isScanFlop?: boolean;
  isClockGate?: boolean;
}

export type Term = string | Expression;

export const term = (value: Term): Expression => (typeof value === 'string' ? variable(value) : value);
export const all = (...terms: Term[]): Expression => combine('and', terms.map(term));
export const any = (...terms: Term[]): Expression => combine('or', terms.map(term));

export function stage(node: string, pullDown: Term, size: number): Stage {
  return { node, pullDown: term(pullDown), size };
}

/** The size of a stage that drives one of size `drive`. */
export const innerSize = (drive: number): number => Math.max(0.5, drive / 3);
