import { describe, expect, test } from 'vitest';
import { Diagnostics } from '../../../main/design/diagnostics';
import { formatExpression } from '../../../main/design/expression';
import type { Expression } from '../../../main/design/library';
import { textSource } from '../../../main/design/source';
import { readLiberty } from '../../../main/formats/liberty/read';

function read(text: string, included: Record<string, string> = {}) {
  const resolve = (name: string) =>
    name in included ? textSource(name, 'included', included[name]) : undefined;
  return readLiberty(textSource('x.lib', 'liberty', text), new Diagnostics(), resolve)[0];
}
const cellOf = (body: string, header = '') =>
  read(`library (l) {\n${header}\ncell (C) {\n${body}\n}\n}`).cell('C')!;
const shown = (expression?: Expression) => expression && formatExpression(expression);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 12));

describe('expressions', () => {
  test.each([
    ['"A B + C"', '(A & B) | C'],
    ['"A * B ^ C"', 'A & (B ^ C)'],
    [`"(A+B)' C'"`, '!(A | B) & !C'],
    ['"!A&!B|1"', '(!A & !B) | 1'],
    ['"(A)(B)"', 'A & B'],
    ['"A & \\\n B & C"', 'A & B & C'],
    ['!(A | B)', '!(A | B)'],
    ['A && B', 'A & B'],
  ])('%s', (written, expected) => {
    expect(shown(cellOf(`pin (Y) { direction : output; function : ${written}; }`).pins[0].function)).toBe(
      expected,
    );
  });

  test('a broken one names its line', () => {
    expect(() => cellOf('pin (Y) {\nfunction : "(A & B"; }')).toThrow(/x.lib:5:1.*lacks a "\)"/);
  });
});

