// Reads SDF (OVI 2.1 and 3.0, IEEE 1497) and resolves it to a netlist's pins.
import type { CheckLimit, DelayAnnotations, GateDelay } from '../../design/annotations';
import type { Diagnostics } from '../../design/diagnostics';
import { FALL, RISE, type Edge } from '../../design/library';
import { NameIndex } from '../../design/name-index';
import { cellOf, NONE, pinName, type Netlist } from '../../design/netlist';
import type { Source } from '../../design/source';
import { readText } from '../text';
import { keywordOf, SdfScanner, type SdfNode } from './syntax';
import { SdfValues } from './values';

/** What a `CELL` describes: a leaf instance, or with `NONE` a level of hierarchy. */
interface Target {
  instance: number;
  /** With a final `/`; empty for the top. */
  prefix: string;
}

interface PortSpec {
  name: SdfNode;
  edge?: Edge;
  condition?: string;
}

const EDGE_NAMES = new Map<string, Edge>([
  ...['POSEDGE', '01', '0Z', 'Z1'].map((name) => [name, RISE] as const),
  ...['NEGEDGE', '10', '1Z', 'Z0'].map((name) => [name, FALL] as const),
]);

const CHECK_KINDS = new Map<string, CheckLimit['kind'][]>([
  ['SETUP', ['setup']],
  ['HOLD', ['hold']],
  ['SETUPHOLD', ['setup', 'hold']],
  ['RECOVERY', ['recovery']],
  ['REMOVAL', ['removal']],
  ['RECREM', ['recovery', 'removal']],
  ['WIDTH', ['width']],
]);

const PLAIN_HEADERS = new Set(
  'SDFVERSION DESIGN DATE VENDOR PROGRAM VERSION VOLTAGE PROCESS TEMPERATURE'.split(' '),
);
const WITHOUT_EFFECT = new Set(
  'PERIOD SKEW BIDIRECTSKEW NOCHANGE PATHPULSE PATHPULSEPERCENT GLOBALPATHPULSE CORRELATION'.split(' '),
);
const UNSUPPORTED = new Set(
  'NETDELAY TIMINGENV LABEL INCLUDE PATHCONSTRAINT SUM DIFF SKEWCONSTRAINT'.split(' '),
);
const MAX_WILDCARD_ENTRIES_PER_PIN = 64;

class SdfReader {
  private readonly result: DelayAnnotations = { gates: [], wires: [], checks: [] };
  private readonly values: SdfValues;
  private readonly index: NameIndex;
  private readonly noted = new Set<string>();
  private targetsByType?: Map<string, Target[]>;
  private divider = '.';
  private wildcardEntries = 0;

  constructor(
    private readonly scanner: SdfScanner,
    private readonly netlist: Netlist,
    private readonly diagnostics: Diagnostics,
  ) {
    this.values = new SdfValues(scanner);
    this.index = new NameIndex(netlist);
  }

  read(): DelayAnnotations {
    const { scanner } = this;
    const start = scanner.offset;
    if (scanner.source.text[start] !== '(' || scanner.enter() !== 'DELAYFILE') {
      throw scanner.error('this is not SDF, which starts with (DELAYFILE', start);
    }
    this.eachEntry((keyword, offset) => {
      if (keyword === 'CELL') this.cell();
      else if (keyword === 'TIMESCALE') this.values.setTimescale(scanner.rest(), offset);
      else if (keyword === 'DIVIDER') this.divider = scanner.rest().at(0)?.word === '/' ? '/' : '.';
      else if (PLAIN_HEADERS.has(keyword)) scanner.rest();
      else this.skip(keyword, offset);
    });
    if (!scanner.isAtEnd)
      throw scanner.error('text follows the bracket that closes DELAYFILE', scanner.offset);
    return this.result;
  }

  /** Calls `visit` inside each list of the present one. It must step out again. */
  private eachEntry(visit: (keyword: string, offset: number) => void): void {
    for (;;) {
      const { offset } = this.scanner;
      const keyword = this.scanner.enter();
      if (keyword === undefined) return;
      visit(keyword, offset);
    }
  }

  private warn(code: string, message: string, offset: number): void {
    this.diagnostics.warning(code, message, this.scanner.source.placeAt(offset));
  }

