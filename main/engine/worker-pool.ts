import { Worker } from 'node:worker_threads';
import { builtFile } from './built-files';
import {
  BOARD_WORDS,
  END_TICKET,
  FAILED,
  FINISHED_TICKETS,
  FIRST_TICKET,
  JOB_ADDRESS,
  KERNEL_INDEX,
  NEXT_TICKET,
  READY_WORKERS,
  runNextTask,
  waitForChange,
  type TaskFunction,
  type WorkerSetup,
} from './task-board';

/** A worker takes tens of milliseconds to start, so shorter jobs never start one. */
const BUSY_MS_BEFORE_WORKERS = 15;
const EAGER_START_TIMEOUT_MS = 30_000;

/** Spreads batches of tasks over threads. The caller works too, and never waits for a worker to start. */
export class WorkerPool {
  private readonly board = new Int32Array(new SharedArrayBuffer(BOARD_WORDS * Int32Array.BYTES_PER_ELEMENT));
  private readonly kernelNames: string[];
  private readonly kernels: TaskFunction[];
  private workers: Worker[] = [];
  private busyMs = 0;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    exports: WebAssembly.Exports,
    public threads: number,
  ) {
    this.kernelNames = Object.keys(exports);
    this.kernels = Object.values(exports) as TaskFunction[];
  }

  run(kernel: string, jobAddress: number, taskCount: number, onProgress?: (tasksDone: number) => void): void {
    const { board } = this;
    // Tests set this, so that even their small jobs really run on several threads.
    if (process.env.GUARDBAND_EAGER_THREADS) this.startWorkersAndWait();
    const first = board[END_TICKET];
    const end = first + taskCount;
    board[FIRST_TICKET] = first;
    board[KERNEL_INDEX] = this.kernelNames.indexOf(kernel);
    board[JOB_ADDRESS] = jobAddress;
    Atomics.store(board, END_TICKET, end);
    Atomics.notify(board, END_TICKET);

    const startedMs = performance.now();
    try {
      while (runNextTask(board, end, this.kernels, 0)) {
        if (this.workers.length < this.threads - 1 && board[NEXT_TICKET] < end) {
          if (this.busyMs + performance.now() - startedMs > BUSY_MS_BEFORE_WORKERS) this.startWorkers();
        }
        onProgress?.(Atomics.load(board, FINISHED_TICKETS) - first);
      }
    } finally {
      // After a failure or a cancel, tasks that nobody took are written off.
      Atomics.add(board, FINISHED_TICKETS, end - Atomics.exchange(board, NEXT_TICKET, end));
      for (let seen; (seen = Atomics.load(board, FINISHED_TICKETS)) < end;) {
        waitForChange(board, FINISHED_TICKETS, seen);
      }
      this.busyMs += performance.now() - startedMs;
    }
    if (Atomics.exchange(board, FAILED, 0)) throw new Error(`The kernel ${kernel} failed on a worker thread`);
  }

  stop(): void {
    for (const worker of this.workers) void worker.terminate();
    this.workers = [];
    this.board[READY_WORKERS] = 0;
  }

  private startWorkers(): void {
    while (this.workers.length < this.threads - 1) {
      const { module, memory, board } = this;
      const workerData: WorkerSetup = { module, memory, board, thread: this.workers.length + 1 };
      const worker = new Worker(builtFile('#workers/core-worker'), { workerData });
      // A failed task is reported through the board, and a worker that cannot start takes no task.
      worker.on('error', () => undefined).unref();
      this.workers.push(worker);
    }
  }

  private startWorkersAndWait(): void {
    this.startWorkers();
    for (let ready; (ready = Atomics.load(this.board, READY_WORKERS)) < this.workers.length;) {
      if (Atomics.wait(this.board, READY_WORKERS, ready, EAGER_START_TIMEOUT_MS) === 'timed-out') {
        throw new Error('A worker thread did not start');
      }
    }
  }
}
