// The shared words through which threads take tasks. Tickets count up over all batches, and the next batch is
// posted only when every ticket is finished, so a thread that holds a ticket always reads that ticket's batch.
export const NEXT_TICKET = 0;
export const END_TICKET = 1;
export const FINISHED_TICKETS = 2;
export const FIRST_TICKET = 3;
export const KERNEL_INDEX = 4;
export const JOB_ADDRESS = 5;
export const FAILED = 6;
export const READY_WORKERS = 7;
export const BOARD_WORDS = 8;

export type TaskFunction = (jobAddress: number, task: number, thread: number) => void;

export interface WorkerSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: Int32Array;
  thread: number;
}

/** Runs one task, or returns false when no ticket below `end` is left. */
export function runNextTask(
  board: Int32Array,
  end: number,
  kernels: readonly TaskFunction[],
  thread: number,
): boolean {
  let ticket: number;
  do {
    ticket = Atomics.load(board, NEXT_TICKET);
    if (ticket >= end) return false;
  } while (Atomics.compareExchange(board, NEXT_TICKET, ticket, ticket + 1) !== ticket);
  try {
    kernels[board[KERNEL_INDEX]](board[JOB_ADDRESS], ticket - board[FIRST_TICKET], thread);
  } catch (error) {
    Atomics.store(board, FAILED, 1);
    throw error;
  } finally {
    if (Atomics.add(board, FINISHED_TICKETS, 1) + 1 >= end) Atomics.notify(board, FINISHED_TICKETS);
  }
  return true;
}

/** Batches often follow within microseconds, far sooner than a sleeping thread wakes. */
const SPINS_BEFORE_SLEEP = 5000;

export function waitForChange(board: Int32Array, word: number, seen: number): void {
  for (let spin = 0; spin < SPINS_BEFORE_SLEEP; spin++) if (Atomics.load(board, word) !== seen) return;
  Atomics.wait(board, word, seen);
}
