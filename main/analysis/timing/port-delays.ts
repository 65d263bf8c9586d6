import { LATE } from '#core/interface';
import { constraintsOf, type Constraint, type ConstraintOf } from '../../design/constraints';
import { entryOf } from '../../design/grouping';
import { FALL, RISE } from '../../design/library';
import { NONE } from '../../design/netlist';
import { BOUNDS, selectedEntries, type EdgeBoundValues } from './bounds';
import { clockEdgeId, type Clocks } from './clocks';
import type { DesignObjects } from './design-objects';

export interface PortDelay {
  /** `NONE` without a clock. */
  clockEdge: number;
  delayNs: EdgeBoundValues;
  /** The last command that set any of it. */
  statement: ConstraintOf<'inputDelay' | 'outputDelay'>;
}

/** By pin. Without `-add_delay` a command drops the delays of other clock edges; with it, the worse value stays. */
export function resolvePortDelays(
  kind: 'inputDelay' | 'outputDelay',
  objects: DesignObjects,
  clocks: Clocks,
  constraints: readonly Constraint[],
): Map<number, PortDelay[]> {
  const byPin = new Map<number, PortDelay[]>();
  for (const statement of constraintsOf(constraints, kind)) {
    const clock = statement.clock === undefined ? undefined : clocks.byName.get(statement.clock);
    // Its clock has been replaced since.
    if (statement.clock !== undefined && !clock) continue;
    const clockEdge = clock ? clockEdgeId(clock, statement.clockFall ? FALL : RISE) : NONE;
    const entries = selectedEntries(statement);
    for (const pin of objects.pinsOf(statement.objects)) {
      // `all_inputs` takes in the clock's own port, where a delay means nothing.
      if (kind === 'inputDelay' && clock?.pins.includes(pin)) continue;
      const earlier = entryOf(byPin, pin, () => []);
      const delay = earlier.find((each) => each.clockEdge === clockEdge) ?? {
        clockEdge,
        delayNs: [],
        statement,
      };
      byPin.set(pin, [...(statement.add ? earlier.filter((each) => each !== delay) : []), delay]);
      delay.statement = statement;
      for (const entry of entries) {
        const worse = entry % BOUNDS.length === LATE ? Math.max : Math.min;
        const keptNs = statement.add ? delay.delayNs[entry] : undefined;
        delay.delayNs[entry] = worse(keptNs ?? statement.delayNs, statement.delayNs);
      }
    }
  }
  return byPin;
}
