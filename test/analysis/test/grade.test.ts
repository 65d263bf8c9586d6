import { readFileSync } from 'node:fs';
import { NOT_DETECTED } from '#core/interface';
import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../../main/analysis/loading/load-design';
import { describeFault } from '../../../main/analysis/test/fault-list';
import { gradeStuckAt, type StuckAtGrade } from '../../../main/analysis/test/grade';
import { Diagnostics } from '../../../main/design/diagnostics';
import { textSource } from '../../../main/design/source';
import { corpusPath, expectedPath, fileSource, hasCorpus } from '../../support/environment';
import { loadBench, loadVerilog } from '../../support/logic-library';
import { ReferenceSimulator } from '../../support/logic-reference';
import { Random } from '../../support/random';
import { randomBench, randomDesign, randomPatternLines } from '../../support/random-logic';
import { inputsOf, testContext } from '../../support/running';
import { simulate } from '../../support/simulating';

const AWKWARD_COUNTS = [1, 33, 64, 127, 1023, 1024, 1025, 3100, 5000, 7, 0];

const patternFile = (lines: string[]) => textSource('patterns.txt', 'patterns', lines.join('\n'));

/** Each class as its members' names, such as `g/A=0 g/Y=0`. */
function classNames({ model, faults }: StuckAtGrade): string[] {
  const classes: string[][] = Array.from({ length: faults.count }, () => []);
  faults.classOf.forEach((index, fault) => {
    const { pin, stuckAt } = describeFault(model, faults.lines, fault);
    classes[index].push(`${pin}=${stuckAt}`);
  });
  return classes.map((members) => members.sort().join(' ')).sort();
}

describe('stuck-at fault simulation', () => {
  it.each(Array.from({ length: 66 }, (_, seed) => seed))(
    'finds the first pattern for every uncollapsed fault of random circuit %i',
    async (seed) => {
      const random = new Random(1000 + seed);
      const design = await randomDesign(random, seed, random.integer(1, 36));
      const reference = new ReferenceSimulator(design.netlist);
      const patterns = randomPatternLines(
        random,
        reference.width,
        AWKWARD_COUNTS[seed % 11],
        seed % 2 ? 0.15 : 0,
        24,
      );
      const distinct = new Map(
        [...new Set(patterns)].map((pattern) => [pattern, reference.respond(pattern)]),
      );
      const responses = patterns.map((pattern) => distinct.get(pattern)!);
      const threads = patterns.length > 2048 ? 2 : 1;
      const { faults, firstDetection, uncollapsed } = gradeStuckAt(
        design,
        patternFile(patterns),
        testContext({ threads }),
      );

      const expected = Array.from(faults.classOf, (_, fault) =>
        reference.firstDetection(patterns, responses, {
          pin: faults.lines.pin[fault >> 1],
          value: fault & 1 ? 1 : 0,
        }),
      );
      const found = Array.from(faults.classOf, (index) =>
        firstDetection[index] === NOT_DETECTED ? -1 : firstDetection[index],
      );
      expect(found).toEqual(expected);
      expect(uncollapsed.detected).toBe(expected.filter((index) => index >= 0).length);
    },
  );

  it('grades the same random patterns as `sim` applies, alike on one thread and two', async () => {
    const design = await loadBench(randomBench(new Random(3), 6000).text);
    const grade = (patterns: Parameters<typeof gradeStuckAt>[1], threads: number) =>
      gradeStuckAt(design, patterns, testContext({ seed: 9, threads })).firstDetection;
    const saved = patternFile(simulate(design, { random: 9000, seed: 9 }).patterns);
    expect(grade({ random: 9000 }, 2)).toEqual(grade(saved, 1));
  });

  it('handles a chain of 100,000 gates', async () => {
    const gates = Array.from(
      { length: 100_000 },
      (_, index) => `n${index + 1} = XOR(n${index}, i${index})\nINPUT(i${index})`,
    );
    const design = await loadBench(`INPUT(n0)\nOUTPUT(n100000)\n${gates.join('\n')}\n`);
    expect(gradeStuckAt(design, { random: 100 }, testContext())).toMatchObject({
      total: 400_002,
      detected: 400_002,
    });
  });
});

describe('the stuck-at fault list', () => {
  const list = async (verilog: string) =>
    gradeStuckAt(await loadVerilog(verilog), { random: 256 }, testContext());

  it('merges only what the function of a complex cell forces', async () => {
    const grade = await list(
      'module top (a, b, c, y); input a, b, c; output y; AOI21 g (.A1(a), .A2(b), .B(c), .Y(y)); endmodule',
    );
    expect(classNames(grade)).toEqual(['a=0', 'a=1', 'b=0', 'b=1', 'c=0', 'c=1 g/Y=0', 'g/Y=1']);
  });

  it('merges nothing through an input that feeds two outputs', async () => {
    const grade = await list(
      'module top (a, b, s, c); input a, b; output s, c; HA g (.A(a), .B(b), .S(s), .CO(c)); endmodule',
    );
    expect(grade).toMatchObject({ total: 8, detected: 8, uncollapsed: { total: 8 } });
  });

  it('leaves out the clock tree, but not the enable of a clock gate', async () => {
    const grade = await list(`module top (clk, e, d, q); input clk, e, d; output q; wire c1, c2;
      BUF b (.A(clk), .Y(c1)); ICG g (.CK(c1), .E(e), .SE(1'b0), .GCK(c2)); DFF f (.D(d), .CK(c2), .Q(q)); endmodule`);
    expect(classNames(grade)).toEqual(['d=0', 'd=1', 'e=0', 'e=1', 'f/Q=0', 'f/Q=1', 'g/SE=0', 'g/SE=1']);
    expect([grade.detected, grade.faults.lines.clockNetCount]).toEqual([4, 3]);
  });

  it.skipIf(!hasCorpus)(
    'has the reference count on every benchmark, and detects no redundant fault',
    async () => {
      const rows = readFileSync(expectedPath('stuck-at.tsv'), 'utf8')
        .split('\n')
        .filter((line) => /^\w/.test(line))
        .slice(1);
      const exhaustedByRandom = ['c17', 'c432', 'c499', 'c1355', 'c5315', 'c6288', 's35932'];
      expect(rows.length).toBeGreaterThan(20);
      for (const [circuit, file, collapsed, redundant] of rows.map((row) => row.split('\t'))) {
        const design = await loadDesign(inputsOf(fileSource(corpusPath(file), 'netlist')), new Diagnostics());
        const isExhausted = exhaustedByRandom.includes(circuit);
        const { total, detected } = gradeStuckAt(
          design,
          { random: isExhausted ? 50_000 : 64 },
          testContext(),
        );
        expect(total, circuit).toBe(Number(collapsed));
        if (isExhausted) expect(total - detected, circuit).toBe(Number(redundant));
      }
    },
  );
});
