import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { withProject } from '../../main/project/database';
import { findRun, runOutput } from '../../main/project/runs';
import { guardband, scratchFolder } from '../support/running';

/** Eight random patterns are most unlikely to set all twelve inputs to 1. */
const INPUTS = [...'abcdefghijkl'];
const BENCH = `${INPUTS.map((net) => `INPUT(${net})`).join('\n')}
OUTPUT(y)\nm = AND(a, b, c, d, e, f)\nn = AND(g, h, i, j, k, l)\nw = AND(m, n)\ny = DFF(w)\n`;

it('characterize --tests reports the coverage of generated tests, and keeps them with the run', () => {
  const folder = scratchFolder({ 'wide.bench': BENCH });
  const run = (...args: string[]) => JSON.parse(guardband([...args, 'wide.bench', '--json'], folder).stdout);
  const characterize = (...args: string[]) =>
    run('characterize', '--project', 'p.guardband', '--chips', '8', '--random', '8', ...args);
  const coverageOf = ({ figures }: { figures: { name: string; value: number }[] }) =>
    figures.find(({ name }) => name === 'Stuck-at coverage')!.value;
  const [without, generated] = [characterize(), characterize('--tests', '--out', 'out')];
  expect([coverageOf(without) < 100, without.tests]).toEqual([true, null]);
  // A 12-input AND needs all ones, and each input low on its own.
  expect([coverageOf(generated), generated.tests.patterns]).toEqual([100, 13]);
  expect(run('fsim', '--patterns', 'out/patterns.txt').faults.detected).toBe(generated.tests.faults.total);
  const stored = withProject(path.join(folder, 'p.guardband'), 'read', (project) =>
    runOutput(project, findRun(project, generated.run)),
  );
  expect(stored.report.files).toEqual([
    { name: 'patterns.txt', text: readFileSync(path.join(folder, 'out/patterns.txt'), 'utf8') },
  ]);
}, 60_000);
