import { NameIndex } from '../../design/name-index';
import { cellOf, type Netlist } from '../../design/netlist';

export type NodeName = [owner: string, member?: string];

/** Turns a SPEF file's names into the netlist's, by the file's name map and delimiters. */
export class SpefNames {
  divider = '/';
  delimiter = ':';
  /** The mark before a subscript, and the one after it if there is one. */
  busDelimiters = '[]';
  readonly map = new Map<string, string>();
  private readonly index: NameIndex;

  constructor(private readonly netlist: Netlist) {
    this.index = new NameIndex(netlist);
  }

  /** The name of a net, port or instance, without escapes and with `/` and `[]`. */
  plain(typed: string): string {
    let name = (typed.startsWith('*') && this.map.get(typed)) || typed;
    if (name.startsWith(this.divider)) name = name.slice(1);
    const open = this.busDelimiters.charAt(0);
    if (this.divider === '/' && open === '[' && !name.includes('\\')) return name;
    return name.replace(
      /\\([^])|\W(?:(\d+)([\]})>]|$))?/g,
      (text, escaped?: string, bit?: string, after?: string) => {
        if (escaped !== undefined) return escaped;
        if (text[0] === open && bit !== undefined && after === this.busDelimiters.charAt(1))
          return `[${bit}]`;
        return text[0] === this.divider ? `/${text.slice(1)}` : text;
      },
    );
  }

  /** Splits `instance:pin` or `net:3` into plain names. A port has no member. */
  split(node: string): NodeName {
    const at = node.lastIndexOf(this.delimiter);
    if (at > 0 && node[at - 1] !== '\\')
      return [this.plain(node.slice(0, at)), this.plain(node.slice(at + 1))];
    const mapped = this.map.get(node);
    return mapped === undefined || mapped.startsWith('*') ? [this.plain(node)] : this.split(mapped);
  }

  net(name: string): number | undefined {
    const port = this.index.port(name);
    return this.index.net(name) ?? (port === undefined ? undefined : this.netlist.pinNet[port]);
  }

  pin(owner: string, member: string | undefined): number | undefined {
    if (member === undefined) return this.index.port(owner);
    const instance = this.index.instance(owner);
    return instance === undefined
      ? this.index.port(`${owner}/${member}`)
      : this.index.pinOfInstance(instance, member);
  }

  /** Supply pins and the pins of fill cells, which the netlist leaves out on purpose. */
  isPhysicalOnly(owner: string, member = ''): boolean {
    const instance = this.index.instance(owner);
    return instance === undefined
      ? this.netlist.skippedInstances.has(owner)
      : cellOf(this.netlist, instance).powerPins.includes(member);
  }
}
