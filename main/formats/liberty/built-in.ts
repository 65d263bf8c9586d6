import {
  builtInCellNames,
  builtInCellText,
  builtInLibraryText,
  PROCESS_CORNERS,
  TYPICAL,
  type ProcessCorner,
} from '../../../resources/library';
import { Diagnostics } from '../../design/diagnostics';
import type { Corner, Library } from '../../design/library';
import { SourceText } from '../text';
import { readCell } from './cell';
import { readHeader } from './header';
import { lazyLibrary } from './read';
import { parseLiberty, type Group } from './syntax';

const libraries = new Map<ProcessCorner, Library>();

/** Each cell is generated and read when first used, so a run pays only for the cells of its design. */
export function builtInLibrary(corner: ProcessCorner = TYPICAL): Library {
  let library = libraries.get(corner);
  if (!library) {
    const parse = (text: string): Group =>
      parseLiberty(new SourceText(`built-in ${corner.name} library`, text)).groups[0];
    const header = readHeader(parse(builtInLibraryText(corner, [])), new Diagnostics());
    library = lazyLibrary(header, builtInCellNames(), (name) => {
      const outline = builtInCellText(corner, name, 'outline');
      return outline === undefined
        ? undefined
        : readCell(parse(outline), header, () => parse(builtInCellText(corner, name) ?? outline));
    });
    libraries.set(corner, library);
  }
  return library;
}

/** Slow, typical and fast. */
export function builtInCorners(): Corner[] {
  return PROCESS_CORNERS.map((corner) => ({
    name: corner.name,
    supplyV: corner.supplyV,
    temperatureC: corner.temperatureC,
    libraries: [builtInLibrary(corner)],
  }));
}
