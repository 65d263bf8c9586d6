import { describe, expect, test } from 'vitest';
import { instanceLines, loadFiles, refusalOf } from '../../support/loading';
import { NetlistSimulator } from '../../support/netlist-simulator';

const load = (text: string, top?: string) => loadFiles({ 'x.v': text }, top);
const linesOf = async (text: string) => instanceLines((await load(text)).netlist);

const MACRO_LIBRARY = `library (l) { type (t) { bit_from : 1; bit_to : 0; }
  cell (RAM) { pg_pin (PWELL) {} bus (A) { bus_type : t; direction : input; } bus (Q) { bus_type : t; direction : output; } }
  cell (IV) { pin (I) { direction : input; } pin (O) { direction : output; function : "!I"; } } }`;

describe('structure', () => {
  test('hierarchy is flattened in file order, and inner names are kept as aliases', async () => {
    const { netlist, messages } = await load(`
      module top (y, a); input [0:1] a; output y; wire m; pair p (.i(a), .o(m)); not n (y, m); endmodule
      module pair (input wire [1:0] i, output o); wire w; nand g (w, i[1], i[0]); buf (o, w); endmodule`);
    expect(instanceLines(netlist)).toEqual([
      'p/g GB_NAND2_X1 A1=a[0] A2=a[1] Y=p/w',
      'p/o_g GB_BUF_X1 A=p/w Y=m',
      'n GB_INV_X1 A=m Y=y',
    ]);
    expect(netlist.ports.map(({ name }) => name)).toEqual(['y', 'a[0]', 'a[1]']);
    expect(netlist.netNames[netlist.netAliases.get('p/i[0]')!]).toBe('a[1]');
    expect(netlist.scopes[1]).toMatchObject({
      path: 'p',
      moduleName: 'pair',
      parent: 0,
      ports: { length: 3 },
    });
    expect(netlist.placeOfInstance(0)).toMatchObject({ file: 'x.v', line: 3 });
    expect(messages).toEqual([]);
  });

  test.each([
    ['{a[1:0], a[7:2]}', 0b10_101101],
    ["{2{a[2 +: 2], 2'b10}}", 0b01100110],
    ["{a[7 -: 3], {W - 1{1'b1}}, (a[W]), 1'h0}", 0b101_111_1_0],
    ["8 'h A_5", 0xa5],
    ["'o17", 15],
    ['200', 200],
    ['W', 4],
    ['a[$clog2(W * 8) : 2 ** 1 - (W > 3 ? 1 : 0)]', 0b11011],
  ])('assign y = %s', async (expression, expected) => {
    const { netlist } = await load(
      `module m (a, y); localparam W = 4; input [7:0] a; output [2*W-1:0] y; assign y = ${expression}; endmodule`,
    );
    expect(new NetlistSimulator(netlist).set({ a: 0b10110110 }).get('y')).toBe(expected);
  });

  test('parameters size a module and its arrays of instances', async () => {
    const lines = await linesOf(`
      module bank #(parameter N = 1, parameter NAME = "x") (input [N-1:0] d, input e, output [N-1:0] q);
        GB_AND2_X1 g [N-1:0] (.A1(d), .A2(e), .Y(q)); endmodule
      module top (input [2:0] d, input e, output [2:0] q, output [1:0] r);
        bank #(.N(2)) two (d[2:1], e, q[2:1]); bank #(1) one (d[0], e, q[0]); xor x [0:1] (r, d[1:0], e); endmodule`);
    expect(lines).toEqual([
      'two/g[1] GB_AND2_X1 A1=d[2] A2=e Y=q[2]',
      'two/g[0] GB_AND2_X1 A1=d[1] A2=e Y=q[1]',
      'one/g[0] GB_AND2_X1 A1=d[0] A2=e Y=q[0]',
      'x[0] GB_XOR2_X1 A1=d[1] A2=e Y=r[1]',
      'x[1] GB_XOR2_X1 A1=d[0] A2=e Y=r[0]',
    ]);
  });

  test('escaped names lose their escapes, and are never keywords', async () => {
    const { netlist } = await load(
      'module m (\\1a.b[3] , \\wire ); input \\1a.b[3] ; output \\wire ; not \\u/*1[0] (\\wire , \\1a.b[3] ); endmodule',
    );
    expect(instanceLines(netlist)).toEqual(['u/*1[0] GB_INV_X1 A=1a.b[3] Y=wire']);
    expect(netlist.ports[0].bus).toBeUndefined();
  });

  test('a testbench beside the design is not the top', async () => {
    const { netlist } = await load(
      'module tb; reg a; m dut (a, y); initial #1 $finish; endmodule module m (input a, output y); not (y, a); endmodule',
    );
    expect(netlist.top).toBe('m');
  });

  test('ports made of other nets', async () => {
    const { netlist } = await load(
      'module m (.p({a, b}), y); input a, b; output y; and (y, a, b); endmodule',
    );
    expect(instanceLines(netlist)).toEqual(['y_g GB_AND2_X1 A1=p[1] A2=p[0] Y=y']);
  });

  test('constants, supplies and aliases', async () => {
    const { netlist } =
      await load(`module m (input a, output y, z, w); supply1 hi; wire lo = 1'b0, same = a; assign w = same;
      and (y, hi, same, 1'b1); or (z, lo, a); endmodule`);
    expect(instanceLines(netlist)).toEqual([
      "y_g GB_AND3_X1 A1=hi A2=a A3=1'b1 Y=y",
      'z_g GB_OR2_X1 A1=lo A2=a Y=z',
    ]);
    expect(
      [...netlist.constantNets].map(([net, value]) => `${netlist.netNames[net]}=${value}`).sort(),
    ).toEqual(["1'b1=1", 'hi=1', 'lo=0']);
    expect(netlist.ports[3].net).toBe(netlist.ports[0].net);
  });

  test('primitives with delays, strengths and several outputs', async () => {
    const lines = await linesOf(`module m (input a, e, output x, y, z, t); wire x_g;
      (* keep = "*)" *) nand (strong0, weak1) #(1:2:3, 4) (x, a), n2 (x_g, a, e); buf #1.5 b (y, z, x_g);
      bufif1 (t, a, e); notif0 (t, a, e); specify (a *> x) = 1; endspecify endmodule`);
    expect(lines).toEqual([
      'x_g2 GB_INV_X1 A=a Y=x',
      'n2 GB_NAND2_X1 A1=a A2=e Y=x_g',
      'b GB_BUF_X1 A=x_g Y=y',
      'z_g GB_BUF_X1 A=x_g Y=z',
      't_g GB_TBUF_X1 A=a EN=e Y=t',
      't_n_g GB_INV_X1 A=a Y=t_n',
      't_n2_g GB_INV_X1 A=e Y=t_n2',
      't_g2 GB_TBUF_X1 A=t_n EN=t_n2 Y=t',
    ]);
  });

  test('operators on single bits become gates', async () => {
    const { netlist } = await load(
      'module m (input a, b, c, output y, z); assign y = a | ~b & c ^ a, z = a ? ~(b | c) : b ~^ c; endmodule',
    );
    const simulator = new NetlistSimulator(netlist);
    for (let pattern = 0; pattern < 8; pattern++) {
      const [a, b, c] = [pattern & 1, (pattern >> 1) & 1, pattern >> 2];
      simulator.set({ a, b, c });
      expect([simulator.get('y'), simulator.get('z')]).toEqual([
        a | (((1 - b) & c) ^ a),
        a ? 1 - (b | c) : 1 - (b ^ c),
      ]);
    }
  });

  test.each([
    ['reg o; always @(posedge k) o <= i;', 'GB_DFF_X1 D=d CK=c'],
    ['reg o; always @(negedge k) begin o = #1 i; end', 'GB_DFFN_X1 D=d CKN=c'],
    [
      'trireg m, s; not (kn, k); nmos (m, i, kn); not (mn, m); nmos (s, mn, k); not (o, s);',
      'GB_DFF_X1 D=d CK=c',
    ],
  ])('a module that is one flop, whatever its name: %s', async (body, expected) => {
    const lines = await linesOf(`module keeper (k, o, i); input k, i; output o; ${body} endmodule
      module top (input c, d, output q); keeper r (c, q, d); endmodule`);
    expect(lines).toEqual([`r ${expected} Q=q`]);
  });
});