  private skip(keyword: string, offset: number): void {
    if (UNSUPPORTED.has(keyword))
      this.warn('sdf/unsupported', `${keyword} is not supported, and is skipped`, offset);
    else if (!WITHOUT_EFFECT.has(keyword))
      throw this.scanner.error(`${keyword.slice(0, 40)} does not belong here`, offset);
    else if (!this.noted.has(keyword)) {
      this.diagnostics.note(
        'sdf/unused',
        `${keyword} entries are not used`,
        this.scanner.source.placeAt(offset),
      );
    }
    this.noted.add(keyword);
    this.scanner.rest();
  }

  private cell(): void {
    let cellType = '';
    let targets: Target[] = [{ instance: NONE, prefix: '' }];
    const levels: string[] = [];
    let instanceOffset: number | undefined;
    this.eachEntry((keyword, offset) => {
      if (keyword === 'CELLTYPE') return void (cellType = this.scanner.rest().at(0)?.word ?? '');
      if (keyword === 'INSTANCE') {
        // Before SDF 3.0 a path could be given one level at a time.
        levels.push(this.scanner.rest().at(0)?.word ?? '');
        return void (instanceOffset = offset);
      }
      if (instanceOffset !== undefined)
        targets = this.targetsOf(levels.filter(Boolean).join(this.divider), cellType, instanceOffset);
      instanceOffset = undefined;
      if (keyword === 'TIMINGCHECK') this.eachEntry((name, at) => this.check(name, at, targets));
      else if (keyword !== 'DELAY') this.skip(keyword, offset);
      else this.eachEntry((mode, at) => this.delayBlock(mode, at, targets));
    });
  }

  /** Without escapes, and with `/` between levels. */
  private nameOf(path: string): string {
    if (!path.includes('\\')) return this.divider === '/' ? path : path.replaceAll('.', '/');
    return path.replace(
      /\\([^])|\./g,
      (_, escaped?: string) => escaped ?? (this.divider === '.' ? '/' : '.'),
    );
  }

  private targetsOf(path: string, cellType: string, offset: number): Target[] {
    const { netlist, index } = this;
    if (path === '') return [{ instance: NONE, prefix: '' }];
    if (path === '*') return this.instancesOfType(cellType);
    const name = this.nameOf(path);
    // Some writers do not escape a dot that is part of a name.
    const instance = index.instance(name) ?? index.instance(path.replace(/\\([^])/g, '$1'));
    if (instance !== undefined) {
      const actual = cellOf(netlist, instance).name;
      if (actual !== cellType)
        this.warn('sdf/other-cell', `${name} is a ${cellType} here, but a ${actual} in the netlist`, offset);
      return [{ instance, prefix: `${netlist.instanceNames[instance]}/` }];
    }
    if (index.scope(name) !== undefined) return [{ instance: NONE, prefix: `${name}/` }];
    if (!netlist.skippedInstances.has(name))
      this.warn('sdf/unknown-name', `the netlist has no instance ${name}`, offset);
    return [];
  }

  private instancesOfType(cellType: string): Target[] {
    if (!this.targetsByType) {
      const byType = (this.targetsByType = new Map<string, Target[]>());
      const add = (type: string, instance: number, path: string): void => {
        const target = { instance, prefix: path && `${path}/` };
        if (!byType.get(type)?.push(target)) byType.set(type, [target]);
      };
      this.netlist.instanceNames.forEach((name, instance) =>
        add(cellOf(this.netlist, instance).name, instance, name),
      );
      for (const { moduleName, path } of this.netlist.scopes) add(moduleName, NONE, path);
    }
    return this.targetsByType.get(cellType) ?? [];
  }

  private countWildcardEntries(targets: readonly Target[], offset: number): void {
    const limit = MAX_WILDCARD_ENTRIES_PER_PIN * this.netlist.pinNet.length;
    if (targets.length < 2 || (this.wildcardEntries += targets.length) <= limit) return;
    const message = `wildcard instances give more than the limit of ${MAX_WILDCARD_ENTRIES_PER_PIN} entries for each pin`;
    throw this.scanner.source.errorAt(offset, 'sdf/limit', message);
  }

