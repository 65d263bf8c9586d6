import type { Constraint, KeptCommand, KeptWord } from '../../design/constraints';
import type { Diagnostics } from '../../design/diagnostics';
import type { Design } from '../../design/netlist';
import type { IncludeResolver } from '../../design/source';
import { didYouMean } from '../../design/spelling';
import { createInterpreter } from '../tcl';
import { quoted } from '../tcl/errors';
import type { Interpreter, TclHost } from '../tcl/interpreter';
import { Handle, textOf, type Value } from '../tcl/values';
import { extensionOf } from '../text';
import { ClockTable } from './clock-table';
import { DesignObject, KINDS, leavesOf, OpenQuery, uniqueObjects, type SearchKind } from './objects';
import { PathResets } from './path-resets';
import { NamePattern, splitPatterns, type MatchOptions } from './patterns';
import { Connections } from './queries/connections';
import { DesignSearch } from './queries/design-search';
import { libraryUnits, XDC_UNITS, type UnitScales } from './units';

/** What an argument that names objects came to. */
export interface Found {
  objects: DesignObject[];
  /** Set when part of the answer is not known. */
  open?: OpenQuery['reason'];
  /** Whether a name in it matched nothing. */
  hasMisses: boolean;
}

export interface FindOptions extends MatchOptions {
  quiet?: boolean;
}

const STEPS_PER_PIN = 20;
const MAX_SUGGESTIONS = 25;
const MAX_CACHED_SEARCHES = 64;

/** The state of one reading of constraint files. Without a design, plain names are taken on trust. */
export class Session {
  readonly constraints: Constraint[] = [];
  readonly resets = new PathResets(this.constraints);
  readonly tcl: Interpreter;
  readonly search?: DesignSearch;
  readonly connections?: Connections;
  readonly clocks: ClockTable;
  /** The units of SDC files, which `set_units` changes. */
  readonly sdcUnits: UnitScales;
  /** The path of `current_instance` with a final `/`; empty at the top. */
  base = '';
  /** From `set_hierarchy_separator`. */
  separator = '/';
  private suggestions = 0;
  private readonly saidOnce = new Set<string>();
  private readonly recentSearches = new Map<string, DesignObject[]>();

  constructor(
    design: Design | undefined,
    readonly diagnostics: Diagnostics,
    resolveInclude: IncludeResolver,
    unknownCommand: TclHost['unknownCommand'],
  ) {
    this.tcl = createInterpreter({ diagnostics, resolveInclude, unknownCommand });
    this.tcl.budget.allow((design?.netlist.pinNet.length ?? 0) * STEPS_PER_PIN);
    this.search = design && new DesignSearch(design);
    this.connections = this.search && new Connections(this.search);
    this.clocks = new ClockTable(this.connections);
    this.sdcUnits = libraryUnits(design);
  }

  get isXdc(): boolean {
    return this.tcl.files.some((file) => extensionOf(file.name) === 'xdc');
  }

  get units(): Readonly<UnitScales> {
    return this.isXdc ? XDC_UNITS : this.sdcUnits;
  }

  add(constraint: Constraint): void {
    constraint.place = this.tcl.place;
    this.constraints.push(constraint);
  }

  keep(command: string, words: KeptWord[], reason: KeptCommand['reason']): void {
    // A query left open is relative to the current instance, where resolved names are not.
    const isScoped =
      this.base !== '' && words.some((word) => typeof word !== 'string' && 'query' in word) && !this.search;
    const moveTo = (path: string[]): void =>
      this.add({ kind: 'kept', command: 'current_instance', words: path, reason: 'no-timing-effect' });
    if (isScoped) moveTo([this.base.slice(0, -1)]);
    this.add({ kind: 'kept', command, words, reason });
    if (isScoped) moveTo([]);
  }

  warn(code: string, message: string): void {
    this.diagnostics.warning(code, message, this.tcl.place);
  }

