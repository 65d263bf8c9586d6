import type { ObjectRef } from '../../design/constraints';
import { addTo } from '../../design/grouping';
import { NameIndex } from '../../design/name-index';
import { NONE, TOP_SCOPE, type Netlist } from '../../design/netlist';
import type { Connectivity } from './connectivity';

/** Turns the names in constraints into leaf pins and instances. A name that an edit has removed gives nothing. */
export class DesignObjects {
  names: NameIndex;
  private scopeMembers?: { instances: Map<number, number[]>; scopes: Map<number, number[]> };

  constructor(
    readonly netlist: Netlist,
    readonly connectivity: Connectivity,
  ) {
    this.names = new NameIndex(netlist);
  }

  /** Call it after edits have added or removed instances. */
  forgetNames(): void {
    this.names = new NameIndex(this.netlist);
    this.scopeMembers = undefined;
  }

  /** A net stands for its drivers, and a pin of a module for the loads that are reached across it. */
  pinsOf(objects: readonly ObjectRef[]): number[] {
    return objects.flatMap(({ kind, name }) => {
      if (kind === 'net') return this.connectivity.driversOf(this.names.net(name) ?? NONE);
      if (kind === 'port') return this.names.port(name) ?? [];
      return kind === 'pin' ? (this.names.pin(name) ?? this.loadsAcross(name)) : [];
    });
  }

  /** A module's instance stands for every gate inside it. */
  instancesOf(objects: readonly ObjectRef[]): number[] {
    return objects.flatMap(({ kind, name }) =>
      kind === 'cell' ? (this.names.instance(name) ?? this.instancesUnder(this.names.scope(name))) : [],
    );
  }

  netsOf(objects: readonly ObjectRef[]): number[] {
    return objects.flatMap(({ kind, name }) => (kind === 'net' ? (this.names.net(name) ?? []) : []));
  }

  pinsOfInstance(instance: number): number[] {
    const [first, end] = this.netlist.instanceFirstPin.subarray(instance, instance + 2);
    return Array.from({ length: end - first }, (_, offset) => first + offset);
  }

  private instancesUnder(scope: number | undefined): number[] {
    if (scope === undefined) return [];
    if (!this.scopeMembers) {
      const members = (this.scopeMembers = { instances: new Map(), scopes: new Map() });
      this.netlist.instanceScope.forEach((owner, instance) => addTo(members.instances, owner, instance));
      this.netlist.scopes.forEach(({ parent }, child) => addTo(members.scopes, parent, child));
    }
    const { instances, scopes } = this.scopeMembers;
    const below = (scopes.get(scope) ?? []).flatMap((child) =>
      child === scope ? [] : this.instancesUnder(child),
    );
    return (instances.get(scope) ?? []).concat(below);
  }

  private loadsAcross(modulePin: string): number[] {
    const divider = modulePin.lastIndexOf('/');
    const scope = this.names.scope(modulePin.slice(0, divider));
    if (scope === undefined) return [];
    const ports = this.netlist.scopes[scope].ports.filter(
      ({ name }) => name === modulePin.slice(divider + 1),
    );
    return ports.flatMap(({ net }) => {
      const driverSides = this.connectivity.driversOf(net).map((pin) => this.isInside(pin, scope));
      return this.connectivity.loadsOf(net).filter((pin) => driverSides.includes(!this.isInside(pin, scope)));
    });
  }

  private isInside(pin: number, scope: number): boolean {
    const instance = this.netlist.pinInstance[pin];
    let owner = instance === NONE ? TOP_SCOPE : this.netlist.instanceScope[instance];
    while (owner !== scope && owner !== TOP_SCOPE) owner = this.netlist.scopes[owner].parent;
    return owner === scope;
  }
}

export function namesOfKind(objects: readonly ObjectRef[], kind: ObjectRef['kind']): string[] {
  return objects.filter((object) => object.kind === kind).map(({ name }) => name);
}