describe('directives', () => {
  test('macros, conditions and includes keep places true', async () => {
    const { netlist } = await loadFiles({
      'x.v':
        '`timescale 1ns/1ps\n`include "d.vh"\n`celldefine\nmodule m (input [`W-1:0] a, output y, z); // `nothing\n`ifndef W\n junk\n`elsif GATE\n`GATE(y, a[0])\n`else\n junk\n`endif\n  not n (z, a[1]);\nendmodule',
      'd.vh': '`define W 2 // two\n`define GATE(o, i) \\\n  buf b (o, i);',
    });
    expect(instanceLines(netlist)).toEqual(['b GB_BUF_X1 A=a[0] Y=y', 'n GB_INV_X1 A=a[1] Y=z']);
    expect([0, 1].map(netlist.placeOfInstance)).toEqual([
      { file: 'x.v', line: 8, column: 1 },
      { file: 'x.v', line: 12, column: 3 },
    ]);
  });
});

describe('with a library', () => {
  const loadWithLibrary = (text: string) => loadFiles({ 'x.v': text, 'x.lib': MACRO_LIBRARY });

  test('buses, power pins and physical cells', async () => {
    const { netlist, messages } = await loadWithLibrary(`module m (input [3:0] a, output [1:0] q, inout VDD);
      RAM r (.A({a[0], a[3]}), .Q(q), .PWELL(VDD), .VDD(VDD)); TAP t1 (); FILL f (.VPWR(VDD), .X()); endmodule`);
    expect(instanceLines(netlist)).toEqual(['r RAM A[1]=a[0] A[0]=a[3] Q[1]=q[1] Q[0]=q[0]']);
    expect([...netlist.skippedInstances]).toEqual(['t1', 'f']);
    expect(messages).toEqual([expect.stringMatching(/note: skipped 2 instances.*TAP, FILL/)]);
  });

  test('a stub or model gives the order of pins, and the library the rest', async () => {
    const { netlist, messages } = await loadWithLibrary(`module RAM (A, Q); always begin end endmodule
      module IV (O, I); input I; output O; endmodule module m (input a, output y); IV u (y, a); endmodule`);
    expect([instanceLines(netlist), messages]).toEqual([['u IV I=a O=y'], []]);
  });

  test('without a stub, connecting by position is a warning', async () => {
    const { messages } = await loadWithLibrary('module m (input a, output y); IV u (a, y); endmodule');
    expect(messages).toEqual([expect.stringMatching(/order is assumed: I, O/)]);
  });

  test('a stub that is in no library is a black box in every corner', async () => {
    const { netlist, corners, messages } = await load(`module pll (input [1:0] i, output o); endmodule
      module m (input [1:0] a, output y); pll u (a, y); endmodule`);
    expect(instanceLines(netlist)).toEqual(['u pll i[1]=a[1] i[0]=a[0] o=y']);
    expect(corners.map(({ libraries }) => libraries.at(-1)!.cell('pll'))).toEqual(
      Array(3).fill(netlist.cells[0]),
    );
    expect(messages).toEqual([expect.stringMatching(/pll is a black box/)]);
  });
});

