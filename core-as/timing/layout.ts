// Times are in ns and loads in pF. Whatever has a largest and a smallest value keeps both, side by side:
// entry `2 * item + bound`. What also depends on rise (0) or fall (1) is entry `4 * item + 2 * edge + bound`.

/** The largest value: data in a setup check, the clock in a hold check. */
export const LATE: i32 = 0;
export const EARLY: i32 = 1;

// Kinds of arc. Those up to PORT_ARC set their output's slew; those from SETUP_ARC on are check margins.
export const COMBINATIONAL_ARC: i32 = 0;
export const TRISTATE_ARC: i32 = 1;
export const LAUNCH_ARC: i32 = 2;
export const PORT_ARC: i32 = 3;
export const LATCH_DATA_ARC: i32 = 4;
/** Clear and preset: no path follows them, but SDF lists their delay. */
export const RESET_ARC: i32 = 5;
export const SETUP_ARC: i32 = 6;
export const RECOVERY_ARC: i32 = 7;
export const HOLD_ARC: i32 = 8;
export const REMOVAL_ARC: i32 = 9;
export const WIDTH_ARC: i32 = 10;

// Groups of checks.
export const SETUP_CHECK: i32 = 0;
export const HOLD_CHECK: i32 = 1;
export const WIDTH_CHECK: i32 = 2;
/** A latch check that a path filter hides, kept because the latch still borrows. */
export const HIDDEN_CHECK: i32 = 3;

/** The node at time zero, from which every path starts. */
export const SOURCE_NODE: i32 = 0;
/** The arc without delay. */
export const NO_ARC: i32 = 0;

/** An annotation has an absolute delay for each bound, then an increment for each. */
export const ANNOTATION_SIZE: i32 = 4;
export const ANNOTATION_INCREMENT: i32 = 2;

// An edge's style: three pairs, each by bound.
export const STYLE_SIZE: i32 = 6;
export const STYLE_ARC_SCALE: i32 = 0;
export const STYLE_WIRE_SCALE: i32 = 2;
export const STYLE_OFFSET: i32 = 4;

/** Chips timed at once: two vectors for each bound fill one cache line a node. */
export const CHIP_LANES: i32 = 8;
