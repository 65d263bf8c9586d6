import type { ReactNode } from 'react';
import { attempt, type State } from '../state/store';
import { cancelTask } from '../state/tasks';

export function TaskMeter({ task }: { task: State['tasks'][number] }): ReactNode {
  const { stage = '', done = 0, total = 0 } = task.progress ?? {};
  return (
    <span className="task">
      <span>
        {task.title}
        {stage && `: ${stage}`}
        {total > 1 && `, ${Math.floor((100 * done) / total)}%`}
      </span>
      <progress aria-label={task.title} max={1} value={total > 0 ? done / total : undefined} />
      <button type="button" onClick={() => void attempt(() => cancelTask(task))}>
        Cancel
      </button>
    </span>
  );
}
