// Finds a design's objects by name. As in OpenSTA, a wildcard stays within one level of hierarchy, and
// `-hierarchical` tries the pattern at every level. A `/` inside an escaped name is no level.
import { findCell, type Cell } from '../../../design/library';
import { NameIndex } from '../../../design/name-index';
import { cellOf, NONE, pinName, type Design, type Netlist } from '../../../design/netlist';
import { DesignObject, type SearchKind } from '../objects';
import { countSlashes, type NamePattern } from '../patterns';
import { busNameOf, NameTable } from './name-table';

export class DesignSearch {
  readonly netlist: Netlist;
  private readonly index: NameIndex;
  private readonly tables = new Map<string | object, NameTable>();

  constructor(readonly design: Design) {
    this.netlist = design.netlist;
    this.index = new NameIndex(design.netlist);
  }

  /** `base` is the current instance's path with its final `/`, or empty at the top. */
  find(kind: Exclude<SearchKind, 'clock'>, pattern: NamePattern, base: string): DesignObject[] {
    switch (kind) {
      case 'port':
        return this.ports.find(pattern).map((port) => this.pinObject(port));
      case 'cell':
        return this.inHierarchy(this.cells, pattern, base).map((index) => this.cellAt(index));
      case 'net':
        return this.inHierarchy(this.nets, pattern, base).map((index) => {
          const name = this.nets.names[index];
          return new DesignObject('net', name, this.netlist.netAliases.get(name) ?? index);
        });
      case 'pin':
        return this.findPins(pattern, base);
      case 'libCell':
        return this.findLibraryCells(pattern);
      case 'libPin':
        return this.findLibraryPins(pattern);
      case 'library':
        return this.design.nominal.libraries
          .filter((library) => pattern.matches(library.name))
          .map((library) => new DesignObject('library', library.name));
      case 'design':
        return pattern.matches(this.netlist.top) ? [new DesignObject('design', this.netlist.top)] : [];
    }
  }

  get ports(): NameTable {
    const { ports } = this.netlist;
    return this.table(
      'ports',
      () =>
        new NameTable(
          ports.map((port) => port.name),
          (port) => ports[port].bus?.name,
        ),
    );
  }

  /** Leaf instances, then the scopes below the top. */
  get cells(): NameTable {
    const { instanceNames, scopes } = this.netlist;
    return this.table(
      'cells',
      () => new NameTable(instanceNames.concat(scopes.slice(1).map((scope) => scope.path))),
    );
  }

  get nets(): NameTable {
    return this.table('nets', () => {
      const names = this.netlist.netNames.concat([...this.netlist.netAliases.keys()]);
      return new NameTable(names, (index) => busNameOf(names[index]));
    });
  }

  /** A pin of an instance, or a port. */
  pinObject(pin: number): DesignObject {
    return new DesignObject(
      pin < this.netlist.ports.length ? 'port' : 'pin',
      pinName(this.netlist, pin),
      pin,
    );
  }

  instanceObject(instance: number): DesignObject {
    return new DesignObject('cell', this.netlist.instanceNames[instance], instance);
  }

  scopeObject(scope: number): DesignObject {
    return new DesignObject('cell', this.netlist.scopes[scope].path, NONE, scope);
  }

  libraryCell(name: string): Cell | undefined {
    return findCell(this.design.nominal, name);
  }

  /** The pins of a cell, all of them or those that match. */
  pinsOf(cell: DesignObject, pattern?: NamePattern): DesignObject[] {
    const { scope } = cell;
    const table = this.pinTable(
      scope === undefined ? cellOf(this.netlist, cell.id).pins : this.netlist.scopes[scope].ports,
    );
    const first = scope === undefined ? this.netlist.instanceFirstPin[cell.id] : 0;
    const offsets = pattern ? table.find(pattern) : [...table.names.keys()];
    return offsets.map(
      (offset) => new DesignObject('pin', `${cell.text}/${table.names[offset]}`, first + offset, scope),
    );
  }

  /** The name within the innermost scope. */
  localName(name: string): string {
    return name.slice((this.dividersIn(name).at(-1) ?? -1) + 1);
  }

  private table(key: string | object, build: () => NameTable): NameTable {
    let table = this.tables.get(key);
    if (!table) this.tables.set(key, (table = build()));
    return table;
  }

  private pinTable(pins: readonly { name: string }[]): NameTable {
    return this.table(
      pins,
      () =>
        new NameTable(
          pins.map((pin) => pin.name),
          (index) => busNameOf(pins[index].name),
        ),
    );
  }

