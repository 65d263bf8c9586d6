import type { ReactNode } from 'react';
import type { OptionSpecs } from '../../main/api';
import { OptionFields, givenOptions } from '../controls/OptionFields';
import { ROLE_NAMES, baseName, jobTitle } from '../controls/wording';
import type { JobDescription, Project } from '../state/api';
import { attempt, setState, useStore, type FormValues } from '../state/store';
import { runJob } from '../state/tasks';
import { NeedsNetlist, hasNetlist } from './StartView';

interface Props {
  job: JobDescription;
  project: Project;
  seed: number;
}

/** The one form of every job. */
export function JobView({ job, project, seed }: Props): ReactNode {
  const forms = useStore('forms');
  const isBusy = useStore('tasks').some(({ name }) => name === 'run');
  if (!hasNetlist(project)) return <NeedsNetlist />;

  const values = forms[job.name] ?? {};
  const setValues = (next: FormValues): void => setState({ forms: { ...forms, [job.name]: next } });
  const specs: OptionSpecs = {
    ...job.options,
    seed: { kind: 'integer', default: seed, help: 'seed of everything random' },
  };
  const submit = (): Promise<void> => {
    const { seed: givenSeed = seed, ...options } = givenOptions(specs, values);
    return runJob(job.name, options, Number(givenSeed));
  };
  const read = project.sources.filter(({ role }) => job.roles.includes(role));
  const absent = job.roles.filter(
    (role) => role !== 'included' && !read.some((source) => source.role === role),
  );

  return (
    <form
      className="view"
      onSubmit={(event) => {
        event.preventDefault();
        void attempt(submit);
      }}
    >
      <div className="toolbar">
        <h2>{jobTitle(job.name)}</h2>
        <button type="submit" className="primary" disabled={isBusy}>
          {isBusy ? 'Running…' : 'Run'}
        </button>
        <button type="button" onClick={() => setValues({})}>
          Reset to defaults
        </button>
      </div>
      <div className="page">
        <p className="question">{job.question}</p>
        <p className="quiet">
          Reads {read.map(({ name }) => baseName(name)).join(', ')}.
          {absent.length > 0 &&
            ` Optional, and not in the project: ${absent.map((role) => ROLE_NAMES[role]).join(', ')}.`}
        </p>
        <OptionFields specs={specs} values={values} onChange={setValues} />
      </div>
    </form>
  );
}
