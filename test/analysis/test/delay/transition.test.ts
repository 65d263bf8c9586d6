import { NOT_DETECTED } from '#core/interface';
import { describe, expect, it } from 'vitest';
import { buildLogicModel } from '../../../../main/analysis/logic/logic-model';
import { planLaunch } from '../../../../main/analysis/test/delay/launch-plan';
import { completePairs } from '../../../../main/analysis/test/delay/pairs';
import { listTransitionFaults } from '../../../../main/analysis/test/delay/transition-faults';
import { generateTwoFrameTests, gradeTwoFrames } from '../../../../main/analysis/test/delay/two-frame-faults';
import { EFFORTS } from '../../../../main/analysis/test/generation/effort';
import { textSource } from '../../../../main/design/source';
import { LAUNCHES } from '../../../../main/design/two-pattern-tests';
import { packPatterns } from '../../../../main/formats/patterns/plain';
import { writePairs } from '../../../../main/formats/patterns/two-pattern';
import { atpgJob } from '../../../../main/studies/jobs/atpg';
import { fsimJob } from '../../../../main/studies/jobs/fsim';
import { pairFile, pairsIn, runJob } from '../../../support/delay-jobs';
import { allPairs, memoized, type Pair } from '../../../support/delay-reference';
import { corpusPath, fileSource, hasCorpus } from '../../../support/environment';
import { ReferenceSimulator } from '../../../support/logic-reference';
import { Random } from '../../../support/random';
import { randomDesign, randomPatternLines } from '../../../support/random-logic';
import { testContext } from '../../../support/running';

const MAX_WIDTH = 6;

async function narrowDesign(random: Random, turn: number) {
  for (;;) {
    const { netlist } = await randomDesign(random, turn, random.integer(2, 16));
    const reference = new ReferenceSimulator(netlist);
    if (reference.width <= MAX_WIDTH) return { netlist, reference };
  }
}

describe.each(LAUNCHES)('transition faults, launch %s', (launch) => {
  it.each(Array.from({ length: 18 }, (_, seed) => seed))(
    'equal exhaustive simulation on circuit %i',
    async (seed) => {
      const random = new Random(100 * LAUNCHES.indexOf(launch) + seed);
      const { netlist, reference } = await narrowDesign(random, seed);
      const holdsInputs = seed % 5 === 4;
      const plan = planLaunch(buildLogicModel(netlist), launch, holdsInputs);
      const listed = listTransitionFaults(plan);
      const options = { effort: EFFORTS[(seed >> 1) % 3], fill: seed % 4 === 3 ? 'x' : 'random' } as const;
      const tests = generateTwoFrameTests(listed, options, testContext());
      const generated = pairsIn(writePairs(tests.pairs));
      const every = allPairs(netlist, launch, holdsInputs);
      if (options.fill === 'random')
        expect(every.map(String)).toEqual(expect.arrayContaining(generated.map(String)));

      const free = packPatterns(
        randomPatternLines(random, listed.width, 12, seed % 2 ? 0.15 : 0),
        listed.width,
      );
      const given = pairsIn(writePairs(completePairs(plan, free, testContext())));
      const graded = gradeTwoFrames(listed, free, testContext());
      const respond = memoized((pattern) => reference.respond(pattern));
      listed.faults.classOf.forEach((collapsed, fault) => {
        const stuck = { pin: listed.faults.lines.pin[fault >> 1], value: (fault & 1) as 0 | 1 };
        const starts = memoized(
          (first) => reference.respond(first, undefined, [stuck.pin]) === String(stuck.value),
        );
        const shows = memoized(
          (second) => reference.firstDetection([second], [respond(second)], stuck) === 0,
        );
        const firstOf = (pairs: Pair[]) => {
          const index = pairs.findIndex(([first, second]) => starts(first) && shows(second));
          return index < 0 ? NOT_DETECTED : index;
        };
        expect([tests.verdicts[collapsed], tests.firstDetection[collapsed], graded[collapsed]]).toEqual([
          firstOf(every) === NOT_DETECTED ? 'untestable' : 'detected',
          firstOf(generated),
          firstOf(given),
        ]);
      });
    },
  );
});

