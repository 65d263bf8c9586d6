// Scan chains, and how a tester drives them. Ports and instances are numbered as in the netlist.

export type Bit = 0 | 1;

export interface ScanCell {
  instance: number;
  /** Its place among the flop and latch columns of a pattern. */
  bit: number;
  /** Whether it holds the complement of what was shifted in for it. */
  inverted: boolean;
  clockPort: number;
  /** Whether it takes its value when the clock returns to rest, half a cycle after the others. */
  isTrailing: boolean;
  /** The instances of the lock-up latches just before it. */
  lockups: number[];
}

export interface ScanOutput {
  port: number;
  /** Whether it shows the complement of what was shifted in. */
  inverted: boolean;
}

export interface ScanChain {
  scanIn: number;
  /** From scan-in to scan-out. */
  cells: ScanCell[];
  /** Every port that shows the last cell while shifting. Patterns are written for the first. */
  scanOuts: ScanOutput[];
}

/** Maps are by input port. */
export interface ScanAccess {
  chains: ScanChain[];
  /** The level at which each clock rests. All clocks pulse together. */
  clocks: Map<number, Bit>;
  /** The scan enables, with their values while shifting. */
  enables: Map<number, Bit>;
  /** All that must be held while shifting: scan enables, resets and test-mode ports. */
  shiftValues: Map<number, Bit>;
  /** What stays held during capture too. */
  heldValues: Map<number, Bit>;
}
