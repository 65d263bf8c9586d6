import { describe, expect, it } from 'vitest';
import { scanPinsOf } from '../../../main/analysis/scan/scan-cells';
import { testViewOf } from '../../../main/analysis/scan/test-view';
import { traceScanChains } from '../../../main/analysis/scan/trace';
import type { Design } from '../../../main/design/netlist';
import { loadFiles } from '../../support/loading';
import { loadVerilog } from '../../support/logic-library';
import { simulate } from '../../support/simulating';

const top = (body: string) =>
  loadVerilog(`module top(input ck, rn, se, si, a, output y, so); ${body} endmodule`);

function chainsOf(design: Design) {
  const { ports, instanceNames } = design.netlist;
  return traceScanChains(design)?.chains.map(({ scanIn, cells, scanOuts: [out] }) =>
    [
      ports[scanIn].name,
      ...cells.flatMap((cell) => [
        ...cell.lockups.map((latch) => `(${instanceNames[latch]})`),
        `${cell.inverted ? '!' : ''}${instanceNames[cell.instance]}`,
      ]),
      `${out.inverted ? '!' : ''}${ports[out.port].name}`,
    ].join(' '),
  );
}

describe('tracing scan chains', () => {
  it('knows a scan flop from an enable flop by its next state', async () => {
    const { netlist } = await top(
      'SDFFR f(.D(a), .SI(si), .SE(se), .RN(rn), .CK(ck), .Q(so)); EDFF g(.D(a), .E(se), .CK(ck), .Q(y));',
    );
    expect(netlist.cells.map(scanPinsOf)).toEqual([{ scanIn: 1, enable: 2, shiftLevel: 1 }, undefined]);
  });

  it('follows buffers, inverters and lock-up latches, past an output in mid-chain', async () => {
    const design = await top(`INV i(.A(se), .Y(sen)); INV c(.A(ck), .Y(ckn));
      SDFFR f2(.D(a), .SI(l), .SE(sen), .RN(rn), .CK(ck), .Q(q2)); BUF b(.A(q2), .Y(so));
      SDFFR f1(.D(a), .SI(si), .SE(sen), .RN(rn), .CK(ck), .Q(y), .QN(n1));
      LATCH lock(.D(n1), .CK(ckn), .Q(l));`);
    expect(chainsOf(design)).toEqual(['si f1 (lock) !f2 !so']);
    expect(Object.fromEntries(traceScanChains(design)!.shiftValues)).toEqual({ 1: 1, 2: 0 });
  });

  it('sees through an inverting scan flop whose function has a consensus term', async () => {
    const library = `library (l) { cell (SF) {
      ff (S, SN) { clocked_on : "CK"; next_state : "(!D * !SE) + (!D * !SI) + (SE * !SI)"; }
      pin (CK, D, SE, SI) { direction : input; } pin (QN) { direction : output; function : "S"; } } }`;
    const verilog = `module top(input ck, se, si, a, output so);
      SF f1(.D(a), .SI(si), .SE(se), .CK(ck), .QN(n)); SF f2(.D(a), .SI(n), .SE(se), .CK(ck), .QN(so)); endmodule`;
    expect(chainsOf(await loadFiles({ 'top.v': verilog, 'l.lib': library }))).toEqual(['si !f1 f2 so']);
  });

  it('finds plain flops behind multiplexers, but not a shift register', async () => {
    const muxed = `MUX2 m1(.A(a), .B(si), .S(se), .Y(d1)); DFF f1(.D(d1), .CK(ck), .Q(y));
      MUX2 m2(.A(n), .B(y), .S(se), .Y(d2)); DFF f2(.D(d2), .CK(ck), .Q(so), .QN(n));`;
    expect(chainsOf(await top(muxed))).toEqual(['si f1 f2 so']);
    expect(
      chainsOf(await top('DFF f1(.D(si), .CK(ck), .Q(y)); DFF f2(.D(y), .CK(ck), .Q(so));')),
    ).toBeUndefined();
  });

  it('shows a flop off the chain as unknown, and a reset as acting at once', async () => {
    const design = await top(`SDFFR f(.D(a), .SI(si), .SE(se), .RN(rn), .CK(ck), .Q(so));
      XNOR3 x(.A(a), .B(so), .C(y), .Y(d)); DFF g(.D(d), .CK(ck), .Q(y));`);
    const patterns = ['0100111', '0000111'];
    const viewed = (isFull: boolean) => ({ ...design, netlist: testViewOf(design.netlist, isFull).netlist });
    expect(simulate(viewed(false), patterns).responses).toEqual(['X11X', 'X00X']);
    expect(simulate(viewed(true), patterns).responses).toEqual(['1110', '1100']);
  });

  it('lets a flop behind a closed clock gate keep its value', async () => {
    const design = await top(`ICG g(.CK(ck), .E(a), .SE(se), .GCK(gck)); INV i(.A(so), .Y(y));
      SDFFR f(.D(y), .SI(si), .SE(se), .RN(rn), .CK(gck), .Q(so));`);
    const { netlist } = testViewOf(design.netlist);
    expect(simulate({ ...design, netlist }, ['010001', '010011']).responses).toEqual(['011', '010']);
  });
});
