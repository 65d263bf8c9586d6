import { describe, expect, it } from 'vitest';
import { loadBench, loadVerilog } from '../../support/logic-library';
import { ReferenceSimulator } from '../../support/logic-reference';
import { Random } from '../../support/random';
import { randomBench, randomDesign, randomPatternLines } from '../../support/random-logic';
import { simulate } from '../../support/simulating';

const AWKWARD_COUNTS = [1, 31, 33, 64, 65, 129, 2047, 2048, 2049, 4100, 0];

describe('logic simulation', () => {
  it.each(Array.from({ length: 66 }, (_, seed) => seed))(
    'equals the reference on random circuit %i',
    async (seed) => {
      const random = new Random(seed);
      const design = await randomDesign(random, seed, random.integer(1, 120));
      const reference = new ReferenceSimulator(design.netlist);
      const patterns = randomPatternLines(
        random,
        reference.width,
        AWKWARD_COUNTS[seed % 11],
        seed % 2 ? 0.15 : 0,
        100,
      );
      const expected = new Map(
        [...new Set(patterns)].map((pattern) => [pattern, reference.respond(pattern)]),
      );
      const result = simulate(design, patterns, patterns.length > 2048 ? 2 : 1);
      expect(result.responses).toEqual(patterns.map((pattern) => expected.get(pattern)));
      expect(result.patterns).toEqual(patterns);
      expect(result.signatureWithText).toBe(result.signature);
    },
  );

  it('keeps random pattern k whatever the count or threads, and signs it as it does a file', async () => {
    const design = await loadBench(randomBench(new Random(7), 300).text);
    const many = simulate(design, { random: 50_001, seed: 5 }, 2);
    expect(simulate(design, { random: 70, seed: 5 }).patterns).toEqual(many.patterns.slice(0, 70));
    expect(simulate(design, { random: 70, seed: 6 }).patterns).not.toEqual(many.patterns.slice(0, 70));
    expect(simulate(design, many.patterns)).toEqual(many);
  });

  it('streams more responses than one batch holds', async () => {
    const outputs = Array.from(
      { length: 4100 },
      (_, index) => `OUTPUT(y${index})\ny${index} = ${index % 2 ? 'NOT' : 'BUFF'}(a)`,
    );
    const { patterns, responses } = simulate(await loadBench(`INPUT(a)\n${outputs.join('\n')}\n`), {
      random: 6500,
      seed: 1,
    });
    const expected = ['01'.repeat(2050), '10'.repeat(2050)];
    expect(responses).toHaveLength(6500);
    expect(responses.findIndex((line, index) => line !== expected[Number(patterns[index])])).toBe(-1);
  });

  it('draws all 256 values of eight inputs about equally often', async () => {
    const inputs = [...'abcdefgh'];
    const design = await loadBench(
      `${inputs.map((name) => `INPUT(${name})\n`).join('')}OUTPUT(y)\ny = AND(${inputs})\n`,
    );
    const counts = new Array(256).fill(0);
    for (const line of simulate(design, { random: 256_000, seed: 1 }).patterns) counts[parseInt(line, 2)]++;
    const chiSquare = counts.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0);
    // 255 degrees of freedom: the mean, give or take four standard deviations.
    expect(Math.abs(chiSquare - 255)).toBeLessThan(90);
  });

  it('signs the responses alone, and every one of them', async () => {
    const design = await loadBench(
      'INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\nOUTPUT(z)\ny = BUFF(a)\nz = BUFF(b)\n',
    );
    const sign = (...lines: string[]) =>
      simulate(design, [...new Array(3000).fill('000'), ...lines]).signature;
    expect(sign('01X')).toBe(sign('011'));
    const different = [
      ['000'],
      ['010'],
      ['100'],
      ['0X0'],
      ['X00'],
      ['000', '000'],
      ['010', '000'],
      ['000', '010'],
    ];
    expect(new Set(different.map((lines) => sign(...lines))).size).toBe(different.length);
  });

  it('resolves an inout port: the design drives it when enabled, and the pattern otherwise', async () => {
    const design = await loadVerilog(`module top (d, en, pad, seen); input d, en; inout pad; output seen;
      TBUF t (.A(d), .EN(en), .Y(pad)); INV i (.A(pad), .Y(seen)); endmodule`);
    expect(simulate(design, ['11X', '011', '001', '100', '10X']).responses).toEqual([
      '10',
      '01',
      '10',
      '01',
      'XX',
    ]);
  });

  it('takes a clock gate as transparent, and as no flop', async () => {
    const design = await loadVerilog(`module top (clk, e, se, g); input clk, e, se; output g;
      ICG gate (.CK(clk), .E(e), .SE(se), .GCK(g)); endmodule`);
    expect(simulate(design, ['100', '110', '101', '011']).responses).toEqual(['0', '1', '1', '0']);
  });
});
