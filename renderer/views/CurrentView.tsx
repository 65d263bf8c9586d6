import { Suspense, type ReactNode } from 'react';
import type { Project, Workbench } from '../state/api';
import { useStore, type View } from '../state/store';
import { ChipsView } from './ChipsView';
import { ExportView } from './ExportView';
import { JobView } from './JobView';
import { RunView } from './RunView';
import { SourceView } from './SourceView';
import { StartView } from './StartView';

interface Props {
  workbench: Workbench;
  project: Project;
}

/** Nothing when what the view showed has gone. */
function contentOf(view: View, { workbench, project }: Props): ReactNode {
  switch (view.kind) {
    case 'source': {
      const source = project.sources.find(({ id }) => id === view.id);
      return (
        source && <SourceView key={source.id} source={source} roles={workbench.roles} place={view.place} />
      );
    }
    case 'job': {
      const job = workbench.jobs.find(({ name }) => name === view.name);
      return job && <JobView key={job.name} job={job} project={project} seed={workbench.seed} />;
    }
    case 'run': {
      const run = project.runs.find(({ id }) => id === view.id);
      return run && <RunView key={run.id} run={run} project={project} />;
    }
    case 'chips':
      return <ChipsView project={project} />;
    case 'export':
      return <ExportView key={view.chip} project={project} chip={view.chip} supplyV={view.supplyV} />;
    case 'start':
      return undefined;
  }
}

export function CurrentView(props: Props): ReactNode {
  const content = contentOf(useStore('view'), props) ?? <StartView project={props.project} />;
  return (
    <div className="view">
      <Suspense>{content}</Suspense>
    </div>
  );
}
