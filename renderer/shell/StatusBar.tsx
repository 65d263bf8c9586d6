import type { ReactNode } from 'react';
import { TaskMeter } from '../controls/TaskMeter';
import { useStore } from '../state/store';

export function StatusBar(): ReactNode {
  const [tasks, status, hasUnsavedEdits] = [
    useStore('tasks'),
    useStore('status'),
    useStore('hasUnsavedEdits'),
  ];
  const workbench = useStore('workbench');
  return (
    <footer className="status-bar">
      {tasks.map((task) => (
        <TaskMeter key={task.id} task={task} />
      ))}
      <span className="grow" role="status">
        {status}
      </span>
      <span className="quiet">{hasUnsavedEdits ? 'Saving…' : 'All saved'}</span>
      <span className="quiet">Version {workbench?.version}</span>
    </footer>
  );
}
