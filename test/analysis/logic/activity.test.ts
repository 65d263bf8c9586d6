import { describe, expect, it } from 'vitest';
import { measureActivity, type ActivityOptions } from '../../../main/analysis/logic/activity';
import { NameIndex } from '../../../main/design/name-index';
import type { Design } from '../../../main/design/netlist';
import { loadBench, loadVerilog } from '../../support/logic-library';
import { testContext } from '../../support/running';

/** `expected` gives each net's probability and toggles per cycle, worked out by hand. */
function expectActivity(
  { netlist }: Design,
  options: ActivityOptions,
  expected: Record<string, [number, number]>,
) {
  const { probability, togglesPerCycle } = measureActivity(netlist, options, testContext());
  for (const [name, values] of Object.entries(expected)) {
    const net = new NameIndex(netlist).net(name)!;
    expect(Math.abs(probability[net] - values[0]), `probability of ${name}`).toBeLessThan(0.012);
    expect(Math.abs(togglesPerCycle[net] - values[1]), `toggles of ${name}`).toBeLessThan(0.012);
  }
}

describe('switching activity', () => {
  it('follows the given input statistics through gates and flops', async () => {
    const design = await loadBench('INPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(q)\ny = NAND(a, b)\nq = DFF(a)\n');
    const ports = new Map([[0, { probability: 0.2, togglesPerCycle: 0.1 }]]);
    // a and b are both high in a tenth of the cycles, and stay so with chance 0.75 * 0.5.
    expectActivity(
      design,
      { ports },
      { a: [0.2, 0.1], b: [0.5, 0.5], q: [0.2, 0.1], y: [0.9, 2 * 0.1 * 0.625] },
    );
  });

  it('counts in a ripple counter, whose reset it releases', async () => {
    const design =
      await loadVerilog(`module top (clk, rst, q0, q1); input clk, rst; output q0, q1; wire rn, n0, n1;
      INV r (.A(rst), .Y(rn));
      SDFFR f0 (.D(n0), .SI(1'b0), .SE(1'b0), .RN(rn), .CK(clk), .Q(q0), .QN(n0));
      DFF f1 (.D(n1), .CK(n0), .Q(q1), .QN(n1)); endmodule`);
    expectActivity(design, {}, { clk: [0.5, 2], rst: [0, 0], q0: [0.5, 1], q1: [0.5, 0.5] });
  });

  it('clocks a gated flop only in enabled cycles', async () => {
    const design = await loadVerilog(`module top (clk, e, q); input clk, e; output q; wire g, n;
      ICG gate (.CK(clk), .E(e), .SE(1'b0), .GCK(g)); DFF f (.D(n), .CK(g), .Q(q), .QN(n)); endmodule`);
    expectActivity(
      design,
      { inputs: { probability: 0.25, togglesPerCycle: 0.375 } },
      { g: [0.125, 0.5], q: [0.5, 0.25] },
    );
  });

  it('moves data through two latches of opposite phase in one cycle', async () => {
    const design = await loadVerilog(`module top (clk, q); input clk; output q; wire low, m, n;
      INV c (.A(clk), .Y(low)); INV i (.A(q), .Y(n));
      LATCH master (.D(n), .CK(low), .Q(m)); LATCH slave (.D(m), .CK(clk), .Q(q)); endmodule`);
    expectActivity(design, {}, { low: [0.5, 2], q: [0.5, 1] });
  });

  it('refuses a toggle rate that the probability rules out', async () => {
    const { netlist } = await loadBench('INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n');
    const inputs = { probability: 0.1, togglesPerCycle: 0.5 };
    expect(() => measureActivity(netlist, { inputs }, testContext())).toThrow(/cannot be high/);
  });
});
