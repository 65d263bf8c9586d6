// A Liberty library of functions alone, with one cell for each shape that the logic model must handle.
import { loadDesign } from '../../main/analysis/loading/load-design';
import { Diagnostics } from '../../main/design/diagnostics';
import { textSource } from '../../main/design/source';
import { inputsOf } from './running';

export interface TestCell {
  name: string;
  inputs: string[];
  /** Liberty attributes of each output. */
  outputs: Record<string, string>;
  storage?: string;
}

const is = (expression: string) => `function : "${expression}";`;
const cell = (name: string, inputs: string, outputs: Record<string, string>, storage?: string): TestCell => ({
  name,
  inputs: inputs.split(' ').filter(Boolean),
  outputs,
  storage,
});
const flop = (attributes: string) => `ff (IQ, IQN) { clocked_on : "CK"; ${attributes} }`;
const Q = { Q: is('IQ') };
const Q_AND_QN = { Q: is('IQ'), QN: is('IQN') };

export const GATE_CELLS = [
  cell('INV', 'A', { Y: is('!A') }),
  cell('BUF', 'A', { Y: is('A') }),
  cell('AND2', 'A B', { Y: is('A & B') }),
  cell('NAND3', 'A B C', { Y: is('!A | !B | !C') }),
  cell('NOR2B', 'A BN', { Y: is('!A & BN') }),
  cell('XNOR3', 'A B C', { Y: is('!(A ^ B ^ C)') }),
  cell('AOI21', 'A1 A2 B', { Y: is('(!A1 & !B) | (!A2 & !B)') }),
  cell('OA22', 'A B C D', { Y: is('(A | B) & (C | D)') }),
  cell('MUX2', 'A B S', { Y: is('(A & !S) | (B & S)') }),
  cell('HA', 'A B', { S: is('A ^ B'), CO: is('A & B') }),
  cell('FA', 'A B CI', { CO: is('(A & B) | (CI & (A | B))'), S: is('CI ^ (A ^ B)') }),
  cell('TIE', '', { HI: is('1'), LO: is('0') }),
];

export const STORAGE_CELLS = [
  cell('DFF', 'D CK', Q_AND_QN, flop('next_state : "D";')),
  cell('EDFF', 'D E CK', Q, flop('next_state : "(D & E) | (IQ & !E)";')),
  cell('SDFFR', 'D SI SE RN CK', Q_AND_QN, flop('next_state : "(SE & SI) | (D & !SE)"; clear : "!RN";')),
  cell(
    'DFFRS',
    'D RN SN CK',
    Q,
    flop('next_state : "D"; clear : "!RN"; preset : "!SN"; clear_preset_var1 : H; clear_preset_var2 : L;'),
  ),
  cell('LATCH', 'D CK', Q, 'latch (IQ, IQN) { enable : "CK"; data_in : "D"; }'),
];

export const UNKNOWN_CELLS = [
  cell('TBUF', 'A EN', { Y: `${is('A')} three_state : "!EN";` }),
  cell('BOX', 'A', { Y: '' }),
];

const CLOCK_GATE = `cell (ICG) { area : 1; clock_gating_integrated_cell : latch_posedge_precontrol;
  pin (CK) { direction : input; clock_gate_clock_pin : true; }
  pin (E) { direction : input; clock_gate_enable_pin : true; }
  pin (SE) { direction : input; clock_gate_test_pin : true; }
  pin (GCK) { direction : output; clock_gate_out_pin : true; } }`;

function cellText({ name, inputs, outputs, storage = '' }: TestCell) {
  const pins = [
    ...inputs.map((pin) => `pin (${pin}) { direction : input; }`),
    ...Object.entries(outputs).map(
      ([pin, attributes]) => `pin (${pin}) { direction : output; ${attributes} }`,
    ),
  ];
  return `cell (${name}) { area : 1; ${storage}\n  ${pins.join('\n  ')} }`;
}

export const LOGIC_LIBRARY = `library (shapes) { time_unit : "1ns"; capacitive_load_unit (1, pf);
${[...GATE_CELLS, ...STORAGE_CELLS, ...UNKNOWN_CELLS].map(cellText).join('\n')}\n${CLOCK_GATE} }\n`;

export function loadVerilog(verilog: string) {
  const sources = [
    textSource('top.v', 'netlist', verilog),
    textSource('shapes.lib', 'liberty', LOGIC_LIBRARY),
  ];
  return loadDesign(inputsOf(...sources), new Diagnostics());
}

export function loadBench(bench: string) {
  return loadDesign(inputsOf(textSource('top.bench', 'netlist', bench)), new Diagnostics());
}
