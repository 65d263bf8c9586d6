import { FaultSites } from '../fault/stuck-at';
import { Span } from '../runtime/span';

/** As a site's node: there is nothing to propagate, and a test only has to make the literals true. */
export const NO_SITE: i32 = -1;

// What is known of a fault.
export const FAULT_UNDECIDED: u8 = 0;
export const FAULT_TESTABLE: u8 = 1;
export const FAULT_UNTESTABLE: u8 = 2;
export const FAULT_ABORTED: u8 = 3;

/** A cube or pattern has a byte for each column: 0, 1 or this. */
export const FREE_BIT: u8 = 2;

@unmanaged
export class TargetFaults {
  sites!: FaultSites;
  /** Fault f also needs the literals from `firstRequired[f]` up to `firstRequired[f + 1]` true without the fault. */
  firstRequired!: Span<i32>;
  required!: Span<i32>;
}
