// Slacks worked out by hand, above all where OpenSTA cannot serve as the oracle.
import { describe, expect, test } from 'vitest';
import { relationshipOf } from '../../../main/analysis/timing/clock-relations';
import { findUnconstrained } from '../../../main/analysis/timing/unconstrained';
import { pinName } from '../../../main/design/netlist';
import { fixedDelayFiles } from '../../support/fixed-delay-library';
import { guardband, scratchFolder } from '../../support/running';
import { slacksOf, timeFiles } from '../../support/timing';

const CLOCK = 'create_clock -name clk -period 10 [get_ports clk]\n';
const PIPE = 'FF r1 (clk, a, q1); SLOW s (q1, d2); FF r2 (clk, d2, y);';

async function time(body: string, sdc?: string) {
  const { timer, diagnostics, timed } = await timeFiles(fixedDelayFiles(body, sdc));
  const round = (slacks: Map<string, number>) =>
    Object.fromEntries([...slacks].map(([name, ns]) => [name, Number(ns.toFixed(4)) + 0]));
  const { setup, hold } = slacksOf(timer);
  const { scale } = timer.shortestPeriod();
  const shortestNs = scale === null ? null : Number((scale * timer.clocks[0].periodNs).toFixed(3));
  return {
    setup: round(setup),
    hold: round(hold),
    shortestNs,
    timer,
    timed,
    codes: diagnostics.all.map(({ code }) => code),
  };
}

describe('Fmax', () => {
  test('keeps the duty cycle: a 4 ns path in the 5 ns high time of a 20 ns clock gives 62.5 MHz', () => {
    const sdc = 'create_clock -period 20 -waveform {0 5} [get_ports clk]';
    const folder = scratchFolder(
      fixedDelayFiles('IDEAL r1 (clk, a, q); SLOW s (q, d); IDEALN r2 (clk, d, y);', sdc),
    );
    const { stdout } = guardband(
      ['sta', 'top.v', '--lib', 'fixed.lib', '--sdc', 'top.sdc', '--json'],
      folder,
    );
    expect(JSON.parse(stdout).fmaxMHz).toBeCloseTo(62.5, 6);
  });

  test('does not scale port delays, latency or uncertainty', async () => {
    const sdc = `${CLOCK}set_input_delay 6 -clock clk a\nset_clock_uncertainty 0.3 clk\nset_clock_latency 2 clk`;
    expect((await time(PIPE, sdc)).shortestNs).toBe(6 + 0.5 + 0.3);
  });

  test('divides a multicycle path by its cycles', async () => {
    expect((await time(PIPE, `${CLOCK}set_multicycle_path 2 -to r2/D`)).shortestNs).toBe(5.5 / 2);
  });

  test('does not exist when nothing is constrained', () => {
    const folder = scratchFolder(fixedDelayFiles(PIPE, '# nothing'));
    const result = JSON.parse(
      guardband(['sta', 'top.v', '--lib', 'fixed.lib', '--sdc', 'top.sdc', '--json'], folder).stdout,
    );
    expect(result).toMatchObject({
      fmaxMHz: null,
      setup: { worstSlackNs: null, endpoints: [] },
      hold: { worstSlackNs: null },
    });
  });

  test('lets a latch even out two stages', async () => {
    // 1 + 8 to the latch, 1 through it and 0.5 of setup: 10.5 in one cycle, though the latch opens halfway.
    const body = 'FF r1 (clk, a, q); SLOW s1 (q, m); SLOW s2 (m, d); OPEN0 l (clk, d, e); FF r2 (clk, e, y);';
    const { setup, shortestNs } = await time(body, CLOCK);
    expect(setup).toEqual({ 'l/D': 0, 'r2/D': -0.5 });
    expect(shortestNs).toBe(10.5);
  });

  test('does not exist when a latch feeds itself while open', async () => {
    const { timer } = await time('OPEN1 l (clk, d, y); INV i (y, d);', CLOCK);
    expect(timer.shortestPeriod()).toMatchObject({ scale: null, races: true });
  });

  test('of a ring of latches is the time round the ring', async () => {
    const body =
      'OPEN1 l1 (clk, d1, q1); SLOW s1 (q1, m); BUF s2 (m, d2); OPEN0 l2 (clk, d2, y); BUF s3 (y, d1);';
    expect((await time(body, CLOCK)).shortestNs).toBeCloseTo(1 + 5 + 1 + 1, 2);
  });
});

