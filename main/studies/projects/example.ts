import { isDeepStrictEqual } from 'node:util';
import { version } from '#package';
import { exampleSources } from '../../../resources/examples';
import type { RunContext } from '../../design/run-context';
import type { Inputs } from '../../design/source';
import { hashOf } from '../../project/contents';
import { hasContent, withProject, type Project } from '../../project/database';
import { listRuns, runOutput } from '../../project/runs';
import { adoptInputs } from '../../project/sources';
import { readOptions } from '../options';
import { CHARACTERIZATION, recordCharacterization, type RecordedRun } from './record';

export function exampleInputs(): Inputs {
  return { sources: exampleSources(), resolveInclude: () => undefined };
}

/** Characterizes the example in the project `file`, unless that very run is there already. */
export async function recordExample(file: string, context: RunContext): Promise<RecordedRun> {
  const inputs = exampleInputs();
  const options = readOptions(CHARACTERIZATION.options, { tests: true });
  const wanted = {
    job: CHARACTERIZATION.name,
    version,
    seed: context.seed,
    options: JSON.parse(JSON.stringify(options)) as unknown,
    inputs: inputs.sources.map(({ name, role, bytes }) => ({ name, role, hash: hashOf(bytes) })),
  };
  const findEarlier = (project: Project): RecordedRun | undefined => {
    const run = listRuns(project).find((each) => isDeepStrictEqual({ ...each, ...wanted }, each));
    return run && { runId: run.id, report: runOutput(project, run).report };
  };
  const earlier = hasContent(file) ? withProject(file, 'read', findEarlier) : undefined;
  return (
    earlier ??
    recordCharacterization(file, inputs, options, context, (project) =>
      adoptInputs(project, inputs, () => null),
    )
  );
}
