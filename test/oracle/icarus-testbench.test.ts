import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { insertScan } from '../../main/analysis/scan/insert';
import { generateStuckAtTests } from '../../main/analysis/test/stuck-at-tests';
import { setUpTest } from '../../main/analysis/test/tester/setup';
import { writeCellModels } from '../../main/analysis/test/tester/verilog-models';
import { writePatterns } from '../../main/analysis/test/tester/write-patterns';
import { textSource } from '../../main/design/source';
import { writeVerilog } from '../../main/formats/verilog/write';
import { generateDelayTests } from '../../main/studies/jobs/delay';
import { diagnoseJob } from '../../main/studies/jobs/diagnose';
import { atpgJob } from '../../main/studies/jobs/atpg';
import { readOptions } from '../../main/studies/options';
import { findOnPath } from '../support/environment';
import { loadFiles } from '../support/loading';
import { Random } from '../support/random';
import { randomDesign } from '../support/random-logic';
import { inputsOf, scratchFolder, testContext } from '../support/running';
import { randomClockedDesign } from '../support/scan-designs';

function icarus(files: Record<string, string>, ...macros: string[]): string {
  const cwd = scratchFolder(files);
  execFileSync('iverilog', ['-o', 'run', ...macros.map((name) => `-D${name}`), ...Object.keys(files)], {
    cwd,
  });
  return execFileSync('vvp', ['run'], { cwd, encoding: 'utf8' });
}

async function scanned(seed: number) {
  const source = randomClockedDesign(new Random(seed), 12);
  const text = writeVerilog(insertScan(await loadFiles({ 'top.v': source }), 1 + (seed % 3)).netlist);
  return { source, text, setup: setUpTest((await loadFiles({ 'scan.v': text })).netlist) };
}

describe.skipIf(!findOnPath('iverilog'))('testbenches in Icarus Verilog', () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])('passes a scan-inserted design, seed %i', async (seed) => {
    const { text, setup } = await scanned(seed);
    const bench = writePatterns('v', setup, { random: 60, seed });
    expect(icarus({ 'tb.v': bench, 'scan.v': text }, 'WITH_CELLS')).toBe('PASS: 60 patterns\n');
  });

  it.each([1, 2, 3])('finds that insertion left the function alone, seed %i', async (seed) => {
    const { source, text, setup } = await scanned(seed);
    const { netlist } = await loadFiles({ 'top.v': source });
    const cells = [
      ...new Map([...netlist.cells, ...setup.original.cells].map((cell) => [cell.name, cell])).values(),
    ];
    const states = (name: string) =>
      `{${name}.y${Array.from({ length: 12 }, (_, flop) => `, ${name}.f${flop}.Q`).join('')}}`;
    // Without a delay in the data gates, a flop on a divided clock would race its own data.
    const models = writeCellModels({ ...netlist, cells }).replace(
      /(module GB_(NAND|NOR|XOR)2.*\n +assign)/g,
      '$1 #0.1',
    );
    const ports = '.ck(ck), .ck2(ck2), .rn(rn), .a(a)';
    const bench = `\`timescale 1ns/1ps
      module tb; reg ck = 0, ck2 = 0, rn = 1; reg [2:0] a = 0; integer differ = 0, known = 0;
      golden old(${ports}); top dut(${ports}, .scan_enable(1'b0), .test_mode(1'b0));
      initial begin
        #1 rn = 0; repeat (2) begin #1 ${Array.from({ length: 12 }, (_, flop) => `old.f${flop}.state$0 = 0; dut.f${flop}.state$0 = 0;`).join(' ')} end
        repeat (400) begin
          #1 a = $random; rn = ($random & 15) != 0; #1 ck = !ck; #1 ck2 = $random;
          #1 differ = differ + (${states('old')} !== ${states('dut')}); known = known + (^${states('old')} !== 1'bx);
        end
        $display("%0d differ, most known: %0d", differ, known > 300);
      end endmodule\n${models}`;
    expect(
      icarus({ 'tb.v': bench, 'old.v': source.replace('module top', 'module golden'), 'scan.v': text }),
    ).toBe('0 differ, most known: 1\n');
  });

  it('fails with a detected fault forced, and its log leads diagnosis to that fault', async () => {
    const { text, setup } = await scanned(2);
    const { patterns } = generateStuckAtTests(setup.netlist, {}, testContext());
    const bench = writePatterns('v', setup, patterns);
    expect(icarus({ 'tb.v': bench }, 'WITH_CELLS', 'WITH_NETLIST')).toMatch(/^PASS: /);
    for (const value of [0, 1]) {
      const fault = `module fault; initial force top_tb.dut.n23 = ${value}; endmodule`;
      const log = icarus({ 'tb.v': bench, 'scan.v': text, 'fault.v': fault }, 'WITH_CELLS');
      expect(log).toMatch(/^FAIL pattern \d+ pin \S+ expected [01] got [01]\n[^]*FAIL: \d+ mismatches/);
      const inputs = inputsOf(
        textSource('scan.v', 'netlist', text),
        textSource('tests.stil', 'patterns', writePatterns('stil', setup, patterns)),
        textSource('run.log', 'failures', log),
      );
      const { data } = await diagnoseJob.run(inputs, readOptions(diagnoseJob.options, {}), testContext());
      const first = (data!.suspects as { score: number; members: object[] }[]).filter(
        ({ score }) => score === 1,
      );
      expect(first.flatMap(({ members }) => members)).toContainEqual({
        pin: 'g23/Y',
        net: 'n23',
        stuckAt: value,
      });
    }
  });

  it.each(['capture', 'shift', 'enhanced'])('passes transition tests with launch by %s', async (launch) => {
    const { text } = await scanned(4);
    const options = readOptions(atpgJob.options, { model: 'transition', launch });
    const { setup, pairs } = await generateDelayTests(
      inputsOf(textSource('scan.v', 'netlist', text)),
      options,
      testContext(),
    );
    expect(pairs.first.count).toBeGreaterThan(3);
    expect(icarus({ 'tb.v': writePatterns('v', setup, pairs), 'scan.v': text }, 'WITH_CELLS')).toMatch(
      /^PASS: /,
    );
  });

  it.each([0, 1, 2, 3, 4, 5])(
    'passes a design without chains by forcing its flops, turn %i',
    async (turn) => {
      const { netlist } = await randomDesign(new Random(turn), turn, 40);
      const bench = writePatterns('v', setUpTest(netlist, true), { random: 50, seed: turn });
      expect(icarus({ 'tb.v': bench }, 'WITH_CELLS', 'WITH_NETLIST')).toBe('PASS: 50 patterns\n');
    },
  );

  it('reaches flops through hierarchy, drives inouts, and prints odd names as they are', async () => {
    const text = `module part(input ck, d, output q); GB_DFF_X1 \\r%d"[0] (.D(d), .CK(ck), .Q(q)); endmodule
      module top(input ck, e, inout p); part u(ck, p, q); GB_TBUF_X1 t(.A(q), .EN(e), .Y(p)); endmodule`;
    const bench = writePatterns('v', setUpTest((await loadFiles({ 'top.v': text })).netlist), {
      random: 30,
      seed: 1,
    });
    const plain = text.replace('"', '_');
    expect(icarus({ 'tb.v': bench, 'top.v': plain }, 'WITH_CELLS')).toBe('PASS: 30 patterns\n');
    expect(icarus({ 'tb.v': bench, 'top.v': plain.replace('.D(d)', ".D(1'b0)") }, 'WITH_CELLS')).toContain(
      'pin u/r%d"[0] expected 1 got 0',
    );
  });
});