describe('clocks', () => {
  test('of 4 and 6 ns are 2 ns apart at their closest', () => {
    const clock = (periodNs: number) => ({ periodNs, waveformNs: [0, periodNs / 2] });
    expect(relationshipOf(clock(4), 0, clock(6), 0)).toEqual({
      setupNs: 2,
      holdNs: 0,
      hasCommonPeriod: true,
    });
    expect(relationshipOf(clock(6), 1, clock(4), 0)).toEqual({
      setupNs: 1,
      holdNs: -1,
      hasCommonPeriod: true,
    });
  });

  test('with two pulses a period count both', async () => {
    const { setup } = await time(PIPE, 'create_clock -period 20 -waveform {0 3 7 10} [get_ports clk]');
    expect(setup['r2/D']).toBe(7 - 5.5);
  });

  test('that never line up are named', async () => {
    const sdc = `${CLOCK}create_clock -period 3.333 [get_ports clk2]`;
    expect((await time('FF r1 (clk, a, q); FF r2 (clk2, q, y);', sdc)).codes).toContain(
      'timing/no-common-period',
    );
  });

  test('defined again on the same port replace the first, unless added', async () => {
    const again = 'create_clock -name fast -period 6 [get_ports clk]';
    expect((await time(PIPE, CLOCK + again)).timer.clocks.map(({ name }) => name)).toEqual(['fast']);
    expect((await time(PIPE, `${CLOCK}${again} -add`)).setup['r2/D']).toBe(2 - 5.5);
  });

  test('get back the spread of their own source latency, but not of an ideal network latency', async () => {
    const spread = (option: string) =>
      `${CLOCK}set_clock_latency ${option} -max 2 clk\nset_clock_latency ${option} -min 1 clk`;
    expect((await time(PIPE, spread('-source'))).setup['r2/D']).toBe(4.5);
    expect((await time(PIPE, spread(''))).setup['r2/D']).toBe(3.5);
  });

  test('earn credit path by path: the latest path is not the worst when it shares more of the clock tree', async () => {
    const body = `SLOW c1 (clk, k1); SLOW c2 (clk, k2); FF near (k1, a, q1); FF far (k2, b, q2);
      BUF extra (q1, n1); AND g (n1, q2, d); FF r (k1, d, y);`;
    const sdc = `${CLOCK}set_propagated_clock clk\nset_timing_derate -clock -late 1.5`;
    // From near: 6 + 3 against 14 - 0.5, with 2 of credit. From far: 6 + 2, with none.
    expect((await time(body, sdc)).setup['r/D']).toBe(13.5 - 8);
  });

  test('stop where set_clock_sense says', async () => {
    const { setup } = await time(
      'BUF c (clk, k); FF r1 (clk, a, q); FF r2 (k, q, y);',
      `${CLOCK}set_clock_sense -stop_propagation c/Y`,
    );
    expect(setup).toEqual({});
  });

  test('that a register of their own gates are still timed', async () => {
    const { setup } = await time('AND g (clk, y, k); FF r (k, d, y); INV i (y, d);', CLOCK);
    expect(setup).toEqual({ 'r/D': 7.5, 'g/B': 9 });
  });

  test('set apart lend a latch no time', async () => {
    const body = 'FF r1 (clk2, a, q); SLOW s (q, d); OPEN1 l (clk, d, e); FF r2 (clk, e, y);';
    const sdc = `${CLOCK}create_clock -period 10 [get_ports clk2]\nset_clock_groups -asynchronous -group clk -group clk2`;
    expect((await time(body, sdc)).setup).toEqual({ 'r2/D': 8.5 });
  });
});

describe('checks', () => {
  test('an AND gate needs its enable through the high pulse, and an OR gate through the low one', async () => {
    const gated = (cell: string) => time(`FF r1 (clk, a, e); ${cell} g (clk, e, k); FF r2 (k, b, y);`, CLOCK);
    expect(await gated('AND')).toMatchObject({ setup: { 'g/B': 9 }, hold: { 'g/B': 1 - 5 } });
    expect(await gated('OR')).toMatchObject({ setup: { 'g/B': 4 }, hold: { 'g/B': 1 } });
  });

  test('an input delay without a clock counts from time zero', async () => {
    const { setup, hold } = await time(
      'FF r1 (clk, a, q); FFN r2 (clk, a, y);',
      `${CLOCK}set_input_delay 2 a`,
    );
    expect(setup).toEqual({ 'r1/D': 10 - 2.5, 'r2/D': 5 - 2.5 });
    expect(hold).toEqual({ 'r1/D': 1.75, 'r2/D': 5 + 1.75 });
  });

  test('pulse widths come from the library, or from the constraints', async () => {
    const widths = async (sdc: string) =>
      (await time('FF r (clk, a, y);', sdc)).timer.endpoints('pulseWidth').map(({ slackNs }) => slackNs);
    expect(await widths(CLOCK)).toEqual([5 - 3]);
    expect(await widths('create_clock -period 10 -waveform {0 1} [get_ports clk]')).toEqual([1 - 2]);
    expect(await widths(`${CLOCK}set_min_pulse_width -high 4.5 [get_clocks clk]`)).toEqual([0.5]);
  });

  test('what is left unconstrained is listed with its reason', async () => {
    const body = 'FF r1 (clk, a, q1); FF r2 (clk, q1, q2); FF r3 (clk2, q2, y);';
    const { timer } = await time(body, `${CLOCK}set_false_path -to r2/D`);
    expect(
      Object.fromEntries(
        findUnconstrained(timer).map(({ pin, reason }) => [pinName(timer.netlist, pin), reason]),
      ),
    ).toEqual({
      a: 'no input delay',
      clk2: 'no input delay',
      y: 'no output delay',
      'r1/D': 'no timed path reaches it',
      'r2/D': 'every path to it is excepted',
      'r3/D': 'no clock reaches its register',
    });
  });
});