describe('tables and units', () => {
  const header = `time_unit : "1ps"; capacitive_load_unit (1, ff); leakage_power_unit : "10pW"; voltage_unit : "1mV";
    pulling_resistance_unit : "100ohm"; nom_voltage : 700; nom_temperature : 85; slew_lower_threshold_pct_fall : 10;
    default_input_pin_cap : 7;
    wire_load (w) { capacitance : 2; resistance : 3; slope : 4; fanout_length (2, 6); fanout_length (1, 5); }
    lu_table_template (swapped) { variable_1 : total_output_net_capacitance; variable_2 : input_net_transition;
      index_1 ("1, 2"); index_2 ("10, 20, 30"); }
    lu_table_template (data) { variable_1 : constrained_pin_transition; index_1 ("1, 2"); }
    lu_table_template (cube) { variable_1 : related_out_total_output_net_capacitance; variable_2 : constrained_pin_transition;
      variable_3 : related_pin_transition; index_1 ("1, 2"); index_2 ("1, 2"); index_3 ("1, 2"); }
    power_lut_template (data) { variable_1 : input_transition_time; index_1 ("5, 6"); }`;
  const cell = cellOf(
    `leakage_power () { when : "A"; value : 100; } leakage_power () { when : "!A"; value : 300; }
    pin (A) { direction : input; capacitance : 1; fall_capacitance : 2; rise_capacitance_range (3, 4); min_pulse_width_low : 50;
      timing () { related_pin : B; timing_type : setup_rising; rise_constraint (data) { values ("7, 8"); }
        fall_constraint (cube) { values ("1, 2", "3, 4", "5, 6", "7, 8"); } }
      internal_power () { power (data) { values ("1e9, 2e9"); } } }
    pin (B) { direction : input; }
    pin (Y) { direction : output; function : "!A & B";
      timing () { related_pin : "A B"; cell_rise (swapped) { values ("1, 2, 3", \\\n "4, 5, 6"); } cell_fall (scalar) { values ("+9."); } } }`,
    header,
  );

  test('library', () => {
    expect(read(`library (l) { ${header} }`)).toMatchObject({
      units: { timeNs: 0.001, capacitancePf: 0.001, resistanceKohm: 0.1 },
      supplyV: expect.closeTo(0.7),
      temperatureC: 85,
      thresholds: { slewLower: [0.2, 0.1], input: [0.5, 0.5] },
    });
    expect(read(`library (l) { ${header} }`).wireLoads.get('w')).toMatchObject({
      capacitancePfPerLength: 0.002,
      resistanceKohmPerLength: expect.closeTo(0.3),
      lengths: [
        { fanout: 1, length: 5 },
        { fanout: 2, length: 6 },
      ],
    });
  });

  test('a range overrides an edge, an edge the pin, and the pin the default', () => {
    expect(cell.pins[0]).toMatchObject({
      minCapacitancePf: [0.003, 0.002],
      maxCapacitancePf: [0.004, 0.002],
      minPulseWidthNs: [undefined, 0.05],
    });
    expect(cell.pins[1].maxCapacitancePf).toEqual([0.007, 0.007]);
  });

  test('delays are transposed, and repeated for each related pin with its own sense', () => {
    const [, fromA, fromB] = cell.arcs;
    expect([fromA.from, fromA.sense, fromB.from, fromB.sense]).toEqual([
      0,
      'negative_unate',
      1,
      'positive_unate',
    ]);
    expect(fromB.delayNs[0]).toEqual({
      rows: near([0.01, 0.02, 0.03]),
      columns: [0.001, 0.002],
      values: near([0.001, 0.004, 0.002, 0.005, 0.003, 0.006]),
    });
    expect(fromB.delayNs[1]).toEqual({ rows: [0], columns: [0], values: near([0.009]) });
  });

  test('checks of one and of three dimensions', () => {
    expect(cell.arcs[0].constraintNs[0]).toEqual({
      rows: [0],
      columns: [0.001, 0.002],
      values: near([0.007, 0.008]),
    });
    expect(cell.arcs[0].constraintNs[1]!.values).toEqual(near([0.001, 0.003, 0.002, 0.004]));
  });

  test('energy is in capacitance times voltage squared, and leakage is the mean of its states', () => {
    expect(cell.pins[0].internalPower[0].energyPj[1]).toEqual({
      rows: [0.005, 0.006],
      columns: [0],
      values: near([1, 2]),
    });
    expect(cell.leakageNw).toBeCloseTo(2);
  });

  test.each([
    ['cell_rise (swapped) { values ("1, 2"); }', /has 2 values, but its indices call for 6/],
    ['cell_rise (none) { values ("1, 2"); }', /template none is not defined/],
    ['cell_rise (data) { index_1 ("2, 1"); values ("1, 2"); }', /must ascend/],
    ['cell_rise (data) { values ("1, 2x"); }', /needs a number, not "2x"/],
  ])('refuses %s', (table, message) => {
    expect(() => cellOf(`pin (Y) { timing () { related_pin : Y; ${table} } }`, header).arcs).toThrow(message);
  });
});

