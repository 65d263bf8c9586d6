import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { readText } from '../../main/formats/text';
import { corpusPath, fileSource, findOnPath, hasCorpus } from '../support/environment';
import { guardband, scratchFolder } from '../support/running';
import { timingCase } from '../support/timing-cases';

const sta = findOnPath('sta');
const gcdFile = (extension: string) => corpusPath(`designs/opensta/gcd_sky130hd/gcd_sky130hd.${extension}`);

function gcdPower(...flags: string[]) {
  const { stdout, stderr, status } = guardband([
    'power',
    ...timingCase('gcd_sky130hd_spef').args,
    ...flags,
    '--json',
  ]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const error = (ours: number, theirs: number) => Math.abs(ours / theirs - 1);

describe.skipIf(!hasCorpus)('power of gcd_sky130hd against OpenSTA', () => {
  test('on its VCD, the total and each part are within 2% of what OpenSTA 3 publishes', () => {
    const { power, groups, activity } = gcdPower('--activity', gcdFile('vcd.gz'));
    expect(activity).toMatchObject({ scope: 'gcd_tb/gcd1', annotatedNets: activity.nets });
    // The figures of OpenSTA's test/power_vcd.ok, which has three digits.
    const published = {
      sequential: [3.05e-4, 3.85e-5],
      combinational: [9.9e-5, 1.59e-4],
      clock: [4.82e-5, 1.2e-4],
    };
    for (const [group, [internalW, switchingW]] of Object.entries(published)) {
      expect(error(groups[group].internalW, internalW)).toBeLessThan(0.005);
      expect(error(groups[group].switchingW, switchingW)).toBeLessThan(0.005);
    }
    expect(error(power.leakageW, 9.91e-10)).toBeLessThan(0.02);
    expect(error(power.totalW, 7.71e-4)).toBeLessThan(0.002);
  });

  test('its SAIF covers every net, and gives the same clock tree', () => {
    const { groups, activity } = gcdPower('--activity', gcdFile('saif.gz'));
    expect(activity).toMatchObject({ scope: 'gcd_tb/gcd1', annotatedNets: activity.nets });
    expect(error(groups.clock.totalW, 1.69e-4)).toBeLessThan(0.005);
  });

  // The 2019 build has an older model of internal power: see docs/power.md.
  test.skipIf(!sta)(
    'at one activity for all nets, switching and leakage equal those of the OpenSTA on PATH',
    () => {
      const { libs, netlist, sdc } = timingCase('gcd_sky130hd_spef');
      const cwd = scratchFolder({
        'cells.lib': readText(fileSource(libs[0], 'liberty')).text,
        'run.tcl': `read_liberty cells.lib; read_verilog {${netlist}}; link_design gcd; read_sdc {${sdc}}
        read_spef {${gcdFile('spef')}}; set_power_activity -global -activity 0.2 -duty 0.5; report_power -digits 5; exit\n`,
      });
      const { stdout } = spawnSync(sta!, ['-no_splash', '-no_init', 'run.tcl'], {
        cwd,
        encoding: 'utf8',
        input: '',
        timeout: 60_000,
      });
      const [, switchingW, leakageW] = /^Total +\S+ +(\S+) +(\S+)/m.exec(stdout)!.map(Number);
      const { power } = gcdPower('--uniform', '--toggle-rate', '0.2');
      expect(error(power.switchingW, switchingW)).toBeLessThan(0.001);
      expect(error(power.leakageW, leakageW)).toBeLessThan(0.001);
    },
  );
});
