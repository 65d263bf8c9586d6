import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { guardband, scratchFolder } from '../support/running';

function workspace() {
  const cwd = scratchFolder({
    'top.bench': 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nq = DFF(d)\nn = NAND(a, b)\ny = NOT(n)\nd = XOR(y, q)\n',
    'good.txt': '110\n011\nX11\n',
    'short.txt': '110\n01\n',
  });
  const run = (command: string, ...flags: string[]) => guardband([command, 'top.bench', ...flags], cwd);
  const json = (command: string, ...flags: string[]) => JSON.parse(run(command, '--json', ...flags).stdout);
  return { cwd, run, json };
}

describe('stats, sim and fsim', () => {
  it('counts no implicit clock', () => {
    expect(workspace().json('stats')).toMatchObject({ inputs: 2, outputs: 1, flops: 1, gates: 3, depth: 3 });
  });

  it('gives outputs and then flop inputs, on the terminal, in a file and as JSON', () => {
    const { cwd, run, json } = workspace();
    expect(run('sim', '--patterns', 'good.txt').stdout).toBe('11\n01\nXX\n');
    expect(run('sim', '--patterns', 'good.txt', '-o', 'out.txt').stdout).toBe('');
    expect(readFileSync(path.join(cwd, 'out.txt'), 'utf8')).toBe('11\n01\nXX\n');
    expect(json('sim', '--patterns', 'good.txt')).toMatchObject({
      patterns: 3,
      responses: ['11', '01', 'XX'],
    });
  });

  it('saves random patterns that sign alike', () => {
    const { run } = workspace();
    const { stdout } = run(
      'sim',
      '--random',
      '5000',
      '--seed',
      '4',
      '--signature',
      '--save-patterns',
      'saved.txt',
    );
    expect(stdout).toMatch(/^[0-9a-f]{16}\n$/);
    expect(run('sim', '--patterns', 'saved.txt', '--signature').stdout).toBe(stdout);
  });

  it('grades patterns and names what they miss', () => {
    // Eight lines; NAND and NOT merge four of their 16 faults. No pattern sets b to 0, so b stuck at 1 is missed.
    const report = workspace().json('fsim', '--patterns', 'good.txt');
    expect(report).toMatchObject({
      faults: { total: 12, detected: 10 },
      uncollapsedFaults: { total: 16 },
      patterns: 3,
    });
    expect(report.tables[0].rows.map((row: unknown[]) => row.slice(1, 3))).toEqual(
      expect.arrayContaining([
        ['b', 1],
        ['d', 1],
      ]),
    );
    expect(report.plots[0].series[0].points.at(-1)).toEqual([3, 1000 / 12]);
  });

  it('refuses a bad pattern file and writes nothing', () => {
    const { cwd, run } = workspace();
    expect(run('sim', '--patterns', 'short.txt', '-o', 'out.txt')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('short.txt:2:1'),
    });
    expect(existsSync(path.join(cwd, 'out.txt'))).toBe(false);
  });

  it('wants exactly one source of patterns', () => {
    const { run } = workspace();
    expect(run('sim').status).toBe(2);
    expect(run('fsim', '--random', '4', '--patterns', 'good.txt').status).toBe(2);
  });
});
