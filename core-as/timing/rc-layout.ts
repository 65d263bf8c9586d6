// A driver's record has one model for each edge and bound. Elmore delays follow: for each load in the
// order of the vertex's list, one for each edge and bound.
export const RC_NEAR_PF: i32 = 0;
export const RC_WIRE_KOHM: i32 = 1;
export const RC_FAR_PF: i32 = 2;
export const RC_LOWER_LEVEL: i32 = 3;
export const RC_MIDDLE_LEVEL: i32 = 4;
export const RC_UPPER_LEVEL: i32 = 5;
export const RC_SLEW_DERATE: i32 = 6;
/** 1 for a port with no driving cell. */
export const RC_IS_BARE_PORT: i32 = 7;
export const RC_MODEL_SIZE: i32 = 8;
export const RC_ELMORE_NS: i32 = 32;
