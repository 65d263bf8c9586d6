// Which pins paths can start and end at. That follows from the library, whatever constants switch off.
import { constraintsOf, type Constraint } from '../../design/constraints';
import type { Diagnostics } from '../../design/diagnostics';
import type { TimingArc } from '../../design/library';
import { variablesOf } from '../../design/expression';
import { NONE, cellOf, pinName, type Netlist } from '../../design/netlist';
import type { DesignObjects } from './design-objects';

const isLaunch = ({ type }: TimingArc): boolean => type.endsWith('_edge');
const isCheck = ({ type }: TimingArc): boolean => /^(setup|hold|recovery|removal)_/.test(type);

/** An input port, a register's clock pin, or a latch's data pin. */
export function startsPaths(netlist: Netlist, pin: number): boolean {
  const instance = netlist.pinInstance[pin];
  if (instance === NONE) return netlist.ports[pin].direction !== 'output';
  const { arcs, pins, storage } = cellOf(netlist, instance);
  const offset = pin - netlist.instanceFirstPin[instance];
  const isLatchData = storage.some(
    ({ kind, data }) => kind === 'latch' && data && variablesOf(data).includes(pins[offset].name),
  );
  return isLatchData || arcs.some((arc) => arc.from === offset && isLaunch(arc));
}

/** An output port, or a pin with a timing check. */
export function endsPaths(netlist: Netlist, pin: number): boolean {
  const instance = netlist.pinInstance[pin];
  if (instance === NONE) return netlist.ports[pin].direction !== 'input';
  return cellOf(netlist, instance).arcs.some(
    (arc) => arc.to === pin - netlist.instanceFirstPin[instance] && isCheck(arc),
  );
}

/** Warns of a false path or multicycle whose -from or -to names pins, yet none at which a path starts or ends. */
export function warnOfMisplacedPoints(
  objects: DesignObjects,
  constraints: readonly Constraint[],
  hasOwnTiming: (pin: number) => boolean,
  diagnostics: Diagnostics,
): void {
  const sides = [
    {
      option: 'from',
      isValid: startsPaths,
      wanted: "start; name a port, an instance or a register's clock pin",
    },
    { option: 'to', isValid: endsPaths, wanted: "end; name a port, an instance or a register's data pin" },
  ] as const;
  for (const exception of constraintsOf(constraints, 'falsePath', 'multicyclePath')) {
    for (const { option, isValid, wanted } of sides) {
      const named = exception[option]?.objects ?? [];
      if (named.some(({ kind }) => kind === 'cell' || kind === 'clock')) continue;
      const pins = objects.pinsOf(named);
      if (pins.length === 0 || pins.some((pin) => isValid(objects.netlist, pin) || hasOwnTiming(pin)))
        continue;
      const message = `this exception has no effect: -${option} ${pinName(objects.netlist, pins[0])} is not where paths ${wanted}, or use -through`;
      diagnostics.warning('timing/misplaced-exception', message, exception.place);
    }
  }
}
