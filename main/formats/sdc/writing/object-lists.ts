// Writes queries that match exactly the objects given.
import type { ObjectRef } from '../../../design/constraints';
import type { Design } from '../../../design/netlist';
import { Budget } from '../../tcl/limits';
import { KINDS } from '../objects';
import { NamePattern } from '../patterns';
import { DesignSearch } from '../queries/design-search';
import { busNameOf } from '../queries/name-table';
import { enclosed, unicodeEscape, word, type Pieces } from './words';

/** No tool agrees on how a plain pattern escapes these, but all take a regular expression. */
const NEEDS_REGEXP = /[*?\\{}\s\p{Cc}\u2010-\u201d\u2212]|^["-]/u;

function regexpFor(name: string): string {
  return name.replace(/[^\w/]/g, (character) => {
    // OpenSTA matches against its own spelling, in which these three may carry a backslash.
    if ('[]\\'.includes(character)) return `\\\\?\\${character}`;
    return /[!#-z|~]/.test(character) ? `\\${character}` : unicodeEscape(character);
  });
}

export class ObjectLists {
  private readonly search?: DesignSearch;
  private readonly buses = new Map<string, string[]>();

  constructor(design: Design | undefined) {
    this.search = design && new DesignSearch(design);
  }

  /** One word of a command. */
  write(objects: readonly ObjectRef[]): Pieces {
    const queries: Pieces[] = [];
    for (let start = 0, end = 1; start < objects.length; start = end++) {
      const { kind, name } = objects[start];
      const isRegexp = NEEDS_REGEXP.test(name);
      while (objects[end]?.kind === kind && NEEDS_REGEXP.test(objects[end].name) === isRegexp) end++;
      queries.push(
        this.query(
          kind,
          objects.slice(start, end).map((object) => object.name),
          isRegexp,
        ),
      );
    }
    return queries.length === 1 ? queries[0] : enclosed('[', ['list'].concat(queries.flat()), ']');
  }

  private query(kind: ObjectRef['kind'], names: string[], isRegexp: boolean): Pieces {
    if (kind === 'design') return ['[current_design]'];
    const paths = names.map(
      (name) => this.libraryPrefix(kind, name, isRegexp) + (isRegexp ? regexpFor(name) : name),
    );
    const patterns = isRegexp ? paths : this.withWholeBuses(kind, paths);
    const opening = `[${KINDS[kind].query}${isRegexp ? ' -regexp' : ''} `;
    const isBare = patterns.length === 1 && word(patterns[0]) === patterns[0];
    return isBare ? [`${opening}${patterns[0]}]`] : enclosed(`${opening}{`, patterns, '}]');
  }

  private libraryPrefix(kind: ObjectRef['kind'], name: string, isRegexp: boolean): string {
    if (kind !== 'libCell' && kind !== 'libPin') return '';
    // OpenSTA of 2019 takes no wildcard for the library of a pin.
    const library = kind === 'libPin' ? this.search?.libraryCell(name.split('/')[0])?.libraryName : undefined;
    if (library !== undefined && /^[\w.]+$/.test(library)) return `${library}/`;
    return isRegexp ? '.*/' : '*/';
  }

  /** Writes `data[*]` wherever that pattern gives the very same names. */
  private withWholeBuses(kind: ObjectRef['kind'], names: string[]): string[] {
    const { search } = this;
    if (!search || names.length < 2 || (kind !== 'port' && kind !== 'pin' && kind !== 'net')) return names;
    const patterns: string[] = [];
    for (let start = 0, end = 1; start < names.length; start = end++) {
      const bus = busNameOf(names[start]);
      while (bus !== undefined && end < names.length && busNameOf(names[end]) === bus) end++;
      const key = `${kind} ${bus}`;
      if (end - start > 1 && !this.buses.has(key)) {
        const matches = search.find(kind, new NamePattern(`${bus}[*]`, {}, new Budget()), '');
        const isTrueBus =
          kind !== 'port' || matches.every(({ id }) => search.netlist.ports[id].bus?.name === bus);
        this.buses.set(key, isTrueBus && !bus?.includes('[') ? matches.map((match) => match.text) : []);
      }
      const bits = this.buses.get(key) ?? [];
      const run = new Set(names.slice(start, end));
      if (bits.length > 1 && bits.length === run.size && bits.every((bit) => run.has(bit)))
        patterns.push(`${bus}[*]`);
      else for (const name of run) patterns.push(name);
    }
    return patterns;
  }
}
