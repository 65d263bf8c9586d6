import type { Diagnostics } from './diagnostics';

/** Says how far a stage has come. It may throw to cancel the run. */
export type Progress = (stage: string, done: number, total: number) => void;

/** What every engine is given beside its inputs. Results never depend on `threads`. */
export interface RunContext {
  seed: number;
  threads: number;
  progress: Progress;
  diagnostics: Diagnostics;
}
