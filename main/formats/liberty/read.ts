import type { Diagnostics } from '../../design/diagnostics';
import type { Cell, Library } from '../../design/library';
import type { IncludeResolver, Source } from '../../design/source';
import { readText } from '../text';
import { readCell } from './cell';
import { describeLibrary, readHeader, type LibraryHeader } from './header';
import { parseLiberty, type Group } from './syntax';

const MAX_INCLUDED_FILES = 10_000;
const MAX_INCLUDE_DEPTH = 16;

/** Adds to `group` what its `include_file` statements name. */
class Includer {
  private fileCount = 0;
  private readonly sources = new Map<string, Source>();

  constructor(
    root: Source,
    private readonly resolveInclude?: IncludeResolver,
  ) {
    this.sources.set(root.name, root);
  }

  expand(group: Group, depth = 0): Group {
    for (const statement of group.attributes.filter(({ name }) => name === 'include_file')) {
      const path = statement.values[0] ?? '';
      if (depth >= MAX_INCLUDE_DEPTH || ++this.fileCount > MAX_INCLUDED_FILES) {
        const limits = `${MAX_INCLUDE_DEPTH} levels or ${MAX_INCLUDED_FILES} files`;
        throw group.error(
          'liberty/include-limit',
          `including ${path} passes the limit of ${limits}`,
          statement,
        );
      }
      const from = this.sources.get(group.source.name);
      const source = from && this.resolveInclude?.(path, from);
      if (!source)
        throw group.error('liberty/missing-include', `cannot find the included file ${path}`, statement);
      this.sources.set(source.name, source);
      const included = this.expand(parseLiberty(readText(source)), depth + 1);
      for (const attribute of included.attributes) {
        if (attribute.name !== 'include_file')
          group.attributes.push({ ...attribute, offset: statement.offset });
      }
      for (const child of included.groups) group.groups.push(child);
    }
    return group;
  }
}

/** A library whose cells are read on first use, by `read`. */
export function lazyLibrary(
  header: LibraryHeader,
  cellNames: string[],
  read: (name: string) => Cell | undefined,
): Library {
  const cells = new Map<string, Cell>();
  return {
    ...describeLibrary(header),
    cellNames,
    cell(name) {
      let cell = cells.get(name);
      if (cell) return cell;
      cell = read(name);
      if (cell) cells.set(name, cell);
      return cell;
    },
  };
}

/** The libraries in a file: nearly always one. A fault inside a cell is reported when the cell is first used. */
export function readLiberty(
  source: Source,
  diagnostics: Diagnostics,
  resolveInclude?: IncludeResolver,
): Library[] {
  const file = parseLiberty(readText(source));
  const groups = file.groupsOf('library');
  if (groups.length === 0 && file.attribute('library')) {
    throw file.error(
      'liberty/cut-off',
      'the library has no body; the file may be cut off',
      file.attribute('library'),
    );
  }
  if (groups.length === 0)
    throw file.error('liberty/no-library', 'this is not a Liberty file: it has no library group');
  const stray = file.groups.find(({ type }) => type !== 'library');
  if (stray)
    throw stray.error(
      'liberty/syntax',
      `this ${stray.type} is outside the library; look for an extra "}" above`,
    );
  const includer = new Includer(source, resolveInclude);
  return groups.map((group) => {
    const cellGroups = new Map<string, Group>();
    for (const cell of includer.expand(group).groupsOf('cell')) {
      if (cellGroups.has(cell.name)) {
        diagnostics.warning(
          'liberty/repeated-cell',
          `cell ${cell.name} is defined again; this one is used`,
          cell.place,
        );
      }
      cellGroups.set(cell.name, cell);
    }
    const header = readHeader(group, diagnostics);
    return lazyLibrary(header, [...cellGroups.keys()], (name) => {
      const cell = cellGroups.get(name);
      return cell && readCell(includer.expand(cell), header);
    });
  });
}
