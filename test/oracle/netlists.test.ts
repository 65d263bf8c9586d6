// Netlists that we read and write again, proven equivalent to their originals by Yosys and ABC.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { Netlist } from '../../main/design/netlist';
import { unpack } from '../../main/formats/text';
import { writeVerilog } from '../../main/formats/verilog/write';
import { exampleSources } from '../../resources/examples';
import { builtInCellText, builtInLibraryText, TYPICAL } from '../../resources/library';
import { corpusPath, fileSource, findOnPath, hasCorpus } from '../support/environment';
import { instanceLines, loadFiles } from '../support/loading';
import { scratchFolder } from '../support/running';

const abc = findOnPath('berkeley-abc', 'yosys-abc');

const libraryOf = ({ cells }: Netlist) =>
  builtInLibraryText(
    TYPICAL,
    cells.map(({ name }) => builtInCellText(TYPICAL, name)!),
  );

function yosys(cwd: string, script: string) {
  const { status, stdout, stderr } = spawnSync('yosys', ['-q', '-p', script], { cwd, encoding: 'utf8' });
  return status === 0 ? 'done' : stdout + stderr;
}

/** Signals of the same name are matched and proven equal, by induction across flops. */
function prove(readOriginal: string, top: string, files: Record<string, string | Uint8Array>) {
  const prepare = (read: string, name: string) =>
    `read_liberty -ignore_miss_func cells.lib; ${read}; hierarchy -top ${top}; proc; flatten; splitnets; async2sync; opt_clean; rename ${top} ${name}; design -stash ${name};`;
  return yosys(
    scratchFolder(files),
    `${prepare(readOriginal, 'gold')} ${prepare('read_verilog ours.v', 'gate')} design -copy-from gold gold; design -copy-from gate gate;
    equiv_make gold gate both; hierarchy -top both; equiv_simple; equiv_induct -seq 2; equiv_status -assert`.replace(
      /\n/g,
      ' ',
    ),
  );
}

const AWKWARD = `module half (input [0:1] \\in.put , output s, c); xor \\x[0] (s, \\in.put [0], \\in.put [1]); and (c, \\in.put [0], \\in.put [1], 1'b1); endmodule
  module top (input [5:2] a, input \\module , \\b[0] , output [2:0] y, output \\1z , same, low);
    half h1 (a[3:2], y[0], c1), h2 ({c1, \\module }, y[1], \\a/b ); GB_DFF_X1 \\r.q[3] (.D(\\a/b ), .CK(\\b[0] ), .Q(y[2]));
    assign \\1z = y[0], same = a[5], low = 1'b0; endmodule`;

