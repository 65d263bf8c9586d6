// Switching activity as a simulator recorded it, before it is matched to a netlist.
import { entryOf } from './grouping';

export interface RecordedSignal {
  /** Without escapes. */
  name: string;
  /** Absent for a scalar. */
  range?: readonly [left: number, right: number];
  /** Its left-most bit in the record's arrays; the others follow. Aliases share their bits. */
  firstBit: number;
}

export class RecordedScope {
  readonly children = new Map<string, RecordedScope>();
  readonly signals: RecordedSignal[] = [];
  readonly depth: number;

  constructor(
    readonly name = '',
    readonly parent?: RecordedScope,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** A file may open one scope several times. */
  child(name: string): RecordedScope {
    return entryOf(this.children, name, () => new RecordedScope(name, this));
  }

  get path(): string {
    return this.parent?.parent ? `${this.parent.path}/${this.name}` : this.name;
  }
}

export const MAX_SCOPE_DEPTH = 200;

export interface ActivityRecord {
  durationNs: number;
  /** Nameless; it holds the file's outermost scopes. */
  root: RecordedScope;
  /** By bit: the share at 1 of the time at 0 or 1, and one half if it never was. */
  probability: ArrayLike<number>;
  /** By bit. */
  transitions: ArrayLike<number>;
}

export function highShare(highTime: number, lowTime: number): number {
  return highTime + lowTime > 0 ? highTime / (highTime + lowTime) : 0.5;
}

const UNIT_NS: Record<string, number> = { s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3, fs: 1e-6 };

/** Such as `10 ps`; nothing if the text is not a timescale. */
export function timescaleNs(text: string): number | undefined {
  const match = /^(\d{1,9}(?:\.\d*)?) ?([munpf]?s)$/.exec(text.trim().toLowerCase());
  return match && Number(match[1]) > 0 ? Number(match[1]) * UNIT_NS[match[2]] : undefined;
}
