import { EARLY, LATE } from '#core/interface';
import type { MinMax, RiseFall } from '../../design/constraints';
import { FALL, RISE, type Edge } from '../../design/library';

export type Bound = typeof LATE | typeof EARLY;
export const BOUNDS: readonly Bound[] = [LATE, EARLY];

/** Values by edge and bound take this many entries. */
export const EDGE_BOUNDS = 4;

export function edgeBound(edge: number, bound: number): number {
  return 2 * edge + bound;
}

export function oppositeEdge(edge: number): Edge {
  return edge === RISE ? FALL : RISE;
}

/** Early times are negated, so that the larger of two is always the worse. */
export function signOf(bound: number): number {
  return bound === LATE ? 1 : -1;
}

export function coversEdge(flags: RiseFall, edge: number): boolean {
  return edge === RISE ? flags.rise : flags.fall;
}

export function coversBound(flags: MinMax, bound: number): boolean {
  return bound === LATE ? flags.max : flags.min;
}

/** A value for each edge and bound, absent where no command has set one. */
export type EdgeBoundValues<T = number> = (T | undefined)[];

/** The `edgeBound` entries that a command's flags select. */
export function selectedEntries(flags: RiseFall & MinMax): number[] {
  const edges = [RISE, FALL].filter((edge) => coversEdge(flags, edge));
  return edges.flatMap((edge) => BOUNDS.filter((b) => coversBound(flags, b)).map((b) => edgeBound(edge, b)));
}

export function setSelected<T>(values: EdgeBoundValues<T>, flags: RiseFall & MinMax, value: T): void {
  for (const entry of selectedEntries(flags)) values[entry] = value;
}
