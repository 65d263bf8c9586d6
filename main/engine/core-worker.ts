// A worker of the pool: takes tasks from the board until it is terminated.
import { workerData } from 'node:worker_threads';
import { END_TICKET, READY_WORKERS, runNextTask, waitForChange } from './task-board';
import type { TaskFunction, WorkerSetup } from './task-board';

const { module, memory, board, thread } = workerData as WorkerSetup;
const kernels = Object.values(
  new WebAssembly.Instance(module, { env: { memory } }).exports,
) as TaskFunction[];

Atomics.add(board, READY_WORKERS, 1);
Atomics.notify(board, READY_WORKERS);
for (;;) {
  const end = Atomics.load(board, END_TICKET);
  // Growing by nothing makes this thread see pages that the host has added.
  memory.grow(0);
  while (runNextTask(board, end, kernels, thread));
  waitForChange(board, END_TICKET, end);
}
