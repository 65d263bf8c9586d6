import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { textSource } from '../../main/design/source';
import { withProject, type Project } from '../../main/project/database';
import { listLots, readSimulatedLot } from '../../main/project/lots';
import { findRun, listRuns, runInputs, runOutput } from '../../main/project/runs';
import {
  addSource,
  adoptInputs,
  currentInputs,
  listRevisions,
  listSources,
  saveRevision,
} from '../../main/project/sources';
import { inputsOf, scratchFolder } from '../support/running';
import { REPORT, sampleLot, storeSampleRun } from './sample-lot';

const newPath = () => path.join(scratchFolder(), 'é p.guardband');
const textOf = (bytes: Uint8Array) => Buffer.from(bytes).toString();
const count = (project: Project, table: string) =>
  project.prepare(`SELECT count(*) FROM ${table}`).pluck().get();

describe('a project file', () => {
  it('gives back the run and the lot that went in', () => {
    const file = newPath();
    const runId = storeSampleRun(file);
    withProject(file, 'read', (project) => {
      const run = findRun(project, runId);
      expect(run).toMatchObject({ job: 'characterize', seed: 2 ** 32 - 1, options: { chips: 4 } });
      expect(run.inputs).toEqual([
        { name: 'a.v', role: 'netlist', hash: createHash('sha256').update('one').digest('hex') },
      ]);
      expect(runOutput(project, run).report).toEqual(REPORT);
      expect(readSimulatedLot(project, listLots(project)[0])).toMatchObject(sampleLot());
    });
    expect(readdirSync(path.dirname(file))).toEqual([path.basename(file)]);
  });

  it('numbers chips apart across runs and holds equal files once', () => {
    const file = newPath();
    storeSampleRun(file);
    storeSampleRun(file);
    withProject(file, 'read', (project) => {
      const ids = listLots(project).map((lot) => readSimulatedLot(project, lot).chips[3].id);
      expect(ids).toEqual(['L1-0004', 'L2-0004']);
      expect(count(project, 'contents')).toBe(1);
    });
  });

  it('keeps nothing of a write that fails', () => {
    const file = newPath();
    storeSampleRun(file);
    const halfDone = (project: Project) => {
      addSource(project, textSource('b.v', 'netlist', ''));
      throw new Error('stop');
    };
    expect(() => withProject(file, 'change', halfDone)).toThrow('stop');
    expect(withProject(file, 'read', listSources)).toEqual([]);
  });

  it.each(['UPDATE measurements SET value = 1', 'DELETE FROM measurements'])('refuses %s', (statement) => {
    const file = newPath();
    storeSampleRun(file);
    expect(() => withProject(file, 'change', (project) => project.exec(statement))).toThrow('append-only');
  });

  const withSql = (statement: string) => (file: string) => {
    storeSampleRun(file);
    withProject(file, 'change', (project) => project.exec(statement));
  };
  it.each([
    [
      'text',
      (file: string) => writeFileSync(file, 'module a; endmodule\n'.repeat(50)),
      'not a Guardband project',
    ],
    ['one byte', (file: string) => writeFileSync(file, '\n'), 'not a Guardband project'],
    [
      'another database',
      withSql('PRAGMA application_id = 0; PRAGMA user_version = 0'),
      'not a Guardband project',
    ],
    ['a newer format', withSql('PRAGMA user_version = 99'), 'newer Guardband'],
    [
      'a cut-off project',
      (file: string) => {
        storeSampleRun(file);
        writeFileSync(file, readFileSync(file).subarray(0, 9000));
      },
      'damaged or cut off',
    ],
  ])('leaves %s untouched', (_, make, message) => {
    const file = newPath();
    make(file);
    const before = readFileSync(file);
    expect(() => storeSampleRun(file)).toThrow(message);
    expect(readFileSync(file).equals(before)).toBe(true);
  });

  it('is not created by reading', () => {
    const file = newPath();
    expect(() => withProject(file, 'read', listRuns)).toThrow('there is no project');
    expect(existsSync(file)).toBe(false);
  });
});

describe('sources', () => {
  it('keep the original and what runs used, but not every keystroke', () => {
    const file = newPath();
    const id = withProject(file, 'create', (project) =>
      addSource(project, textSource('a.v', 'netlist', 'original')),
    );
    const type = (text: string) =>
      withProject(file, 'change', (project) => saveRevision(project, id, Buffer.from(text), 'editor'));
    ['u', 'us', 'used'].forEach(type);
    const runId = storeSampleRun(file, withProject(file, 'read', currentInputs));
    ['l', 'later', ''].forEach(type);
    withProject(file, 'read', (project) => {
      expect(listRevisions(project, id).map(({ origin }) => origin)).toEqual(['editor', 'editor', 'file']);
      expect(count(project, 'contents')).toBe(3);
      expect(textOf(currentInputs(project).sources[0].bytes)).toBe('');
      expect(textOf(runInputs(project, findRun(project, runId)).sources[0].bytes)).toBe('used');
    });
  });

  it('are replaced, in order, by the inputs of a later run', () => {
    const [a, b, c] = ['a.v', 'b.v', 'c.v'].map((name) => textSource(name, 'netlist', name));
    withProject(newPath(), 'create', (project) => {
      adoptInputs(project, { ...inputsOf(a, b), top: 'old' }, () => null);
      adoptInputs(project, inputsOf(c, a), () => null);
      expect(listSources(project).map(({ name }) => name)).toEqual(['c.v', 'a.v']);
      expect(currentInputs(project).top).toBeUndefined();
    });
  });

  it('find what they include inside the project only', () => {
    const names = ['sdc\\top.sdc', 'sdc\\io.tcl', 'other/io.tcl', 'clocks.tcl'];
    withProject(newPath(), 'create', (project) => {
      for (const name of names) addSource(project, textSource(name, 'included', name));
      const { sources, resolveInclude } = currentInputs(project);
      const found = ['io.tcl', '../other/io.tcl', '/far/clocks.tcl', 'far/io.tcl', 'package.json'].map(
        (wanted) => resolveInclude(wanted, sources[0])?.name,
      );
      expect(found).toEqual(['sdc\\io.tcl', 'other/io.tcl', 'clocks.tcl', undefined, undefined]);
    });
  });
});
