import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, linkSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { withProject } from '../../main/project/database';
import { CLI, guardband, scratchFolder } from '../support/running';
import { SMALL_DESIGN } from '../support/small-design';

const PROJECT = ['--project', 'p.guardband'];
const CHARACTERIZE = ['characterize', 'ring.v', '--sdc', 'ring.sdc', ...PROJECT, '--chips', '12'];

function succeed(args: string[], folder: string): string {
  const { status, stdout, stderr } = guardband(args, folder);
  expect(status, stderr).toBe(0);
  return stdout;
}

const chipsOf = (folder: string, ...args: string[]): { id: string; fmaxMHz: number; vminV: number }[] =>
  JSON.parse(succeed(['chips', ...PROJECT, '--json', ...args], folder)).chips;

const periodOf = (sdc: string) => Number(/^create_clock.*-period (\S+)/m.exec(sdc)![1]);

function characterized(...args: string[]): string {
  const folder = scratchFolder(SMALL_DESIGN);
  succeed([...CHARACTERIZE, ...args], folder);
  return folder;
}

describe('characterize and chips', () => {
  it('add to a project, with the same chips for the same seed under new ids', () => {
    const folder = characterized('--threads', '1');
    const second = JSON.parse(succeed([...CHARACTERIZE, '--threads', '2', '--out', 'out', '--json'], folder));
    expect(second.run).toBe(2);
    expect(readFileSync(path.join(folder, 'out/report.html'), 'utf8')).toContain('L2-0012');
    const chips = chipsOf(folder);
    expect(new Set(chips.map(({ id }) => id)).size).toBe(24);
    expect(chips[0]).toMatchObject({ source: 'simulated', passed: true });
    expect(chips.slice(12).map((chip) => chip.fmaxMHz)).toEqual(
      chips.slice(0, 12).map((chip) => chip.fmaxMHz),
    );
    expect(succeed(['chips', ...PROJECT, '--run', '2'], folder)).toMatch(/L2-0012 +simulated/);
  });

  it('leave no project after a failure', () => {
    const folder = scratchFolder({
      ...SMALL_DESIGN,
      'ring.v': SMALL_DESIGN['ring.v'].replace('GB_DFF_X1', 'NO_SUCH'),
    });
    const { status, stderr } = guardband(CHARACTERIZE, folder);
    expect([status, stderr]).toEqual([1, expect.stringContaining('ring.v:5:')]);
    expect(guardband(['chips', ...PROJECT], folder).status).toBe(1);
    expect(readdirSync(folder).sort()).toEqual(Object.keys(SMALL_DESIGN).sort());
  });

  it('take turns when started together', async () => {
    const folder = scratchFolder(SMALL_DESIGN);
    const start = () =>
      promisify(execFile)(process.execPath, [CLI, ...CHARACTERIZE, '--json'], { cwd: folder });
    for (const { stdout } of await Promise.all([start(), start(), start()])) {
      expect(stdout).toContain(`L${JSON.parse(stdout).run}-0012`);
    }
    expect(new Set(chipsOf(folder).map(({ id }) => id)).size).toBe(36);
  });
});

