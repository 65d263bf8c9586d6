// Bidirectional pads and ports: what a pin drives never comes back in through it.
import { describe, expect, test } from 'vitest';
import { FIXED_DELAY_LIBRARY } from '../../support/fixed-delay-library';
import { OPENSTA, openStaSlacks } from '../../support/opensta';
import { guardband, scratchFolder } from '../../support/running';
import { slacksOf, timeFiles } from '../../support/timing';

/** Takes 1 ns, plus the input slew, plus 1 ns for each pF. Its own slew is 2 ns. */
const arc = (from: string) => `timing () { related_pin : "${from}"; timing_sense : positive_unate;
  ${['cell_rise', 'cell_fall'].map((name) => `${name} (sum) { values ("1, 2", "2, 3"); }`).join(' ')}
  ${['rise', 'fall'].map((edge) => `${edge}_transition (sum) { values ("2, 2", "2, 2"); }`).join(' ')} }`;

const PAD = `lu_table_template (sum) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
    index_1 ("0, 1"); index_2 ("0, 1"); }
  cell (PAD) { pin (A) { direction : input; capacitance : 0; } pin (E) { direction : input; capacitance : 0; }
    pin (P) { direction : inout; capacitance : 0.5; function : "A"; three_state : "!E"; ${arc('A')} }
    pin (Y) { direction : output; function : "P"; ${arc('P')} } }`;

/** OpenSTA refuses a library without them. */
const THRESHOLDS = Object.entries({ input: 50, output: 50, slew_lower: 20, slew_upper: 80 })
  .flatMap(([name, percent]) => ['rise', 'fall'].map((edge) => `${name}_threshold_pct_${edge} : ${percent};`))
  .join(' ');

const FILES = {
  'cells.lib': FIXED_DELAY_LIBRARY.replace('{', `{ delay_model : table_lookup; ${THRESHOLDS}`).replace(
    /}$/,
    `${PAD} }`,
  ),
  'top.v': `module top (clk, a, e, io, y); input clk, a, e; inout io; output y;
    FF r1 (.C(clk), .D(a), .Q(q)); PAD pad (.A(q), .E(e), .P(io), .Y(d)); FF r2 (.C(clk), .D(d), .Q(y));
    endmodule`,
  'top.sdc': `create_clock -name clk -period 10 [get_ports clk]
    set_input_delay 0.5 -clock clk [get_ports io]
    set_output_delay 1 -clock clk [get_ports io]
    set_input_transition 0.25 [get_ports io]
    set_load 0.25 [get_ports io]`,
};

const OUTBOUND_NS = 1 + (1 + 0.5 + 0.25);
const INBOUND_NS = 0.5 + (1 + 0.25);
const EXPECTED = {
  setup: new Map([
    ['io', 10 - 1 - OUTBOUND_NS],
    ['r2/D', 10 - 0.5 - INBOUND_NS],
  ]),
  hold: new Map([
    ['io', OUTBOUND_NS + 1],
    ['r2/D', INBOUND_NS - 0.25],
  ]),
};

describe('a bidirectional pad', () => {
  test('is timed outwards and inwards apart, with each capacitance counted once', async () => {
    expect(slacksOf((await timeFiles(FILES)).timer)).toEqual(EXPECTED);
  });

  test('has an inward path that starts at the port', () => {
    const { stdout } = guardband(
      ['sta', 'top.v', '--lib', 'cells.lib', '--sdc', 'top.sdc', '--to', 'r2/D'],
      scratchFolder(FILES),
    );
    expect(stdout).toContain('Startpoint: io ');
    expect(stdout).toMatch(/1\.2500 +1\.7500 [v^] pad\/Y/);
  });

  test('shows the slew and load that it drives on an outward path', () => {
    const { stdout } = guardband(
      ['sta', 'top.v', '--lib', 'cells.lib', '--sdc', 'top.sdc', '--to', 'io'],
      scratchFolder(FILES),
    );
    expect(stdout).toMatch(/0\.7500 +2\.0000 +1\.7500 +2\.7500 [v^] pad\/P/);
  });

  test.skipIf(!OPENSTA)('has the same slacks in OpenSTA', () => {
    const folder = scratchFolder(FILES);
    const commands = 'source top.sdc';
    const theirs = openStaSlacks({ folder, netlist: 'top.v', top: 'top', libs: ['cells.lib'], commands });
    for (const group of ['setup', 'hold'] as const) {
      expect(theirs[group].size).toBe(EXPECTED[group].size);
      for (const [pin, slackNs] of EXPECTED[group]) expect(theirs[group].get(pin)).toBeCloseTo(slackNs, 3);
    }
  });
});
