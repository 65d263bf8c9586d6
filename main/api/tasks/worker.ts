// A worker thread: does one assignment at a time and reports on it.
import { parentPort } from 'node:worker_threads';
import { Diagnostics, InputError } from '../../design/diagnostics';
import type { Progress, RunContext } from '../../design/run-context';
import { setAccessGuard } from '../../project/database';
import { failureOf } from '../failure';
import { CANCELLED, COMPUTING, IN_PROJECT, type Assignment, type TaskEvent } from './messages';
import { WORK, type TaskName } from './work';

const PROGRESS_INTERVAL_MS = 60;

const post = (event: TaskEvent): void => parentPort?.postMessage(event);

function throttledProgress(): Progress {
  let [lastStage, nextMs] = ['', 0];
  return (stage, done, total) => {
    if (stage === lastStage && performance.now() < nextMs) return;
    [lastStage, nextMs] = [stage, performance.now() + PROGRESS_INTERVAL_MS];
    post({ state: 'running', stage, done, total });
  };
}

function guardProject(phase: Int32Array): void {
  setAccessGuard((access, work) => {
    if (Atomics.compareExchange(phase, 0, COMPUTING, IN_PROJECT) === CANCELLED) throw new Error('cancelled');
    let isStored = false;
    try {
      const result = work();
      isStored = access !== 'read';
      return result;
    } finally {
      // Once its run is stored, a task is past cancelling.
      if (!isStored) Atomics.store(phase, 0, COMPUTING);
    }
  });
}

async function perform({ name, order, threads, phase }: Assignment): Promise<void> {
  guardProject(phase);
  const diagnostics = new Diagnostics();
  const context = { seed: order.seed ?? 1, threads, diagnostics, progress: throttledProgress() };
  try {
    const work = WORK[name as TaskName] as (order: unknown, context: RunContext) => unknown;
    const result = await work(order, context);
    post({ state: 'done', result, diagnostics: diagnostics.all });
  } catch (error) {
    diagnostics.absorb(new InputError(failureOf(error).diagnostics));
    post({ state: 'failed', diagnostics: diagnostics.all });
  }
}

parentPort?.on('message', (assignment: Assignment) => void perform(assignment));
