import type { CreateClock, CreateGeneratedClock } from '../../design/constraints';
import { DesignObject } from './objects';
import type { NamePattern } from './patterns';
import type { Connections } from './queries/connections';

export interface DefinedClock {
  statement: CreateClock | CreateGeneratedClock;
  sources: DesignObject[];
  /** For a generated clock, where its master is taken from. */
  masterPin?: DesignObject;
}

const MAX_GENERATIONS = 100;

/** The clocks that exist at this point of the script. */
export class ClockTable {
  private readonly byName = new Map<string, DefinedClock>();
  private readonly bySource = new Map<string, Set<DefinedClock>>();
  private readonly reached = new Map<DefinedClock, Map<number, number>>();

  constructor(private readonly connections?: Connections) {}

  get all(): DefinedClock[] {
    return [...this.byName.values()];
  }

  get(name: string): DefinedClock | undefined {
    return this.byName.get(name);
  }

  /** Without `-add`, a clock takes its sources from other clocks. Returns those left with none, which vanish. */
  define(clock: DefinedClock): string[] {
    const { name, add } = clock.statement;
    const namesake = this.byName.get(name);
    if (namesake) for (const source of namesake.sources) this.bySource.get(source.key)?.delete(namesake);
    const replaced: string[] = [];
    for (const { key } of clock.sources) {
      const present = this.bySource.get(key) ?? new Set();
      for (const other of add ? [] : present) {
        present.delete(other);
        other.sources = other.sources.filter((source) => source.key !== key);
        if (other.sources.length === 0 && this.byName.delete(other.statement.name))
          replaced.push(other.statement.name);
      }
      this.bySource.set(key, present.add(clock));
    }
    this.byName.set(name, clock);
    this.reached.clear();
    return replaced;
  }

  find(pattern: NamePattern): DesignObject[] {
    const names = pattern.spellings?.filter((name) => this.byName.has(name)).slice(0, 1);
    return (names ?? [...this.byName.keys()].filter((name) => pattern.matches(name))).map(clockObject);
  }

  definedOn(source: DesignObject): DefinedClock[] {
    return [...(this.bySource.get(source.key) ?? [])];
  }

  /** The clocks at a port, pin or net. */
  reaching(object: DesignObject): DefinedClock[] {
    const net = this.connections?.netOf(object);
    return net === undefined
      ? this.definedOn(object)
      : this.all.filter((clock) => this.sensesOf(clock).has(net));
  }

  /** By net. */
  sensesOf(clock: DefinedClock): ReadonlyMap<number, number> {
    const { connections } = this;
    let senses = this.reached.get(clock);
    if (!senses && connections) {
      const sourceNets = this.all.flatMap(({ sources }) =>
        sources.map((source) => connections.netOf(source)),
      );
      this.reached.set(clock, (senses = connections.reach(clock.sources, new Set(sourceNets))));
    }
    return senses ?? new Map();
  }

  masterOf(clock: DefinedClock): DefinedClock | undefined {
    const { statement, masterPin } = clock;
    if (statement.kind === 'clock' || !masterPin) return undefined;
    if (statement.masterClock !== undefined) return this.get(statement.masterClock);
    return this.reaching(masterPin).find((other) => other !== clock);
  }

  /** The clock's master, that one's master, and so on. */
  ancestorsOf(clock: DefinedClock): DefinedClock[] {
    const ancestors: DefinedClock[] = [];
    let master = this.masterOf(clock);
    for (; master && ancestors.length < MAX_GENERATIONS; master = this.masterOf(master))
      ancestors.push(master);
    return ancestors;
  }

  periodNs(clock: DefinedClock): number | undefined {
    let ratio = 1;
    for (const { statement } of [clock, ...this.ancestorsOf(clock)]) {
      if (statement.kind === 'clock') return statement.periodNs * ratio;
      const { edges, divideBy = 1, multiplyBy = 1 } = statement;
      ratio *= edges ? (edges[edges.length - 1] - edges[0]) / 2 : divideBy / multiplyBy;
    }
    return undefined;
  }
}

export function clockObject(name: string): DesignObject {
  return new DesignObject('clock', name);
}
