// What passes between the runner and its workers, and on to the renderer.
import type { Diagnostic } from '../../design/diagnostics';

/** A worker's state, in shared memory. It may be terminated only while `COMPUTING`, never inside SQLite. */
export const COMPUTING = 0;
export const IN_PROJECT = 1;
export const CANCELLED = 2;

export interface Assignment {
  name: string;
  order: { file: string; seed?: number };
  threads: number;
  phase: Int32Array;
}

export interface TaskProgress {
  state: 'running';
  stage: string;
  done: number;
  total: number;
}

export type TaskOutcome<Result> = { diagnostics: Diagnostic[] } & (
  { state: 'done'; result: Result } | { state: 'failed' | 'cancelled' }
);

export type TaskEvent<Result = unknown> = TaskProgress | TaskOutcome<Result>;
