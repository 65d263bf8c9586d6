import { describe, expect, test } from 'vitest';
import { textSource, type SourceRole } from '../../../main/design/source';
import { powerJob } from '../../../main/studies/jobs/power';
import { readOptions } from '../../../main/studies/options';
import { inputsOf, testContext } from '../../support/running';

const ROLES = { v: 'netlist', lib: 'liberty', sdc: 'sdc', vcd: 'activity', saif: 'activity' };

async function power(files: Record<string, string>, options = {}) {
  const sources = Object.entries(files).map(([name, text]) =>
    textSource(name, ROLES[name.split('.')[1]] as SourceRole, text),
  );
  const context = testContext();
  const report = await powerJob.run(inputsOf(...sources), readOptions(powerJob.options, options), context);
  const instances = report.tables.find(({ id }) => id === 'instances')!;
  const { power: total, groups, activity } = JSON.parse(JSON.stringify(report.data));
  const shareOf = (name: string) =>
    Number(instances.rows.find(([instance]) => instance === name)!.at(-1)) / 100;
  const instanceW = (name: string) => shareOf(name) * total.totalW;
  return {
    ...total,
    groups,
    activity,
    report,
    instanceW,
    codes: context.diagnostics.all.map(({ code }) => code),
  };
}

const scalar = (name: string, value: number) => `${name} (scalar) { values ("${value}"); }`;
const arc = (pin: string, more = '') =>
  `timing () { related_pin : "${pin}"; ${more} ${['cell_rise', 'cell_fall', 'rise_transition', 'fall_transition'].map((name) => scalar(name, 0.1)).join(' ')} }`;
const energy = (head: string, rise: number, fall = rise) =>
  `internal_power () { ${head} ${scalar('rise_power', rise)} ${scalar('fall_power', fall)} }`;

const LIBRARY = `library (tiny) { time_unit : "1ns"; capacitive_load_unit (1, pf); voltage_unit : "1V";
  leakage_power_unit : "1nW"; nom_voltage : 2;
  power_lut_template (t) { variable_1 : input_transition_time; variable_2 : total_output_net_capacitance;
    index_1 ("0, 1"); index_2 ("0, 1"); }
  cell (NAND) { cell_leakage_power : 10;
    leakage_power () { when : "A & B"; value : 100; }
    leakage_power () { when : "!A & Y"; value : 1; }
    pin (A) { direction : input; ${energy('when : "!B";', 0.2, 0.4)} }
    pin (B) { direction : input; }
    pin (Y) { direction : output; function : "!(A & B)"; ${arc('A')} ${arc('B')}
      internal_power () { related_pin : "A"; rise_power (t) { values ("1, 3", "5, 7"); } ${scalar('fall_power', 1)} }
      ${energy('related_pin : "B";', 5)} } }
  cell (BUF) { pin (A) { direction : input; }
    pin (Y) { direction : output; function : "A"; ${arc('A')} ${energy('related_pin : "A";', 1)} } }
  cell (AND) { pin (A) { direction : input; } pin (B) { direction : input; }
    pin (Y) { direction : output; function : "A & B"; ${arc('A')} ${arc('B')} } }
  cell (FLOP) { ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; }
    pin (CK) { direction : input; clock : true; } pin (D) { direction : input; }
    pin (Q) { direction : output; function : "IQ"; ${arc('CK', 'timing_type : rising_edge;')} ${energy('related_pin : "CK";', 1)} }
    pin (QN) { direction : output; function : "IQN"; ${arc('CK', 'timing_type : rising_edge;')} } } }`;

const NAND = {
  'tiny.lib': LIBRARY,
  'top.v': 'module top (a, b, y); input a, b; output y; NAND g (.A(a), .B(b), .Y(y)); endmodule',
  'top.sdc': `create_clock -name c -period 10; set_load 0.5 y
    set_input_transition -rise 0.9 a; set_input_transition -fall 0.25 a`,
};
const NETS = {
  a: '(a (T0 20) (T1 80) (TC 10))',
  b: '(b (T0 75) (T1 25) (TC 5))',
  y: '(y (T0 20) (T1 80) (TC 4))',
};
const ALL_NETS = `(NET ${Object.values(NETS).join(' ')})`;
const saif = (body: string) => `(SAIFILE (DIVIDER /) (TIMESCALE 1 ns) (DURATION 100) ${body})`;

test('one gate draws what a hand calculation gives', async () => {
  const result = await power({ ...NAND, 'a.saif': saif(`(INSTANCE dut ${ALL_NETS})`) });
  // ½ × 0.5 pF × (2 V)² × 0.04 /ns.
  expect(result.switchingW).toBeCloseTo(0.04e-3, 12);
  // Y rises as A falls: 1 + 4 × 0.25 ns + 2 × 0.5 pF = 3 pJ, so A's mean is 2 pJ. A causes 0.1 × 0.25 against B's
  // 0.05 × 0.8, so Y spends (0.025 × 2 + 0.04 × 5) / 0.065 pJ. Pin A adds 0.3 pJ × 0.1 /ns while B is low.
  expect(result.internalW).toBeCloseTo((0.04 * (0.25 / 0.065) + 0.3 * 0.1 * 0.75) * 1e-3, 10);
  // Both high 0.2 of the time, A low 0.2, and the cell's own figure for the rest.
  expect(result.leakageW * 1e9).toBeCloseTo(0.2 * 100 + 0.2 * 1 + 0.6 * 10, 9);
  expect(result.totalW).toBeCloseTo(result.switchingW + result.internalW + result.leakageW, 15);
  expect(result.groups.combinational.totalW).toBe(result.totalW);
});

