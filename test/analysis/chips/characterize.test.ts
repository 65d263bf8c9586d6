import { describe, expect, test } from 'vitest';
import { delayFactor, operatingPoint } from '../../../main/analysis/chips/delay-law';
import { fitDelayLaw } from '../../../main/analysis/chips/law-fit';
import { normalQuantile } from '../../../main/analysis/statistics/normal';
import { mean, standardDeviation, wilsonInterval } from '../../../main/analysis/statistics/samples';
import { CHARACTERIZE_OPTIONS, characterize } from '../../../main/studies/jobs/characterize';
import { withLotModel } from '../../../main/studies/jobs/characterize/model';
import { exportChips } from '../../../main/studies/jobs/export';
import { readOptions } from '../../../main/studies/options';
import { fixedDelayFiles } from '../../support/fixed-delay-library';
import { testContext } from '../../support/running';
import { inputsFrom, randomTimingFiles, slacksOf, timeFiles } from '../../support/timing';

const NO_VARIATION = { sigmaDie: 0, sigmaSpatial: 0, sigmaRandom: 0 };
const CLOCK = 'create_clock -period 10 [get_ports clk]\n';
const LAW = {
  nominal: { supplyV: 1, temperatureC: 25 },
  thresholdV: 0.3,
  alpha: 1.3,
  temperaturePercentPerC: 0.1,
};

/** `count` separate paths of 5.5 ns from flop to flop. */
const parallelPaths = (count: number) =>
  Array.from(
    { length: count },
    (_, at) => `FF p${at} (clk, a, q${at}); SLOW s${at} (q${at}, d${at}); FF r${at} (clk, d${at}, z${at});`,
  ).join('\n');
const ONE_PATH = fixedDelayFiles(parallelPaths(1), CLOCK);

const run = (files: Record<string, string>, options: object, context = {}) =>
  characterize(inputsFrom(files), readOptions(CHARACTERIZE_OPTIONS, { ...options }), testContext(context), {
    chipId: (index) => `c${index}`,
  });
const periodsNs = async (files: Record<string, string>, options: object) =>
  (await run(files, options)).lot.chips.map(({ fmaxMHz }) => 1000 / fmaxMHz!);

const BORROWING = fixedDelayFiles(
  'OPEN1 l1 (clk, d1, q1); SLOW s1 (q1, m); BUF s2 (m, d2); OPEN0 l2 (clk, d2, y); BUF s3 (y, d1); FF r (clk, m, z);',
  CLOCK,
);

function mixedDesign(seed: number) {
  if (seed % 4 === 2) return BORROWING;
  const shape = { latches: false, gating: seed % 3 === 0, divider: true, clockMux: seed % 2 === 0 };
  return randomTimingFiles(seed, shape, ['propagated', 'derates', 'uncertainty', 'multicycles', 'drives'])
    .files;
}

describe('the delay law', () => {
  test('gives k(0.8) = 1.23896 for Vn = 1, Vt = 0.3, alpha = 1.3, and widens the spread by 0.7 / 0.5', () => {
    const { scale, sensitivity } = operatingPoint(LAW, { supplyV: 0.8, temperatureC: 25 });
    expect(scale).toBeCloseTo(1.23896, 5);
    expect(sensitivity).toBeCloseTo(1.4, 12);
  });

  test('is recovered from corners that follow it', () => {
    const truth = { ...LAW, thresholdV: 0.38, alpha: 1.5, temperaturePercentPerC: -0.05 };
    const samples = [
      [0.55, 25],
      [0.7, 25],
      [0.9, 125],
      [1.3, -40],
    ].map(([supplyV, temperatureC]) => ({
      supplyV,
      temperatureC,
      process: 0,
      factor: delayFactor(truth, { supplyV, temperatureC }, 0),
    }));
    const fitted = fitDelayLaw(
      { ...LAW, cornerDeviation: 0 },
      ['thresholdV', 'alpha', 'temperaturePercentPerC'],
      samples,
    );
    expect(fitted.thresholdV).toBeCloseTo(0.38, 2);
    expect(fitted.alpha).toBeCloseTo(1.5, 1);
    expect(fitted.temperaturePercentPerC).toBeCloseTo(-0.05, 2);
  });
});

