import { describe, expect, test } from 'vitest';
import { describePath } from '../../../main/analysis/timing/path-details';
import { worstPaths } from '../../../main/analysis/timing/worst-paths';
import { staJob } from '../../../main/studies/jobs/sta';
import { readOptions } from '../../../main/studies/options';
import { fixedDelayFiles } from '../../support/fixed-delay-library';
import { Random } from '../../support/random';
import { testContext } from '../../support/running';
import { inputsFrom, randomTimingFiles, slacksOf, timeFiles } from '../../support/timing';

const GATES = {
  BUF: [['A'], 1],
  SLOW: [['A'], 4],
  INV: [['A'], 1],
  AND: [['A', 'B'], 1],
  OR: [['A', 'B'], 1],
} as const;

/** Four flops and some logic, with every path listed by walking back from each flop. */
function smallCircuit(random: Random) {
  const pathsTo = new Map(
    [0, 1, 2, 3].map((flop) => [`q${flop}`, [{ pins: [`r${flop}/C`, `r${flop}/Q`], delayNs: 1 }]]),
  );
  const lines: string[] = [];
  const someNet = () => random.pick([...pathsTo.keys()].slice(-6));
  for (let gate = 0; gate < 12; gate++) {
    const cell = random.pick(Object.keys(GATES)) as keyof typeof GATES;
    const [pins, delayNs] = GATES[cell];
    const nets = pins.map(someNet);
    lines.push(`${cell} g${gate} (${nets.join(', ')}, n${gate});`);
    const extend = (net: string, at: number) =>
      pathsTo.get(net)!.map((path) => ({
        pins: [...path.pins, `g${gate}/${pins[at]}`, `g${gate}/Y`],
        delayNs: path.delayNs + delayNs,
      }));
    pathsTo.set(`n${gate}`, nets.flatMap(extend));
  }
  const paths = [0, 1, 2, 3].flatMap((flop) => {
    const net = someNet();
    lines.push(`FF r${flop} (clk, ${net}, q${flop});`);
    return pathsTo.get(net)!.map(({ pins, delayNs }) => ({ pins: [...pins, `r${flop}/D`], delayNs }));
  });
  return { files: fixedDelayFiles(lines.join('\n'), 'create_clock -period 20 [get_ports clk]'), paths };
}

const sta = async (files: Record<string, string>, options: object) =>
  staJob.run(inputsFrom(files), readOptions(staJob.options, { ...options }), testContext());

describe('path lists', () => {
  test('equal brute force, with and without filters, for setup and hold', async () => {
    let compared = 0;
    for (let seed = 1; seed <= 40; seed++) {
      const random = new Random(seed);
      const { files, paths } = smallCircuit(random);
      const sample = random.pick(paths).pins;
      const [from, through, to] = [
        sample[seed % 2],
        random.pick(sample.slice(1 + (seed % 2), -1)) ?? sample[1],
        sample.at(-1)!,
      ];
      for (const filter of [{}, { from }, { through }, { to }, { from, through, to }]) {
        const pathType = random.pick(['setup', 'hold']);
        const slackOf = (delayNs: number) => (pathType === 'setup' ? 20 - 0.5 - delayNs : delayNs - 0.25);
        // Each path is there once rising and once falling.
        const expected = paths
          .filter(({ pins }) => Object.values(filter).every((pin) => pins.includes(pin)))
          .flatMap(({ pins, delayNs }) => Array(2).fill({ route: pins.join(' '), slackNs: slackOf(delayNs) }))
          .sort((a, b) => a.slackNs - b.slackNs);
        const list = async (count: number) => {
          const { data } = await sta(files, { ...filter, pathType, paths: count, pathsPerEndpoint: count });
          return data!.paths.map(({ points, slackNs }) => ({
            route: points.map(({ pin }) => pin).join(' '),
            slackNs,
          }));
        };
        const all = await list(10_000);
        expect(all.map(({ slackNs }) => slackNs)).toEqual(expected.map(({ slackNs }) => slackNs));
        expect(all.map(({ route }) => route).sort()).toEqual(expected.map(({ route }) => route).sort());
        expect((await list(5)).map(({ slackNs }) => slackNs)).toEqual(
          expected.slice(0, 5).map(({ slackNs }) => slackNs),
        );
        compared += all.length;
      }
    }
    expect(compared).toBeGreaterThan(2000);
  });

  test("give each endpoint's slack, and add up, under propagated clocks, derates and latches", async () => {
    for (let seed = 1; seed <= 20; seed++) {
      const shape = { latches: seed % 2 === 0, gating: true, divider: true, clockMux: seed % 3 === 0 };
      const { files } = randomTimingFiles(seed, shape, [
        'propagated',
        'derates',
        'uncertainty',
        'delayLimits',
        'drives',
      ]);
      const { timer } = await timeFiles(files);
      for (const group of ['setup', 'hold'] as const) {
        const slacks = slacksOf(timer)[group];
        const paths = worstPaths(timer, group, 1000).map((path) => describePath(timer, path));
        expect(paths.length).toBe(slacks.size);
        for (const path of paths) {
          if (!path.capturePin?.includes('/G'))
            expect(path.slackNs).toBeCloseTo(slacks.get(path.endpoint)!, 5);
          const startNs =
            (path.launch?.timeNs ?? 0) +
            (path.borrowedAtStartNs ?? path.launch?.latencyNs ?? 0) +
            (path.inputDelayNs ?? 0);
          expect(path.points.reduce((sum, { delayNs }) => sum + delayNs, startNs)).toBeCloseTo(
            path.arrivalNs,
            5,
          );
          // The margin is what is left over, so anything missing from the path would show in it.
          if (path.check.startsWith('clock gating')) expect(path.marginNs).toBeCloseTo(0, 5);
        }
      }
    }
  });

  test('are laid out as timing engineers know them', async () => {
    const sdc = 'create_clock -period 5 [get_ports clk]\nset_clock_uncertainty 0.1 clk';
    const { listings } = await sta(
      fixedDelayFiles('FF r1 (clk, a, q); SLOW s (q, d); FF r2 (clk, d, y);', sdc),
      {},
    );
    const lines = listings![0].text.split('\n').map((line) => line.trim().replace(/ +/g, ' '));
    expect(lines).toEqual(
      expect.arrayContaining([
        'Startpoint: r1/C (clocked by clk)',
        '5.0000 data arrival time',
        '5.0000 5.0000 clock clk (rise edge)',
        '-0.1000 4.9000 clock uncertainty',
        '-0.5000 4.4000 library setup time',
        '-0.6000 slack (VIOLATED)',
      ]),
    );
  });

  test('refuse a filter that names nothing', async () => {
    await expect(sta(fixedDelayFiles('BUF g (a, y);'), { to: 'nobody' })).rejects.toThrow(
      '--to nobody matches no',
    );
  });
});
