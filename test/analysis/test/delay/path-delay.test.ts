import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../../../main/analysis/loading/load-design';
import { Diagnostics } from '../../../../main/design/diagnostics';
import { textSource } from '../../../../main/design/source';
import { LAUNCHES } from '../../../../main/design/two-pattern-tests';
import { atpgJob } from '../../../../main/studies/jobs/atpg';
import { fsimJob } from '../../../../main/studies/jobs/fsim';
import { staJob } from '../../../../main/studies/jobs/sta';
import { pairFile, pairsIn, runJob } from '../../../support/delay-jobs';
import { allPairs, allPaths, pathGrader, pathName, type Pair } from '../../../support/delay-reference';
import { corpusPath, fileSource, hasCorpus } from '../../../support/environment';
import { ReferenceSimulator } from '../../../support/logic-reference';
import { Random } from '../../../support/random';
import { randomBench } from '../../../support/random-logic';
import { inputsOf } from '../../../support/running';

interface ListedPath {
  delayNs: number;
  class: string;
  test: number | null;
  pins: { pin: string; edge: string }[];
}

const MODEL = { model: 'path-delay' };
const CELLS = { AOI21: 3, OAI22: 4, MUX2: 3, XOR2: 2, NAND2: 2, NOR2: 2, INV: 1, FA: 3 };
const nameOf = ({ pins }: ListedPath) => pins.map(({ pin, edge }) => `${pin}:${edge}`).join(' ');
const classesOf = (paths: ListedPath[]) =>
  Object.fromEntries(paths.map((path) => [nameOf(path), path.class]));

function randomCells(random: Random): string {
  const nets = ['a', 'b', 'c', 'q0', 'q1'];
  const gates = Array.from({ length: random.integer(3, 8) }, (_, index) => {
    const [cell, inputs] = random.pick(Object.entries(CELLS));
    const operands = Array.from({ length: inputs }, () => random.pick(nets));
    const outputs = cell === 'FA' ? [`n${index}`, `m${index}`] : [`n${index}`];
    nets.push(...outputs);
    return `GB_${cell}_X1 g${index} (${[...operands, ...outputs]});`;
  });
  const flops = [0, 1].map(
    (bit) => `GB_DFF_X1 f${bit} (.D(${random.pick(nets.slice(3))}), .CK(c), .Q(q${bit}));`,
  );
  return `module top (a, b, c, y); input a, b, c; output y; wire ${nets.slice(3)};
    ${[...gates, ...flops].join('\n')} assign y = ${nets.at(-1)}; endmodule`;
}

async function smallDesign(random: Random, turn: number) {
  for (;;) {
    const source =
      turn % 2
        ? textSource('top.v', 'netlist', randomCells(random))
        : textSource('top.bench', 'netlist', randomBench(random, random.integer(3, 10)).text);
    const { netlist } = await loadDesign(inputsOf(source), new Diagnostics());
    if (new ReferenceSimulator(netlist).width > 5) continue;
    const paths = allPaths(netlist);
    if (paths.length >= 8 && paths.length <= 300) return { source, netlist, paths };
  }
}

