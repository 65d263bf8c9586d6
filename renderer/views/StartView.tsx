import type { ReactNode } from 'react';
import { Empty } from '../controls/Empty';
import type { Project } from '../state/api';
import { runCommand } from '../state/commands';
import { useStore } from '../state/store';

export function NeedsNetlist(): ReactNode {
  return (
    <Empty title="Add a design">
      <p>
        Add a netlist (Verilog, .bench or BLIF), with its Liberty library and SDC if you have them. Files may
        be gzipped, and may be dropped here. Without a library, the built-in one is used.
      </p>
      <button type="button" className="primary" onClick={() => runCommand('add-files')}>
        Choose files…
      </button>
    </Empty>
  );
}

export function NeedsChips(): ReactNode {
  return (
    <Empty title="Characterize the design">
      <p>
        Characterization simulates a lot of chips, and finds the highest frequency and the lowest supply of
        each.
      </p>
      <button type="button" className="primary" onClick={() => runCommand('characterize')}>
        Set up a run…
      </button>
    </Empty>
  );
}

export function hasNetlist({ sources }: Project): boolean {
  return sources.some(({ role }) => role === 'netlist');
}

export function StartView({ project }: { project: Project }): ReactNode {
  const task = useStore('tasks').find(({ id }) => project.tasks.some((each) => each.id === id));
  if (task) return <Empty title={`${task.title}…`}>The report opens here when it is done.</Empty>;
  return hasNetlist(project) ? <NeedsChips /> : <NeedsNetlist />;
}
