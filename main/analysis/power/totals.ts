// Adds instances' power up by group and by module.
import { NONE, type Netlist } from '../../design/netlist';
import { POWER_GROUPS, type InstancePower, type PowerGroup } from './instance-power';

export type Power = { totalW: number; switchingW: number; internalW: number; leakageW: number };

export interface PowerTotals {
  total: Power;
  groups: Record<PowerGroup, Power>;
  /** By scope, each with everything below it. */
  scopes: Power[];
}

const noPower = (): Power => ({ totalW: 0, switchingW: 0, internalW: 0, leakageW: 0 });

export function powerOf(power: InstancePower, instance: number): Power {
  const [switchingW, internalW, leakageW] = [
    power.switchingW[instance],
    power.internalW[instance],
    power.leakageW[instance],
  ];
  return { totalW: switchingW + internalW + leakageW, switchingW, internalW, leakageW };
}

function add(sum: Power, part: Power): void {
  sum.totalW += part.totalW;
  sum.switchingW += part.switchingW;
  sum.internalW += part.internalW;
  sum.leakageW += part.leakageW;
}

export function powerTotals(netlist: Netlist, power: InstancePower): PowerTotals {
  const total = noPower();
  const groups = Object.fromEntries(POWER_GROUPS.map((group) => [group, noPower()])) as PowerTotals['groups'];
  const scopes = netlist.scopes.map(noPower);
  power.group.forEach((group, instance) => {
    const own = powerOf(power, instance);
    add(total, own);
    add(groups[group], own);
    for (let scope = netlist.instanceScope[instance]; scope !== NONE; scope = netlist.scopes[scope].parent)
      add(scopes[scope], own);
  });
  return { total, groups, scopes };
}
