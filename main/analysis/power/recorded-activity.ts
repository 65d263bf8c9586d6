// Reads a VCD or SAIF file and finds the design's nets in it.
import type { ActivityRecord, RecordedScope } from '../../design/activity';
import { inputError } from '../../design/diagnostics';
import { NameIndex } from '../../design/name-index';
import { NONE, type Netlist } from '../../design/netlist';
import type { Source } from '../../design/source';
import { didYouMean } from '../../design/spelling';
import { readSaif } from '../../formats/saif/read';
import { extensionOf, readText } from '../../formats/text';
import { readVcd } from '../../formats/vcd/read';

const LISTED_SCOPES = 5;

export interface RecordedNets {
  file: string;
  scope: string;
  durationNs: number;
  /** By net. */
  nets: Map<number, { probability: number; togglesPerNs: number }>;
}

export function readActivity(source: Source): ActivityRecord {
  const text = readText(source);
  const first = /\S/.exec(text.text)?.[0];
  const isSaif = first === '(' || first === '/' || (first !== '$' && extensionOf(source.name) === 'saif');
  return isSaif ? readSaif(text) : readVcd(text);
}

/** Flattening tools and generate blocks put dots where a simulator sees levels. */
const withSlashes = (name: string): string => name.replaceAll('.', '/');

function scopesUnder(top: RecordedScope): RecordedScope[] {
  const scopes = [top];
  for (const scope of scopes) for (const child of scope.children.values()) scopes.push(child);
  return scopes;
}

class NetFinder {
  private readonly names: NameIndex;
  private readonly dotted = new Map<string, number>();

  constructor(private readonly netlist: Netlist) {
    this.names = new NameIndex(netlist);
    const add = (net: number, name: string): void => {
      if (name.includes('.')) this.dotted.set(withSlashes(name), net);
    };
    netlist.netAliases.forEach(add);
    netlist.netNames.forEach((name, net) => add(net, name));
  }

  /** The record's bit for each net, if `top` is the design. A net's own name goes before that of a pin on it. */
  bitsUnder(top: RecordedScope, withChildren: boolean): Map<number, number> {
    const bits = new Map<number, number>();
    const prefixes = new Map([[top, '']]);
    for (const [scope, prefix] of prefixes) {
      for (const { name, range, firstBit } of scope.signals) {
        const [left, right] = range ?? [0, 0];
        for (let bit = 0; bit <= Math.abs(right - left); bit++) {
          const net =
            this.netNamed(prefix + (range ? `${name}[${left + bit * Math.sign(right - left)}]` : name)) ??
            // Simulators and netlists disagree on whether a bus of one bit has an index.
            (left === right ? this.netNamed(prefix + (range ? name : `${name}[0]`)) : undefined);
          if (net !== undefined && net !== NONE && !bits.has(net)) bits.set(net, firstBit + bit);
        }
      }
      if (withChildren)
        for (const child of scope.children.values()) prefixes.set(child, `${prefix}${child.name}/`);
    }
    return bits;
  }

  private netNamed(name: string): number | undefined {
    const net =
      this.names.net(name) ?? (this.dotted.size > 0 ? this.dotted.get(withSlashes(name)) : undefined);
    if (net !== undefined) return net;
    const pin = this.names.port(name) ?? this.names.pin(name);
    return pin === undefined ? undefined : this.netlist.pinNet[pin];
  }
}

function listed(scopes: RecordedScope[]): string {
  const paths = scopes.slice(0, LISTED_SCOPES).map(({ path }) => path);
  return paths.join(', ') + (scopes.length > LISTED_SCOPES ? ' and more' : '');
}

/** The scopes that name the most nets. A bench that only repeats the ports of the design inside it gives way. */
function bestScopes(root: RecordedScope, finder: NetFinder): RecordedScope[] {
  const best = (scopes: RecordedScope[], withChildren: boolean, share: number): RecordedScope[] => {
    const counts = scopes.map((scope) => finder.bitsUnder(scope, withChildren).size);
    const most = counts.reduce((a, b) => Math.max(a, b), 1);
    return scopes.filter((_, index) => counts[index] >= share * most);
  };
  const tied = best(best(scopesUnder(root), false, 0.5), true, 1);
  const outer = new Set<RecordedScope>();
  for (const scope of tied) for (let above = scope.parent; above; above = above.parent) outer.add(above);
  return tied.filter((scope) => !outer.has(scope));
}

/** `scopePath` is the design's instance in the file, with `/` or `.` between levels. */
export function recordedNets(source: Source, netlist: Netlist, scopePath?: string): RecordedNets {
  const { root, durationNs, probability, transitions } = readActivity(source);
  const finder = new NetFinder(netlist);
  const fail = (code: string, message: string): Error =>
    inputError(code, message, { file: source.name, line: 1, column: 1 });

  let scope: RecordedScope | undefined;
  if (scopePath === undefined) {
    const found = bestScopes(root, finder);
    if (found.length > 1)
      throw fail(
        'activity/ambiguous-scope',
        `${netlist.top} could be any of ${listed(found)}; choose with --scope`,
      );
    scope = found.at(0);
  } else {
    const wanted = withSlashes(scopePath).replace(/^\/|\/$/g, '');
    scope = scopesUnder(root).find(({ path }) => withSlashes(path) === wanted);
    if (!scope) {
      const found = bestScopes(root, finder);
      const hint =
        found.length > 0
          ? `; ${netlist.top} seems to be ${listed(found)}`
          : didYouMean(wanted, [...root.children.keys()]);
      throw fail('activity/unknown-scope', `the file has no scope ${scopePath}${hint}`);
    }
  }
  const bits = scope && finder.bitsUnder(scope, true);
  if (!scope || !bits?.size)
    throw fail(
      'activity/no-nets',
      `no signal in ${scopePath ?? 'the file'} is named like a net of ${netlist.top}`,
    );
  const nets: RecordedNets['nets'] = new Map();
  for (const [net, bit] of bits)
    nets.set(net, { probability: probability[bit], togglesPerNs: transitions[bit] / durationNs });
  return { file: source.name, scope: scope.path, durationNs, nets };
}