describe.skipIf(!findOnPath('yosys'))('Yosys', () => {
  test('proves a netlist with awkward names equivalent, and not once it is changed', async () => {
    const { netlist } = await loadFiles({ 'x.v': AWKWARD });
    const files = { 'cells.lib': libraryOf(netlist), 'x.v': AWKWARD, 'ours.v': writeVerilog(netlist) };
    expect(prove('read_verilog x.v', 'top', files)).toBe('done');
    expect(
      prove('read_verilog x.v', 'top', {
        ...files,
        'ours.v': files['ours.v'].replace('.A2(a[2])', '.A2(a[4])'),
      }),
    ).toMatch(/unproven/);
    expect(instanceLines((await loadFiles({ 'x.v': files['ours.v'] })).netlist)).toEqual(
      instanceLines(netlist),
    );
  });

  test.skipIf(!hasCorpus)('proves gcd on Nangate45 equivalent', async () => {
    const files = {
      'x.v': readFileSync(corpusPath('designs/openroad/gcd_nangate45.v')),
      'cells.lib': unpack(fileSource(corpusPath('liberty/nangate45/nangate45_typ.lib.gz'), 'liberty')),
    };
    expect(
      prove('read_verilog x.v', 'gcd', {
        ...files,
        'ours.v': writeVerilog((await loadFiles(files)).netlist),
      }),
    ).toBe('done');
  });

  test('proves each of its generic cells equal to our gates for it', async () => {
    const gates =
      'BUF:A NOT:A AND:AB NAND:AB OR:AB NOR:AB XOR:AB XNOR:AB ANDNOT:AB ORNOT:AB MUX:ABS NMUX:ABS AOI3:ABC OAI3:ABC AOI4:ABCD OAI4:ABCD';
    const flops = `DFF_P:CD DFFE_PN:CDE DFF_PP1:CDR DFFE_PN0P:CDRE SDFF_PN1:CDR SDFFE_PP0N:CDRE SDFFCE_PN1P:CDRE DFFSR_PPN:CDSR DFFSRE_PNPP:CDSRE
      DLATCH_N:ED DLATCH_PP1:EDR DLATCHSR_PNP:EDSR`;
    const cells = [...gates.split(' '), ...flops.split(/\s+/)].map((entry, at) => {
      const [type, pins] = entry.split(':');
      return `\\$_${type}_ u${at} (${[...pins].map((pin) => `.${pin}(${pin}), `).join('')}.${gates.includes(entry) ? 'Y' : 'Q'}(y[${at}]));`;
    });
    const original = `module top (input A, B, C, D, E, R, S, output [${cells.length - 1}:0] y); ${cells.join('\n')} endmodule`;
    const cwd = scratchFolder({ 'x.v': original });
    expect(yosys(cwd, 'read_verilog -icells x.v; write_json x.json')).toBe('done');
    const { netlist } = await loadFiles({ 'x.json': readFileSync(`${cwd}/x.json`) });
    // Some releases of Yosys misread a Liberty latch whose clear and preset are active low, so that cell is spelled out.
    const latch =
      'module GB_LATCHRS_X1 (input D, G, RN, SN, output Q); \\$_DLATCHSR_PNN_ l (.E(G), .S(SN), .R(RN), .D(D), .Q(Q)); endmodule';
    const files = {
      'cells.lib': libraryOf(netlist),
      'x.v': original,
      'ours.v': writeVerilog(netlist) + latch,
    };
    const script = `read_verilog -icells x.v; rename top gold; read_liberty cells.lib; read_verilog -icells -overwrite ours.v; miter -equiv -flatten -make_assert gold top both;
      hierarchy -top both; flatten; async2sync; dffunmap; sat -verify -prove-asserts -set-init-zero -seq 4`;
    expect(yosys(scratchFolder(files), script.replace(/\n/g, ' '))).toBe('done');
  });

  test
    .skipIf(!hasCorpus || !abc)
    .each([
      'blif/mcnc/alu2.blif',
      'blif/mcnc/sct.blif',
      'blif/epfl/adder.blif',
      'iscas85/c432.bench',
      'iscas85/c1908.bench',
    ])('and ABC find %s equivalent', async (file) => {
    const name = `x.${file.split('.')[1]}`;
    const original = { [name]: readFileSync(corpusPath(file)) };
    const { netlist } = await loadFiles(original);
    const cwd = scratchFolder({
      ...original,
      'cells.lib': libraryOf(netlist),
      'ours.v': writeVerilog(netlist),
    });
    expect(
      yosys(
        cwd,
        `read_liberty cells.lib; read_verilog ours.v; hierarchy -top ${netlist.top}; flatten; opt_clean; write_blif ours.blif`,
      ),
    ).toBe('done');
    expect(spawnSync(abc!, ['-c', `cec -n ${name} ours.blif`], { cwd, encoding: 'utf8' }).stdout).toContain(
      'Networks are equivalent',
    );
  });
});

test.skipIf(!findOnPath('sta'))('OpenSTA times the flat example as it does the original', async () => {
  const [verilog, sdc] = exampleSources();
  const { netlist } = await loadFiles({ 'x.v': verilog.bytes });
  const [original, ours] = [verilog.bytes, writeVerilog(netlist)].map((text) => {
    const script =
      'read_liberty cells.lib; read_verilog x.v; link_design dual_mac; read_sdc x.sdc; report_checks -group_count 9999 -format end -digits 5';
    const cwd = scratchFolder({
      'cells.lib': libraryOf(netlist),
      'x.v': text,
      'x.sdc': sdc.bytes,
      'run.tcl': script,
    });
    const { stdout, stderr } = spawnSync('sta', ['-no_splash', '-exit', 'run.tcl'], {
      cwd,
      encoding: 'utf8',
    });
    return (stdout + stderr).replace(/\\| +/g, '').split('\n').sort();
  });
  expect(original.length).toBeGreaterThan(600);
  expect(ours).toEqual(original);
});