describe('buses, bundles and storage', () => {
  test('a bus gives a pin for each bit, and pairs bits with a bus of its width', () => {
    const cell = cellOf(
      `bus (A) { bus_type : two; direction : input; capacitance : 1; pin (A[0:0]) { capacitance : 2; } }
      bus (Y) { bus_type : two; direction : output; function : "!A"; three_state : "A[0]";
        timing () { related_pin : "A"; } timing () { related_bus_pins : "A"; } }`,
      'type (two) { base_type : array; bit_width : 2; bit_from : 1; bit_to : 0; }',
    );
    expect(cell.pins.map((pin) => [pin.name, pin.maxCapacitancePf[0], shown(pin.function)])).toEqual([
      ['A[1]', 1, undefined],
      ['A[0]', 2, undefined],
      ['Y[1]', 0, '!A[1]'],
      ['Y[0]', 0, '!A[0]'],
    ]);
    expect(cell.buses.get('Y')).toEqual([2, 3]);
    expect(shown(cell.pins[2].threeState)).toBe('A[0]');
    expect(cell.arcs.map(({ from, to }) => `${from}${to}`)).toEqual(['02', '02', '12', '13', '03', '13']);
  });

  test('a bank gives a flop for each member of its bundles', () => {
    const cell = cellOf(`ff_bank (S, SN, 2) { clocked_on : "!K"; next_state : D; clear : "R'"; }
      pin (K, R) { direction : input; } bundle (D) { members (D0, D1); direction : input; }
      bundle (Q) { members (Q0, Q1); direction : output; function : SN; timing () { related_pin : K; } }`);
    expect(cell.storage.map(({ state, data, clear }) => [state, shown(data), shown(clear)])).toEqual([
      ['S[0]', 'D0', '!R'],
      ['S[1]', 'D1', '!R'],
    ]);
    expect(shown(cell.pins[5].function)).toBe('SN[1]');
    expect(cell.arcs[0].type).toBe('falling_edge');
  });

  test('scan roles come from test_cell, whose own flop is not a second one', () => {
    const cell =
      cellOf(`ff (S, SN) { clocked_on : K; next_state : "D"; } pin (D, K, TI) { direction : input; }
      test_cell () { ff (S, SN) { } pin (TI) { signal_type : test_scan_in; } }`);
    expect([cell.storage.length, cell.pins[2].scanRole]).toEqual([1, 'test_scan_in']);
  });

  test('a state table that describes a latch', () => {
    const { storage, pins } =
      cellOf(`statetable ("K EN T", "M") { table : "L H L : - : L, L L - : - : H, \\\n L - H : - : H, H - - : - : N"; }
      pin (K, EN, T) { direction : input; } pin (M) { direction : internal; internal_node : M; }
      pin (G) { direction : output; state_function : "K * M"; }`);
    expect([storage[0].kind, shown(storage[0].clock), shown(storage[0].data)]).toEqual([
      'latch',
      '!K',
      '!EN | T',
    ]);
    expect(shown(pins[4].function)).toBe(`K & ${storage[0].state}`);
  });

  test('a clock gate known only by its style', () => {
    const { storage, pins } =
      cellOf(`clock_gating_integrated_cell : latch_negedge; pin (K) { clock_gate_clock_pin : true; }
      pin (E) { clock_gate_enable_pin : true; } pin (G) { direction : output; clock_gate_out_pin : true; }`);
    expect([shown(storage[0].clock), shown(storage[0].data), shown(pins[2].function)]).toEqual([
      'K',
      'E',
      `K | !${storage[0].state}`,
    ]);
  });
});

describe('syntax', () => {
  test('missing semicolons, and braces in comments and strings', () => {
    const library =
      read(`library (l) { cell (A) { area : 2 /* } */ \n note : "} \\" {" // }\n dont_use : true cell_leakage_power : 4 }
      cell ("B") { area : 3 } }`);
    expect(library.cellNames).toEqual(['A', 'B']);
    expect(library.cell('A')).toMatchObject({ area: 2, dontUse: true, leakageNw: 4 });
    expect(library.cell('B')).toBe(library.cell('B'));
  });

  test('included files', () => {
    const library = read('library (l) { include_file (a); }', {
      a: 'time_unit : "10ps"; cell (C) { include_file (b); }',
      b: 'area : 5;',
    });
    expect([library.units.timeNs, library.cell('C')!.area]).toEqual([0.01, 5]);
    expect(() => read('library (l) { include_file (a); }', { a: 'include_file (a);' })).toThrow(/limit/);
    expect(() => read('library (l) {\ninclude_file (a); }')).toThrow(/x.lib:2:1.*cannot find/);
  });

  test('a file cut off anywhere is refused', () => {
    const text = 'library (l) {\n /* c */ cell (C) {\n pin (A) { function : "A"; }\n }\n}';
    for (let length = 1; length < text.length; length++)
      expect(() => read(text.slice(0, length))).toThrow(/x.lib:\d+:\d+.*cut off/);
    expect(() => read(text.slice(0, -4))).toThrow(/inside cell \(C\), opened on line 2/);
  });

  test('nesting is limited', () => {
    expect(() => read(`library (l) { ${'g () {'.repeat(200_000)}`)).toThrow(/limit of 64/);
    expect(() => cellOf(`pin (Y) { function : "${'('.repeat(200_000)}"; }`)).toThrow(/limit of 200/);
    expect(() => cellOf('bus (A) { bus_type : t; }', 'type (t) { bit_width : 2000000000; }')).toThrow(
      /at most 65536/,
    );
  });
});