const TOGGLE = textSource(
  'toggle.bench',
  'netlist',
  'INPUT(a)\nOUTPUT(y)\nq = DFF(n)\nn = NOT(q)\ny = AND(a, q)\n',
);
const grade = (text: string, options = {}) =>
  runJob(fsimJob, [TOGGLE, pairFile(text)], { model: 'transition', ...options });

describe('the transition model of atpg and fsim', () => {
  it('joins faults through the inverter alone', async () => {
    // The lines are a, y, n, q and its two branches.
    const { json } = await runJob(atpgJob, [TOGGLE], { model: 'transition' });
    expect([json.uncollapsedFaults.total, json.faults.total, json.faults.detected]).toEqual([12, 10, 10]);
  });

  it('takes the launch from the file, unless it is given', async () => {
    // With q staying at 1, a and y rise.
    expect((await grade('# Launch: Enhanced\r\n01 11\r\n')).json.faults.detected).toBe(2);
    await expect(grade('# launch: enhanced\n01 11', { launch: 'capture' })).rejects.toThrow(
      /tests.txt:2:1.*flop \S+ the value 0 in the second pattern, not 1/,
    );
    await expect(grade('\n# launch: broadside\n01 11')).rejects.toThrow(/tests.txt:2:1.*--launch takes/);
  });

  it('shifts along the scan chain and not in file order, and captures with the enable off', async () => {
    const flop = (name: string, scanIn: string) =>
      `GB_SDFF_X1 f${name} (.D(n), .SI(${scanIn}), .SE(se), .CK(clk), .Q(${name}));`;
    const design = textSource(
      'top.v',
      'netlist',
      `module top (clk, se, si, q); input clk, se, si; output q; wire p, r, n;
      ${flop('p', 'r')} ${flop('q', 'p')} ${flop('r', 'si')} GB_XOR2_X1 g (p, r, n); endmodule`,
    );
    for (const launch of ['shift', 'capture']) {
      const pairs = pairsIn((await runJob(atpgJob, [design], { model: 'transition', launch })).files[0].text);
      expect(pairs.length).toBeGreaterThan(1);
      for (const [[, se, si, p, , r], second] of pairs) {
        const expected = launch === 'shift' ? ['1', '0', r + p + si] : ['0', '0', p === r ? '000' : '111'];
        expect([se, second[1], second.slice(3)]).toEqual(expected);
      }
    }
  });

  it('works out the flops where the file has X', async () => {
    // q and y rise, and n falls.
    expect((await grade('10 1X')).json.faults.detected).toBe(4);
  });

  it('refuses a single pattern, a moving input that is held, and options of another model', async () => {
    await expect(grade('10 11\n10\n')).rejects.toThrow(/tests.txt:2:1.*2 values, but a delay test takes 4/);
    await expect(grade('00 11', { holdInputs: true })).rejects.toThrow(/input a changes/);
    await expect(grade('10 11', { paths: 3 })).rejects.toThrow('--paths needs --model path-delay');
    await expect(runJob(atpgJob, [TOGGLE], { launch: 'shift' })).rejects.toThrow('--launch needs --model');
  });

  it.skipIf(!hasCorpus).each(LAUNCHES)(
    'reads back its tests of s1423 under %s, on any threads',
    async (launch) => {
      const design = [fileSource(corpusPath('iscas89/s1423.bench'), 'netlist')];
      const [one, two] = [
        await runJob(atpgJob, design, { model: 'transition', launch }),
        await runJob(atpgJob, design, { model: 'transition', launch }, 2),
      ];
      expect(two.files).toEqual(one.files);
      expect(one.json.faults.aborted).toBe(0);
      const { json } = await runJob(fsimJob, [...design, pairFile(one.files[0].text)], {
        model: 'transition',
      });
      expect([json.faults.detected, json.patterns]).toEqual([one.json.faults.detected, one.json.patterns]);
      const random = await runJob(fsimJob, design, { model: 'transition', launch, random: 3000 });
      expect(random.json.faults.detected).toBeLessThanOrEqual(json.faults.detected);
      expect(random.json.faults.detected).toBeGreaterThan(0.85 * json.faults.detected);
    },
  );
});
