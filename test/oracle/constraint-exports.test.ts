import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../main/design/diagnostics';
import { pinName } from '../../main/design/netlist';
import { textSource } from '../../main/design/source';
import { writeSdc, writeXdc } from '../../main/formats/sdc/write';
import { readSdf } from '../../main/formats/sdf/read';
import { writeSdf } from '../../main/formats/sdf/write';
import { builtInLiberty, TYPICAL } from '../../resources/library';
import { readSdc, SAMPLE_VERILOG, sampleSdc } from '../formats/sdc/sample';
import { SAMPLE_SDF } from '../formats/sdf/sample';
import { findOnPath } from '../support/environment';
import { loadFiles } from '../support/loading';
import { scratchFolder } from '../support/running';

const [sta, tclsh] = [findOnPath('sta'), findOnPath('tclsh', 'tclsh8.6')];
const design = await loadFiles({ 'top.v': SAMPLE_VERILOG });
const { netlist } = design;
const { constraints } = readSdc(design, sampleSdc(design));
const liberty = builtInLiberty(TYPICAL);

function openSta(script: string, files: Record<string, string> = {}): string {
  const run = `read_liberty cells.lib\nread_verilog top.v\nlink_design top\n${script}\n`;
  const cwd = scratchFolder({ 'cells.lib': liberty, 'top.v': SAMPLE_VERILOG, 'run.tcl': run, ...files });
  const { stdout, stderr } = spawnSync(sta!, ['-no_splash', '-exit', 'run.tcl'], {
    cwd,
    encoding: 'utf8',
    timeout: 60_000,
  });
  return stdout + stderr;
}

