import { describe, expect, test } from 'vitest';
import { corpusPath, expectedPath, hasCorpus } from '../../support/environment';
import { Random } from '../../support/random';
import { SPEF_HEADER, lineSpef, timeFiles } from '../../support/resistive-nets';
import { guardband } from '../../support/running';
import { readSlackTable, slackDifferences, slacksOfJson, timingCase } from '../../support/timing-cases';

const SOURCE_KOHM = 1;
const PIN_PF = 0.002;

/** A buffer whose tables are `intrinsic + slope × load`. By default, exactly a step behind SOURCE_KOHM. */
function library({
  delay = [0, Math.LN2 * SOURCE_KOHM],
  slew = [0, Math.log(4) * SOURCE_KOHM],
  derate = 1,
} = {}) {
  const table = (name: string, [at0, slope]: number[]) =>
    `${name} (t) { values ("${at0}, ${at0 + slope}"); }`;
  const scaled = slew.map((value) => value / derate);
  return `library (l) { time_unit : "1ns"; capacitive_load_unit (1, pf); slew_derate_from_library : ${derate};
    ${['rise', 'fall'].map((edge) => `slew_lower_threshold_pct_${edge} : 20; slew_upper_threshold_pct_${edge} : 80;`).join(' ')}
    lu_table_template (t) { variable_1 : total_output_net_capacitance; index_1 ("0, 1"); }
    cell (B) { pin (A) { direction : input; capacitance : ${PIN_PF}; }
      pin (Y) { direction : output; function : "A"; timing () { related_pin : "A";
        ${table('cell_rise', delay)} ${table('cell_fall', delay)}
        ${table('rise_transition', scaled)} ${table('fall_transition', scaled)} } } } }`;
}

const SDC = 'create_clock -name c -period 100\nset_input_delay 0 -clock c a\nset_output_delay 0 -clock c y\n';

function stage(spef: string, more: Record<string, string> = {}) {
  return {
    'top.v':
      'module top (a, y); input a; output y; wire w; B d (.A(a), .Y(w)); B e (.A(w), .Y(y)); endmodule',
    'cells.lib': library(),
    'top.sdc': SDC,
    'top.spef': SPEF_HEADER + spef,
    ...more,
  };
}

const wire = (kohm: number, pf: number) => lineSpef('w', 'd:Y', ['e:A'], kohm, pf);

/** When the end of that wire reaches half the swing after a step behind SOURCE_KOHM, by small time steps. */
function simulatedDelayNs(kohm: number, pf: number): number {
  const nodePf = [0.5, 1, 1, 1, 1, 1, 0.5].map((share, at) => (share * pf) / 6 + (at === 6 ? PIN_PF : 0));
  const stepNs = (Math.min(kohm / 6, SOURCE_KOHM) * nodePf[0]) / 20;
  let volts = nodePf.map(() => 0);
  let timeNs = 0;
  for (; volts[6] < 0.5; timeNs += stepNs) {
    const into = volts.map((v, at) => (at ? (volts[at - 1] - v) / (kohm / 6) : (1 - v) / SOURCE_KOHM));
    volts = volts.map((v, at) => v + (stepNs * (into[at] - (into[at + 1] ?? 0))) / nodePf[at]);
  }
  return timeNs;
}

