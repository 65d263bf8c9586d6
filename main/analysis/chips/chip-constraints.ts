// The user's constraints, made to describe one chip.
import type { Constraint, ConstraintOf } from '../../design/constraints';

/** Stretches every clock waveform; port delays, latencies and uncertainty stay as they are. */
export function scaleClocks(constraints: readonly Constraint[], scale: number): Constraint[] {
  const stretched = (timesNs: number[]): number[] => timesNs.map((timeNs) => timeNs * scale);
  return constraints.map((constraint) => {
    if (constraint.kind === 'clock') {
      return {
        ...constraint,
        periodNs: constraint.periodNs * scale,
        waveformNs: stretched(constraint.waveformNs),
      };
    }
    const shiftsEdges = constraint.kind === 'generatedClock' && constraint.edgeShiftNs;
    return shiftsEdges ? { ...constraint, edgeShiftNs: stretched(shiftsEdges) } : constraint;
  });
}

/** Multiplies every cell delay and check by `factor`. A derate replaces those before it, so the user's own are multiplied too. */
export function derateCells(constraints: readonly Constraint[], factor: number): Constraint[] {
  const ofCells = { cellDelay: false, cellCheck: false, netDelay: false };
  const everywhere = {
    kind: 'derate' as const,
    objects: [],
    rise: true,
    fall: true,
    clock: true,
    data: true,
    early: true,
    late: true,
  };
  const split = (derate: ConstraintOf<'derate'>): Constraint[] =>
    (['cellDelay', 'cellCheck', 'netDelay'] as const)
      .filter((part) => derate[part])
      .map((part) => ({
        ...derate,
        ...ofCells,
        [part]: true,
        factor: derate.factor * (part === 'netDelay' ? 1 : factor),
      }));
  return [
    ...constraints.filter(({ kind }) => kind !== 'derate'),
    ...split({ ...everywhere, ...ofCells, cellDelay: true, cellCheck: true, factor: 1 }),
    ...constraints.flatMap((constraint) => (constraint.kind === 'derate' ? split(constraint) : [])),
  ];
}
