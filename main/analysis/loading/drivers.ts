// Each net needs one driver, or several that can let go of it.
import type { Diagnostics, Place } from '../../design/diagnostics';
import type { CellPin } from '../../design/library';
import { NONE, pinName, type Netlist } from '../../design/netlist';
import type { BuiltNetlist } from '../../formats/netlist/builder';

const [IGNORES, READS, DRIVES, MAY_DRIVE] = [0, 1, 2, 3];
const PORT_ROLES = { input: DRIVES, output: READS, inout: MAY_DRIVE };

function roleOf({ direction, threeState }: CellPin): number {
  if (direction === 'output') return threeState ? MAY_DRIVE : DRIVES;
  return direction === 'input' ? READS : direction === 'inout' ? MAY_DRIVE : IGNORES;
}

function pinRoles({ ports, cells, instanceCell, pinNet }: Netlist): Uint8Array {
  const roles = new Uint8Array(pinNet.length);
  const cellRoles = cells.map((cell) => cell.pins.map(roleOf));
  let pin = 0;
  for (const { direction } of ports) roles[pin++] = PORT_ROLES[direction];
  for (let instance = 0; instance < instanceCell.length; instance++) {
    const own = cellRoles[instanceCell[instance]];
    for (let at = 0; at < own.length; at++) roles[pin++] = own[at];
  }
  return roles;
}

export function checkDrivers({ netlist, tiePlaces }: BuiltNetlist, diagnostics: Diagnostics): void {
  const { pinNet, pinInstance, ports, netNames, constantNets } = netlist;
  const roles = pinRoles(netlist);
  const placeOf = (pin: number): Place | undefined =>
    pin < ports.length ? ports[pin].place : netlist.placeOfInstance(pinInstance[pin]);
  const describe = (pin: number): string =>
    (pin < ports.length ? `${ports[pin].direction} ` : '') + pinName(netlist, pin);
  const reportConflict = (pin: number, other: string, otherPlace: Place | undefined): void => {
    const message = `net ${netNames[pinNet[pin]]} has two drivers: ${other} and ${describe(pin)}`;
    const related = otherPlace && [{ message: `${other} drives it here`, place: otherPlace }];
    diagnostics.error('netlist/multiple-drivers', message, placeOf(pin), related);
  };

  const driverOf = new Int32Array(netNames.length).fill(NONE);
  const isDriven = new Uint8Array(netNames.length);
  for (let pin = 0; pin < pinNet.length; pin++) {
    const net = pinNet[pin];
    if (net === NONE || roles[pin] < DRIVES) continue;
    isDriven[net] = 1;
    if (roles[pin] !== DRIVES) continue;
    if (driverOf[net] === NONE) driverOf[net] = pin;
    else reportConflict(pin, describe(driverOf[net]), placeOf(driverOf[net]));
  }
  for (const [net, value] of constantNets) {
    isDriven[net] = 1;
    const isSupplyPort = driverOf[net] < ports.length && !tiePlaces.has(net);
    if (driverOf[net] !== NONE && !isSupplyPort)
      reportConflict(driverOf[net], `the constant ${value}`, tiePlaces.get(net));
  }

  for (let pin = 0; pin < pinNet.length; pin++) {
    if (roles[pin] !== READS) continue;
    const net = pinNet[pin];
    if (net === NONE)
      diagnostics.warning('netlist/open-input', `input ${describe(pin)} is not connected`, placeOf(pin));
    else if (!isDriven[net]) {
      isDriven[net] = 1;
      diagnostics.warning(
        'netlist/undriven-net',
        `nothing drives net ${netNames[net]}, which ${describe(pin)} reads`,
        placeOf(pin),
      );
    }
  }
}