  private pinAt(node: SdfNode, { instance, prefix }: Target): number | undefined {
    const { index, netlist } = this;
    const name = this.nameOf(node.word);
    if (instance !== NONE) {
      const pin = index.pinOfInstance(instance, name);
      if (pin !== undefined) return pin;
    }
    const path = prefix + name;
    const pin =
      index.pin(path) ??
      index.port(path) ??
      this.pinWithPlainDots(prefix + node.word.replace(/\\([^])/g, '$1'));
    if (pin !== undefined) return pin;
    const divider = path.lastIndexOf('/');
    const ownerName = path.slice(0, Math.max(divider, 0));
    const owner = index.instance(ownerName);
    const isPower = owner !== undefined && cellOf(netlist, owner).powerPins.includes(path.slice(divider + 1));
    if (isPower || netlist.skippedInstances.has(ownerName)) return undefined;
    const isHierarchical = divider > 0 && index.scope(ownerName) !== undefined;
    const message = isHierarchical
      ? `${path} is no pin of a library cell, so it takes no delay`
      : `the netlist has no pin or port ${path}`;
    this.warn('sdf/unknown-name', message, node.start);
    return undefined;
  }

  private pinWithPlainDots(path: string): number | undefined {
    return this.index.port(path) ?? this.index.pin(path.replace(/\.(?=[^.]*$)/, '/'));
  }

  private conditionOf(nodes: readonly SdfNode[]): string | undefined {
    const { text } = this.scanner.source;
    const terms = nodes.filter((node) => text[node.start] !== '"');
    return (
      terms
        .map((node) => text.slice(node.start, node.end))
        .join('')
        .replace(/\s+/g, '') || undefined
    );
  }

  private portSpec(node: SdfNode | undefined, offset: number): PortSpec {
    if (node && !node.items) return { name: node };
    const [keyword, items = []] = [keywordOf(node), node?.items];
    if (keyword === 'COND' && items.length > 2) {
      return { ...this.portSpec(items.at(-1), offset), condition: this.conditionOf(items.slice(1, -1)) };
    }
    const edge = EDGE_NAMES.get(keyword);
    if (edge !== undefined && items.length === 2 && !items[1].items) return { name: items[1], edge };
    throw this.scanner.error('a pin name is expected here', node?.start ?? offset);
  }

  private delayBlock(mode: string, blockOffset: number, targets: readonly Target[]): void {
    if (mode !== 'ABSOLUTE' && mode !== 'INCREMENT') return this.skip(mode, blockOffset);
    const marks = mode === 'INCREMENT' ? { increment: true } : {};
    const { gates } = this.result;
    const firstOfBlock = gates.length;
    const fallbacks: GateDelay[][] = [];
    this.eachEntry((keyword, offset) => {
      if (!/^(IOPATH|COND|CONDELSE|INTERCONNECT|PORT|DEVICE)$/.test(keyword))
        return this.skip(keyword, offset);
      this.countWildcardEntries(targets, offset);
      const items = this.scanner.rest();
      const firstOfEntry = gates.length;
      for (const target of targets) {
        if (keyword === 'IOPATH') this.gateDelay(items, offset, target, marks);
        else if (keyword === 'DEVICE') this.deviceDelay(items, offset, target, marks);
        else if (keyword.startsWith('COND')) this.conditionalDelay(items, offset, target, marks);
        else
          this.wireDelay(
            keyword === 'PORT' ? undefined : this.portSpec(items[0], offset),
            items,
            offset,
            target,
            marks,
          );
      }
      if (keyword === 'CONDELSE') fallbacks.push(gates.splice(firstOfEntry));
    });
    // CONDELSE goes before the COND entries, so that they replace it and not the reverse.
    for (const gate of fallbacks.flat().concat(gates.splice(firstOfBlock))) gates.push(gate);
  }

  private wireDelay(
    from: PortSpec | undefined,
    items: SdfNode[],
    offset: number,
    target: Target,
    marks: Marks,
  ): void {
    const { netlist } = this;
    const to = this.portSpec(items[from ? 1 : 0], offset);
    const delay = this.values.delays(items.slice(from ? 2 : 1), offset);
    const [fromPin, toPin] = [from && this.pinAt(from.name, target), this.pinAt(to.name, target)];
    if (toPin === undefined || (from && fromPin === undefined)) return;
    if (fromPin === undefined || netlist.pinNet[fromPin] === netlist.pinNet[toPin]) {
      this.result.wires.push({ fromPin, toPin, delay, ...marks });
    } else
      this.warn(
        'sdf/no-arc',
        `no net joins ${pinName(netlist, fromPin)} and ${pinName(netlist, toPin)}`,
        offset,
      );
  }

