import type { Worker } from 'node:worker_threads';
import { failureOf } from '../failure';
import { CANCELLED, COMPUTING, type Assignment, type TaskEvent, type TaskOutcome } from './messages';

const CANCEL_RETRY_MS = 20;

/** One piece of work on one worker, which it hands to `release` if that is still fit for use. */
export class Task<Result = unknown> {
  latest: TaskEvent<Result> = { state: 'running', stage: '', done: 0, total: 0 };
  private readonly phase = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private waiting: (() => void)[] = [];

  constructor(
    private readonly worker: Worker,
    assignment: Omit<Assignment, 'phase'>,
    release: () => void,
  ) {
    const onCrash = (cause: unknown): void => {
      const reason = cause instanceof Error ? cause.message : `exit code ${String(cause)}`;
      this.update({ state: 'failed', ...failureOf(`the job's thread stopped unexpectedly: ${reason}`) });
    };
    const onEvent = (event: TaskEvent<Result>): void => {
      if (!this.isRunning) return;
      this.update(event);
      if (this.isRunning) return;
      worker.off('message', onEvent).off('error', onCrash).off('exit', onCrash);
      release();
    };
    worker.on('message', onEvent).on('error', onCrash).on('exit', onCrash);
    worker.postMessage({ ...assignment, phase: this.phase } satisfies Assignment);
  }

  get isRunning(): boolean {
    return this.latest.state === 'running';
  }

  /** Stops the thread outright, so that even a stage that reports no progress ends at once. */
  cancel(): void {
    if (!this.isRunning) return;
    if (Atomics.compareExchange(this.phase, 0, COMPUTING, CANCELLED) !== COMPUTING) {
      setTimeout(() => this.cancel(), CANCEL_RETRY_MS);
      return;
    }
    this.update({ state: 'cancelled', diagnostics: [] });
    void this.worker.terminate();
  }

  /** The present state, then each later one that the reader is in time for; the outcome comes last. */
  async *events(): AsyncGenerator<TaskEvent<Result>> {
    for (;;) {
      const event = this.latest;
      yield event;
      if (event.state !== 'running') return;
      if (event === this.latest) await this.nextChange();
    }
  }

  async outcome(): Promise<TaskOutcome<Result>> {
    while (this.latest.state === 'running') await this.nextChange();
    return this.latest;
  }

  private nextChange(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private update(event: TaskEvent<Result>): void {
    if (!this.isRunning) return;
    this.latest = event;
    for (const resolve of this.waiting) resolve();
    this.waiting = [];
  }
}
