import { NODE_AND } from '#core/interface';
import { UNKNOWN_LITERAL } from './cell-logic';
import type { NetworkDraft } from './network';

export interface TriStateDriver {
  literal: number;
  enable: number;
}

/** The most that `resolveTriStateNet` adds for each driver. */
export const NODES_PER_TRI_STATE = 10;
export const EDGES_PER_TRI_STATE = 24;

/** The literal of a net with tri-state drivers: X when they disagree, and `floating` when none drives. */
export function resolveTriStateNet(
  draft: NetworkDraft,
  drivers: readonly TriStateDriver[],
  floating: number,
): number {
  const and = (literals: number[]): number => draft.add(NODE_AND, literals);
  const or = (literals: number[]): number => and(literals.map((literal) => literal ^ 1)) ^ 1;
  const pulledUp = or(drivers.map(({ literal, enable }) => and([enable, literal])));
  const pulledDown = or(drivers.map(({ literal, enable }) => and([enable, literal ^ 1])));
  const cases = [and([pulledUp, pulledDown ^ 1]), and([pulledDown ^ 1, floating])];
  if (drivers.length > 1) cases.push(and([pulledUp, UNKNOWN_LITERAL]));
  return or(cases);
}