  private gateDelay(items: SdfNode[], offset: number, target: Target, marks: Marks): GateDelay | undefined {
    const { netlist } = this;
    const [from, to] = [this.portSpec(items[0], offset), this.portSpec(items[1], offset)];
    const [fromPin, toPin] = [this.pinAt(from.name, target), this.pinAt(to.name, target)];
    if (fromPin === undefined || toPin === undefined) return undefined;
    const instance = netlist.pinInstance[toPin];
    const first = netlist.instanceFirstPin[instance];
    const arc =
      instance === NONE
        ? undefined
        : cellOf(netlist, instance).arcs.find(
            (one) => first + one.from === fromPin && first + one.to === toPin,
          );
    if (!arc) {
      this.warn(
        'sdf/no-arc',
        `the library has no arc from ${pinName(netlist, fromPin)} to ${pinName(netlist, toPin)}`,
        offset,
      );
      return undefined;
    }
    const values = items.slice(keywordOf(items[2]) === 'RETAIN' ? 3 : 2);
    const delay = this.values.delays(values, offset, arc.type.startsWith('three_state'));
    const gate: GateDelay = { fromPin, fromEdge: from.edge, toPin, condition: undefined, delay, ...marks };
    this.result.gates.push(gate);
    return gate;
  }

  private conditionalDelay(items: SdfNode[], offset: number, target: Target, marks: Marks): void {
    const path = items.at(-1);
    if (!path?.items || keywordOf(path) !== 'IOPATH')
      throw this.scanner.error('a condition must end in an IOPATH', offset);
    const gate = this.gateDelay(path.items.slice(1), path.start, target, marks);
    if (gate) gate.condition = this.conditionOf(items.slice(0, -1));
  }

  private deviceDelay(items: SdfNode[], offset: number, target: Target, marks: Marks): void {
    const { netlist } = this;
    const port = items.at(0)?.word ? items[0] : undefined;
    const delay = this.values.delays(items.slice(port ? 1 : 0), offset);
    const output = port && this.pinAt(port, target);
    if (port && output === undefined) return;
    const instance = output === undefined ? target.instance : netlist.pinInstance[output];
    if (instance === NONE)
      return this.warn('sdf/unsupported', 'DEVICE is only applied to library cells', offset);
    const { arcs, pins } = cellOf(netlist, instance);
    const first = netlist.instanceFirstPin[instance];
    const pairs = new Map(arcs.map((arc) => [arc.from * pins.length + arc.to, arc]));
    for (const { from, to } of pairs.values()) {
      if (pins[to].direction === 'input' || (output ?? first + to) !== first + to) continue;
      this.result.gates.push({ fromPin: first + from, toPin: first + to, delay, ...marks });
    }
  }

  private check(keyword: string, offset: number, targets: readonly Target[]): void {
    const kinds = CHECK_KINDS.get(keyword);
    if (!kinds) return this.skip(keyword, offset);
    this.countWildcardEntries(targets, offset);
    const items = this.scanner.rest();
    const portCount = keyword === 'WIDTH' ? 1 : 2;
    const [data, clock] = [this.portSpec(items[0], offset), this.portSpec(items[portCount - 1], offset)];
    if (items.length < portCount + kinds.length) throw this.scanner.error(`${keyword} lacks a value`, offset);
    const limits = kinds.map((_, at) => this.values.range(items[portCount + at]));
    const trailing = items.slice(portCount + kinds.length).find((item) => /^[SC]COND$/.test(keywordOf(item)));
    const condition = data.condition ?? clock.condition ?? this.conditionOf(trailing?.items?.slice(1) ?? []);
    for (const target of targets) {
      const dataPin = this.pinAt(data.name, target);
      const clockPin = portCount === 1 ? dataPin : this.pinAt(clock.name, target);
      if (dataPin === undefined || clockPin === undefined) continue;
      const dataEdge = portCount === 1 ? undefined : data.edge;
      limits.forEach((limit, at) => {
        if (limit)
          this.result.checks.push({
            kind: kinds[at],
            dataPin,
            dataEdge,
            clockPin,
            clockEdge: clock.edge,
            condition,
            limit,
          });
      });
    }
  }
}

type Marks = Pick<GateDelay, 'increment'>;

/** Names that the netlist lacks are warnings. A file that is not sound SDF throws an `InputError`. */
export function readSdf(source: Source, netlist: Netlist, diagnostics: Diagnostics): DelayAnnotations {
  return new SdfReader(new SdfScanner(readText(source)), netlist, diagnostics).read();
}
