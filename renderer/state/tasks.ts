import type { TaskEvent, TaskLabel, TaskOutcome } from '../../main/api';
import { Refusal, accepted, api, projectApi, reply } from './api';
import { saveEdits } from './edits';
import { refreshProject } from './refresh';
import { getState, inProject, setState, show } from './store';

const taskApi = api.tasks[':task'];

async function* linesOf(body: ReadableStream<Uint8Array>): AsyncGenerator<string> {
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  let unfinished = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = decoder.decode(chunk.value, { stream: true }).split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
}

/** Shows a task's progress until it ends. */
export async function followTask<Result>(label: TaskLabel): Promise<TaskOutcome<Result>> {
  setState({ tasks: [...getState().tasks, label], status: '' });
  try {
    const { body } = await accepted(taskApi.events.$get({ param: { task: String(label.id) } }));
    for await (const line of body ? linesOf(body) : []) {
      const event = JSON.parse(line) as TaskEvent<Result>;
      if (event.state !== 'running') return event;
      setState({
        tasks: getState().tasks.map((task) => (task.id === label.id ? { ...task, progress: event } : task)),
      });
    }
    throw new Error(`${label.title}: the connection was lost.`);
  } finally {
    setState({ tasks: getState().tasks.filter(({ id }) => id !== label.id) });
  }
}

export async function cancelTask({ id }: TaskLabel): Promise<void> {
  await reply(taskApi.cancel.$post({ param: { task: String(id) } }));
}

/** Shows the run's report when it is done, unless the user has gone elsewhere. */
export async function followRun(label: TaskLabel): Promise<void> {
  const { view, project } = getState();
  const outcome = await followTask<{ runId: number }>(label);
  if (outcome.state === 'failed') throw new Refusal(outcome.diagnostics);
  if (getState().project?.handle !== project?.handle) return;
  if (outcome.state !== 'done') return setState({ status: 'Cancelled; nothing was kept.' });
  await refreshProject();
  setState({ status: `Run ${outcome.result.runId} is done.` });
  if (getState().view === view) show({ kind: 'run', id: outcome.result.runId });
}

export async function runJob(job: string, options: Record<string, unknown>, seed: number): Promise<void> {
  setState({ failure: undefined });
  await saveEdits();
  await followRun(await reply(projectApi.runs.$post({ param: inProject(), json: { job, options, seed } })));
}
