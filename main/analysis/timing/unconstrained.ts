// What the constraints leave untimed, and why.
import { SETUP_ARC, WIDTH_ARC } from '#core/interface';
import { NONE } from '../../design/netlist';
import { logicValueOf } from './constants';
import type { Timer } from './timer';

export interface Unconstrained {
  pin: number;
  reason:
    | 'no clock reaches its register'
    | 'no input delay'
    | 'no output delay'
    | 'no timed path reaches it'
    | 'every path to it is excepted';
}

/** Endpoints with no setup check, and inputs that start no timed path. Pins tied to a constant are left out. */
export function findUnconstrained(timer: Timer): Unconstrained[] {
  const { netlist, delays } = timer;
  const { clockNetwork, dataPaths, inputDelays, outputDelays } = timer.paths;
  const checked = new Uint8Array(netlist.pinNet.length);
  const slacksNs = timer.checkSlacksNs();
  for (const check of timer.checksOf('setup'))
    if (slacksNs[check] < Infinity) checked[timer.paths.checks.pin.items[check]] = 1;

  const found: Unconstrained[] = [];
  const vertexOf = (pin: number): number => delays.connectivity.pinVertex[pin];
  const needsTiming = (pin: number): boolean =>
    !checked[pin] && vertexOf(pin) !== NONE && logicValueOf(delays.pinStates[pin]) === undefined;
  const whyUnchecked = (pin: number): Unconstrained['reason'] =>
    dataPaths.endNode[vertexOf(pin)] > dataPaths.firstNode[vertexOf(pin)]
      ? 'every path to it is excepted'
      : 'no timed path reaches it';

  netlist.ports.forEach(({ direction }, pin) => {
    if (!needsTiming(pin) || clockNetwork.originsAt.has(pin)) return;
    if (direction !== 'input')
      found.push({ pin, reason: outputDelays.has(pin) ? whyUnchecked(pin) : 'no output delay' });
    const isRead = delays.connectivity.firstLoad[vertexOf(pin)] !== NONE;
    if (direction !== 'output' && isRead && !inputDelays.has(pin))
      found.push({ pin, reason: 'no input delay' });
  });
  for (const pin of delays.dependentPins.filter(needsTiming)) {
    const checks = delays
      .arcsInto(pin)
      .filter(({ shape }) => shape.kind >= SETUP_ARC && shape.kind !== WIDTH_ARC);
    if (checks.length === 0) continue;
    const isClocked = checks.some(({ fromPin }) => clockNetwork.isClocked(fromPin));
    found.push({ pin, reason: isClocked ? whyUnchecked(pin) : 'no clock reaches its register' });
  }
  return found;
}
