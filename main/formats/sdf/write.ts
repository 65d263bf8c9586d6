// Writes SDF 3.0, in ns.
import type {
  CheckLimit,
  DelayAnnotations,
  DelayRange,
  GateDelay,
  WireDelay,
} from '../../design/annotations';
import { RISE, type Edge, type PerEdge } from '../../design/library';
import { cellOf, cellPinOf, NONE, TOP_SCOPE, type Netlist } from '../../design/netlist';

/** A leading digit is escaped too, or some readers take it for a number. */
const escaped = (name: string): string => name.replace(/^\d|\W/g, '\\$&');
const inQuotes = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replace(/\p{Cc}/gu, ' ')}"`;

/** Six decimals are a femtosecond. */
const formatNs = (value: number): string => String(Number(value.toFixed(6)));

/** Simulators take the typical value by default, so it is the safe one. */
function triple(range: DelayRange | undefined): string {
  if (!range) return '()';
  const max = formatNs(range.maxNs);
  return `(${range.minNs === range.maxNs ? max : formatNs(range.minNs)}:${max}:${max})`;
}

const delayList = ([rise, fall]: PerEdge<DelayRange | undefined>): string =>
  `${triple(rise)} ${triple(fall)}`;

/** Adds 0 to Z, Z to 1, 1 to Z and Z to 0. SDF implies them, but OpenSTA annotates only those that are spelt out. */
const threeStateDelayList = ([rise, fall]: PerEdge<DelayRange | undefined>): string =>
  [rise, fall, rise, rise, fall, fall].map(triple).join(' ');

function withEdge(name: string, edge: Edge | undefined): string {
  return edge === undefined ? name : `(${edge === RISE ? 'posedge' : 'negedge'} ${name})`;
}

/** A library's condition that is no SDF expression would break the file, so its entry goes without. */
function withCondition(entry: string, condition: string | undefined): string {
  if (!condition || /[^\w\s()[\]{}!~&|^=<>'?:,+-]/.test(condition)) return entry;
  let depth = 0;
  for (const character of condition) {
    if ((depth += Number(character === '(') - Number(character === ')')) < 0) return entry;
  }
  return depth === 0 ? `(COND ${condition} ${entry})` : entry;
}

class SdfNames {
  constructor(private readonly netlist: Netlist) {}

  instance(instance: number): string {
    const { scopes, instanceNames, instanceScope } = this.netlist;
    const levels: string[] = [];
    let path = instanceNames[instance];
    for (let scope = instanceScope[instance]; scope !== TOP_SCOPE; scope = scopes[scope].parent) {
      levels.push(escaped(path.slice(scopes[scope].path.length + 1)));
      path = scopes[scope].path;
    }
    return [escaped(path), ...levels.reverse()].join('/');
  }

  /** Without its instance. */
  pin(pin: number): string {
    const cellPin = cellPinOf(this.netlist, pin);
    if (cellPin)
      return cellPin.name.replace(/\[\d+\]$|^\d|\W/g, (text) => (text.length > 1 ? text : `\\${text}`));
    const { name, bus } = this.netlist.ports[pin];
    return bus ? `${escaped(bus.name)}[${bus.index}]` : escaped(name);
  }

  path(pin: number): string {
    const instance = this.netlist.pinInstance[pin];
    return instance === NONE ? this.pin(pin) : `${this.instance(instance)}/${this.pin(pin)}`;
  }
}

function delayLines<Entry extends GateDelay | WireDelay>(
  entries: readonly Entry[],
  write: (entry: Entry) => string,
): string[] {
  const lines: string[] = [];
  let openMode: string | undefined;
  for (const entry of entries) {
    const mode = entry.increment ? 'INCREMENT' : 'ABSOLUTE';
    if (mode !== openMode) lines.push(openMode ? '   )' : '  (DELAY', `   (${mode}`);
    openMode = mode;
    lines.push(`    ${write(entry)}`);
  }
  if (openMode) lines.push('   )', '  )');
  return lines;
}

function checkLines(checks: readonly CheckLimit[], names: SdfNames): string[] {
  const lines = checks.map(({ kind, dataPin, dataEdge, clockPin, clockEdge, condition, limit }) => {
    const data = kind === 'width' ? '' : `${withEdge(names.pin(dataPin), dataEdge)} `;
    const clock = withCondition(withEdge(names.pin(clockPin), clockEdge), condition);
    return `   (${kind.toUpperCase()} ${data}${clock} ${triple(limit)})`;
  });
  return lines.length > 0 ? ['  (TIMINGCHECK'].concat(lines, '  )') : [];
}

function cellText(cellType: string, path: string, body: string[]): string {
  return ` (CELL\n  (CELLTYPE ${inQuotes(cellType)})\n  (INSTANCE${path && ` ${path}`})\n${body.join('\n')}${body.length > 0 ? '\n' : ''} )`;
}

/** `header` is plain text for the top of the file. */
export function writeSdf(
  netlist: Netlist,
  { gates, wires, checks }: DelayAnnotations,
  header: string[],
): string {
  const names = new SdfNames(netlist);
  const cells = netlist.instanceNames.map(() => ({ gates: [] as GateDelay[], checks: [] as CheckLimit[] }));
  for (const gate of gates) cells[netlist.pinInstance[gate.toPin]].gates.push(gate);
  for (const check of checks) cells[netlist.pinInstance[check.dataPin]]?.checks.push(check);

  const listFor = (pin: number): typeof delayList =>
    cellPinOf(netlist, pin)?.threeState ? threeStateDelayList : delayList;
  const wireLines = delayLines(wires, ({ fromPin, toPin, delay }) => {
    const start = fromPin === undefined ? 'PORT' : `INTERCONNECT ${names.path(fromPin)}`;
    return `(${start} ${names.path(toPin)} ${delayList(delay)})`;
  });
  const blocks = [
    ...header
      .flatMap((text) => text.split(/\r\n|[\r\n]/))
      .map((line) => `// ${line.replace(/\p{Cc}/gu, ' ')}`.trimEnd()),
    '(DELAYFILE',
    ' (SDFVERSION "3.0")',
    ` (DESIGN ${inQuotes(netlist.top)})`,
    ' (PROGRAM "Guardband")',
    ' (DIVIDER /)',
    ' (TIMESCALE 1ns)',
    cellText(netlist.top, '', wireLines),
  ];
  cells.forEach((cell, instance) => {
    const body = delayLines(cell.gates, ({ fromPin, fromEdge, toPin, condition, delay }) =>
      withCondition(
        `(IOPATH ${withEdge(names.pin(fromPin), fromEdge)} ${names.pin(toPin)} ${listFor(toPin)(delay)})`,
        condition,
      ),
    ).concat(checkLines(cell.checks, names));
    if (body.length > 0)
      blocks.push(cellText(cellOf(netlist, instance).name, names.instance(instance), body));
  });
  return `${blocks.join('\n')}\n)\n`;
}