describe('a gate and its wire', () => {
  // A step is the hardest source for an effective capacitance, and the method errs on the fast side.
  test.each([0.2, 1, 3, 10, 30])(
    '%s kΩ is up to a fifth faster than a transient simulation',
    async (kohm) => {
      const { gateNs, wireNs, slewNs } = await timeFiles(stage(wire(kohm, 0.1)));
      const ratio = (gateNs('d/Y') + wireNs('e/A')) / simulatedDelayNs(kohm, 0.1);
      expect(ratio).toBeGreaterThan(0.8);
      expect(ratio).toBeLessThan(1);
      expect(slewNs('e/A')).toBeGreaterThan(slewNs('d/Y'));
    },
  );

  test('the lumped model leaves resistance out', async () => {
    const { gateNs, wireNs, slewNs } = await timeFiles(stage(wire(3, 0.1)), 'lumped');
    expect(gateNs('d/Y')).toBeCloseTo(Math.LN2 * 0.102, 6);
    expect([wireNs('e/A'), slewNs('e/A')]).toEqual([0, slewNs('d/Y')]);
  });

  test('a slew derate changes how slews are written, and no delay', async () => {
    const plain = await timeFiles(stage(wire(3, 0.1)));
    const derated = await timeFiles(stage(wire(3, 0.1), { 'cells.lib': library({ derate: 0.5 }) }));
    expect(derated.gateNs('d/Y')).toBeCloseTo(plain.gateNs('d/Y'), 5);
    expect(derated.wireNs('e/A')).toBeCloseTo(plain.wireNs('e/A'), 5);
    expect(derated.slewNs('e/A')).toBeCloseTo(2 * plain.slewNs('e/A'), 5);
  });

  test('tables that no source fits give the whole load and the Elmore delay', async () => {
    const { gateNs, wireNs } = await timeFiles(
      stage(lineSpef('w', 'd:Y', ['e:A'], 2, 0.1, 1), { 'cells.lib': library({ slew: [0, 0] }) }),
    );
    expect(gateNs('d/Y')).toBeCloseTo(Math.LN2 * 0.102, 6);
    expect(wireNs('e/A')).toBeCloseTo(2 * 0.052, 6);
  });

  test('any tables and any wire give results between their physical limits', async () => {
    const random = new Random(3);
    const spread = (low: number, high: number) => low * (high / low) ** random.next();
    for (let round = 0; round < 150; round++) {
      const [kohm, pf, slope] = [spread(1e-5, 1e3), spread(1e-5, 10), spread(1e-6, 50)];
      const cells = library({ delay: [0.1, slope], slew: [spread(1e-5, 1), spread(1e-3, 100)] });
      const { gateNs, wireNs, slewNs } = await timeFiles(stage(wire(kohm, pf), { 'cells.lib': cells }));
      expect(gateNs('d/Y')).toBeLessThan(1.0001 * (0.1 + slope * (pf + PIN_PF)));
      expect(wireNs('e/A')).toBeGreaterThanOrEqual(0);
      expect(wireNs('e/A')).toBeLessThan(2 * kohm * (pf / 2 + PIN_PF));
      expect(slewNs('e/A')).toBeGreaterThanOrEqual(slewNs('d/Y'));
      expect(slewNs('e/A')).toBeLessThan(Infinity);
    }
  });
});

describe('behind a port', () => {
  const spef = lineSpef('a', 'a', ['d:A'], 2, 0.1, 1);
  const elmoreNs = 2 * 0.052;

  test('a stated slew is followed by the step response of the wire', async () => {
    const { wireNs, slewNs } = await timeFiles(
      stage(spef, { 'top.sdc': `${SDC}set_input_transition 0.05 a` }),
    );
    expect(wireNs('d/A')).toBeCloseTo(elmoreNs * Math.LN2, 6);
    expect(slewNs('d/A')).toBeCloseTo(0.05 + elmoreNs * Math.log(4), 6);
  });

  test('a driving cell acts as the same cell would inside the design', async () => {
    const outside = await timeFiles(stage(spef, { 'top.sdc': `${SDC}set_driving_cell -lib_cell B a` }));
    const inside = await timeFiles(stage(lineSpef('w', 'd:Y', ['e:A'], 2, 0.1, 1)));
    expect([outside.gateNs('a'), outside.wireNs('d/A'), outside.slewNs('d/A')]).toEqual([
      inside.gateNs('d/Y'),
      inside.wireNs('e/A'),
      inside.slewNs('e/A'),
    ]);
  });
});

