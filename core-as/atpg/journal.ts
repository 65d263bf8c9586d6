// A record of one FAN search, for people to read. An entry is two words: an event, and a node or literal.
import { Span } from '../runtime/span';
import { Implications } from './implication';

/** A node's values since the last step: 16 times the node, plus bits for good 1, good 0, faulty 1 and faulty 0. */
export const JOURNAL_VALUE: i32 = 0;
export const JOURNAL_FRONTIER: i32 = 1;
export const JOURNAL_SENSITISE: i32 = 2;
export const JOURNAL_OBJECTIVE: i32 = 3;
export const JOURNAL_DECIDE: i32 = 4;
export const JOURNAL_CONFLICT: i32 = 5;
export const JOURNAL_BACKTRACK: i32 = 6;
export const JOURNAL_JUSTIFY: i32 = 7;
export const JOURNAL_END: i32 = 8;

@unmanaged
export class Journal {
  /** The last one kept is `JOURNAL_END`, unless the journal ran full. */
  entries!: Span<i32>;
  capacity: i32 = 0;
  size: i32 = 0;
  /** How much of the trail has been written. */
  written: i32 = 0;
}

function append(journal: Journal, event: i32, subject: i32): void {
  if (journal.size == journal.capacity) return;
  journal.entries[2 * journal.size] = event;
  journal.entries[2 * journal.size++ + 1] = subject;
}

export function writeEvent(journal: Journal, state: Implications, event: i32, subject: i32): void {
  for (; journal.written < state.trailSize; journal.written++) {
    const entry = state.trail[journal.written];
    const one = (entry < 0 ? ~entry : entry) & ~1;
    const good = i32(state.good[one]) | (i32(state.good[one + 1]) << 1);
    const faulty = i32(state.faulty[one]) | (i32(state.faulty[one + 1]) << 1);
    append(journal, JOURNAL_VALUE, (one << 3) | (faulty << 2) | good);
  }
  journal.written = state.trailSize;
  append(journal, event, subject);
}
