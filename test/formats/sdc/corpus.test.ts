// Every SDC, XDC, SDF and SPEF file of the corpus.
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  loadConstraints,
  loadConstraintsWithoutDesign,
} from '../../../main/analysis/loading/load-constraints';
import { loadDesign } from '../../../main/analysis/loading/load-design';
import { Diagnostics } from '../../../main/design/diagnostics';
import { textSource } from '../../../main/design/source';
import { writeSdc, writeXdc } from '../../../main/formats/sdc/write';
import { readSdf } from '../../../main/formats/sdf/read';
import { readSpef } from '../../../main/formats/spef/read';
import { readText } from '../../../main/formats/text';
import { corpusPath, fileSource, hasCorpus } from '../../support/environment';
import { inputsOf } from '../../support/running';
import { essence, readSdc } from './sample';

const files = hasCorpus
  ? readdirSync(corpusPath(''), { recursive: true, encoding: 'utf8' }).map((file) =>
      file.replaceAll('\\', '/'),
    )
  : [];
const named = (pattern: RegExp) => files.filter((file) => pattern.test(file));

const NANGATE = /nangate45_typ\.lib/;
const SKY130 = /sky130hd_tt\.lib/;

/** The files of one design, by the start of their paths, and its libraries. */
const DESIGNS: [prefix: string, libraries: RegExp][] = [
  ['openroad/gcd_nangate45', NANGATE],
  ['openroad/aes_nangate45', NANGATE],
  ['openroad/gcd_asap7', /asap7sc7p5t_.*_SS_/],
  ['openroad/ibex_sky130hd', SKY130],
  ['opensta/example1/', NANGATE],
  ['opensta/gcd_nangate45/', NANGATE],
  ['opensta/gcd_sky130hd/', SKY130],
  ['opensta/reg1_asap7/', /asap7_small_ff/],
  ['spm_sky130hd/', SKY130],
  ...['c17', 'c432', 'c6288', 's27', 's344', 's1196'].map((name): [string, RegExp] => [
    `tau15/${name}/`,
    /tau.*late.*\.lib/i,
  ]),
];

/** Warnings that tell the truth about a file. */
const EXPECTED_WARNINGS: [RegExp, string[]][] = [
  [/openroad/, ['sdc/not-sdc']],
  // It clocks the port clk, but the netlist's clock is wb_clk_i.
  [/spm\.sdc/, ['sdc/no-match', 'sdc/not-applied']],
  // Its capacitors were raised by a fifth, and its totals were not.
  [/reg1_asap7_ss/, ['spef/wrong-total']],
  [/gcd_sky130hd\.spef/, ['spef/missing-pin']],
];

function expectWarnings(file: string, diagnostics: Diagnostics) {
  const warnings = diagnostics.all.filter(({ severity }) => severity !== 'note');
  const expected = EXPECTED_WARNINGS.find(([pattern]) => pattern.test(file))?.[1] ?? [];
  expect(
    [...new Set(warnings.map(({ code }) => code))],
    `${file}: ${warnings
      .slice(0, 3)
      .map(({ message }) => message)
      .join('; ')}`,
  ).toEqual(expected);
}

describe.skipIf(!hasCorpus)('the corpus', () => {
  it('has no file that these tests miss', () => {
    const isCovered = (file: string) => DESIGNS.some(([prefix]) => file.startsWith(`designs/${prefix}`));
    expect(named(/\.(sdc|sdf|spef)(\.gz)?$/).filter((file) => !isCovered(file))).toEqual([]);
  });

  it.each(DESIGNS)('loads the constraints and annotations of %s', async (prefix, libraries) => {
    const own = (extension: string) => named(new RegExp(`^designs/${prefix}.*\\.${extension}(\\.gz)?$`));
    const sources = [
      fileSource(corpusPath(own('v')[0]), 'netlist'),
      ...named(libraries).map((file) => fileSource(corpusPath(file), 'liberty')),
    ];
    const design = await loadDesign(inputsOf(...sources), new Diagnostics());
    for (const file of own('(sdc|sdf|spef)')) {
      const diagnostics = new Diagnostics();
      const source = fileSource(corpusPath(file), 'sdc');
      const { text } = readText(source);
      const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
      if (file.includes('.sdc')) {
        const constraints = loadConstraints(inputsOf(source), design, diagnostics);
        expect(constraints.filter(({ kind }) => kind === 'clock')).toHaveLength(
          file.includes('spm') ? 0 : count(/^create_clock/gm),
        );
        const applied = constraints.filter((it) => it.kind !== 'kept' || it.reason !== 'unmatched');
        expect(essence(readSdc(design, writeSdc(constraints, { design, header: [] })).constraints)).toEqual(
          essence(applied),
        );
      } else if (file.includes('.sdf')) {
        const { gates, wires, checks } = readSdf(source, design.netlist, diagnostics);
        expect([gates.length, wires.length, checks.length]).toEqual(
          [/\(IOPATH/g, /\(INTERCONNECT/g, /\((SETUP|HOLD|RECOVERY|REMOVAL|WIDTH)/g].map(count),
        );
      } else {
        // Each net's capacitors must add up to the total that its first line states.
        const scalePf = (/C_UNIT.*FF/.test(text) ? 1e-3 : 1) * (file.includes('_ss') ? 16.2 / 13.4 : 1);
        const stated = [...text.matchAll(/^\*D_NET \S+ (\S+)/gm)].map((match) => Number(match[1]) * scalePf);
        const sums = [...readSpef(source, design.netlist, diagnostics).values()].map(
          ({ nodeCapacitancePf }) => nodeCapacitancePf.reduce((a, b) => a + b),
        );
        expect(sums).toHaveLength(stated.length);
        expect(sums.filter((sum, at) => Math.abs(sum - stated[at]) > 0.01 * stated[at] + 1e-6)).toEqual([]);
      }
      expectWarnings(file, diagnostics);
    }
  });

  it.each(named(/(?<!sys_array_xdc)\.xdc$/))('loads %s without a netlist, and writes it back', (file) => {
    const diagnostics = new Diagnostics();
    const constraints = loadConstraintsWithoutDesign(
      inputsOf(fileSource(corpusPath(file), 'sdc')),
      diagnostics,
    );
    expectWarnings(file, diagnostics);
    const written = writeXdc(constraints, { header: [] });
    expect(written.match(/^#.*/gm)).toHaveLength(1);
    const again = loadConstraintsWithoutDesign(inputsOf(textSource('t.xdc', 'sdc', written)), diagnostics);
    expect(again.length).toBeGreaterThan(2);
    expect(essence(again)).toEqual(essence(constraints));
  });

  it('refuses the XDC whose commands run together', () => {
    const inputs = inputsOf(fileSource(corpusPath('reports/xdc/sys_array_xdc.xdc'), 'sdc'));
    expect(() => loadConstraintsWithoutDesign(inputs, new Diagnostics())).toThrow(
      /xdc:1:\d+: error: invalid command name "list\{MAC_X/,
    );
  });
});
