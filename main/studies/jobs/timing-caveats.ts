import type { TimedDesign } from '../../analysis/loading/load-timing';
import { constraintsOf } from '../../design/constraints';

/** What any result of the timer rests on. */
export function timingCaveats({
  design,
  constraints,
  constraintsAssumed,
  annotations,
  parasitics,
}: TimedDesign): string[] {
  const caveats: string[] = [];
  if (design.usesBuiltInLibrary) {
    caveats.push(
      'Delays come from the built-in library, which is illustrative and describes no real process. Give yours with --lib.',
    );
  }
  if (constraintsAssumed) {
    const clocks = constraintsOf(constraints, 'clock');
    const where =
      clocks[0].objects.length > 0
        ? `clock on ${clocks.map(({ name }) => name).join(', ')}`
        : 'virtual clock';
    caveats.push(
      `No SDC was given. Assumed: an ideal ${clocks[0].periodNs} ns ${where}, about 10% slower than the design allows, and zero port delays.`,
    );
  }
  if (!annotations && !parasitics && constraintsOf(constraints, 'wireLoadModel').length === 0) {
    caveats.push(
      'Wires have no capacitance or delay: there is no SPEF or SDF, and the constraints choose no wire-load model.',
    );
  }
  const ignored = constraintsOf(constraints, 'kept').filter(({ reason }) => reason === 'unsupported');
  if (ignored.length > 0) {
    caveats.push(
      `These commands are kept for export but do not affect this timing: ${[...new Set(ignored.map(({ command }) => command))].join(', ')}.`,
    );
  }
  return caveats;
}