describe('exceptions', () => {
  test('a false path outranks a delay limit, and that a multicycle, whatever their order', async () => {
    const [multicycle, limit, falsePath] = [
      'set_multicycle_path 3 -from r1/C -to r2/D\n',
      'set_max_delay 7 -to clk\n',
      'set_false_path -through s/A\n',
    ];
    expect((await time(PIPE, CLOCK + multicycle)).setup['r2/D']).toBe(30 - 5.5);
    expect((await time(PIPE, CLOCK + limit + multicycle)).setup['r2/D']).toBe(7 - 5.5);
    expect((await time(PIPE, CLOCK + falsePath + limit + multicycle)).setup).not.toHaveProperty('r2/D');
  });

  test('a later command replaces one on the same points, even with a looser value', async () => {
    expect(
      (await time(PIPE, `${CLOCK}set_max_delay 6 -to r2/D\nset_max_delay 8 -to r2/D`)).setup['r2/D'],
    ).toBe(2.5);
  });

  test('a -from or -to where no path starts or ends is named, and changes nothing', async () => {
    for (const points of ['-from r1/Q', '-to s/Y', '-from y']) {
      const { setup, codes } = await time(PIPE, `${CLOCK}set_false_path ${points}`);
      expect(setup).toEqual({ 'r2/D': 4.5 });
      expect(codes).toContain('timing/misplaced-exception');
    }
    const gated = await time(
      'FF r1 (clk, a, e); AND g (clk, e, k); FF r2 (k, b, y);',
      `${CLOCK}set_false_path -from r1/C -to g/B`,
    );
    expect(gated.setup).toEqual({});
    expect(gated.codes).not.toContain('timing/misplaced-exception');
  });

  test('-through takes an instance or a net', async () => {
    const body = 'FF r1 (clk, a, q); SLOW s (q, n); AND g (n, q, d); FF r2 (clk, d, y);';
    for (const through of ['[get_cells s]', '[get_nets n]']) {
      expect((await time(body, `${CLOCK}set_false_path -through ${through}`)).setup).toEqual({ 'r2/D': 7.5 });
    }
  });

  test('a delay limit times ports without clocks, and can start and end inside the logic', async () => {
    const body = 'SLOW s1 (a, m); BUF s2 (m, n); SLOW s3 (n, y);';
    expect((await time(body, 'set_max_delay 10 -from a -to y')).setup).toEqual({ y: 1 });
    expect((await time(body, 'set_max_delay 3 -from s2/A -to s2/Y')).setup).toEqual({ 's2/Y': 2 });
  });

  test('-datapath_only leaves out both clock latencies and the hold check', async () => {
    const sdc = `${CLOCK}set_clock_latency 2 r1/C\nset_max_delay 7 -from r1/C -to r2/D`;
    expect(await time(PIPE, sdc)).toMatchObject({ setup: { 'r2/D': -0.5 }, hold: { 'r2/D': 6.75 } });
    const dataOnly = await time(PIPE, `${sdc} -datapath_only`);
    expect([dataOnly.setup, dataOnly.hold]).toEqual([{ 'r2/D': 1.5 }, {}]);
  });
});

test('libraries in different time units are named, unless the SDC states its own', async () => {
  const picoseconds =
    'library (ps) { time_unit : "1ps"; nom_voltage : 1; cell (OTHER) { pin (A) { direction : input; } } }';
  const codesFor = async (sdc: string) =>
    (await timeFiles({ ...fixedDelayFiles(PIPE, sdc), 'ps.lib': picoseconds })).diagnostics.all.map(
      ({ code }) => code,
    );
  expect(await codesFor(CLOCK)).toContain('sdc/mixed-units');
  expect(await codesFor(`set_units -time ns\n${CLOCK}`)).not.toContain('sdc/mixed-units');
});

describe('without constraints', () => {
  test('each source of register clocks gets a clock, and ports get no delay', async () => {
    const body =
      'BUF c (clk, k); AND g (k, b, gated); FF r1 (k, a, q1); FF r2 (gated, q1, q2); FF r3 (clk2, q2, n); SLOW s (n, y);';
    const { timer, shortestNs } = await time(body);
    expect(timer.clocks.map(({ name, periodNs }) => [name, periodNs])).toEqual([
      ['clk', 5.5],
      ['clk2', 5.5],
    ]);
    expect(shortestNs).toBe(5);
  });

  test('logic alone gets a virtual clock', async () => {
    const { timer, shortestNs } = await time('SLOW s (a, n); AND g (n, b, y);');
    expect(timer.clocks.map(({ pins }) => pins)).toEqual([[]]);
    expect(shortestNs).toBe(5);
  });
});
