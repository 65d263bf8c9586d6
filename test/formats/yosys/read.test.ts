import { describe, expect, test } from 'vitest';
import { instanceLines, loadFiles, refusalOf } from '../../support/loading';
import { NetlistSimulator } from '../../support/netlist-simulator';
import { Random } from '../../support/random';

const documentOf = (top: object, others = {}) =>
  JSON.stringify({ modules: { ...others, m: { attributes: { top: '001' }, ...top } } }, null, 1);

describe('JSON', () => {
  test('ports, names, constants, generic cells and library cells', async () => {
    const text = documentOf({
      ports: {
        a: { direction: 'input', bits: [2, 3], offset: 4, upto: 1 },
        y: { direction: 'output', bits: [5, '1', 2] },
      },
      cells: {
        $g: { type: '$_ANDNOT_', connections: { A: [2], B: [3], Y: [4] } },
        u: { type: 'GB_INV_X2', connections: { A: [4], Y: [5] } },
      },
      netnames: { $hidden: { hide_name: 1, bits: [4] }, w: { bits: [4] } },
    });
    const { netlist } = await loadFiles({ 'x.json': text });
    expect(instanceLines(netlist)).toEqual([
      'a[4]_n_g GB_INV_X1 A=a[4] Y=a[4]_n',
      '$g GB_AND2_X1 A1=a[5] A2=a[4]_n Y=w',
      'u GB_INV_X2 A=w Y=y[0]',
    ]);
    expect(new NetlistSimulator(netlist).set({ a: 0b01 }).get('y')).toBe(0b110);
    expect(text.split('\n')[netlist.placeOfInstance(2)!.line - 1]).toContain('"u"');
  });

  test.each([
    ['{"modules": {\n"m": {', /x.json:2:7.*cut off/],
    ['{"modules": {\n"m" 1}}', /x.json:2:5.*not valid JSON/],
    ['{"modules": {\n"m": {"ports":\n NaN, "cells": {}}}}', /x.json:3:2.*not valid JSON/],
    ['{"name": "x"}', /not a netlist from Yosys.*modules/],
    [documentOf({ ports: { a: { direction: 'up', bits: [2] } } }), /x.json:9:.*modules.m.ports.a.direction/],
  ])('refuses %#', async (text, message) => {
    expect(await refusalOf({ 'x.json': text })).toMatch(message);
  });

  test('word-level cells are synthesized', async () => {
    const parameters = { A_SIGNED: 0, B_SIGNED: 0, A_WIDTH: 2, B_WIDTH: 2, Y_WIDTH: 3 };
    const { netlist } = await loadFiles({
      'x.json': documentOf({
        ports: {
          a: { direction: 'input', bits: [2, 3] },
          b: { direction: 'input', bits: [4, 5] },
          y: { direction: 'output', bits: [6, 7, 8] },
        },
        cells: { sum: { type: '$add', parameters, connections: { A: [2, 3], B: [4, 5], Y: [6, 7, 8] } } },
      }),
    });
    const simulator = new NetlistSimulator(netlist);
    for (let both = 0; both < 16; both++)
      expect(simulator.set({ a: both & 3, b: both >> 2 }).get('y')).toBe((both & 3) + (both >> 2));
  });
});

describe('RTL', () => {
  const timing = (pins: string) =>
    `timing () { related_pin : "${pins}"; ${['cell_rise', 'cell_fall', 'rise_transition', 'fall_transition'].map((type) => `${type} (scalar) { values ("0.1"); }`).join(' ')} }`;
  const gate = (name: string, inputs: string, output: string, storage = '') =>
    `cell (${name}) { area : 1; ${storage} pin (${inputs.replaceAll(' ', ', ')}) { direction : input; capacitance : 0.001; }
      pin (Z) { direction : output; function : "${output}"; ${timing(inputs)} } }`;
  const LIBRARY = `library (mine) { ${gate('IV', 'A', '!A')} ${gate('BF', 'A', 'A')} ${gate('ND', 'A B', '!(A B)')} ${gate('NR', 'A B', '!(A + B)')}
    ${gate('KEEP', 'K I', 'S', 'ff (S, SN) { clocked_on : K; next_state : I; }')} ${gate('HOLD', 'K I', 'S', 'latch (S, SN) { enable : K; data_in : I; }')} }`;

  test("is mapped to the user's library, keeps its cells, and computes the same", async () => {
    const { netlist, messages, usesBuiltInLibrary } = await loadFiles(
      {
        'x.lib': LIBRARY,
        'width.vh': '`define WIDTH 4',
        'my; design.sv': `\`include "width.vh"
          module IV (input A, output Z); assign Z = ~A; specify (A => Z) = 1; endspecify endmodule
          module counter #(parameter int W = 2) (input logic clk, rst, input logic [W-1:0] step, output logic [W-1:0] count);
            always_ff @(posedge clk) count <= rst ? '0 : count + step;
          endmodule
          module \\top;shell (input clk, rst, input [\`WIDTH-1:0] step, output [\`WIDTH-1:0] total, output logic held, output low);
            counter #(\`WIDTH) u (.clk, .rst, .step, .count(total));
            always_latch if (rst) held = step[0];
            IV mine (.A(step[1]), .Z(low));
          endmodule
          module other (input a, output y); assign y = a + 1; endmodule`,
      },
      'top;shell',
    );
    expect([netlist.top, usesBuiltInLibrary]).toEqual(['top;shell', false]);
    expect(messages).toEqual([expect.stringMatching(/note: .*Yosys synthesized it/)]);
    expect(netlist.instanceNames).toEqual(expect.arrayContaining(['mine', 'total_reg[3]', 'held_reg']));
    expect(netlist.placeOfInstance(netlist.instanceNames.indexOf('mine'))).toMatchObject({
      file: 'my; design.sv',
      line: 9,
    });

    const simulator = new NetlistSimulator(netlist).set({ rst: 1, step: 1 }).pulse('clk').set({ rst: 0 });
    const random = new Random(1);
    for (let cycle = 0, total = 0; cycle < 30; cycle++) {
      const step = random.integer(0, 15);
      total = (total + step) % 16;
      simulator.set({ step }).pulse('clk');
      expect(['total', 'held', 'low'].map((port) => simulator.get(port))).toEqual([
        total,
        1,
        step & 2 ? 0 : 1,
      ]);
    }
  });

  test.each([
    ['always @(posedge a)\n  y <= <= a;', /x.v:4:1: error: Yosys: syntax error/],
    ['always @* y = a;\n  missing_thing u (a);', /x.v:4:3: error: unknown cell missing_thing/],
    [
      'always @* y = a;\n  GB_BUF_X1 u (.WRONG(a));',
      /x.v:4:3: error: Yosys: .*does not have a port named 'WRONG'/,
    ],
  ])('errors keep their place: %j', async (body, message) => {
    expect(
      await refusalOf({
        'x.v': `\`include "two.vh"\nmodule m (input a, output reg y);\n${body}\nendmodule`,
        'two.vh': '\n\n',
      }),
    ).toMatch(message);
  });
});