describe('export', () => {
  it("gives a chip's period plus the margin, from a copy of the project alone", () => {
    const [origin, elsewhere] = [characterized('--seed', '9'), scratchFolder()];
    writeFileSync(path.join(origin, 'ring.v'), SMALL_DESIGN['ring.v'].replace('xor', 'and'));
    succeed(CHARACTERIZE, origin);
    copyFileSync(path.join(origin, 'p.guardband'), path.join(elsewhere, 'p.guardband'));
    const chips = chipsOf(elsewhere);
    const period = (...args: string[]) =>
      periodOf(succeed(['export', 'sdc', ...PROJECT, ...args], elsewhere));
    expect(period('--chip', chips[4].id, '--margin', '0')).toBeCloseTo(1000 / chips[4].fmaxMHz, 3);
    expect(period('--chip', chips[4].id, '--margin', '50')).toBeCloseTo(1500 / chips[4].fmaxMHz, 3);
    expect(period()).toBeCloseTo(1020 / Math.min(...chips.slice(12).map((chip) => chip.fmaxMHz)), 3);
    expect(succeed(['export', 'xdc', ...PROJECT, '-o', 'a.xdc'], elsewhere)).toContain(
      'all 12 chips of lot L2',
    );
  });

  it('warns when another version made the run', () => {
    const folder = characterized();
    withProject(path.join(folder, 'p.guardband'), 'change', (project) =>
      project.exec("UPDATE runs SET version = '0.0.1'"),
    );
    expect(guardband(['export', 'sdc', ...PROJECT], folder).stderr).toContain('run 1 is from version 0.0.1');
  });

  it('never overwrites a source or the project', () => {
    const folder = characterized();
    linkSync(path.join(folder, 'ring.v'), path.join(folder, 'link.v'));
    const design = ['ring.v', '--sdc', 'ring.sdc'];
    const cases = [
      [design, './ring.sdc'],
      [design, 'period.tcl'],
      [design, 'link.v'],
      [PROJECT, 'ring.sdc'],
      [PROJECT, 'p.guardband'],
    ] as const;
    for (const [source, output] of cases) {
      const before = readFileSync(path.join(folder, output));
      const { status, stderr } = guardband(['export', 'sdc', ...source, '-o', output], folder);
      expect([status, stderr]).toEqual([1, expect.stringContaining('would-overwrite')]);
      expect(readFileSync(path.join(folder, output)).equals(before)).toBe(true);
    }
    succeed(['export', 'sdc', ...design, '-o', 'new.sdc'], folder);
    expect(periodOf(readFileSync(path.join(folder, 'new.sdc'), 'utf8'))).toBe(1.5);
  });

  it.each([
    [['sdc']],
    [['pdf', 'a.v']],
    [['sdc', 'a.v', ...PROJECT]],
    [['sdc', 'a.v', '--chip', 'x']],
    [['sdc', ...PROJECT, '--margin', '-1']],
  ])('calls %j bad usage', (args) => expect(guardband(['export', ...args], scratchFolder()).status).toBe(2));
});

describe('with no command', () => {
  const withoutWindow = (folder: string, ...args: string[]) => {
    const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', SSH_CONNECTION: 'yes' };
    return spawnSync(process.execPath, [CLI, ...args], { cwd: folder, env, encoding: 'utf8' });
  };

  it('and no display, runs the demo, which can be run again', () => {
    const folder = scratchFolder();
    const { status, stdout, stderr } = withoutWindow(folder);
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/The report is .*report\.html\n.*guardband serve/);
    const { files, run } = JSON.parse(succeed(['demo', '--json'], folder));
    expect(run).toBe(1);
    for (const ending of ['.guardband', '.html', '.sdc', '.xdc', '.v', '.lib']) {
      expect(
        existsSync(
          path.join(
            folder,
            files.find((file: string) => file.endsWith(ending)),
          ),
        ),
      ).toBe(true);
    }
  });

  it('says how to serve a project when Electron cannot be fetched', async () => {
    const folder = scratchFolder();
    const mirror = createServer((_request, response) => response.writeHead(404).end());
    await once(mirror.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void mirror.close());
    const env = {
      DISPLAY: ':none',
      ELECTRON_MIRROR: `http://127.0.0.1:${(mirror.address() as AddressInfo).port}/`,
      ELECTRON_OVERRIDE_DIST_PATH: folder,
      electron_config_cache: folder,
    };
    await expect(
      promisify(execFile)(process.execPath, [CLI, 'p.guardband'], { cwd: folder, env }),
    ).rejects.toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/could not be fetched.*guardband serve p\.guardband\n$/),
    });
  });

  it('takes a near miss for a mistyped command', () => {
    const folder = scratchFolder();
    const { status, stderr } = withoutWindow(folder, 'charactrize', 'a.v', ...PROJECT);
    expect([status, stderr]).toEqual([2, expect.stringContaining('Did you mean characterize?')]);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('does not swallow flags meant for a command', () => {
    expect(withoutWindow(scratchFolder(), '--seed', '2', 'demo').status).toBe(2);
  });

  it('refuses a file that is no project', () => {
    const { status, stderr } = withoutWindow(scratchFolder(SMALL_DESIGN), 'ring.v');
    expect([status, stderr]).toEqual([1, expect.stringContaining('not a Guardband project')]);
  });
});
