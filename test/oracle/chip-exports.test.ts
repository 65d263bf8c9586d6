// The whole job on a real design, with OpenSTA reading the exports back.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasCorpus } from '../support/environment';
import { OPENSTA, openStaSlacks } from '../support/opensta';
import { guardband, scratchFolder } from '../support/running';
import { randomTimingFiles } from '../support/timing';
import { slackDifferences, timingCase } from '../support/timing-cases';

function succeed(args: string[], folder: string): string {
  const { stdout, stderr, status } = guardband(args, folder);
  expect(status, stderr).toBe(0);
  return stdout;
}

describe.skipIf(!OPENSTA)('exports, read by OpenSTA', () => {
  test.skipIf(!hasCorpus)(
    'the slowest, median and fastest of 1,000 aes chips have no slack to spare',
    { timeout: 400_000 },
    () => {
      const folder = scratchFolder();
      const { args, netlist, top, libs } = timingCase('aes_nangate45');
      const project = ['--project', 'aes.guardband'];
      succeed(['characterize', ...args, ...project], folder);
      const chips = JSON.parse(succeed(['chips', ...project, '--json'], folder)).chips.sort(
        (a, b) => a.fmaxMHz - b.fmaxMHz,
      );
      expect(chips).toHaveLength(1000);
      const worstSetupNs = (commands: string) =>
        Math.min(...openStaSlacks({ folder, netlist, top, libs, commands }).setup.values());

      for (const { id, fmaxMHz } of [chips[0], chips[499], chips[999]]) {
        const periodNs = 1000 / fmaxMHz;
        succeed(['export', 'sdc', ...project, '--chip', id, '--margin', '0', '-o', 'chip.sdc'], folder);
        const sdc = readFileSync(path.join(folder, 'chip.sdc'), 'utf8');
        expect(Number(/-period (\S+)/.exec(sdc)![1])).toBeCloseTo(periodNs, 5);
        expect(Math.abs(worstSetupNs('read_sdc chip.sdc'))).toBeLessThan(0.0025 * periodNs);

        succeed(['export', 'sdf', ...project, '--chip', id, '-o', 'chip.sdf'], folder);
        writeFileSync(path.join(folder, 'clocks.sdc'), sdc.replace(/^set_timing_derate.*$/gm, ''));
        expect(Math.abs(worstSetupNs('read_sdc clocks.sdc\nread_sdf chip.sdf'))).toBeLessThan(
          0.01 * periodNs,
        );
      }
    },
  );

  test('a chip of a design with several clocks, derates and exceptions has none either', () => {
    for (let seed = 1; seed <= 5; seed++) {
      const shape = { latches: false, gating: false, divider: true, clockMux: false };
      const folder = scratchFolder(
        randomTimingFiles(seed, shape, ['propagated', 'derates', 'uncertainty', 'multicycles', 'loads'])
          .files,
      );
      succeed(
        [
          'characterize',
          'top.v',
          '--lib',
          'cells.lib',
          '--sdc',
          'top.sdc',
          '--project',
          'p.guardband',
          '--chips',
          '20',
        ],
        folder,
      );
      succeed(['export', 'sdc', '--project', 'p.guardband', '--margin', '0', '-o', 'chip.sdc'], folder);
      const { setup } = openStaSlacks({
        folder,
        netlist: 'top.v',
        top: 'top',
        libs: ['cells.lib'],
        commands: 'read_sdc chip.sdc',
      });
      expect(Math.abs(Math.min(...setup.values())), `seed ${seed}`).toBeLessThan(0.001);
    }
  });

  test("a design's SDC gives the slacks of the original, on seeded constraints", () => {
    for (let seed = 1; seed <= 10; seed++) {
      const shape = { latches: false, gating: true, divider: true, clockMux: true };
      const features = [
        'latency',
        'sourceLatency',
        'uncertainty',
        'transition',
        'loads',
        'drives',
        'falsePaths',
        'multicycles',
        'delayLimits',
        'disabledArcs',
        'derates',
      ] as const;
      const folder = scratchFolder(randomTimingFiles(seed, shape, [...features]).files);
      succeed(['export', 'sdc', 'top.v', '--lib', 'cells.lib', '--sdc', 'top.sdc', '-o', 'out.sdc'], folder);
      const [original, exported] = ['top.sdc', 'out.sdc'].map((file) =>
        openStaSlacks({
          folder,
          netlist: 'top.v',
          top: 'top',
          libs: ['cells.lib'],
          commands: `source ${file}`,
        }),
      );
      expect(original.hold.size).toBeGreaterThan(0);
      expect(slackDifferences(exported, original, 1e-5), `seed ${seed}`).toEqual([]);
    }
  });
});