describe.skipIf(!sta)('against OpenSTA', () => {
  it('finds the same slacks and constraints in an export as in its original', () => {
    const report = (sdc: string) =>
      openSta(
        `read_sdc t.sdc
report_checks -path_delay min_max -group_count 99 -endpoint_count 9 -format end -digits 5
write_sdc -no_timestamp -digits 6 seen.sdc
puts [read [open seen.sdc]]`,
        { 't.sdc': sdc },
      );
    const original = report(sampleSdc(design));
    expect(original).not.toMatch(/error|warning/i);
    expect(original.match(/\((MET|VIOLATED)\)/g)!.length).toBeGreaterThan(20);
    const sorted = (text: string) => text.split('\n').sort();
    expect(sorted(report(writeSdc(constraints, { design, header: ['{', 'a\\'] })))).toEqual(sorted(original));
  });

  it('answers queries alike', () => {
    const queries = [
      ...['a', 'a[*]', '?', '*k*', 'b[0]', 'b\\[0\\]', 'y*', 'p?q'].map(
        (pattern) => `get_ports {${pattern}}`,
      ),
      ...['*', '*/*', 'u?/r', 'x.y_reg[*]', 'x.y_reg\\[1\\]', 'flat/lat', '*lat', 'inv'].map(
        (pattern) => `get_cells -quiet {${pattern}}`,
      ),
      ...['*/D', '*/*/D', 'u1/*', 'x.y_reg[0]/*', 'flat/lat/G', 'd*/?'].map(
        (pattern) => `get_pins {${pattern}}`,
      ),
      ...[
        'get_cells -hierarchical *',
        'get_cells -hierarchical *i*',
        'get_pins -hierarchical */CK',
        'get_pins -hierarchical r/*',
      ],
      ...[
        'get_nets ha*',
        'get_nets u1/n',
        'get_ports -regexp {cl.*}',
        'get_pins -of_objects [get_nets half]',
      ],
      ...[
        'get_ports -filter {direction == output} *',
        'get_cells -filter {ref_name =~ *NAND*} *',
        'all_inputs',
        'all_outputs',
      ],
      ...[
        'all_registers',
        'all_registers -clock main -clock_pins',
        'all_registers -level_sensitive -output_pins',
      ],
    ];
    const script = `create_clock -name main -period 1 clk
create_generated_clock -name half -source clk -divide_by 2 div/Q
proc show {objects} {set names {}; foreach object $objects {lappend names [get_full_name $object]}; puts "<[join [lsort $names] ,]>"}`;
    // OpenSTA of 2019 lists a register's state variables among its pins.
    const answers = (text: string) => text.replace(/\\|,[^,]*\/IQN?/g, '').match(/<.*>/g);
    const theirs = answers(openSta(`${script}\n${queries.map((query) => `show [${query}]`).join('\n')}`))!;
    const ours = queries.map(
      (query) => answers(readSdc(design, `${script}\nshow [${query}]`).messages.join())?.[0],
    );
    expect(ours.map((answer, at) => `${queries[at]} ${answer}`)).toEqual(
      theirs.map((answer, at) => `${queries[at]} ${answer}`),
    );
  });

  it('takes the delays of a written SDF', () => {
    const text = SAMPLE_SDF.replace(/\(COND "name".*\n/, '').replace(
      '(COND RN (posedge CK))',
      '(posedge CK)',
    );
    const sdf = writeSdf(netlist, readSdf(textSource('t.sdf', 'sdf', text), netlist, new Diagnostics()), [
      'a "chip',
    ]);
    const report = openSta(
      `read_sdf t.sdf
create_clock -period 2 clk
set_input_delay 0 -clock clk {a[0]}
report_checks -rise_from {a[0]} -digits 3
report_checks -fall_to div/D -digits 3
report_edges -from [get_pins k*l/A1]`,
      { 't.sdf': sdf },
    );
    expect(report).not.toMatch(/error|warning/i);
    // The wire's 0.3 and the inverter's 0.2; then 2 - (0.1 + 0.2) - 0.3 around the divider.
    expect(report).toMatch(/0\.500 v u1\/inv\/Y/);
    expect(report).toMatch(/1\.400 +slack/);
    expect(report).toMatch(/0\.70:0\.70/);
  });
});

describe.skipIf(!tclsh)('in tclsh', () => {
  it('runs an exported XDC with only the commands of UG903, and each pattern matches one object or one bus', () => {
    const names = {
      ports: netlist.ports.map(({ name }) => name),
      pins: [...[...netlist.pinNet.keys()].map((pin) => pinName(netlist, pin)), 'u2/d'],
      cells: netlist.instanceNames,
      nets: netlist.netNames,
      clocks: ['main', 'clk2', 'io[0]', 'half', 'late'],
      lib_pins: [`${design.nominal.libraries[0].name}/GB_DFFR_X1/RN`],
    };
    const hex = (name: string) => Buffer.from(name).toString('hex');
    const stubs = String.raw`
set xdc [interp create -safe]
foreach command [$xdc eval {info commands}] {if {$command ni {set list expr}} {$xdc hide $command}}
proc query {names args} {
  foreach pattern [string map {\\ \\\\} [lindex $args end]] {
    set count 0
    foreach name $names {
      set name [binary decode hex $name]
      if {"-regexp" in $args} {incr count [regexp "^$pattern$" $name]} else {
        incr count [string match [string map {[ \\[ ] \\]} $pattern] $name]
      }
    }
    puts [expr {$count == 1 || ($count > 1 && [string match {*\[\*\]} $pattern]) ? "ok" : "$count for $pattern"}]
  }
}
foreach command {create_clock create_generated_clock set_clock_groups set_clock_latency set_clock_sense set_clock_uncertainty
    set_propagated_clock set_input_delay set_output_delay set_false_path set_multicycle_path set_max_delay set_min_delay
    set_case_analysis set_disable_timing set_max_time_borrow set_load group_path} {$xdc alias $command list}
${Object.entries(names)
  .map(([kind, list]) => `$xdc alias get_${kind} query {${list.map(hex).join(' ')}}`)
  .join('\n')}
$xdc eval [read [open t.xdc]]`;
    const cwd = scratchFolder({
      'run.tcl': stubs,
      't.xdc': writeXdc(constraints, { design, header: ['x\nerror y\\'] }),
    });
    const { stdout, stderr } = spawnSync(tclsh!, ['run.tcl'], { cwd, encoding: 'utf8' });
    expect(stderr).toBe('');
    expect(stdout).toMatch(/^(ok\n){50,}$/);
  });
});
