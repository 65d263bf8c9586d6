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
}

export class DataTags {
  readonly all: DataTag[] = [];
  private readonly ids = new Map<string, number>();

  constructor(private readonly exceptions: Exceptions) {}

  /** `FALSE_PATH` stands for itself. */
  idOf(clockEdge: number, state: number, latencyFree: boolean): number {
    if (state === FALSE_PATH) return FALSE_PATH;
    const key = `${clockEdge} ${state} ${latencyFree}`;
    return entryOf(this.ids, key, () => this.all.push({ clockEdge, state, latencyFree }) - 1);
  }

  /** The tag after passing `pin` with `edge`. */
  through(tag: number, pin: number, edge: number): number {
    if (tag === FALSE_PATH || !this.exceptions.isThroughPin[pin]) return tag;
    const { clockEdge, state, latencyFree } = this.all[tag];
    return this.idOf(clockEdge, this.exceptions.through(state, pin, edge), latencyFree);
  }
}
