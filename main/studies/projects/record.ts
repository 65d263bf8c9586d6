// Runs a job and keeps the result in a project. Nothing is written until the job has succeeded.
import { Diagnostics } from '../../design/diagnostics';
import type { Report } from '../../design/report';
import type { RunContext } from '../../design/run-context';
import type { Inputs } from '../../design/source';
import { hasContent, withProject, type Project } from '../../project/database';
import { FIRST_LOT_NAME, addSimulatedLot, chipIdOf, nextLotName } from '../../project/lots';
import { addRun } from '../../project/runs';
import type { Job } from '../job';
import { CHARACTERIZE_OPTIONS, CHARACTERIZE_ROLES, characterize } from '../jobs/characterize';
import type { OptionValues } from '../options';

export interface RecordedRun {
  runId: number;
  report: Report;
}

/** Described like any job, though it also leaves a lot of chips. */
export const CHARACTERIZATION = {
  name: 'characterize',
  question: 'How fast, and at how low a supply, does each chip run?',
  roles: CHARACTERIZE_ROLES,
  options: CHARACTERIZE_OPTIONS,
} satisfies Omit<Job, 'run'>;

class LotNameTaken extends Error {}

/** `alongside` makes further changes in the transaction that stores the run. */
export async function recordCharacterization(
  file: string,
  inputs: Inputs,
  options: OptionValues<typeof CHARACTERIZE_OPTIONS>,
  context: RunContext,
  alongside?: (project: Project) => void,
): Promise<RecordedRun> {
  for (let attempt = context; ; attempt = { ...context, diagnostics: new Diagnostics() }) {
    const lotName = hasContent(file) ? withProject(file, 'read', nextLotName) : FIRST_LOT_NAME;
    const { report, lot } = await characterize(inputs, options, attempt, {
      chipId: (index) => chipIdOf(lotName, index),
    });
    context.progress('Saving', 0, 1);
    try {
      return withProject(file, 'create', (project) => {
        if (nextLotName(project) !== lotName) throw new LotNameTaken();
        alongside?.(project);
        const run = { inputs, options, report, seed: context.seed, diagnostics: context.diagnostics.all };
        const runId = addRun(project, { job: CHARACTERIZATION.name, ...run });
        addSimulatedLot(project, runId, lotName, lot);
        return { runId, report };
      });
    } catch (error) {
      // The report names its chips. If another process stored a lot first, this one goes again under the next name.
      if (!(error instanceof LotNameTaken)) throw error;
    }
  }
}

/** With `alongside`, which makes further changes in the same transaction, the project is created if need be. */
export async function recordJob(
  file: string,
  job: Job,
  inputs: Inputs,
  options: Parameters<Job['run']>[1],
  context: RunContext,
  alongside?: (project: Project) => void,
): Promise<RecordedRun> {
  const report = await job.run(inputs, options, context);
  const run = {
    job: job.name,
    inputs,
    options,
    report,
    seed: context.seed,
    diagnostics: context.diagnostics.all,
  };
  const runId = withProject(file, alongside ? 'create' : 'change', (project) => {
    alongside?.(project);
    return addRun(project, run);
  });
  return { runId, report };
}
