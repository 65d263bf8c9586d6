import type { ReactNode } from 'react';
import { ROLE_NAMES, baseName, jobTitle, timeText } from '../controls/wording';
import type { Project, Workbench } from '../state/api';
import { runCommand } from '../state/commands';
import { newConstraints, setTop } from '../state/project';
import { attempt, show, useStore, type View } from '../state/store';

function identityOf(view: View): string {
  return `${view.kind} ${'id' in view ? view.id : 'name' in view ? view.name : ''}`;
}

interface EntryProps {
  view: View;
  label: string;
  detail?: string;
  hint?: string;
  hasErrors?: boolean;
}

function Entry({ view, label, detail, hint, hasErrors }: EntryProps): ReactNode {
  const isCurrent = identityOf(useStore('view')) === identityOf(view);
  return (
    <button type="button" className="entry" aria-current={isCurrent} title={hint} onClick={() => show(view)}>
      <span className="grow">{label}</span> {hasErrors && <span className="severity error">errors</span>}{' '}
      <span className="quiet">{detail}</span>
    </button>
  );
}

function DesignSection({ project: { sources, top } }: { project: Project }): ReactNode {
  const problems = useStore('problems');
  const lacksConstraints =
    sources.length > 0 && !sources.some(({ role, name }) => role === 'sdc' || name === 'constraints.sdc');
  return (
    <section>
      <h2>Design</h2>
      {sources.map(({ id, name, role }) => (
        <Entry
          key={id}
          view={{ kind: 'source', id }}
          label={baseName(name)}
          detail={ROLE_NAMES[role]}
          hint={name}
          hasErrors={problems.some(({ severity, place }) => severity === 'error' && place?.file === name)}
        />
      ))}
      <div className="row">
        <button type="button" onClick={() => runCommand('add-files')}>
          Add files…
        </button>
        {lacksConstraints && (
          <button type="button" onClick={() => void attempt(newConstraints)}>
            New SDC
          </button>
        )}
      </div>
      <label className="row">
        Top module
        <input
          key={top}
          placeholder="automatic"
          defaultValue={top ?? ''}
          onBlur={({ target }) => target.value !== (top ?? '') && void attempt(() => setTop(target.value))}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
        />
      </label>
    </section>
  );
}

export function Sidebar({ workbench, project }: { workbench: Workbench; project: Project }): ReactNode {
  const chipCount = project.lots.reduce((sum, lot) => sum + lot.chipCount, 0);
  return (
    <nav className="sidebar" aria-label="Project">
      <DesignSection project={project} />
      <section>
        <h2>Analyze</h2>
        {workbench.jobs.map(({ name, question }) => (
          <Entry key={name} view={{ kind: 'job', name }} label={jobTitle(name)} hint={question} />
        ))}
      </section>
      <section>
        <h2>Results</h2>
        <Entry view={{ kind: 'chips' }} label="Chips" detail={chipCount.toLocaleString('en')} />
        <Entry view={{ kind: 'export' }} label="Export" detail="SDC, XDC, SDF" />
      </section>
      <section>
        <h2>Runs</h2>
        {project.runs.map(({ id, job, finishedAt, answer }) => (
          <Entry
            key={id}
            view={{ kind: 'run', id }}
            label={`${id} · ${jobTitle(job)}`}
            detail={timeText(finishedAt)}
            hint={answer}
          />
        ))}
        {project.runs.length === 0 && <p className="quiet row">None yet. Choose a job under Analyze.</p>}
      </section>
    </nav>
  );
}
