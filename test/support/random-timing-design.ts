// Seeded netlists on the built-in cells, with every kind of clocking that the timer knows.
import { builtInLibrary } from '../../main/formats/liberty/built-in';
import { TYPICAL } from '../../resources/library';
import type { Random } from './random';

export interface DesignFeatures {
  latches: boolean;
  gating: boolean;
  divider: boolean;
  clockMux: boolean;
}

export interface RandomDesign {
  verilog: string;
  cellNames: string[];
  inputs: string[];
  outputs: string[];
  registers: { name: string; clockPin: string; isLatch: boolean }[];
  gates: { name: string; cell: string; inputs: string[]; outputs: string[] }[];
  /** Data nets that stay in the top module. */
  nets: string[];
  /** Pins of the instance of a submodule. */
  modulePins: string[];
  clockBuffers: string[];
  features: DesignFeatures;
}

const library = builtInLibrary(TYPICAL);
const GATES = [
  'INV',
  'BUF',
  'NAND2',
  'NOR2',
  'AND3',
  'OR2',
  'XOR2',
  'XNOR2',
  'MUX2',
  'AOI21',
  'OAI22',
  'HA',
  'FA',
];

export function randomTimingDesign(random: Random, features: DesignFeatures, gateCount = 30): RandomDesign {
  const lines: string[] = [];
  const wires = new Set<string>();
  const cellNames = new Set(['GB_INV_X1', 'GB_NAND2_X1', 'GB_BUF_X2']);
  const place = (cell: string, name: string, pins: Record<string, string>) => {
    cellNames.add(cell);
    for (const net of Object.values(pins)) wires.add(net);
    lines.push(
      `  ${cell} ${name} (${Object.entries(pins)
        .map(([pin, net]) => `.${pin}(${net})`)
        .join(', ')});`,
    );
  };
  const pinsOf = (cell: string, direction: string) =>
    library
      .cell(cell)!
      .pins.filter((pin) => pin.direction === direction)
      .map(({ name }) => name);

  const inputs = ['in0', 'in1', 'in2', 'in3', 'mode', 'rst'];
  const outputs = ['out0', 'out1', 'out2', 'out3'];
  const registerCount = random.integer(6, 10);
  const nets = [...inputs.slice(0, 5), ...Array.from({ length: registerCount }, (_, at) => `q${at}`)];
  const recent = () => nets[Math.floor(nets.length * random.next() ** 0.6)];

  const clockNets = ['clkA', 'clkB'];
  const clockBuffers: string[] = [];
  const growClockTree = (count: number) => {
    for (let left = count; left > 0; left--) {
      const name = `cb${clockBuffers.length}`;
      const cell = random.chance(0.2)
        ? 'GB_INV_X2'
        : random.pick(['GB_CLKBUF_X2', 'GB_CLKBUF_X4', 'GB_DLY_X1']);
      place(cell, name, { A: random.pick(clockNets), Y: `${name}_y` });
      clockBuffers.push(name);
      clockNets.push(`${name}_y`);
    }
  };
  growClockTree(4);
  place('GB_CLKBUF_X2', 'root', { A: 'clkA', Y: 'root_y' });
  if (features.divider) {
    place('GB_DFF_X1', 'div', { CK: 'root_y', D: 'div_d', Q: 'div_q' });
    place('GB_INV_X1', 'divinv', { A: 'div_q', Y: 'div_d' });
    clockNets.push('div_q', 'div_q');
  }
  if (features.clockMux) {
    place('GB_MUX2_X2', 'cmux', { A: 'clkA', B: 'clkB', S: 'mode', Y: 'cmux_y' });
  }
  if (features.gating) {
    place('GB_DFFN_X1', 'enable', { CKN: 'clkA', D: 'in0', Q: 'enable_q' });
    place(random.pick(['GB_AND2_X2', 'GB_NAND2_X2']), 'cgate', {
      A1: 'root_y',
      A2: random.pick(['enable_q', 'in1']),
      Y: 'cgate_y',
    });
    place('GB_CLKGATE_X2', 'icg', {
      CK: random.pick(['clkA', 'cb1_y']),
      E: 'enable_q',
      TE: 'mode',
      GCK: 'icg_y',
    });
    clockNets.push('cgate_y', 'icg_y');
  }
  growClockTree(3);

  const gates: RandomDesign['gates'] = [];
  const crossing = ['u_y'];
  for (let index = 0; index < gateCount; index++) {
    if (index === gateCount >> 1) {
      crossing.push(random.pick(nets.slice(0, -1)), nets.at(-1)!);
      lines.push(`  inner u (.a(${crossing[1]}), .b(${crossing[2]}), .y(u_y));`);
      wires.add('u_y');
      nets.push('u_y');
    }
    const cell = `GB_${random.pick(GATES)}_X${random.pick([1, 2])}`;
    const gate = { name: `g${index}`, cell, inputs: pinsOf(cell, 'input'), outputs: pinsOf(cell, 'output') };
    const driven = gate.outputs.map((pin) => [pin, `n${index}_${pin}`]);
    place(cell, gate.name, Object.fromEntries([...gate.inputs.map((pin) => [pin, recent()]), ...driven]));
    nets.push(...driven.map(([, net]) => net));
    gates.push(gate);
  }

  const kinds = [
    'DFF',
    'DFF',
    'DFFN',
    'DFFR',
    'SDFF',
    ...(features.latches ? ['LATCH', 'LATCHN', 'LATCH'] : []),
  ];
  const registers = Array.from({ length: registerCount }, (_, index) => {
    const cell = `GB_${random.pick(kinds)}_X1`;
    const clockPin = library.cell(cell)!.pins.find(({ isClock }) => isClock)!.name;
    const netFor = (pin: string) =>
      pin === clockPin
        ? random.pick(
            features.clockMux && cell.includes('DFF') ? [...clockNets, 'cmux_y', 'cmux_y'] : clockNets,
          )
        : pin === 'RN' && random.chance(0.6)
          ? 'rst'
          : recent();
    place(cell, `r${index}`, {
      ...Object.fromEntries(pinsOf(cell, 'input').map((pin) => [pin, netFor(pin)])),
      Q: `q${index}`,
    });
    return { name: `r${index}`, clockPin, isLatch: cell.includes('LATCH') };
  });
  for (const port of outputs) place('GB_BUF_X2', `b_${port}`, { A: recent(), Y: port });

  const ports = ['clkA', 'clkB', ...inputs, ...outputs];
  const verilog = `module inner (a, b, y);
  input a, b; output y; wire n;
  GB_INV_X1 i0 (.A(a), .Y(n));
  GB_NAND2_X1 i1 (.A1(n), .A2(b), .Y(y));
endmodule
module top (${ports.join(', ')});
  input clkA, clkB, ${inputs.join(', ')};
  output ${outputs.join(', ')};
  wire ${[...wires].filter((net) => !ports.includes(net)).join(', ')};
${lines.join('\n')}
endmodule
`;
  return {
    verilog,
    cellNames: [...cellNames],
    inputs,
    outputs,
    registers,
    gates,
    nets: nets.slice(5).filter((net) => !crossing.includes(net)),
    modulePins: ['u/a', 'u/y'],
    clockBuffers,
    features,
  };
}
