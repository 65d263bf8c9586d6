import { readFileSync } from 'node:fs';
import { NOT_DETECTED } from '#core/interface';
import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../../main/analysis/loading/load-design';
import { describeFault } from '../../../main/analysis/test/fault-list';
import { EFFORTS } from '../../../main/analysis/test/generation/effort';
import { fillCube } from '../../../main/analysis/test/generation/fill';
import { gradeStuckAt } from '../../../main/analysis/test/grade';
import { generateStuckAtTests } from '../../../main/analysis/test/stuck-at-tests';
import { Diagnostics } from '../../../main/design/diagnostics';
import { textSource } from '../../../main/design/source';
import { countClasses } from '../../../main/studies/jobs/atpg/tables';
import { corpusPath, expectedPath, fileSource, hasCorpus } from '../../support/environment';
import { allPatterns, linesOf } from '../../support/generating';
import { loadBench, loadVerilog } from '../../support/logic-library';
import { Random } from '../../support/random';
import { randomBench, randomDesign } from '../../support/random-logic';
import { inputsOf, testContext } from '../../support/running';

/** Each fault that is not detected, such as `g/A=0`, with its class or what blocks it. */
async function missedFaults(verilog: string) {
  const { model, faults, classes, obstacles } = generateStuckAtTests(
    (await loadVerilog(verilog)).netlist,
    {},
    testContext(),
  );
  const entries = classes.flatMap((faultClass, fault) => {
    const { pin, stuckAt } = describeFault(model, faults.lines, faults.representative[fault]);
    const obstacle = obstacles.get(fault);
    return faultClass === 'detected'
      ? []
      : [[`${pin}=${stuckAt}`, obstacle ? `${obstacle.cause} ${obstacle.name}` : faultClass]];
  });
  return Object.fromEntries(entries);
}

const bothWays = (pins: string, why: string) =>
  Object.fromEntries(pins.split(' ').flatMap((pin) => [0, 1].map((value) => [`${pin}=${value}`, why])));

describe('stuck-at test generation', () => {
  it.each(Array.from({ length: 45 }, (_, seed) => seed))(
    'detects what all patterns do in random circuit %i',
    async (seed) => {
      const random = new Random(9000 + seed);
      const design = await randomDesign(random, seed, random.integer(40, 500));
      const effort = EFFORTS[Math.floor(seed / 3) % 3];
      const { classes, patterns } = generateStuckAtTests(design.netlist, { effort }, testContext({ seed }));
      const everyPattern = textSource('all.txt', 'patterns', allPatterns(patterns.width).join('\n'));
      const { firstDetection } = gradeStuckAt(design, everyPattern, testContext());
      const hasUnknowns = seed % 3 === 2;
      expect(classes.map((each) => (each === 'blocked' && hasUnknowns ? 'untestable' : each))).toEqual(
        Array.from(firstDetection, (first) => (first === NOT_DETECTED ? 'untestable' : 'detected')),
      );
    },
  );

  it('tells a black box from redundancy', async () => {
    const missed = await missedFaults(`module top (a, b, c, y, z); input a, b, c; output y, z;
      BOX box (.A(a), .Y(x)); AND2 gate (.A(x), .B(b), .Y(y));
      AND2 twice (.A(c), .B(c), .Y(z)); endmodule`);
    expect(missed).toEqual({
      ...bothWays('a', 'black box box'),
      'box/Y=1': 'black box box',
      'b=1': 'black box box',
      'gate/Y=0': 'black box box',
      'twice/A=1': 'untestable',
      'twice/B=1': 'untestable',
    });
  });

  it('names a floating tri-state net, an undriven net and gated clocks', async () => {
    const missed =
      await missedFaults(`module top (clk, a, en, go, d, y, z, q); input clk, a, en, go, d; output y, z, q; wire u;
      TBUF driver (.A(a), .EN(en), .Y(y)); BUF reader (.A(u), .Y(z));
      ICG gate (.CK(clk), .E(go), .SE(1'b0), .GCK(gated)); DFF flop (.D(d), .CK(gated), .Q(q)); endmodule`);
    expect(missed).toEqual({
      ...bothWays('en', 'tri-state y'),
      ...bothWays('reader/Y', 'undriven net u'),
      ...bothWays('go', 'clock logic gated'),
      'gate/SE=0': 'untestable',
      'gate/SE=1': 'clock logic gated',
    });
  });

  it.each(EFFORTS)('gives the same patterns on any number of threads at %s effort', async (effort) => {
    const random = new Random(3);
    const parts = Array.from({ length: 40 }, (_, part) =>
      randomBench(random, 60).text.replace(/\b[inq]\d+/g, `$&_${part}`),
    );
    const { netlist } = await loadBench(parts.join(''));
    const generate = (threads: number, seed: number) =>
      linesOf(generateStuckAtTests(netlist, { effort }, testContext({ threads, seed })).patterns);
    const alone = generate(1, 5);
    expect(generate(3, 5)).toEqual(alone);
    expect(generate(1, 6)).not.toEqual(alone);
  });

  it('needs few patterns for a parity chain that is too long for FAN', async () => {
    const stages = Array.from(
      { length: 3000 },
      (_, at) => `INPUT(i${at})\nx${at + 1} = XOR(x${at}, i${at})\n`,
    );
    const { netlist } = await loadBench(`INPUT(x0)\nOUTPUT(x3000)\n${stages.join('')}`);
    const { classes, patterns } = generateStuckAtTests(netlist, { effort: 'low' }, testContext());
    expect(new Set(classes)).toEqual(new Set(['detected']));
    // Each random pattern detects half of the 12,002 faults.
    expect(patterns.count).toBeLessThan(20);
  });

  it('aborts, and never calls untestable, what it may not decide', async () => {
    const { netlist } = await loadBench(randomBench(new Random(3), 600).text);
    const [full, limited] = [undefined, 0].map(
      (maxConflicts) => generateStuckAtTests(netlist, { effort: 'low', maxConflicts }, testContext()).classes,
    );
    expect(full).not.toContain('aborted');
    expect(limited).toContain('aborted');
    expect(limited.map((each, fault) => (each === 'aborted' ? full[fault] : each))).toEqual(full);
  });

  it('stops when progress throws', async () => {
    const { netlist } = await loadBench(randomBench(new Random(4), 200).text);
    const progress = (stage: string) => {
      if (stage === 'Generating tests') throw new Error('cancelled');
    };
    expect(() => generateStuckAtTests(netlist, {}, testContext({ progress, threads: 2 }))).toThrow(
      'cancelled',
    );
  });

  it('fills a cube', () => {
    const cube = Uint8Array.of(2, 1, 2, 2, 0, 2, 1, 2);
    const filled = (['0', '1', 'x', 'low-power'] as const).map((fill) => fillCube(cube, fill).join(''));
    expect(filled).toEqual(['01000010', '11110111', '21220212', '11110011']);
  });
});

