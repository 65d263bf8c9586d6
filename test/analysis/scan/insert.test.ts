import { describe, expect, it } from 'vitest';
import { insertScan } from '../../../main/analysis/scan/insert';
import { checkScanRules } from '../../../main/analysis/scan/rules';
import { testViewOf } from '../../../main/analysis/scan/test-view';
import { generateStuckAtTests } from '../../../main/analysis/test/stuck-at-tests';
import type { Netlist } from '../../../main/design/netlist';
import { textSource } from '../../../main/design/source';
import { writeVerilog } from '../../../main/formats/verilog/write';
import { scanJob } from '../../../main/studies/jobs/scan';
import { corpusPath, fileSource, hasCorpus } from '../../support/environment';
import { instanceLines, loadFiles } from '../../support/loading';
import { loadVerilog } from '../../support/logic-library';
import { Random } from '../../support/random';
import { inputsOf, testContext } from '../../support/running';
import { randomClockedDesign } from '../../support/scan-designs';

const top = (body: string) => `module top(input ck, ck2, se, si, a, output y, so);\n${body}\nendmodule`;
const problemsOf = (netlist: Netlist) =>
  checkScanRules(testViewOf(netlist)).map(
    ({ rule, instance }) => `${netlist.instanceNames[instance]} ${rule}`,
  );

describe('scan insertion', () => {
  it('puts every flop on balanced chains that the written netlist still shows', async () => {
    for (let seed = 0; seed < 25; seed++) {
      const chains = 1 + (seed % 5);
      const { netlist } = insertScan(
        await loadFiles({ 'top.v': randomClockedDesign(new Random(seed), 13) }),
        chains,
      );
      const written = (await loadFiles({ 'scan.v': writeVerilog(netlist) })).netlist;
      const lengths = testViewOf(written).scan!.chains.map(({ cells }) => cells.length);
      expect(lengths).toHaveLength(chains);
      expect(lengths.reduce((a, b) => a + b)).toBe(13);
      expect(Math.max(...lengths) - Math.min(...lengths)).toBeLessThanOrEqual(1);
      expect(
        problemsOf(written).filter((line) => !/late-edge|hold non-scan-latch|capture-gating/.test(line)),
      ).toEqual([]);
    }
  });

  it('orders by edge and clock, with a lock-up latch between clocks', async () => {
    const body = `GB_DFF_X2 b(.D(a), .CK(ck2), .Q(y)); GB_DFF_X1 r(.D(a), .CK(ck), .Q(so)); GB_DFFN_X1 n(.D(a), .CKN(ck));`;
    const { netlist, counts } = insertScan(await loadFiles({ 'top.v': top(body) }), 1);
    const [{ cells }] = testViewOf(netlist).scan!.chains;
    expect(cells.map(({ instance, lockups }) => netlist.instanceNames[instance] + lockups.length)).toEqual([
      'n0',
      'r0',
      'b1',
    ]);
    expect(counts).toEqual({ replaced: 2, reused: 0, multiplexed: 1 });
    expect(instanceLines(netlist).find((line) => line.includes('LATCH'))).toMatch(/GB_LATCHN_X1 .*GN=ck /);
    expect(instanceLines(netlist).find((line) => line.startsWith('b '))).toContain('GB_SDFF_X2');
    expect(problemsOf(netlist)).toEqual([]);
  });

  it('builds chains from gates where the library has no matching scan flop', async () => {
    const design = await loadVerilog(
      top(
        'EDFF e(.D(a), .E(so), .CK(ck), .Q(y)); XNOR3 x(.A(a), .B(y), .C(se), .Y(d)); DFF f(.D(d), .CK(ck), .QN(so));',
      ),
    );
    const { netlist, counts } = insertScan(design, 1);
    expect(counts.multiplexed).toBe(2);
    expect(testViewOf(netlist).scan!.chains[0].cells).toHaveLength(2);
  });

  it('reports each broken rule at its line', async () => {
    const text = top(`GB_SDFF_X1 s1(.D(a), .SI(si), .SE(se), .CK(ck), .Q(q1));
GB_SDFF_X1 s2(.D(q3), .SI(q1), .SE(se), .CK(ck2), .Q(so));
GB_DFF_X1 divided(.D(a), .CK(q1), .Q(q3));
GB_DFFR_X1 cleared(.D(a), .CK(ck), .RN(q1), .Q(q4));
GB_NAND2_X1 g(.A1(q4), .A2(a), .Y(d)); GB_DFF_X1 plain(.D(d), .CK(ck), .Q(y));`);
    const context = testContext();
    await scanJob.run(inputsOf(textSource('top.v', 'netlist', text)), { chains: undefined }, context);
    expect(
      context.diagnostics.all
        .filter(({ code }) => code.startsWith('scan/'))
        .map(({ code, place }) => `${place!.line} ${code}`),
    ).toEqual([
      '4 scan/uncontrolled-clock',
      '5 scan/uncontrolled-reset',
      '6 scan/non-scan-flop',
      '3 scan/missing-lockup',
    ]);
    const { netlist } = await loadFiles({ 'top.v': text });
    const blockers = (isFull: boolean) => [
      ...generateStuckAtTests(testViewOf(netlist, isFull).netlist, {}, testContext()).obstacles.values(),
    ];
    expect(blockers(false)).toContainEqual({ cause: 'non-scan flop', name: 'plain' });
    expect(blockers(true).map(({ cause }) => cause)).not.toContain('non-scan flop');
  });

  it.skipIf(!hasCorpus).each([
    ['aes_nangate45', 'nangate45/nangate45_typ.lib.gz', 530, 0],
    ['ibex_sky130hd', 'sky130/sky130hd_tt.lib.gz', 1931, 1],
  ])('scans every flop of %s', async (name, library, flops, violations) => {
    const inputs = inputsOf(
      fileSource(corpusPath(`designs/openroad/${name}.v.gz`), 'netlist'),
      fileSource(corpusPath(`liberty/${library}`), 'liberty'),
    );
    const { data } = await scanJob.run(inputs, { chains: 4 }, testContext());
    expect(data).toMatchObject({ flops: { total: flops, scanned: flops }, violations });
  });
});