describe.each(LAUNCHES)('path-delay faults, launch %s', (launch) => {
  it.each(Array.from({ length: 12 }, (_, seed) => seed))(
    'equal exhaustive simulation on circuit %i',
    async (seed) => {
      const random = new Random(100 * LAUNCHES.indexOf(launch) + seed);
      const { source, netlist, paths } = await smallDesign(random, seed);
      const grade = pathGrader(netlist);
      const every = allPairs(netlist, launch);
      const testable = paths.filter((path) => every.some((pair) => grade(path, pair) > 0));
      const classesUnder = (pairs: Pair[]) =>
        Object.fromEntries(
          testable.map((path) => [
            pathName(netlist, path),
            ['undetected', 'non-robust', 'robust'][Math.max(...pairs.map((pair) => grade(path, pair)))],
          ]),
        );
      const options = { ...MODEL, launch, paths: 1000 };
      const all = await runJob(atpgJob, [source], options);
      const expected = classesUnder(every);
      expect(classesOf(all.json.paths)).toEqual(expected);
      expect(all.json.faults).toMatchObject({
        total: paths.length,
        untestable: paths.length - testable.length,
        aborted: 0,
      });
      if (testable.length > 0) expect(classesUnder(pairsIn(all.files[0].text))).toEqual(expected);

      const some = Array.from({ length: 10 }, () => random.pick(every));
      const graded = await runJob(fsimJob, [source, pairFile(some)], options);
      expect(classesOf(graded.json.paths)).toEqual(classesUnder(some));

      const robust = (all.json.paths as ListedPath[]).filter((path) => path.class === 'robust');
      for (const [sensitization, ranked] of [
        ['non-robust', all.json.paths],
        ['robust', robust],
      ] as [string, ListedPath[]][]) {
        // So small a budget brings in the tighter bounds, and may end the search.
        const short = (
          await runJob(atpgJob, [source], { ...options, paths: 8, sensitization, searchSteps: 10 + 5 * seed })
        ).json;
        const decided = (listed: ListedPath[]) =>
          classesOf(listed.filter(({ delayNs }) => delayNs > short.search.decidedAboveNs));
        expect(decided(short.paths)).toEqual(decided(ranked));
        const { json } = await runJob(atpgJob, [source], { ...options, paths: 3, sensitization });
        expect(json.paths.map(({ delayNs }: ListedPath) => delayNs)).toEqual(
          ranked.slice(0, 3).map(({ delayNs }) => delayNs),
        );
      }
    },
  );
});

describe('the path-delay model of atpg and fsim', () => {
  it('proves false the path that one select both opens and shuts', async () => {
    const bench = 'INPUT(a)\nINPUT(s)\nOUTPUT(y)\nb = NOT(a)\nc = NOT(b)\nm = AND(c, s)\ny = OR(m, s)\n';
    const { json } = await runJob(atpgJob, [textSource('top.bench', 'netlist', bench)], MODEL);
    // Of six paths, both from a and s rising through m are false. The OR sees s fall before or after m does.
    expect(json.faults).toMatchObject({ total: 6, untestable: 3, detected: 3 });
    expect(json.paths.map((path: ListedPath) => path.pins[0].pin)).toEqual(['s', 's', 's']);
  });

  it.skipIf(!hasCorpus).each([
    ['iscas85/c17', 22, 22, 22],
    ['iscas89/s298', 462, 364, 343],
    ['iscas89/s1196', 6196, 3759, 3581],
    ['iscas89/s1488', 1924, 1916, 1875],
  ])(
    'finds the well-known path counts of %s',
    async (name, total, detected, robust) => {
      const design = [fileSource(corpusPath(`${name}.bench`), 'netlist')];
      const { json } = await runJob(atpgJob, design, {
        ...MODEL,
        launch: 'enhanced',
        paths: 10_000,
        effort: 'low',
      });
      expect(json.faults).toMatchObject({ total, detected, robust, aborted: 0 });
    },
    60_000,
  );

  it.skipIf(!hasCorpus)("gives the longest path the timer's delay", async () => {
    const design = [fileSource(corpusPath('iscas85/c880.bench'), 'netlist')];
    const sdc = textSource(
      'top.sdc',
      'sdc',
      'set_max_delay 5 -from [all_inputs] -to [all_outputs]\nset_load 0.02 [all_outputs]',
    );
    const timing = await runJob(staJob, [...design, sdc], {});
    const { figures, files, json } = await runJob(atpgJob, [...design, sdc], { ...MODEL, paths: 30 });
    expect(figures.find(({ name }) => name === 'Longest path')!.value).toBeCloseTo(
      5 - timing.json.setup.worstSlackNs,
      4,
    );
    const graded = await runJob(fsimJob, [...design, sdc, pairFile(files[0].text)], MODEL);
    expect(graded.json.faults).toEqual(json.faults);
  });

  it.skipIf(!hasCorpus)('still gives long paths of c6288 when the budget ends, and says so', async () => {
    const design = [fileSource(corpusPath('iscas85/c6288.bench'), 'netlist')];
    const { json, answer } = await runJob(atpgJob, design, { ...MODEL, paths: 5, searchSteps: 10_000 });
    expect(json).toMatchObject({ faults: { detected: 5 }, search: { budgetEnded: true } });
    expect(json.paths[0].delayNs).toBeGreaterThan(0.8 * json.search.decidedAboveNs);
    expect(answer).toContain('a budget ended the search');
  });
});