test('SDF replaces or adds to the delays, and leaves the slews', async () => {
  const sdf = (kind: string) => `(DELAYFILE (SDFVERSION "3.0") (DIVIDER /) (TIMESCALE 1ns)
    (CELL (CELLTYPE "top") (INSTANCE) (DELAY (${kind} (INTERCONNECT d/Y e/A (0.5) (0.5)))))
    (CELL (CELLTYPE "B") (INSTANCE d) (DELAY (${kind} (IOPATH A Y (0.25) (0.25))))))`;
  const plain = await timeFiles(stage(wire(3, 0.1)));
  const replaced = await timeFiles(stage(wire(3, 0.1), { 'top.sdf': sdf('ABSOLUTE') }));
  const added = await timeFiles(stage(wire(3, 0.1), { 'top.sdf': sdf('INCREMENT') }));
  added.timer.delays.calculate();
  expect([replaced.gateNs('d/Y'), replaced.wireNs('e/A')]).toEqual([0.25, 0.5]);
  expect(replaced.slewNs('e/A')).toBe(plain.slewNs('e/A'));
  expect(added.gateNs('d/Y')).toBeCloseTo(plain.gateNs('d/Y') + 0.25, 6);
  expect(added.wireNs('e/A')).toBeCloseTo(plain.wireNs('e/A') + 0.5, 6);
});

test('a resistor loop is cut with a warning', async () => {
  const looped = await timeFiles(stage(wire(3, 0.1).replace('*END', '7 d:Y e:A 90\n*END')));
  expect(looped.codes).toContain('spef/resistor-loop');
  expect(looped.wireNs('e/A')).toBeCloseTo((await timeFiles(stage(wire(3, 0.1)))).wireNs('e/A'), 6);
});

test('one net is reduced again on its own, and the sweep notices a change at a load alone', async () => {
  const portWire = (kohm: number) => lineSpef('a', 'a', ['d:A'], kohm, 0.1, 1);
  const { timer, timed, pinOf, slewNs, wireNs } = await timeFiles(stage(portWire(2)));
  const { delays, core, netlist } = timer;
  const sweep = () => Boolean(core.kernels.sweepDelays(delays.struct, delays.connectivity.vertexCount));
  const net = netlist.pinNet[pinOf('a')];
  expect(sweep()).toBe(false);
  timed.parasitics!.get(net)!.resistors[0].resistanceKohm = 5;
  delays.rcNets!.update(net);
  expect([sweep(), sweep()]).toEqual([true, false]);
  const fresh = await timeFiles(stage(portWire(5)));
  expect([slewNs('d/A'), wireNs('d/A')]).toEqual([fresh.slewNs('d/A'), fresh.wireNs('d/A')]);
  timed.parasitics!.delete(net);
  delays.rcNets!.update(net);
  expect([slewNs('d/A'), wireNs('d/A')]).toEqual([0, 0]);
});

describe.skipIf(!hasCorpus)('the default model on real parasitics', () => {
  const slacks = (args: string[]) => {
    const { stdout, stderr, status } = guardband(['sta', ...args, '--json']);
    expect(status, stderr).toBe(0);
    return slacksOfJson(stdout);
  };

  test('gcd_sky130hd is within 1 ps of OpenSTA 3.1 on every endpoint', () => {
    const reference = readSlackTable(expectedPath('timing/gcd_sky130hd_spef.ceff.tsv'));
    expect(slackDifferences(slacks(timingCase('gcd_sky130hd_spef').args), reference, 0.001)).toEqual([]);
  });

  // The slacks are those of OpenSTA's own report, mcmm3.ok. Wires make up a quarter of the first path.
  test.each([
    ['ff', 'mode1', '', 0.80759],
    ['ss', 'mode2', '_ss', 0.20162],
  ])('reg1_asap7 at %s is within 0.2 ps of OpenSTA 3', (corner, mode, suffix, slackNs) => {
    const at = (file: string) => corpusPath(`designs/opensta/reg1_asap7/${file}`);
    const { setup } = slacks([
      ...[at('reg1_asap7.v'), '--sdc', at(`mcmm2_${mode}.sdc`), '--spef', at(`reg1_asap7${suffix}.spef`)],
      ...['--lib', corpusPath(`liberty/asap7/asap7_small_${corner}.lib.gz`)],
    ]);
    expect(Math.abs(setup.get('r3/D')! - slackNs)).toBeLessThan(0.0002);
  });
});
