// Patterns as a tester applies them. Values are strings of 0, 1 and X; an expected X is not compared.
import type { Netlist } from './netlist';
import type { ScanAccess } from './scan';

/** The most values, of patterns and responses together, in a file of any format but plain lines. */
export const MAX_TESTER_VALUES = 200_000_000;

/** What the columns of patterns and responses stand for. */
export interface TestPins {
  netlist: Netlist;
  inputPorts: number[];
  outputPorts: number[];
  /** By flop or latch column: its instance, with the state's name if the cell stores several bits. */
  storageNames: string[];
  /** Absent if states are set and read directly. */
  access?: ScanAccess;
}

/** One cycle outside shifting: apply the inputs, compare the outputs, then pulse the clocks. */
export interface Frame {
  inputs: string;
  /** In a file's later frames this is empty, since it follows from the frame before. */
  state: string;
  outputs: string;
  /** The clock ports that pulse; all of them if absent. */
  pulsed?: number[];
  /** Where its file states it. */
  offset?: number;
}

export interface TesterPattern {
  frames: Frame[];
  /** The state expected after the last frame. */
  captured: string;
  capturedOffset?: number;
}

export function inputNames({ netlist, inputPorts, storageNames }: TestPins): string[] {
  return inputPorts.map((port) => netlist.ports[port].name).concat(storageNames);
}

export function responseNames({ netlist, outputPorts, storageNames }: TestPins): string[] {
  return outputPorts.map((port) => netlist.ports[port].name).concat(storageNames);
}
