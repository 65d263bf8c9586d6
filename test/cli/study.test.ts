import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { withProject } from '../../main/project/database';
import { listRuns } from '../../main/project/runs';
import { listSources } from '../../main/project/sources';
import { studiesToMarkdown } from '../../main/studies/study-listing';
import { STUDIES, loadStudies } from '../../main/studies/study-registry';
import { guardband, scratchFolder } from '../support/running';

const DOCS = path.resolve(import.meta.dirname, '../../docs/studies');
const NAMES = Object.keys(STUDIES);

function study(args: string[], folder?: string) {
  const { stdout, stderr, status } = guardband(['study', ...args, '--json'], folder);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe('guardband study', () => {
  it('lists every study under the name of its line in the registry', () => {
    expect(
      study(['--list'])
        .studies.map(({ name }: { name: string }) => name)
        .sort(),
    ).toEqual(NAMES.toSorted());
    expect(guardband(['study', '--list']).stdout).toMatch(
      /^Which tests prove a chip\?\n( {2}.*\n)* {2}testability +Which/m,
    );
  });

  it('has a page for each study, and a reference page that is up to date', async () => {
    const unaligned = (text: string) => text.replace(/ +/g, ' ').replace(/-+ \|/g, '- |');
    expect(unaligned(readFileSync(path.join(DOCS, 'reference.md'), 'utf8'))).toBe(
      unaligned(studiesToMarkdown(await loadStudies())),
    );
    expect(readdirSync(DOCS)).toEqual(expect.arrayContaining(NAMES.map((name) => `${name}.md`)));
  });

  it.each(NAMES)(
    'runs %s on its example, the same way twice',
    (name) => {
      const folder = scratchFolder();
      const [first, second] = [1, 2].map((threads) =>
        study([name, '--out', 'out', '--threads', String(threads)], folder),
      );
      const lasting = ({ figures }: { figures: { volatile?: true }[] }) =>
        figures.filter((figure) => !figure.volatile);
      expect(lasting(first).length).toBeGreaterThanOrEqual(3);
      expect([lasting(second), second.plots]).toEqual([lasting(first), first.plots]);
      expect(first.plots.length).toBeGreaterThan(0);
      expect(first.caveats[0]).toContain('built-in example');
      expect(readFileSync(path.join(folder, 'out/report.html'), 'utf8')).toContain('<svg');
    },
    60_000,
  );

  it('keeps runs in a project, whose design is the first that was named and is used when none is', () => {
    const folder = scratchFolder({
      'one.bench': 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n',
      'two.bench': 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = OR(a, b)\n',
    });
    const runs = [[], ['one.bench'], ['two.bench'], []].map((files) =>
      study(['testability', ...files, '--project', 'p.guardband'], folder),
    );
    expect(runs.map(({ run, lines }) => [run, lines.total])).toEqual([
      [1, 17],
      [2, 2],
      [3, 3],
      [4, 2],
    ]);
    withProject(path.join(folder, 'p.guardband'), 'read', (project) => {
      expect(listSources(project).map(({ name }) => name)).toEqual(['one.bench']);
      expect(listRuns(project).map(({ job }) => job)).toEqual(Array(4).fill('testability'));
    });
  }, 60_000);

  it.each([
    [['testabilty', '--fault', '1:0'], 2, 'did you mean testability?'],
    [['testability', '--backtracks', 'many'], 2, '--backtracks takes a whole number'],
    [['testability', 'absent.v'], 1, 'cannot read absent.v'],
  ])('refuses %j', (args, status, message) => {
    expect(guardband(['study', ...args])).toMatchObject({
      status,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});
