import { getHeapStatistics } from 'node:v8';
import { FatalError } from './errors';

export const MAX_TEXT_LENGTH = 2 ** 26;
export const MAX_LIST_LENGTH = 2 ** 24;
export const MAX_NESTING = 1000;
export const MAX_INTEGER_BITS = 4096;

const BASE_STEPS = 3_000_000;
const BASE_CPU_MS = 4000;
const CPU_MS_PER_EXTRA_STEP = 0.002;
const MAX_HEAP_GROWTH_BYTES = 2 ** 30;
const INSPECTION_INTERVAL_MS = 20;

export function limitError(message: string): FatalError {
  return new FatalError(message, 'tcl/limit');
}

export function checkTextLength(length: number): void {
  if (length > MAX_TEXT_LENGTH)
    throw limitError(`a string passes the limit of ${MAX_TEXT_LENGTH} characters`);
}

export function checkListLength(length: number): void {
  if (length > MAX_LIST_LENGTH) throw limitError(`a list passes the limit of ${MAX_LIST_LENGTH} elements`);
}

export function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) throw tooDeep();
}

export function tooDeep(): FatalError {
  return limitError(
    `calls or brackets nest past the limit of ${MAX_NESTING} levels; is a recursion endless?`,
  );
}

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * Stops runaway scripts. Counting steps gives the same verdict on every machine; processor time and
 * heap size back it up where single steps are costly.
 */
export class Budget {
  private steps = 0;
  private extraSteps = 0;
  private nextInspectionMs = performance.now() + INSPECTION_INTERVAL_MS;
  private clockStart?: { cpuMs: number; wallMs: number };
  private startHeapBytes?: number;

  /** Longer files and larger designs earn more work. */
  allow(steps: number): void {
    this.extraSteps += steps;
  }

  /** The time limit holds for each command of a file, since a plain list of commands always ends. */
  restartClock(): void {
    this.clockStart = undefined;
  }

  spend(steps = 1): void {
    this.steps += steps;
    const limit = BASE_STEPS + this.extraSteps;
    if (this.steps > limit)
      throw limitError(`the script passes the limit of ${limit} steps; is a loop endless?`);
    if (performance.now() > this.nextInspectionMs) this.inspect();
  }

  private inspect(): void {
    this.nextInspectionMs = performance.now() + INSPECTION_INTERVAL_MS;
    const { used_heap_size: heapBytes, heap_size_limit: heapLimitBytes } = getHeapStatistics();
    this.clockStart ??= { cpuMs: cpuMs(), wallMs: performance.now() };
    this.startHeapBytes ??= heapBytes;
    const limitMs = BASE_CPU_MS + this.extraSteps * CPU_MS_PER_EXTRA_STEP;
    // Other threads inflate the one clock, and other processes the other.
    if (Math.min(cpuMs() - this.clockStart.cpuMs, performance.now() - this.clockStart.wallMs) > limitMs) {
      throw limitError(
        `this command passes the limit of ${Math.round(limitMs / 1000)} s; is a loop endless?`,
      );
    }
    const limitBytes = Math.min(MAX_HEAP_GROWTH_BYTES, (heapLimitBytes - this.startHeapBytes) / 2);
    if (heapBytes - this.startHeapBytes > limitBytes) {
      throw limitError(`the script passes the limit of ${Math.round(limitBytes / 2 ** 20)} MiB of memory`);
    }
  }
}
