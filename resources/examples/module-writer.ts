// Writes one module of structural Verilog on the built-in cells, and sizes each cell for the pins that it drives.
import { builtInCellName } from '../library';

type Connections = Record<string, string>;

interface CellUse {
  family: string;
  name: string;
  inputs: Connections;
  outputs: Connections;
}

/** Pins that each step of drive strength can serve. */
const LOADS_PER_DRIVE = 4;
const LINE_WIDTH = 110;

/** The bits of a bus, least significant first. */
export const bitsOf = (name: string, width: number): string[] =>
  Array.from({ length: width }, (_, bit) => `${name}[${bit}]`);

function inputPins(family: string, count: number): string[] {
  if (family === 'FA' || family === 'HA') return ['A', 'B', 'CI'];
  if (family === 'MUX2') return ['A', 'B', 'S'];
  if (/^(AO|OA)I?21$/.test(family)) return ['A1', 'A2', 'B1'];
  return count === 1 ? ['A'] : Array.from({ length: count }, (_, at) => `A${at + 1}`);
}

function wrapped(start: string, items: string[], end: string): string {
  const lines = [start];
  items.forEach((item, at) => {
    if (lines[lines.length - 1].length + item.length > LINE_WIDTH) lines.push('    ');
    lines[lines.length - 1] += item + (at < items.length - 1 ? ', ' : end);
  });
  return lines.map((line) => line.trimEnd()).join('\n');
}

const listed = (connections: Connections): string[] =>
  Object.entries(connections).map(([pin, net]) => `.${pin}(${net})`);

export class ModuleWriter {
  private readonly ports: string[] = [];
  private readonly declared = new Set<string>();
  private readonly buses: string[] = [];
  private readonly scalars: string[] = [];
  private readonly body: (string | CellUse)[] = [];
  private readonly loads = new Map<string, number>();

  constructor(
    private readonly name: string,
    private readonly description: string[],
  ) {}

  port(direction: 'input' | 'output', name: string, width = 1): string[] {
    this.declared.add(name);
    this.ports.push(`  ${direction} ${width > 1 ? `[${width - 1}:0] ` : ''}${name}`);
    return width > 1 ? bitsOf(name, width) : [name];
  }

  bus(name: string, width: number): string[] {
    if (!this.declared.has(name)) this.buses.push(`  wire [${width - 1}:0] ${name};`);
    return bitsOf(name, width);
  }

  wire(name: string): void {
    this.scalars.push(name);
  }

  comment(text: string): void {
    this.body.push(`\n  // ${text}`);
  }

  /** Returns `output`, so that gates can be nested. */
  gate(family: string, output: string, ...inputs: string[]): string {
    this.cell(family, `u_${output.replace('[', '_').replace(']', '')}`, inputs, { Y: output });
    return output;
  }

  cell(family: string, name: string, inputs: string[], outputs: Connections): void {
    const pins = inputPins(family, inputs.length);
    this.add({ family, name, inputs: Object.fromEntries(inputs.map((net, at) => [pins[at], net])), outputs });
  }

  /** Flops on `clk`, which drive the bus or wire `name`. */
  register(name: string, data: string[], resetNet?: string): string[] {
    const outputs = data.length > 1 ? this.bus(name, data.length) : [name];
    outputs.forEach((output, bit) => {
      const inputs = { CK: 'clk', D: data[bit], ...(resetNet && { RN: resetNet }) };
      this.add({
        family: resetNet ? 'DFFR' : 'DFF',
        name: `${name}_reg${data.length > 1 ? `_${bit}` : ''}`,
        inputs,
        outputs: { Q: output },
      });
    });
    return outputs;
  }

  instance(moduleName: string, name: string, connections: Connections): void {
    this.body.push(wrapped(`  ${moduleName} ${name} (`, listed(connections), ');'));
  }

  /** For pins inside instances of other modules, which are not counted otherwise. */
  addLoad(net: string, pins: number): void {
    this.loads.set(net, (this.loads.get(net) ?? 0) + pins);
  }

  text(): string {
    return [
      ...this.description.map((line) => `// ${line}`.trimEnd()),
      `module ${this.name} (\n${this.ports.join(',\n')}\n);`,
      ...this.buses,
      wrapped('  wire ', this.scalars, ';'),
      ...this.body.map((entry) => (typeof entry === 'string' ? entry : this.line(entry))),
      'endmodule\n',
    ].join('\n');
  }

  private add(use: CellUse): void {
    this.body.push(use);
    // An adder's input is as large as three of a simple gate.
    const weight = use.family === 'FA' ? 3 : /^(X|HA)/.test(use.family) ? 2 : 1;
    for (const net of Object.values(use.inputs)) this.addLoad(net, weight);
    for (const net of Object.values(use.outputs))
      if (!net.includes('[') && !this.declared.has(net)) this.scalars.push(net);
  }

  private line({ family, name, inputs, outputs }: CellUse): string {
    const load = Math.max(...Object.values(outputs).map((net) => this.loads.get(net) ?? 0));
    const drives = family === 'BUF' || family === 'INV' ? [1, 2, 4, 8] : [1, 2, 4];
    const drive =
      drives.find((candidate) => load <= candidate * LOADS_PER_DRIVE) ?? drives[drives.length - 1];
    return `  ${builtInCellName(family, drive)} ${name} (${listed({ ...inputs, ...outputs }).join(', ')});`;
  }
}