describe('refusals', () => {
  const within = (body: string) => `module m (input a, input [1:0] b, output y);\n${body}\nendmodule`;
  const doubling = Array.from(
    { length: 40 },
    (_, at) => `module m${at} (input a); m${at + 1} u (a), v (a); endmodule`,
  ).join('\n');

  test.each([
    [within('GB_NAND2_X3 u (.A1(a));'), /x.v:2:1: error: unknown cell GB_NAND2_X3.*did you mean GB_NAND2_X1/],
    [within('GB_INV_X1 u (.I(a));'), /x.v:2:1.*no pin I; it has A, Y/],
    [within('GB_INV_X1 u (a, y, a);'), /has 2 pins, but more/],
    [within('GB_INV_X1 u (.A(a), .A(a));'), /connected twice/],
    [within('not u (y, a); not u (z, a);'), /x.v:2:15.*already has an instance named u/],
    [within('not (y, b[2]);'), /b\[2\] does not fit the declaration \[1:0\]/],
    [within('not (y, c[2]);'), /c is not declared as a bus/],
    [within('not (y, b);'), /has 2 bits/],
    [within('not (y, a)'), /x.v:3:1.*expected ";", found "endmodule"/],
    [within('nmos (y, a, a);'), /x.v:2:1.*switch-level/],
    [within('m again (a, b, y);'), /x.v:2:1.*instantiates itself \(m -> m\)/],
    [within('wire [2000000000:0] w;'), /limit of 65536/],
    [within("assign y = {2000000000{1'b0}};"), /limit of 65536/],
    [within('wire [2 ** 2 ** 31 << 4000000000:0] w;'), /limit of 65536/],
    [within(`assign y = ${'{'.repeat(200_000)}`), /limit of 200/],
    [within('`define A `A\n`A'), /limit of 64 levels/],
    [within('`include "gone.vh"'), /x.v:2:1.*cannot find/],
    [`${doubling} module m40 (input a); not (y, a); endmodule`, /limit of 10000000 instances/],
    ['module m (a); endmodule', /port a is not declared/],
    ['module m; input a; endmodule', /not in the port list/],
    [
      'module a (output y); not (y, 0); endmodule module b (output y); not (y, 0); endmodule',
      /\(a, b\); choose one with --top/,
    ],
    [`${within('not (y, a);')}\n${within('buf (y, a);')}`, /x.v:4:1.*defined twice.*\n.*x.v:1:1/],
    [
      `primitive p (o, i); table 0 : 1; endtable endprimitive ${within('p u (y, a);')}`,
      /user-defined primitive/,
    ],
    ['// nothing', /no module/],
  ])('%#', async (text, message) => {
    expect(await refusalOf({ 'x.v': text })).toMatch(message);
  });

  test('an unknown top', async () => {
    expect(await refusalOf({ 'x.v': 'module adder (input a); endmodule' }, 'addr')).toMatch(
      /did you mean adder/,
    );
  });

  test('a file cut off anywhere says so', async () => {
    const text =
      "module m (a, y);\n input [1:0] a; /* c */ output y;\n (* k *) GB_AND2_X1 u (.A1(a[0]), .A2(1'b1), .Y(\\y ));\nendmodule";
    for (let length = 'module '.length; length < text.length; length++) {
      expect(await refusalOf({ 'x.v': text.slice(0, length) }), text.slice(0, length)).toMatch(
        /x.v:\d+:\d+.*cut off/,
      );
    }
  });
});
