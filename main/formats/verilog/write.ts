// Writes a netlist as one flat Verilog module. Names are kept, escaped where Verilog needs it.
import type { Cell } from '../../design/library';
import { NONE, type Netlist, type Port } from '../../design/netlist';
import { BLACK_BOX_LIBRARY } from '../netlist/cell-catalog';
import { freeName } from '../netlist/reader';
import { KEYWORDS } from './keywords';

/** An escaped name holds printable ASCII only. Backticks and quotes would mislead other tools' preprocessors. */
const writable = (name: string): string =>
  name.replace(/[^!-~]|[`"]/g, '_').replace(/\/(?=[/*])/g, '_') || '_';

export function verilogName(name: string): string {
  return /^[A-Za-z_][\w$]*$/.test(name) && !KEYWORDS.has(name) ? name : `\\${writable(name)} `;
}

/** Ports, nets and instances share one space of names. */
class Namespace {
  private readonly taken = new Set<string>();

  claim(name: string): string {
    const free = freeName(writable(name), (other) => this.taken.has(other));
    this.taken.add(free);
    return verilogName(free);
  }
}

/** A scalar, or the bits of a bus from the left. */
interface Terminal {
  name: string;
  direction: string;
  range?: string;
  /** Indices of ports, or of a cell's pins. */
  members: number[];
}

export function terminalsOf(
  bits: Pick<Port, 'name' | 'bus'>[],
  directionOf: (member: number) => string,
): Terminal[] {
  const terminals: Terminal[] = [];
  bits.forEach(({ name, bus }, member) => {
    let terminal = terminals.at(-1);
    if (!bus || !terminal?.range || terminal.name !== bus.name) {
      terminals.push((terminal = { name: bus?.name ?? name, direction: directionOf(member), members: [] }));
    }
    terminal.members.push(member);
    if (bus) terminal.range = `[${bits[terminal.members[0]].bus?.index}:${bus.index}] `;
  });
  return terminals;
}

function cellTerminals({ pins, buses }: Cell): Terminal[] {
  const bits = pins.map(({ name }) => {
    const [, busName = '', index] = /^(.*)\[(-?\d+)\]$/.exec(name) ?? [];
    return { name, bus: buses.has(busName) ? { name: busName, index: Number(index) } : undefined };
  });
  return terminalsOf(bits, (pin) => pins[pin].direction).filter(({ direction }) => direction !== 'internal');
}

/** What stands between the parentheses of a module for the cell. */
export function cellPortDeclarations(cell: Cell): string {
  const supplies = cell.powerPins.map((name) => `inout ${verilogName(name)}`);
  const ports = cellTerminals(cell).map(
    ({ name, direction, range = '' }) => `${direction} ${range}${verilogName(name)}`,
  );
  return [...ports, ...supplies].join(', ');
}

/** An empty module with a cell's pins. */
export function writeCellStub(cell: Cell): string {
  return `(* blackbox *)\nmodule ${verilogName(cell.name)} (${cellPortDeclarations(cell)});\nendmodule\n`;
}

const DRIVING_ORDER = ['input', 'inout', 'output'];

export function writeVerilog(netlist: Netlist): string {
  const { ports, netNames, constantNets, pinNet } = netlist;
  const names = new Namespace();
  const [declarations, assignments]: string[][] = [[], []];

  const portTexts: string[] = [];
  const header = terminalsOf(ports, (port) => ports[port].direction).map(
    ({ name, direction, range, members }) => {
      const text = names.claim(name);
      declarations.push(`  ${direction} ${range ?? ''}${text};`);
      for (const port of members) portTexts[port] = range ? `${text}[${ports[port].bus?.index}]` : text;
      return `  ${text}`;
    },
  );
  const netTexts = new Array<string | undefined>(netNames.length);
  const isDrivenFromOutside = new Set<number>();
  for (const direction of DRIVING_ORDER) {
    ports.forEach(({ net, direction: own }, port) => {
      if (own !== direction) return;
      if (own !== 'output') isDrivenFromOutside.add(net);
      if (netTexts[net]) assignments.push(`  assign ${portTexts[port]} = ${netTexts[net]};`);
      netTexts[net] ??= portTexts[port];
    });
  }

  const instanceTexts = netlist.instanceNames.map((name) => names.claim(name));
  const declareWire = (name: string): string => {
    const text = names.claim(name);
    declarations.push(`  wire ${text};`);
    return text;
  };
  netNames.forEach((name, net) => {
    const literal = constantNets.has(net) ? `1'b${constantNets.get(net)}` : undefined;
    netTexts[net] ??= name === literal ? literal : declareWire(name);
    if (literal && netTexts[net] !== literal && !isDrivenFromOutside.has(net))
      assignments.push(`  assign ${netTexts[net]} = ${literal};`);
  });

  const cells = netlist.cells.map((cell) => ({
    text: verilogName(cell.name),
    terminals: cellTerminals(cell).map((terminal) => ({ ...terminal, name: verilogName(terminal.name) })),
  }));
  let openBits = 0;
  const instances = instanceTexts.map((text, instance) => {
    const cell = cells[netlist.instanceCell[instance]];
    const connections = cell.terminals.flatMap(({ name, members }) => {
      const nets = members.map((pin) => pinNet[netlist.instanceFirstPin[instance] + pin]);
      if (nets.every((net) => net === NONE)) return [];
      const bits = nets.map((net) => netTexts[net] ?? declareWire(`unconnected_${++openBits}`));
      return `.${name}(${bits.length > 1 ? `{${bits.join(', ')}}` : bits[0]})`;
    });
    return `  ${cell.text} ${text} (${connections.join(', ')});`;
  });

  const sections = [declarations, instances, assignments]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'));
  const stubs = netlist.cells
    .filter(({ libraryName }) => libraryName === BLACK_BOX_LIBRARY)
    .map(writeCellStub);
  return [
    `module ${verilogName(netlist.top)} (\n${header.join(',\n')}\n);\n${sections.join('\n\n')}\nendmodule\n`,
    ...stubs,
  ].join('\n');
}
