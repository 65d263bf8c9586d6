// Each run keeps what is needed to repeat it, and its report.
import { version } from '#package';
import { inputError, type Diagnostic } from '../design/diagnostics';
import type { Report } from '../design/report';
import type { Inputs } from '../design/source';
import { storeContent } from './contents';
import { insert, type Project } from './database';
import { loadInputs, type StoredInput } from './inputs';

export interface NewRun {
  job: string;
  inputs: Inputs;
  options: Record<string, unknown>;
  seed: number;
  diagnostics: Diagnostic[];
  report: Report;
}

export interface Run {
  id: number;
  job: string;
  finishedAt: string;
  version: string;
  seed: number;
  top: string | null;
  options: Record<string, unknown>;
  answer: string;
  inputs: StoredInput[];
}

/** Returns the run's id. */
export function addRun(
  project: Project,
  { job, inputs, options, seed, diagnostics, report }: NewRun,
): number {
  const statement = project.prepare(`
    INSERT INTO runs (job, finished_at, version, seed, top, answer, options, diagnostics, report)
    VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`);
  const documents = [options, diagnostics, report].map((document) => JSON.stringify(document));
  const finishedAt = new Date().toISOString();
  const id = insert(
    statement,
    job,
    finishedAt,
    version,
    seed,
    inputs.top ?? null,
    report.answer,
    ...documents,
  );
  const addInput = project.prepare('INSERT INTO run_inputs (run_id, name, role, hash) VALUES (?, ?, ?, ?)');
  for (const { name, role, bytes } of inputs.sources)
    addInput.run(id, name, role, storeContent(project, bytes));
  return id;
}

/** Newest first. */
export function listRuns(project: Project): Run[] {
  const inputsOf = project.prepare<[number], StoredInput>(
    'SELECT name, role, hash FROM run_inputs WHERE run_id = ? ORDER BY id',
  );
  const query = `
    SELECT id, job, finished_at AS finishedAt, version, seed, top, options, answer
    FROM runs WHERE withdrawn_at IS NULL ORDER BY id DESC`;
  return project
    .prepare<[], Omit<Run, 'options' | 'inputs'> & { options: string }>(query)
    .all()
    .map((row) => ({
      ...row,
      options: JSON.parse(row.options) as Run['options'],
      inputs: inputsOf.all(row.id),
    }));
}

export function findRun(project: Project, id: number): Run {
  const runs = listRuns(project);
  const run = runs.find((each) => each.id === id);
  if (run) return run;
  const latest = runs.length > 0 ? `its latest is run ${runs[0].id}` : 'it has no runs yet';
  throw inputError('project/unknown-run', `the project has no run ${id}; ${latest}`);
}

export function runOutput(project: Project, { id }: Run): Pick<NewRun, 'report' | 'diagnostics'> {
  const read = (column: 'report' | 'diagnostics'): unknown =>
    JSON.parse(String(project.prepare(`SELECT ${column} FROM runs WHERE id = ?`).pluck().get(id)));
  return { report: read('report') as Report, diagnostics: read('diagnostics') as Diagnostic[] };
}

/** The files as they were when the run read them. */
export function runInputs(project: Project, run: Run): Inputs {
  return loadInputs(project, run.inputs, run.top);
}
