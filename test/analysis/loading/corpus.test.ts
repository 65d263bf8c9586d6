import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadDesign } from '../../../main/analysis/loading/load-design';
import { Diagnostics } from '../../../main/design/diagnostics';
import { cellOf } from '../../../main/design/netlist';
import { readLiberty } from '../../../main/formats/liberty/read';
import { readText } from '../../../main/formats/text';
import { corpusPath, expectedPath, fileSource, hasCorpus } from '../../support/environment';
import { inputsOf } from '../../support/running';

const files = hasCorpus ? (readdirSync(corpusPath(''), { recursive: true }) as string[]).sort() : [];
const matching = (pattern: RegExp) => files.filter((file) => pattern.test(file));

const LIBRARIES: [netlist: RegExp, libraries: RegExp][] = [
  [/reg1_asap7/, /asap7_small/],
  [/asap7/, /asap7sc/],
  [/sky130/, /sky130hd_tt/],
  [/tau15/, /tau15_(Early|Late)/],
  [/^(designs|patterns)/, /nangate45_typ/],
];
const REFUSALS: Record<string, RegExp> = {
  'iscas89/verilog/s1196.v': /unknown cell dff/,
  'blif/vtr/carry_chain.blif': /unknown cell CARRY0/,
};

describe.skipIf(!hasCorpus)('the corpus', () => {
  test('every cell of every library is read without a message', () => {
    for (const file of matching(/\.lib(\.gz)?$/)) {
      const source = fileSource(corpusPath(file), 'liberty');
      const diagnostics = new Diagnostics();
      const [library] = readLiberty(source, diagnostics);
      const { text } = readText(source);
      const cells = library.cellNames.map((name) => library.cell(name)!);
      const pins = cells.flatMap((cell) => cell.pins);
      const countOf = (group: string) => text.match(new RegExp(`^[ \\t]*${group} *\\(`, 'gm'))?.length ?? 0;
      expect(
        [
          cells.length,
          cells.flatMap(({ arcs }) => arcs).length,
          pins.flatMap((pin) => pin.internalPower).length,
        ],
        file,
      ).toEqual(['cell', 'timing', 'internal_power'].map(countOf));
      expect(diagnostics.all).toEqual([]);
    }
  });

  test('every netlist loads, or is refused for a true reason', async () => {
    const netlists = matching(/\.(v|bench|blif)(\.gz)?$/);
    expect(netlists.length).toBeGreaterThan(100);
    for (const file of netlists) {
      const pattern = LIBRARIES.find(([netlist]) => netlist.test(file))?.[1];
      const libraries = pattern
        ? matching(/^liberty.*\.lib/)
            .filter((name) => pattern.test(name))
            .map(corpusPath)
        : [];
      if (/fan_atpg|stil/.test(file)) libraries.push(expectedPath('buf_x3.lib'));
      const source = fileSource(corpusPath(file), 'netlist');
      const loading = loadDesign(
        inputsOf(source, ...libraries.map((name) => fileSource(name, 'liberty'))),
        new Diagnostics(),
      );
      if (file in REFUSALS) {
        await expect(loading).rejects.toThrow(REFUSALS[file]);
        continue;
      }
      const { netlist } = await loading;
      const flops = netlist.instanceNames.filter(
        (_, instance) => cellOf(netlist, instance).storage.length > 0,
      ).length;
      const countOf = (line: RegExp) => readText(source).text.match(line)?.length ?? 0;
      if (file.includes('.bench')) {
        expect(
          [netlist.instanceNames.length, flops, netlist.ports.filter((port) => !port.implicit).length],
          file,
        ).toEqual([/^[^#\n]*=/gm, /= *DFF/g, /^(IN|OUT)PUT/gm].map(countOf));
      } else if (/^(iscas89|blif)/.test(file)) expect(flops, file).toBe(countOf(/^ *(dff|\.latch) /gm));
    }
  });
});
