import { Worker } from 'node:worker_threads';
import { InputError, inputError } from '../../design/diagnostics';
import { builtFile } from '../../engine/built-files';
import type { TaskOutcome } from './messages';
import { Task } from './task';
import type { OrderOf, ResultOf, TaskName } from './work';

/** A used worker has its code compiled and the built-in library parsed. */
const MAX_IDLE_WORKERS = 2;
/** How long a finished task can still be asked about. */
const REMEMBERED_MS = 60_000;

export interface TaskLabel {
  id: number;
  name: TaskName;
  title: string;
}

/** Runs work on worker threads, so that the window and the server always answer. */
export class TaskRunner {
  private readonly listed = new Map<number, { label: TaskLabel; file: string; task: Task }>();
  private readonly idle = new Set<Worker>();
  private lastId = 0;

  constructor(
    private readonly threads: number,
    private readonly workerFile = builtFile('#workers/task-worker'),
  ) {}

  /** Starts work that the user watches and may cancel. */
  start<Name extends TaskName>(name: Name, order: OrderOf<Name>, title: string): TaskLabel {
    const label = { id: ++this.lastId, name, title };
    const task = this.assign(name, order);
    this.listed.set(label.id, { label, file: order.file, task });
    void task.outcome().then(() => setTimeout(() => this.listed.delete(label.id), REMEMBERED_MS).unref());
    return label;
  }

  /** Does work that a request waits for. */
  outcomeOf<Name extends TaskName>(name: Name, order: OrderOf<Name>): Promise<TaskOutcome<ResultOf<Name>>> {
    return this.assign(name, order).outcome();
  }

  async resultOf<Name extends TaskName>(name: Name, order: OrderOf<Name>): Promise<ResultOf<Name>> {
    const outcome = await this.outcomeOf(name, order);
    if (outcome.state !== 'done') throw new InputError(outcome.diagnostics);
    return outcome.result;
  }

  find(id: number): Task {
    const entry = this.listed.get(id);
    if (!entry) throw inputError('api/unknown-task', `there is no task ${id}`);
    return entry.task;
  }

  runningIn(file: string): TaskLabel[] {
    return [...this.listed.values()]
      .filter((entry) => entry.file === file && entry.task.isRunning)
      .map(({ label }) => label);
  }

  private assign<Name extends TaskName>(name: Name, order: OrderOf<Name>): Task<ResultOf<Name>> {
    const [worker = this.startWorker()] = this.idle;
    this.idle.delete(worker);
    const task = new Task<ResultOf<Name>>(worker, { name, order, threads: this.threads }, () => {
      if (this.idle.size < MAX_IDLE_WORKERS) this.idle.add(worker);
      else void worker.terminate();
    });
    worker.unref();
    return task;
  }

  private startWorker(): Worker {
    const worker = new Worker(this.workerFile);
    const forget = (): unknown => this.idle.delete(worker);
    return worker.on('error', forget).on('exit', forget);
  }
}
