import { entryOf } from '../../design/grouping';
import { FALSE_PATH, type Exceptions } from './exceptions';

/** A class of data paths that are checked alike. */
export interface DataTag {
  /** `NONE` for a path that no clock launches. */
  clockEdge: number;
  /** Its state in `Exceptions`. */
  state: number;
  /** Timed without the launching clock's latency, for delay limits that ignore it. */
  latencyFree: boolean;
  /** A clock that has reached data pins without passing a register, and is still derated as a clock. */
  isClock: boolean;
  /** Launched by an input delay without a clock, which counts from time zero of whichever clock captures it. */
  fromTimeZero: boolean;
}

/** Above any clock edge's number, so that a tag packs into one key. */
const CLOCK_EDGE_LIMIT = 2 ** 24;

export class DataTags {
  readonly all: DataTag[] = [];
  private readonly ids = new Map<number, number>();

  constructor(private readonly exceptions: Exceptions) {}

  /** `FALSE_PATH` stands for itself. */
  idOf(tag: DataTag): number {
    if (tag.state === FALSE_PATH) return FALSE_PATH;
    const flags = 4 * Number(tag.fromTimeZero) + 2 * Number(tag.latencyFree) + Number(tag.isClock);
    const key = (tag.state * CLOCK_EDGE_LIMIT + tag.clockEdge + 1) * 8 + flags;
    return this.ids.get(key) ?? entryOf(this.ids, key, () => this.all.push(tag) - 1);
  }

  /** The tag after passing `pin` with `edge`. */
  through(tag: number, pin: number, edge: number): number {
    if (tag === FALSE_PATH || !this.exceptions.isThroughPin[pin]) return tag;
    return this.idOf({ ...this.all[tag], state: this.exceptions.through(this.all[tag].state, pin, edge) });
  }
}