test('case analysis stops a gate and fixes its leakage state', async () => {
  for (const uniform of [false, true]) {
    const result = await power(
      { ...NAND, 'top.sdc': `${NAND['top.sdc']}; set_case_analysis 0 a` },
      { uniform },
    );
    expect([result.switchingW, result.internalW, result.leakageW]).toEqual([0, 0, 1e-9]);
  }
});

test('without a clock, a frequency is asked for', async () => {
  const files = { ...NAND, 'top.sdc': 'set_load 0.5 y' };
  await expect(power(files)).rejects.toThrow(/--freq/);
  expect((await power(files, { freq: 500, uniform: true })).switchingW).toBeCloseTo(0.05e-3, 12);
});

describe('clock domains', () => {
  // Each buffer and flop spends 1 pJ a transition, so its milliwatts are its transitions in a nanosecond.
  const files = {
    'tiny.lib': LIBRARY,
    'top.v': `module toggle (ck, q); input ck; output q; wire n; FLOP f (.CK(ck), .D(n), .Q(q), .QN(n)); endmodule
      module top (fast, slow, en, d, q1, q2, q3, q4); input fast, slow, en, d; output q1, q2, q3, q4;
      wire ck, half, gated, g; BUF tree (.A(fast), .Y(ck)); toggle t1 (ck, half); toggle t2 (half, q1); toggle t3 (slow, q2);
      AND gate (.A(fast), .B(en), .Y(gated)); BUF branch (.A(gated), .Y(g)); FLOP r (.CK(g), .D(d), .Q(q4));
      BUF data (.A(d), .Y(q3)); endmodule`,
    'top.sdc': `create_clock -period 2 fast; create_clock -period 10 slow; set_input_delay 0 -clock slow d
      create_generated_clock -name half -source fast -divide_by 2 [get_pins t1/f/Q]`,
  };
  const rates = async (options: object) => {
    const { instanceW } = await power(files, options);
    return (name: string) => instanceW(name) * 1e3;
  };

  test('simulated nets follow their own clock, through dividers and gates', async () => {
    const rate = await rates({});
    expect(['tree', 't1/f', 't2/f', 't3/f'].map((name) => +rate(name).toFixed(6))).toEqual([
      1, 0.5, 0.25, 0.1,
    ]);
    expect(rate('data')).toBeCloseTo(0.01, 3);
    expect(rate('branch')).toBeCloseTo(0.5, 1);
  });

  test('a uniform activity is for each net’s own cycle, and --freq scales every clock', async () => {
    const rate = await rates({ uniform: true, toggleRate: 0.2, freq: 1000 });
    expect(['tree', 'branch', 't2/f', 't3/f'].map((name) => +rate(name).toFixed(6))).toEqual([
      2, 2, 0.1, 0.04,
    ]);
  });

  test('groups and modules add up', async () => {
    const { groups, report, totalW } = await power(files, { uniform: true });
    // The two buffers. The divider also drives data, so it is sequential.
    expect(groups.clock.totalW).toBeCloseTo(2e-3, 12);
    expect(groups.clock.totalW + groups.sequential.totalW + groups.combinational.totalW).toBeCloseTo(
      totalW,
      12,
    );
    const modules = report.tables.find(({ id }) => id === 'modules')!.rows;
    expect(modules.map(([path]) => path)).toEqual(['(top)', 't1', 't2', 't3']);
    expect(modules[1][5]).toBeCloseTo(0.5, 9);
  });

  test('a recorded clock that differs from its constraint is used, with a warning', async () => {
    const { codes, instanceW } = await power({
      ...files,
      'a.saif': saif('(INSTANCE dut (NET (fast (T1 50) (TC 10)) (ck (T1 50) (TC 10))))'),
    });
    expect(codes).toContain('activity/clock-differs');
    expect(instanceW('tree')).toBeCloseTo(0.1e-3, 12);
  });
});

describe('finding the design in an activity file', () => {
  const run = (body: string, options = {}) => power({ ...NAND, 'a.saif': saif(body) }, options);
  const twins = `(INSTANCE tb (INSTANCE u0 ${ALL_NETS}) (INSTANCE u1 ${ALL_NETS}))`;

  test('a bench that repeats the ports gives way to the instance inside it', async () => {
    expect((await run(`(INSTANCE tb ${ALL_NETS} (INSTANCE dut ${ALL_NETS}))`)).activity.scope).toBe('tb/dut');
  });

  test('two instances need --scope', async () => {
    await expect(run(twins)).rejects.toThrow(/any of tb\/u0, tb\/u1; choose with --scope/);
    expect((await run(twins, { scope: 'tb.u1' })).activity).toMatchObject({
      scope: 'tb/u1',
      annotatedNets: 3,
    });
    await expect(run(twins, { scope: 'tb/u2' })).rejects.toThrow(/no scope tb\/u2; top seems to be tb\/u0/);
    await expect(run(twins, { scope: 'tb' })).rejects.toThrow(/no signal in tb/);
  });

  test("a cell's pin stands for its net", async () => {
    const result = await run(
      `(INSTANCE dut (NET ${NETS.a} ${NETS.b}) (INSTANCE g (PORT (Y (T1 80) (TC 4)))))`,
    );
    expect(result.switchingW).toBeCloseTo(0.04e-3, 12);
  });

  test('missing nets are simulated from the recorded inputs, and the report says so', async () => {
    const result = await run('(INSTANCE dut (NET (a (T0 50) (T1 50) (TC 3)) (b (T0 0) (T1 100) (TC 0))))');
    expect(result.switchingW * 1e3).toBeCloseTo(0.03, 3);
    expect(result.report.caveats[0]).toMatch(
      /2 of 3 nets over 100 ns\. The other one is filled in by simulating/,
    );
  });
});
