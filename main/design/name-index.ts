import { cellOf, type Netlist } from './netlist';

function indexByName(names: readonly string[]): Map<string, number> {
  const index = new Map<string, number>();
  for (let id = 0; id < names.length; id++) index.set(names[id], id);
  return index;
}

/** Finds objects by exact name. Each table is built on first use, since most runs ask only for ports. */
export class NameIndex {
  private ports?: Map<string, number>;
  private instances?: Map<string, number>;
  private nets?: Map<string, number>;
  private scopes?: Map<string, number>;

  constructor(private readonly netlist: Netlist) {}

  /** A port's index is also its pin number. */
  port(name: string): number | undefined {
    return (this.ports ??= indexByName(this.netlist.ports.map((port) => port.name))).get(name);
  }

  instance(name: string): number | undefined {
    return (this.instances ??= indexByName(this.netlist.instanceNames)).get(name);
  }

  net(name: string): number | undefined {
    return (this.nets ??= indexByName(this.netlist.netNames)).get(name) ?? this.netlist.netAliases.get(name);
  }

  scope(path: string): number | undefined {
    return (this.scopes ??= indexByName(this.netlist.scopes.map((scope) => scope.path))).get(path);
  }

  /** A pin of a leaf instance, as `instance/pin`. */
  pin(name: string): number | undefined {
    const divider = name.lastIndexOf('/');
    const instance = divider < 0 ? undefined : this.instance(name.slice(0, divider));
    return instance === undefined ? undefined : this.pinOfInstance(instance, name.slice(divider + 1));
  }

  pinOfInstance(instance: number, cellPinName: string): number | undefined {
    const offset = cellOf(this.netlist, instance).pins.findIndex((pin) => pin.name === cellPinName);
    return offset < 0 ? undefined : this.netlist.instanceFirstPin[instance] + offset;
  }
}
