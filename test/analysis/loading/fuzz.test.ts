// Damaged files must load or be refused with a place. GUARDBAND_FUZZ_ROUNDS makes the run longer.
import { expect, test, vi } from 'vitest';
import { Diagnostics, InputError } from '../../../main/design/diagnostics';
import { textSource } from '../../../main/design/source';
import { readDef } from '../../../main/formats/def/read';
import { readLiberty } from '../../../main/formats/liberty/read';
import { writeVerilog } from '../../../main/formats/verilog/write';
import { builtInCellText, builtInLibraryText, TYPICAL } from '../../../resources/library';
import { loadFiles } from '../../support/loading';
import { Random } from '../../support/random';

// Starting Yosys for each file that damage turns into RTL would take minutes.
vi.mock('../../../main/formats/yosys/run', () => ({ runYosys: async () => ({ log: 'ERROR: not run' }) }));

const ROUNDS = Number(process.env.GUARDBAND_FUZZ_ROUNDS ?? 1000);
const SPLINTERS = [
  '0',
  '-1',
  '65535',
  '99999999999',
  '1e999',
  '"',
  '\\',
  '/*',
  '(*',
  '`',
  '\n',
  'constructor',
  '__proto__',
  ..."()[]{}:;,.#=!'",
];

const NETLISTS = {
  'x.v': `\`define W(n) (n + 1)\n\`ifdef W\nmodule f (c, q, d); input c, d; output q; reg q; always @(posedge c) q <= d; endmodule\n\`endif
    module s #(parameter N = 2) (input [N-1:0] i, output [N-1:0] o); not #(1) g [N-1:0] (o, i); endmodule module box (input [1:0] i, output o); endmodule
    module t (a, .p({y, z}), k); input [\`W(2):0] a; input k; output y, z; supply0 g; wire [3:0] w; (* x *) s #(.N(4)) u (.i({a[1 +: 2], {2{1'b1}}}), .o(w));
    f r (k, y, w[0]); GB_NAND2_X1 \\n[0] (.A1(w[1]), .A2(g), .Y(v)); assign z = v ? ~w[2] : w[3] & k; box b (a[1:0], e); TAP t (); bufif0 (h, e, k); endmodule`,
  'x.bench': '# c\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\nq = DFF(y)\nn = NOT(q)\ny = NAND(a, b, n)\nk = gnd\n',
  'x.blif':
    '.model t\n.inputs a b \\\n k\n.outputs y\n.names a b n\n1- 1\n01 1\n.latch n q re k 0\n.subckt s i=q o=w\n.cname u\n.subckt $_SDFFE_PN0P_ C=k D=w R=a E=b Q=p\n.conn p y\n.end\n.model s\n.inputs i\n.outputs o\n.blackbox\n.end\n',
  'x.json': JSON.stringify({
    modules: {
      t: {
        ports: {
          a: { direction: 'input', bits: [2, 3], offset: 1 },
          y: { direction: 'output', bits: [5, '0'] },
        },
        cells: {
          g: { type: '$_XOR_', connections: { A: [2], B: [3], Y: [4] } },
          u: { type: 'GB_INV_X1', connections: { A: [4], Y: [5] } },
        },
        netnames: { w: { bits: [4], hide_name: 0 } },
      },
    },
  }),
};
const LIBERTY = builtInLibraryText(TYPICAL, [
  builtInCellText(TYPICAL, 'GB_SDFFR_X1', 'outline')!.replace(/leakage_power \(\) \{[^}]*\}/g, ''),
  `type (t) { bit_from : 1; bit_to : 0; } wire_load (w) { fanout_length (1, 2); } cell (M) { ff_bank (S, N, 2) { next_state : D; clocked_on : K; }
    statetable ("K E", "I") { table : "L L/H : - : L/H, H - : - : N"; } bundle (E) { members (E0, E1); } pin (K) { rise_capacitance_range (1, 2); }
    bus (D) { bus_type : t; pin (D[1:0]) { timing () { related_pin : "K E"; when : "!K"; rise_constraint (pulse_width) { values ("1, 2, 3, 4"); } } }
    internal_power () { power (scalar) { values ("1"); } } } }`,
]);
const DEF =
  'DIVIDERCHAR "/" ; UNITS DISTANCE MICRONS 100 ; DIEAREA ( 0 0 ) ( 9 9 ) ;\nCOMPONENTS 2 ;\n- y_g X + PLACED ( 1 2 ) N ;\n- n_g X ;\nEND COMPONENTS';

function damaged(text: string, random: Random): string {
  const tokens = text.match(/\w+|\s+|./g)!;
  for (let edits = random.integer(1, 3); edits > 0; edits--) {
    const inserted = random.pick([[], [random.pick(SPLINTERS)], [random.pick(tokens)]]);
    tokens.splice(random.integer(0, tokens.length - 1), random.pick([0, 1, 1, 1, 3, 10]), ...inserted);
  }
  return tokens.join('');
}

async function fuzz(text: string, read: (text: string) => unknown) {
  await read(text);
  const random = new Random(text.length);
  let refusals = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const variant = damaged(text, random);
    try {
      await read(variant);
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`crash on:\n${variant}`, { cause: error });
      expect(error.diagnostics[0].place?.line, error.message).toBeGreaterThan(0);
      refusals++;
    }
  }
  expect(refusals).toBeGreaterThan(0);
}

test.each(Object.entries(NETLISTS))('%s', (name, text) =>
  fuzz(text, async (variant) => writeVerilog((await loadFiles({ [name]: variant })).netlist)),
);

test('Liberty', () =>
  fuzz(LIBERTY, (variant) => {
    const [library] = readLiberty(textSource('x.lib', 'liberty', variant), new Diagnostics());
    return JSON.stringify(library.cellNames.map(library.cell));
  }));

test('DEF', async () => {
  const { netlist } = await loadFiles({ 'x.bench': NETLISTS['x.bench'] });
  await fuzz(DEF, (variant) => readDef(textSource('x.def', 'def', variant), netlist, new Diagnostics()));
});