describe('a lot', () => {
  test("with all sigmas 0 has the timer's Fmax on every chip", async () => {
    for (let seed = 1; seed <= 12; seed++) {
      const { timer } = await timeFiles(mixedDesign(seed));
      const expectedNs = timer.shortestPeriod().scale! * timer.clocks[0].periodNs;
      for (const periodNs of await periodsNs(mixedDesign(seed), { ...NO_VARIATION, chips: 9 }))
        expect(periodNs / expectedNs).toBeCloseTo(1, 6);
    }
  });

  test('with die-to-die sigma alone has normal periods with that sigma', async () => {
    const shares = (await periodsNs(ONE_PATH, { ...NO_VARIATION, sigmaDie: 4, chips: 5120 }))
      .map((ns) => ns / 5.5 - 1)
      .sort((a, b) => a - b);
    expect(Math.abs(mean(shares))).toBeLessThan(0.002);
    expect(standardDeviation(shares) / 0.04).toBeCloseTo(1, 1);
    for (const [probability, z] of [
      [0.0228, -2],
      [0.1587, -1],
      [0.5, 0],
      [0.8413, 1],
      [0.9772, 2],
    ]) {
      expect(Math.abs(shares[Math.floor(probability * shares.length)] / 0.04 - z)).toBeLessThan(0.12);
    }
  });

  test('with random sigma alone is slower on average when many paths are critical, but not with one', async () => {
    const options = { ...NO_VARIATION, sigmaRandom: 5, chips: 2000 };
    const pathSigmaNs = 0.05 * Math.hypot(1, 4, 0.5);
    const one = await periodsNs(ONE_PATH, options);
    expect(Math.abs(mean(one) - 5.5)).toBeLessThan(0.015);
    expect(standardDeviation(one) / pathSigmaNs).toBeCloseTo(1, 1);
    // The largest of 100 standard normals is 2.5076 on average.
    const many = await periodsNs(fixedDelayFiles(parallelPaths(100), CLOCK), options);
    expect((mean(many) - 5.5) / pathSigmaNs).toBeCloseTo(2.5076, 1);
  });

  test('with spatial sigma alone has gates of that sigma, alike when near and unlike when far', async () => {
    const placed = ['(1000 1000)', '(8000 1000)', '(99000 99000)'].map(
      (at, gate) => `- s${gate} SLOW + PLACED ${at.replace(/[()]/g, ' $& ')} N ;`,
    );
    const def = `DESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 100000 100000 ) ;\nCOMPONENTS 3 ;\n${placed.join('\n')}\nEND COMPONENTS\nEND DESIGN\n`;
    const inputs = inputsFrom({ ...fixedDelayFiles(parallelPaths(3), CLOCK), 'top.def': def });
    const options = readOptions(CHARACTERIZE_OPTIONS, { ...NO_VARIATION, sigmaSpatial: 2, chips: 1500 });
    const [first, near, far] = await withLotModel(inputs, options, testContext(), (model) => {
      const chips = model.sites.map((_, index) =>
        model.chipTimer.gateFactors(model.chip(index), { scale: 1, sensitivity: 1 }),
      );
      return ['s0', 's1', 's2'].map((name) =>
        chips.map((factors) => (factors[model.timer.netlist.instanceNames.indexOf(name)] - 1) / 0.02),
      );
    });
    const covariance = (other: number[]) => mean(first.map((value, chip) => value * other[chip]));
    expect(Math.abs(covariance(first) - 1)).toBeLessThan(0.1);
    expect(covariance(near)).toBeGreaterThan(0.85);
    expect(Math.abs(covariance(far))).toBeLessThan(0.1);
  });

  test('never gets slower as the supply rises', async () => {
    for (let seed = 1; seed <= 6; seed++) {
      for (const { sweep } of (await run(mixedDesign(seed), { chips: 40 })).lot.chips) {
        const frequencies = sweep.map(({ fmaxMHz }) => fmaxMHz!);
        expect(frequencies).toEqual(frequencies.toSorted((a, b) => a - b));
      }
    }
  });

  test('has the Vmin, sign-off, guardband and leakage that the law gives by hand', async () => {
    const { lot, report } = await run(ONE_PATH, {
      ...NO_VARIATION,
      chips: 1,
      freq: 1000 / (5.5 * (0.83 * (0.7 / 0.53) ** 1.3)),
    });
    const k = 0.9 * (0.7 / 0.6) ** 1.3;
    expect(lot.chips[0].vminV).toBeCloseTo(0.83, 3);
    expect(lot.chips[0].leakageNw).toBeCloseTo(1, 6);
    expect(lot.signOffMHz).toBeCloseTo(1000 / (5.5 * k * 1.1), 3);
    const split = report.plots.find(({ id }) => id === 'guardband')!.series.map(({ values }) => values[0]);
    [0, 100 * (k - 1), 100 * k * 0.1].forEach((percent, part) => expect(split[part]).toBeCloseTo(percent, 3));
  });

  test('leaks more where it is faster', async () => {
    const { chips } = (await run(ONE_PATH, { ...NO_VARIATION, sigmaDie: 4, chips: 30 })).lot;
    for (const { fmaxMHz, leakageNw } of chips) {
      const deviation = 1000 / fmaxMHz! / 5.5 - 1;
      expect(Math.log10(leakageNw)).toBeCloseTo((-deviation * 700) / 1.3 / 90, 4);
    }
  });

  test('fails at every frequency where hold fails, and says so', async () => {
    const { lot, report } = await run(
      fixedDelayFiles(parallelPaths(1), `${CLOCK}set_input_delay 0 -clock clk a`),
      { chips: 8 },
    );
    expect(lot.chips.map(({ passed, vminV }) => [passed, vminV])).toEqual(Array(8).fill([false, null]));
    expect(report.answer).toContain('8 failing at every frequency');
    expect(report.caveats.join()).toContain('p0/D');
  });

  test('is the same on one thread and two, and another under another seed', async () => {
    const lotOf = async (context: object) => (await run(mixedDesign(3), { chips: 300 }, context)).lot;
    const single = await lotOf({ threads: 1 });
    expect(await lotOf({ threads: 2 })).toEqual(single);
    expect((await lotOf({ seed: 2 })).chips[0].fmaxMHz).not.toBe(single.chips[0].fmaxMHz);
  });

  test('is refused where there is no Fmax, or a supply is below threshold', async () => {
    await expect(run(fixedDelayFiles(parallelPaths(1), '# none'), {})).rejects.toThrow(
      'the constraints define no clock',
    );
    await expect(run(ONE_PATH, { supplies: [0.25] })).rejects.toThrow('not above the threshold');
  });
});