  private cellAt(index: number): DesignObject {
    const leaves = this.netlist.instanceNames.length;
    return index < leaves ? this.instanceObject(index) : this.scopeObject(index - leaves + 1);
  }

  private dividersIn(name: string, from = 0): number[] {
    const dividers: number[] = [];
    if (this.netlist.scopes.length === 1) return dividers;
    for (let at = name.indexOf('/', from); at >= 0; at = name.indexOf('/', at + 1)) {
      if (at > 0 && this.index.scope(name.slice(0, at)) !== undefined) dividers.push(at);
    }
    return dividers;
  }

  /** The end of `name` that spans at most `dividers` levels below its first. */
  private lastLevels(name: string, dividers: number, base: string): string {
    return name.slice((this.dividersIn(name, base.length).at(-dividers - 1) ?? base.length - 1) + 1);
  }

  private inHierarchy(table: NameTable, pattern: NamePattern, base: string): number[] {
    const slashes = countSlashes(pattern.text);
    if (!pattern.options.hierarchical || this.netlist.scopes.length === 1) {
      const found = table.find(pattern, base);
      if (pattern.spellings) return found;
      // A `/` in the pattern means a level if it can, and only otherwise a character of a name.
      const depths = found.map((index) => this.dividersIn(table.names[index], base.length).length);
      const deepest = depths.reduce((most, depth) => (depth <= slashes ? Math.max(most, depth) : most), 0);
      return found.filter((_, at) => depths[at] === deepest);
    }
    if (!pattern.spellings)
      return table.select(base, (name) => pattern.matches(this.lastLevels(name, slashes, base)));
    const endings = this.table(table, () => {
      const lastParts = table.names.map((name) => name.slice(name.lastIndexOf('/') + 1));
      // Each name counts as a bit of its last part, so that one look-up gives all its namesakes.
      return new NameTable(
        lastParts.map(() => ''),
        (index) => busNameOf(lastParts[index]) ?? lastParts[index],
      );
    });
    const lastParts = new Set(pattern.spellings.map((name) => name.slice(name.lastIndexOf('/') + 1)));
    const candidates = new Set([...lastParts].flatMap((part) => endings.exact(busNameOf(part) ?? part)));
    return [...candidates].filter((index) => {
      const ending = this.lastLevels(table.names[index], slashes, base);
      const isMatch =
        pattern.matches(ending) || (table === this.nets && pattern.matches(busNameOf(ending) ?? ending));
      return isMatch && table.names[index].startsWith(base);
    });
  }

  private findPins(pattern: NamePattern, base: string): DesignObject[] {
    const [owner, member] = pattern.splitLast() ?? [];
    if (owner) return this.find('cell', owner, base).flatMap((cell) => this.pinsOf(cell, member));
    const { hierarchical, regexp } = pattern.options;
    if (pattern.spellings || (!hierarchical && !regexp && pattern.text !== '*')) return [];
    const levels = Math.max(countSlashes(pattern.text) - 1, 0);
    return this.cells.names.flatMap((name, index) => {
      const ending = this.lastLevels(name, levels, base);
      if (!name.startsWith(base) || (!hierarchical && base + ending !== name)) return [];
      return this.pinsOf(this.cellAt(index)).filter((pin) =>
        pattern.matches(ending + pin.text.slice(name.length)),
      );
    });
  }

  private findLibraryCells(pattern: NamePattern): DesignObject[] {
    const [owner, member = pattern] = pattern.splitLast() ?? [];
    const libraries = this.design.corners.flatMap((corner) => corner.libraries);
    return libraries
      .filter((library) => owner?.matches(library.name) ?? true)
      .flatMap((library) => {
        const table = this.table(library, () => new NameTable(library.cellNames));
        const found = pattern.options.regexp
          ? table.select('', (name) => pattern.matches(name) || pattern.matches(`${library.name}/${name}`))
          : table.find(member);
        return found.map((index) => new DesignObject('libCell', table.names[index]));
      });
  }

  private findLibraryPins(pattern: NamePattern): DesignObject[] {
    const divider = pattern.text.lastIndexOf('/');
    if (divider < 0) return [];
    const member = pattern.with(pattern.text.slice(divider + 1));
    return this.findLibraryCells(pattern.with(pattern.text.slice(0, divider))).flatMap(({ text }) => {
      const table = this.pinTable(this.libraryCell(text)?.pins ?? []);
      return table.find(member).map((index) => new DesignObject('libPin', `${text}/${table.names[index]}`));
    });
  }
}