  noteOnce(code: string, message: string): void {
    if (!this.saidOnce.has(message)) this.diagnostics.note(code, message, this.tcl.place);
    this.saidOnce.add(message);
  }

  /** Resolves objects and name patterns. A pattern goes to the first of `kinds` that has a match. */
  find(value: Value, kinds: readonly SearchKind[], options: FindOptions = {}): Found {
    const found: Found = { objects: [], hasMisses: false };
    const leaves = leavesOf(value);
    let sources = 0;
    for (const leaf of leaves) {
      if (leaf instanceof DesignObject) found.objects.push(leaf);
      else if (leaf instanceof OpenQuery)
        found.open = found.open === 'unsupported' ? found.open : leaf.reason;
      if (leaf instanceof Handle) continue;
      for (const text of splitPatterns(textOf(leaf))) {
        this.findPattern(text, kinds, options, found);
        sources++;
      }
    }
    if (sources > 1 || leaves.length > 1 || kinds[0].startsWith('lib'))
      found.objects = uniqueObjects(found.objects);
    return found;
  }

  private findPattern(typed: string, kinds: readonly SearchKind[], options: FindOptions, found: Found): void {
    for (const kind of kinds) {
      const isPath = kind === 'cell' || kind === 'pin' || kind === 'net';
      const text = isPath && this.separator !== '/' ? typed.replaceAll(this.separator, '/') : typed;
      const matches = this.match(kind, new NamePattern(text, options, this.tcl.budget), kinds);
      if (!matches) found.open ??= 'unmatched';
      else for (const object of matches) found.objects.push(object);
      if (matches?.length !== 0) return;
    }
    found.hasMisses = true;
    if (options.quiet) return;
    const nouns = kinds
      .map((kind) => KINDS[kind].noun)
      .join(', ')
      .replace(/, ([^,]+)$/, ' or $1');
    this.warn('sdc/no-match', `no ${nouns} matches ${quoted(typed)}${this.suggestion(typed, kinds)}`);
  }

  /** `undefined` when only a netlist could tell. */
  private match(
    kind: SearchKind,
    pattern: NamePattern,
    kinds: readonly SearchKind[],
  ): DesignObject[] | undefined {
    if (kind === 'clock') {
      const clocks = this.clocks.find(pattern);
      // The tool that has the netlist may derive clocks of its own.
      const isCertain = this.search ?? (pattern.spellings && (clocks.length > 0 || kinds.length > 1));
      return isCertain ? clocks : undefined;
    }
    if (!this.search) {
      const isCertain =
        pattern.spellings &&
        !pattern.options.hierarchical &&
        (kinds.length === 1 || (kinds[0] === 'port' && !pattern.text.includes('/')));
      return isCertain && this.base === '' ? [new DesignObject(kind, pattern.prefix)] : undefined;
    }
    if (pattern.spellings) return this.search.find(kind, pattern, this.base);
    const { regexp, nocase, hierarchical } = pattern.options;
    const key = JSON.stringify([kind, pattern.text, this.base, regexp, nocase, hierarchical]);
    const matches = this.recentSearches.get(key) ?? this.search.find(kind, pattern, this.base);
    if (this.recentSearches.size >= MAX_CACHED_SEARCHES) this.recentSearches.clear();
    this.recentSearches.set(key, matches);
    return matches;
  }

  private suggestion(typed: string, kinds: readonly SearchKind[]): string {
    if (++this.suggestions > MAX_SUGGESTIONS) return '';
    const candidates = kinds.flatMap((kind): readonly string[] => {
      if (kind === 'clock') return this.clocks.all.map(({ statement }) => statement.name);
      if (kind === 'port') return this.search?.netlist.ports.map((port) => port.bus?.name ?? port.name) ?? [];
      return (kind === 'cell' && this.search?.cells.names) || [];
    });
    return didYouMean(typed, candidates);
  }
}
