import type { NamePattern } from '../patterns';

/** Sorting pays only once a table has been scanned this often. */
const SCANS_BEFORE_SORTING = 8;

/** The name of the bus that `name` is a bit of, by its looks. */
export function busNameOf(name: string): string | undefined {
  const open = name.endsWith(']') ? name.lastIndexOf('[') : -1;
  return open > 0 && /^-?\d+$/.test(name.slice(open + 1, -1)) ? name.slice(0, open) : undefined;
}

/** The names of one kind of object. A plain name is looked up, and a literal prefix narrows a search. */
export class NameTable {
  private byName?: Map<string, number>;
  private byBus?: Map<string, number[]>;
  private sorted?: number[];
  private scans = 0;

  constructor(
    readonly names: readonly string[],
    private readonly busOf: (index: number) => string | undefined = () => undefined,
  ) {}

  /** A bus's name, or a range of it such as `data[7:4]`, gives its bits. */
  exact(name: string): number[] {
    if (!this.byName) {
      this.byName = new Map();
      for (let index = 0; index < this.names.length; index++) this.byName.set(this.names[index], index);
    }
    const index = this.byName.get(name);
    if (index !== undefined) return [index];
    const range = /\[(\d+):(\d+)\]$/.exec(name);
    if (!range) return this.bitsOf(name);
    const [left, right] = [Number(range[1]), Number(range[2])];
    return this.bitsOf(name.slice(0, range.index)).filter((bit) => {
      const subscript = Number(this.names[bit].slice(range.index + 1, -1));
      return (subscript - left) * (subscript - right) <= 0;
    });
  }

  /** Matches among the names that start with `base`, in the table's order. */
  find(pattern: NamePattern, base = ''): number[] {
    if (pattern.spellings) {
      for (const name of pattern.spellings) {
        const found = this.exact(base + name);
        if (found.length > 0) return found;
      }
      return [];
    }
    return this.select(base + pattern.prefix, (name) => pattern.matches(name.slice(base.length)));
  }

  /** Those that start with `prefix` and whose own name, or bus name, is accepted. */
  select(prefix: string, accepts: (name: string) => boolean): number[] {
    return this.startingWith(prefix).filter((index) => {
      if (accepts(this.names[index])) return true;
      const bus = this.busOf(index);
      return bus !== undefined && accepts(bus);
    });
  }

  private bitsOf(bus: string): number[] {
    if (!this.byBus) {
      this.byBus = new Map();
      for (let index = 0; index < this.names.length; index++) {
        const name = this.busOf(index);
        if (name !== undefined && !this.byBus.get(name)?.push(index)) this.byBus.set(name, [index]);
      }
    }
    return this.byBus.get(bus) ?? [];
  }

  private startingWith(prefix: string): number[] {
    const { names } = this;
    const found: number[] = [];
    if (prefix === '' || ++this.scans <= SCANS_BEFORE_SORTING) {
      for (let index = 0; index < names.length; index++)
        if (names[index].startsWith(prefix)) found.push(index);
      return found;
    }
    const sorted = (this.sorted ??= [...names.keys()].sort((a, b) => (names[a] < names[b] ? -1 : 1)));
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (names[sorted[middle]] < prefix) low = middle + 1;
      else high = middle;
    }
    while (low < sorted.length && names[sorted[low]].startsWith(prefix)) found.push(sorted[low++]);
    return found.sort((a, b) => a - b);
  }
}
