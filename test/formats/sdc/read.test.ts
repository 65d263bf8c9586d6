import { describe, expect, it } from 'vitest';
import { loadConstraintsWithoutDesign } from '../../../main/analysis/loading/load-constraints';
import { Diagnostics } from '../../../main/design/diagnostics';
import type { Design } from '../../../main/design/netlist';
import { textSource } from '../../../main/design/source';
import { writeSdc, writeXdc } from '../../../main/formats/sdc/write';
import { loadFiles } from '../../support/loading';
import { inputsOf } from '../../support/running';
import { essence, readSdc, SAMPLE_VERILOG, sampleSdc } from './sample';

const design = await loadFiles({ 'top.v': SAMPLE_VERILOG });
const CLOCK = 'create_clock -name main -period 2 clk\n';
const read = (text: string) => readSdc(design, CLOCK + text);
const port = (name: string) => ({ kind: 'port', name });

function inUnits(timeNs: number, capacitancePf: number): Design {
  const library = Object.create(design.nominal.libraries[0], {
    units: { value: { timeNs, capacitancePf, resistanceKohm: 1 } },
  });
  return { ...design, corners: [{ ...design.nominal, libraries: [library] }] };
}

describe('reading', () => {
  it.each([
    ['create_clock -per 4 clk2', { name: 'clk2', periodNs: 4, waveformNs: [0, 2], objects: [port('clk2')] }],
    ['create_clock -name n -period 1 [get_nets half]', { objects: [{ kind: 'pin', name: 'div/Q' }] }],
    [
      'set_input_delay -cl main -min -.5 -add en',
      { delayNs: -0.5, clock: 'main', min: true, max: false, rise: true, add: true },
    ],
    [
      'set_multicycle_path -setup -hold -start 3 -fall_to z',
      { multiplier: 3, check: 'both', relativeTo: 'start', to: { rise: false } },
    ],
    ['set_false_path -th m -rise_through l', { through: [{ fall: true }, { fall: false }] }],
    ['set_clock_uncertainty -from main -to main -fall 0.1', { to: { rise: false, fall: true } }],
    [
      'set_timing_derate -cell_check 1.1 [current_design]',
      { cellCheck: true, cellDelay: false, early: true, objects: [] },
    ],
    ['set_logic_one en', { kind: 'caseAnalysis', value: 1 }],
    ['set_units -time 1.0ps; set_max_delay 310 -to z', { delayNs: 0.31 }],
  ])('%s', (text, statement) => {
    const { constraints, messages } = read(text);
    expect(messages).toEqual([]);
    expect(constraints[1]).toMatchObject({ ...statement, place: { file: 't.sdc', line: 2 } });
  });

  it("follows the library's units in SDC, and ns in XDC", () => {
    const text = 'create_clock -period 310 clk; set_load 2 z; set_max_transition 50 z';
    expect(readSdc(inUnits(1e-3, 1e-3), text).constraints).toMatchObject([
      { periodNs: 0.31 },
      { loadPf: 0.002 },
      { words: [{ value: 0.05, unit: 'ns' }, 'z'] },
    ]);
    expect(readSdc(inUnits(1e-3, 1e-3), text, 'T.XDC').constraints[0]).toMatchObject({ periodNs: 310 });
  });

  it('applies the rest of a list when one name is missing', () => {
    const { constraints, messages } = read('set_load 1 [get_ports {z clk3}]');
    expect(constraints[1]).toMatchObject({ kind: 'load', objects: [port('z')] });
    expect(messages).toEqual([
      't.sdc:2:13: warning: no port matches "clk3" (did you mean clk?) [sdc/no-match]',
    ]);
  });

  it.each([
    'set_false_path -from [get_ports no] -to z',
    'set_false_path -from en -through {} -to z',
    'set_max_delay 1 -to [get_pins -quiet no/D]',
    'set_false_path',
    'create_clock -name c -period 1 [get_ports no]',
    'set_input_delay 1 -clock no en',
    'set_input_delay 1 -clock [get_ports clk] en',
    'set_clock_groups -async -group main -group no',
    'set_timing_derate -late 2 [get_cells no]',
    'set_driving_cell -lib_cell NO en',
    'current_instance no; set_false_path -to div/D',
  ])('never widens %s', (text) => {
    const { constraints, messages } = read(text);
    expect(constraints.slice(1)).toMatchObject([{ kind: 'kept', reason: 'unmatched' }]);
    expect(messages.at(-1)).toMatch(/^t\.sdc:2:\d+: warning: \w+ is not applied/);
    expect(writeSdc(constraints, { design, header: [] })).toMatch(
      /\n# Applies to nothing in this design: .*\n$/,
    );
  });

  it.each([
    ['set_fals_path -to z', 'did you mean set_false_path?'],
    ['set_false_path -too z', '-too is not a known option (did you mean -to?)'],
    ['set_input_delay 1 -reference_pin div/CK en', '-reference_pin is not supported'],
    ['set_data_check -from div/CK -to div/D 0.1', 'set_data_check is not supported'],
    ['set_false_path -to [all_fanout -from en]', 'all_fanout is not a known command'],
    ['set_false_path -to [get_cells -filter {colour == red}]', 'the cell property colour is not known'],
  ])('warns of and keeps %s', (text, message) => {
    const { constraints, messages } = read(`${text}\nset_load 1 z`);
    expect(constraints.slice(1)).toMatchObject([{ kind: 'kept', reason: 'unsupported' }, { kind: 'load' }]);
    expect(messages[0]).toMatch(/^t\.sdc:2:\d+: warning/);
    expect(messages[0]).toContain(message);
  });

  it('reads typographic dashes and quotes, with a warning', () => {
    const { constraints, messages } = read('set_input_delay –clock “main” −0.5 en');
    expect(constraints[1]).toMatchObject({ clock: 'main', delayNs: -0.5 });
    expect(messages.filter((message) => message.includes('sdc/typographic'))).toHaveLength(3);
  });

  it.each([
    ['create_clock -period 10ns clk', 'write it without a unit'],
    ['create_clock -period 0 clk', 'must be above zero'],
    ['create_clock -period 1,5 clk', 'must be a number, not "1,5"'],
    ['create_clock clk', '-period is missing'],
    ['create_clock -period 2 -waveform {1} clk', '-waveform must be an even number'],
    ['set_load 1 y z', 'one argument too many'],
    ['set_load 1 z # pad', 'starts with ;#'],
    ['set_input_delay -m 1 en', '-m could be -min or -max'],
    ['set_case_analysis 2 en', 'must be 0, 1, rising or falling'],
    ['set_units -time parsec', 'is no unit'],
    ['get_ports -filter {a ==}', 'cannot be read'],
    ['-to z', 'does the line before lack a \\'],
  ])('refuses %s', (text, message) => {
    const { constraints, messages } = read(text);
    expect(constraints).toEqual([]);
    expect(messages[0]).toMatch(/^t\.sdc:2:1: error/);
    expect(messages[0]).toContain(message);
  });

  it('reports every wrong command, unless the script catches it', () => {
    expect(
      read('set_load x z\ncatch {set_load y z}\nset_load w z').messages.map((text) => text.slice(0, 9)),
    ).toEqual(['t.sdc:2:1', 't.sdc:4:1']);
  });

  it('leaves out of a port delay what OpenSTA refuses, and says so', () => {
    const { constraints, messages } = read('set_input_delay 1 -clock main {clk en z}');
    expect(constraints[1]).toMatchObject({ objects: [port('en')] });
    expect(messages).toHaveLength(2);
  });

  it('withdraws an earlier exception with -reset_path', () => {
    const { constraints } = read(
      'set_false_path -to z; set_false_path -to y; set_max_delay 1 -reset_path -to z',
    );
    expect(constraints.map(({ kind }) => kind)).toEqual(['clock', 'falsePath', 'maxDelay']);
  });

  it('lets -reset_path on a hold exception leave the setup one', () => {
    const { constraints } = read(
      'set_multicycle_path 2 -setup -reset_path -to z; set_multicycle_path 1 -hold -reset_path -to z',
    );
    expect(constraints.slice(1)).toMatchObject([{ check: 'setup' }, { check: 'hold' }]);
  });

  it('forgets a clock that another replaces', () => {
    expect(read('create_clock -name b -period 1 clk; puts [all_clocks]').messages).toMatchObject(
      [/replaces main/, /note: b \[/].map((text) => expect.stringMatching(text)),
    );
  });

  it("gives OpenROAD's shorthand its meaning", () => {
    const { constraints, messages } = read('set_all_input_output_delays');
    expect(constraints.slice(1)).toMatchObject([
      { kind: 'inputDelay', delayNs: 0.4 },
      { kind: 'outputDelay', delayNs: 0.4 },
    ]);
    expect(JSON.stringify(constraints[1])).not.toContain('"clk"');
    expect(messages[0]).toContain('is not SDC');
  });

  it('reads a long generated file', () => {
    const lines = Array.from({ length: 30_000 }, (_, at) => `set_load ${at} [get_ports {y[${at % 2}]}]`);
    expect(read(lines.join('\n')).constraints.at(-1)).toMatchObject({
      loadPf: 29_999,
      place: { line: 30_001 },
    });
  });
});

describe('writing', () => {
  const { constraints, messages } = readSdc(design, sampleSdc(design));

  it.each([1, 1e-3])('reads back its own SDC, in a library whose units are %d', (scale) => {
    expect(messages).toEqual([]);
    const scaled = inUnits(scale, scale);
    const again = readSdc(
      scaled,
      writeSdc(constraints, { design: scaled, header: ['a\\', 'b\nexec c\r}{\x1a'] }),
    );
    expect(again.messages).toEqual([]);
    expect(essence(again.constraints)).toEqual(essence(constraints));
  });

  it('writes each statement to XDC as a command or as a comment', () => {
    const text = writeXdc(constraints, { design: inUnits(1e-3, 1e-3), header: [] });
    const again = readSdc(design, text, 't.xdc').constraints;
    expect(essence(constraints)).toEqual(expect.arrayContaining(essence(again) as unknown[]));
    expect(again.length + text.match(/^# .*in XDC: /gm)!.length).toBe(constraints.length);
    expect(text).toContain('# Not in XDC: set_timing_derate -late 1.07\n');
  });

  it('keeps any clock name', () => {
    for (const name of ['a b', 'a*', '{', '$x[exit]', '"', 'a\\', '-x', 'a\nb', 'ü;#', 'a\\[0\\]', '\x1a']) {
      const clock = {
        kind: 'clock' as const,
        name,
        periodNs: 1,
        waveformNs: [0, 0.5],
        objects: [],
        add: false,
      };
      const named = [
        { ...clock, name: 'ab' },
        clock,
        { kind: 'propagatedClock' as const, objects: [{ kind: 'clock' as const, name }] },
      ];
      expect(essence(readSdc(design, writeSdc(named, { design, header: [] })).constraints)).toEqual(named);
    }
  });

  it('compacts only whole buses, and wraps long lists', () => {
    const text = writeSdc(
      read('set_load 1 {a[0] a[1] y}\nset_false_path -through [get_pins -hier *]').constraints,
      { design, header: [] },
    );
    expect(text).toContain('[get_ports {a[0] a[1] y[*]}]');
    expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(110);
  });

  it('never writes a command that it does not know', () => {
    const kept = read(
      'launch now\nset_false_path -to [launch now]\nset_false_path -launch z',
    ).constraints.slice(1);
    for (const write of [writeSdc, writeXdc])
      expect(
        write(kept, { design, header: [] })
          .match(/^.*launch/gm)
          ?.map((line) => line[0]),
      ).toEqual([...'###']);
  });

  it('says -datapath_only in the terms of SDC', () => {
    const text = writeSdc(read('set_max_delay -datapath_only -from main 1').constraints, {
      design,
      header: [],
    });
    expect(text).toContain(
      'set_max_delay 1 -ignore_clock_latency -from [get_clocks main]\nset_false_path -hold -from [get_clocks main]',
    );
  });

  it('carries an XDC without its netlist through, queries and all', () => {
    const xdc = `create_clock -name sys -period 10 [get_ports clk]
set_property -dict {PACKAGE_PIN E3 IOSTANDARD LVCMOS33} [get_ports {led[0]}]
create_pblock p
add_cells_to_pblock [get_pblocks p] [get_cells -quiet core*/alu]
set_max_delay -datapath_only -from [get_clocks -of_objects [get_nets a*]] -to [get_clocks sys] 4
current_instance core
set_false_path -to [get_pins r/D]
current_instance
`;
    const kept = loadConstraintsWithoutDesign(inputsOf(textSource('t.xdc', 'sdc', xdc)), new Diagnostics());
    expect(kept[0]).toMatchObject({ kind: 'clock', objects: [port('clk')] });
    expect(writeXdc(kept, { header: [] })).toBe(`# Times are in ns and loads in pF.\n\n${xdc}`);
  });
});
