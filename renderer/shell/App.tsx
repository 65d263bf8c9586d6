import type { ReactNode } from 'react';
import { DiagnosticList } from '../controls/DiagnosticList';
import { Empty } from '../controls/Empty';
import { runCommand } from '../state/commands';
import { setState, useStore } from '../state/store';
import { CurrentView } from '../views/CurrentView';
import { Problems } from './Problems';
import { ProjectDialog } from './ProjectDialog';
import { Sidebar } from './Sidebar';
import { StatusBar } from './StatusBar';

function FailureBanner(): ReactNode {
  const [failure, problems] = [useStore('failure'), useStore('problems')];
  if (!failure) return null;
  const errors = failure.filter(({ severity }) => severity === 'error');
  const areListed = errors.every((error) => problems.some(({ message }) => message === error.message));
  return (
    <div className="failure" role="alert">
      {areListed ? (
        <p>The design has errors. Mend those listed under Problems, then try again.</p>
      ) : (
        <DiagnosticList diagnostics={errors} />
      )}
      <button type="button" onClick={() => setState({ failure: undefined })}>
        Dismiss
      </button>
    </div>
  );
}

export function App(): ReactNode {
  const [workbench, project, dialog] = [
    useStore('workbench'),
    useStore('project'),
    useStore('projectDialog'),
  ];
  return (
    <div className="app">
      <header className="title-bar">
        <h1>Guardband</h1>
        <span className="project-name">{project?.name}</span>
        <span className="quiet grow">{project?.path}</span>
        <button type="button" onClick={() => runCommand('new-project')}>
          New project…
        </button>
        <button type="button" onClick={() => runCommand('open-project')}>
          Open project…
        </button>
        <button type="button" onClick={() => runCommand('open-example')}>
          Open example
        </button>
      </header>
      {workbench && project && <Sidebar key={project.handle} workbench={workbench} project={project} />}
      <main>
        <FailureBanner />
        {workbench && project ? (
          <>
            <CurrentView key={project.handle} workbench={workbench} project={project} />
            <Problems />
          </>
        ) : (
          <Empty title="No project is open yet">Create or open one with the buttons above.</Empty>
        )}
      </main>
      <StatusBar />
      {dialog && <ProjectDialog purpose={dialog} />}
    </div>
  );
}
