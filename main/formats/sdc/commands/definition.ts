import type { Constraint } from '../../../design/constraints';
import type { Arguments, Syntax } from '../arguments';

/** A command that makes statements. */
export interface ConstraintCommand {
  syntax: Syntax;
  read(args: Arguments): Constraint | Constraint[];
}

export type ConstraintCommands = Record<string, ConstraintCommand>;

export const CLOCKS = ['clock'] as const;
export const PORTS = ['port'] as const;
export const PINS = ['port', 'pin'] as const;
export const CLOCKS_OR_PINS = ['clock', 'port', 'pin'] as const;

export const RISE_FALL: Syntax = { '-rise': 'flag', '-fall': 'flag' };
export const EDGES_AND_BOUNDS: Syntax = { ...RISE_FALL, '-min': 'flag', '-max': 'flag' };

export function edgesAndBounds(args: Arguments): Record<'rise' | 'fall' | 'min' | 'max', boolean> {
  return { ...args.pair('rise', 'fall'), ...args.pair('min', 'max') };
}

/** `-from`, `-rise_from` and `-fall_from`, or their kin. */
export function pointOptions(name: string, slot: Syntax[string]): Syntax {
  return { [`-${name}`]: slot, [`-rise_${name}`]: slot, [`-fall_${name}`]: slot };
}
