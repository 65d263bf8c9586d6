// Sorts a user's libraries into corners, and picks the nominal one.
import { inputError, type Diagnostics } from '../../design/diagnostics';
import { findCell, type Cell, type Corner, type Library } from '../../design/library';
import { stemOf } from '../../formats/text';

export interface LibraryFile {
  library: Library;
  fileName: string;
}

export interface CornerSet {
  corners: Corner[];
  nominal: Corner;
}

const TYPICAL_NAME = /(^|[^a-z])(tt|typ|typical|nom|nominal)([^a-z]|$)/i;
const SLOW_NAME = /(^|[^a-z])(ss|slow|worst|wc|late|max)([^a-z]|$)/i;
const FAST_NAME = /(^|[^a-z])(ff|fast|best|bc|early|min)([^a-z]|$)/i;

/** -1 for slow, 0 for typical and 1 for fast, if the names say so. */
function namedSpeed(file: LibraryFile): number | undefined {
  for (const name of [stemOf(file.fileName), file.library.name]) {
    const speed = [SLOW_NAME, TYPICAL_NAME, FAST_NAME].findIndex((pattern) => pattern.test(name));
    if (speed >= 0) return speed - 1;
  }
  return undefined;
}

/** As `namedSpeed`, with a corner whose names say nothing taken as typical. */
export function namedCornerSpeed({ name, libraries }: Corner): number {
  return namedSpeed({ fileName: `${name}.lib`, library: libraries[0] }) ?? 0;
}

function sharedCells(a: Library, b: Library): string[] {
  const names = new Set(a.cellNames);
  return b.cellNames.filter((name) => names.has(name));
}

/** Libraries that mostly hold the same cells are one library at different corners. */
function groupIntoFamilies(files: LibraryFile[], diagnostics: Diagnostics): LibraryFile[][] {
  const families: LibraryFile[][] = [];
  for (const file of files) {
    const overlaps = families.map(([first]) => sharedCells(first.library, file.library));
    const family = families.find(
      ([{ library }], at) =>
        2 * overlaps[at].length > Math.max(library.cellNames.length, file.library.cellNames.length),
    );
    const overlapping = overlaps.findIndex((shared) => shared.length > 0);
    if (family) family.push(file);
    else families.push([file]);
    if (!family && overlapping >= 0) {
      const message = `${overlaps[overlapping].length} of its cells, such as ${overlaps[overlapping][0]}, are also in ${families[overlapping][0].fileName}, whose versions are used`;
      diagnostics.warning('library/overlap', message, { file: file.fileName, line: 1, column: 1 });
    }
  }
  return families;
}

/** How unlike two libraries' conditions are; 0 when they agree. */
function distance(a: LibraryFile, b: LibraryFile): number {
  const volts = Math.abs((a.library.supplyV ?? 0) - (b.library.supplyV ?? 0));
  const degrees = Math.abs((a.library.temperatureC ?? 0) - (b.library.temperatureC ?? 0));
  return (namedSpeed(a) === namedSpeed(b) ? 0 : 1) + degrees / 100 + volts;
}

function partnerIn(family: LibraryFile[], lead: LibraryFile, diagnostics: Diagnostics): LibraryFile {
  if (family.includes(lead)) return lead;
  const [best, second] = family.toSorted((a, b) => distance(a, lead) - distance(b, lead));
  if (second && distance(second, lead) === distance(best, lead)) {
    const message = `${best.fileName} and ${second.fileName} fit the corner of ${lead.fileName} equally well; the first is used`;
    diagnostics.warning('library/ambiguous-corner', message, { file: second.fileName, line: 1, column: 1 });
  }
  return best;
}

/** The one named typical, else the middle one by supply and temperature; of two, the slower. */
function nominalOf(leads: LibraryFile[]): LibraryFile {
  const slowFirst = leads.toSorted(
    (a, b) =>
      (namedSpeed(a) ?? 0) - (namedSpeed(b) ?? 0) ||
      (a.library.supplyV ?? 0) - (b.library.supplyV ?? 0) ||
      (b.library.temperatureC ?? 0) - (a.library.temperatureC ?? 0),
  );
  const typical = slowFirst.filter((lead) => namedSpeed(lead) === 0);
  const candidates = typical.length > 0 ? typical : slowFirst;
  return candidates[(candidates.length - 1) >> 1];
}

export function groupIntoCorners(files: LibraryFile[], diagnostics: Diagnostics): CornerSet {
  // A library without conditions only lends functions, and must not set the units of the constraints.
  const statesSupply = ([{ library }]: LibraryFile[]): number => (library.supplyV === undefined ? 0 : 1);
  const families = groupIntoFamilies(files, diagnostics).sort((a, b) => statesSupply(b) - statesSupply(a));
  const leads = families.reduce((longest, family) => (family.length > longest.length ? family : longest));

  const corners = leads.map((lead, index): Corner => {
    const others = leads.filter((other) => other !== lead);
    const name = [lead.library.name, stemOf(lead.fileName)].find(
      (candidate) =>
        !others.some((other) => other.library.name === candidate || stemOf(other.fileName) === candidate),
    );
    return {
      name: name || `${lead.library.name}_${index + 1}`,
      supplyV: lead.library.supplyV,
      temperatureC: lead.library.temperatureC,
      libraries: families.map((family) => partnerIn(family, lead, diagnostics).library),
    };
  });
  const lead = nominalOf(leads);
  const nominal = corners[leads.indexOf(lead)];
  if (leads.length > 1 && namedSpeed(lead) !== 0) {
    diagnostics.note(
      'library/nominal-corner',
      `none of the ${leads.length} corners is named typical; ${nominal.name} is taken as nominal`,
    );
  }
  return { corners, nominal };
}

const pinNamesOf = ({ pins }: Cell): string =>
  pins
    .map(({ name }) => name)
    .sort()
    .join(', ');

/** Every corner must have each cell in use, with the same pins. */
export function checkCorners({ corners }: CornerSet, cells: Cell[]): void {
  for (const corner of corners) {
    for (const cell of cells) {
      const other = findCell(corner, cell.name);
      if (!other) {
        throw inputError(
          'library/corner-lacks-cell',
          `corner ${corner.name} lacks the cell ${cell.name}, which the design uses`,
          cell.place,
        );
      }
      if (other !== cell && pinNamesOf(other) !== pinNamesOf(cell)) {
        const message = `${cell.name} has the pins ${pinNamesOf(other)} in corner ${corner.name}, but ${pinNamesOf(cell)} in the nominal one`;
        throw inputError('library/corner-pins-differ', message, other.place);
      }
    }
  }
}
