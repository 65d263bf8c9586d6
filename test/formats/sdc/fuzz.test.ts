import { describe, expect, it } from 'vitest';
import { Diagnostics, InputError } from '../../../main/design/diagnostics';
import { textSource, type Source } from '../../../main/design/source';
import { readConstraints } from '../../../main/formats/sdc/read';
import { writeSdc, writeXdc } from '../../../main/formats/sdc/write';
import { readSdf } from '../../../main/formats/sdf/read';
import { writeSdf } from '../../../main/formats/sdf/write';
import { readSpef } from '../../../main/formats/spef/read';
import { loadFiles } from '../../support/loading';
import { Random } from '../../support/random';
import { readFileSync } from 'node:fs';
import { SAMPLE_SDF } from '../sdf/sample';
import { SAMPLE_SPEF } from '../spef/sample';
import { SAMPLE_VERILOG, sampleSdc } from './sample';

const design = await loadFiles({ 'top.v': SAMPLE_VERILOG });
const ROUNDS = Number(process.env.GUARDBAND_FUZZ_ROUNDS ?? 400);
const ODDITIES = [
  ...'{}[]()"\\$*?:/.-;#\n –',
  ...[
    '',
    '{}',
    '-1',
    '0',
    '1e999',
    'NaN',
    'end',
    '__proto__',
    'constructor',
    'toString',
    '[all_clocks]',
    '[get_cells *]',
  ],
  ...[
    '-of_objects',
    '-filter',
    '-hier',
    '-regexp',
    '[get_libs *]',
    '[current_design]',
    '[get_pblocks p]',
    '[get_nets *]',
  ],
];

function mutated(text: string, random: Random): string {
  const tokens = text.match(/[\w*.-]+|[^]/g)!;
  for (let edits = random.integer(1, 3); edits > 0; edits--) {
    const inserted = random.pick(random.chance(0.5) ? ODDITIES : tokens);
    tokens.splice(random.integer(0, tokens.length), random.integer(0, 2), inserted);
  }
  return (random.chance(0.05) ? tokens.slice(0, random.integer(0, tokens.length)) : tokens).join('');
}

/** Only a located `InputError` may stop a reader. */
function fuzz(sample: (random: Random) => string, use: (source: Source, random: Random) => void) {
  const random = new Random(7);
  let accepted = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const text = mutated(sample(random), random);
    try {
      use(textSource('fuzzed', 'sdc', text), random);
      accepted++;
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`crashed on:\n${text}`, { cause: error });
      expect(error.diagnostics[0].place?.file, text).toBe('fuzzed');
    }
  }
  expect(accepted).toBeGreaterThan(ROUNDS / 20);
  expect(accepted).toBeLessThan(ROUNDS);
}

/** What we wrote must load again: an error here is ours, so it is no `InputError`. */
function expectToLoad(text: string, load: (source: Source) => unknown) {
  expect(() => load(textSource('written', 'sdc', text)), text).not.toThrow();
}

describe('damaged files', () => {
  const constraintsOf = (source: Source, withDesign = true) =>
    readConstraints([source], withDesign ? design : undefined, () => undefined, new Diagnostics());

  it('Tcl', () => {
    const scripts = readFileSync(new URL('../../oracle/tcl-scripts.txt', import.meta.url), 'utf8')
      .trim()
      .split('\n');
    const finite = scripts.filter((script) => !/while|for \{/.test(script));
    fuzz(
      (random) => random.pick(finite),
      (source) => constraintsOf(source),
    );
  });

  it('SDC', () => {
    const lines = sampleSdc(design).split('\n');
    const start = lines.slice(0, 7).join('\n');
    fuzz(
      (random) => `${random.pick(lines.slice(2, -1))}\n${random.pick(lines.slice(2, -1))}`,
      ({ bytes, ...source }, random) => {
        const withDesign = random.chance(0.8);
        const constraints = constraintsOf(
          { ...source, bytes: Buffer.concat([Buffer.from(`${start}\n`), bytes]) },
          withDesign,
        );
        const options = { design: withDesign ? design : undefined, header: [] };
        for (const write of [writeSdc, writeXdc])
          expectToLoad(write(constraints, options), (written) => constraintsOf(written, withDesign));
      },
    );
  });

  it('SDF', () => {
    const load = (source: Source) => readSdf(source, design.netlist, new Diagnostics());
    fuzz(
      () => SAMPLE_SDF,
      (source) => expectToLoad(writeSdf(design.netlist, load(source), []), load),
    );
  });

  it('SPEF', () => {
    fuzz(
      () => SAMPLE_SPEF,
      (source) => {
        for (const { nodeCapacitancePf, pinNodes } of readSpef(
          source,
          design.netlist,
          new Diagnostics(),
        ).values()) {
          expect(nodeCapacitancePf.every((pf) => pf >= 0 && pf < Infinity)).toBe(true);
          expect(Math.max(0, ...pinNodes.values())).toBeLessThan(nodeCapacitancePf.length);
        }
      },
    );
  });
});