describe("a chip's exports, read back by our own timer", () => {
  const exported = (files: Record<string, string>, format: 'sdc' | 'sdf', index: number, marginPercent = 0) =>
    exportChips(
      inputsFrom(files),
      { chips: 20 },
      { format, chips: [{ id: 'c', index }], marginPercent, runLabel: 'run 1' },
      testContext(),
    );

  test('need exactly its period: the SDC by its derate, and the SDF by its own delays', async () => {
    for (let seed = 1; seed <= 8; seed++) {
      const files = mixedDesign(seed);
      const expectedNs = (await periodsNs(files, { chips: 20 }))[seed];
      for (const changed of [
        { 'top.sdc': await exported(files, 'sdc', seed) },
        { 'top.sdf': await exported(files, 'sdf', seed) },
      ]) {
        const { timer } = await timeFiles({ ...files, ...changed });
        expect(
          (timer.shortestPeriod().scale! * timer.clocks[0].periodNs) / expectedNs,
          `seed ${seed}`,
        ).toBeCloseTo(1, 3);
      }
    }
  });

  test('leave the margin as slack', async () => {
    const periodNs = (await periodsNs(ONE_PATH, { chips: 20 }))[3];
    const { timer } = await timeFiles({ ...ONE_PATH, 'top.sdc': await exported(ONE_PATH, 'sdc', 3, 2) });
    expect(slacksOf(timer).setup.get('r0/D')).toBeCloseTo(0.02 * periodNs, 4);
  });
});

test('the statistics match their tables', () => {
  for (const [probability, z] of [
    [0.975, 1.959964],
    [0.001, -3.090232],
    [0.6, 0.253347],
  ])
    expect(normalQuantile(probability)).toBeCloseTo(z, 5);
  // Newcombe (1998), first example.
  expect(wilsonInterval(81, 263).map((limit) => limit.toFixed(4))).toEqual(['0.2553', '0.3662']);
});

describe('the report', () => {
  test('says when Vmin is only a bound', async () => {
    const caveatsAt = async (freq: number) =>
      (await run(ONE_PATH, { ...NO_VARIATION, chips: 3, freq })).report.caveats.join('\n');
    expect(await caveatsAt(10)).toContain('For 3 chips Vmin is only an upper bound');
    expect(await caveatsAt(170)).not.toContain('upper bound');
  });

  test('names the supply that it takes when the libraries state several', async () => {
    const pads = 'library (pads) { time_unit : "1ns"; nom_voltage : 3.3; cell (CORNER) { area : 1; } }';
    const { report } = await run({ ...ONE_PATH, 'pads.lib': pads }, { chips: 1 });
    expect(report.caveats.join('\n')).toMatch(/different supplies \(1(\.0+)? V, 3\.30? V\)/);
    expect(report.answer).toContain('1 simulated chip of top reaches');
  });
});