describe.skipIf(!hasCorpus)('stuck-at test generation on the corpus', () => {
  const rows = hasCorpus ? readFileSync(expectedPath('stuck-at.tsv'), 'utf8').split('\n') : [];
  const circuits = rows
    .map((row) => row.split('\t'))
    .filter(([, , , redundant]) => /^\d+$/.test(redundant))
    .map(([name, file, total, redundant, atalanta, , published]) => ({
      name,
      file,
      total: Number(total),
      redundant: Number(redundant),
      atalanta: Number(atalanta),
      isPublished: Boolean(published),
    }));
  const load = (file: string, library?: string) =>
    loadDesign(
      inputsOf(
        fileSource(corpusPath(file), 'netlist'),
        ...(library ? [fileSource(corpusPath(library), 'liberty')] : []),
      ),
      new Diagnostics(),
    );

  // The benchmarks run the other efforts on the ITC'99 circuits, and high effort on all.
  it.each([
    ['low', 1.0, 23],
    ['normal', 0.55, 18],
  ] as const)(
    'decides every fault at %s effort, in at most %d of the patterns of Atalanta',
    async (effort, most, count) => {
      const chosen = circuits.filter(({ name }) => effort === 'low' || !name.startsWith('b'));
      const logRatios = [];
      for (const { name, file, total, redundant, atalanta, isPublished } of chosen) {
        const { classes, patterns } = generateStuckAtTests(
          (await load(file)).netlist,
          { effort },
          testContext(),
        );
        expect(countClasses(classes), name).toEqual({
          total,
          detected: total - redundant,
          untestable: redundant,
          aborted: 0,
          blocked: 0,
        });
        if (isPublished) logRatios.push(Math.log(patterns.count / atalanta));
      }
      expect([chosen.length, logRatios.length]).toEqual([count, 17]);
      expect(Math.exp(logRatios.reduce((sum, each) => sum + each) / 17)).toBeLessThanOrEqual(most);
    },
  );

  it('finds the smallest set for c17 at high effort', async () => {
    const { netlist } = await load('iscas85/c17.bench');
    expect(generateStuckAtTests(netlist, { effort: 'high' }, testContext()).patterns.count).toBe(4);
  });

  it.each([
    ['aes_nangate45', 'nangate45/nangate45_typ'],
    ['ibex_sky130hd', 'sky130/sky130hd_tt'],
  ])('leaves no fault of %s undecided', async (name, library) => {
    const design = await load(`designs/openroad/${name}.v.gz`, `liberty/${library}.lib.gz`);
    const { classes } = generateStuckAtTests(design.netlist, { effort: 'low' }, testContext());
    const { firstDetection } = gradeStuckAt(design, { random: 20_000 }, testContext());
    expect(classes).not.toContain('aborted');
    expect(
      classes.filter((each, fault) => each !== 'detected' && firstDetection[fault] !== NOT_DETECTED),
    ).toEqual([]);
  });
});
