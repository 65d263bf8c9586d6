import { inputError, type Diagnostics } from '../../design/diagnostics';
import type { Design, Netlist } from '../../design/netlist';
import { sourcesOf, type Inputs } from '../../design/source';
import { builtInCorners, builtInLibrary } from '../../formats/liberty/built-in';
import { readLiberty } from '../../formats/liberty/read';
import { CellCatalog } from '../../formats/netlist/cell-catalog';
import { checkCorners, groupIntoCorners, type CornerSet } from './corners';
import { checkDrivers } from './drivers';
import { checkLoops } from './loops';
import { readNetlist } from './read-netlist';

function readCorners(inputs: Inputs, diagnostics: Diagnostics): CornerSet | undefined {
  const files = sourcesOf(inputs, 'liberty').flatMap((source) =>
    readLiberty(source, diagnostics, inputs.resolveInclude).map((library) => ({
      library,
      fileName: source.name,
    })),
  );
  return files.length > 0 ? groupIntoCorners(files, diagnostics) : undefined;
}

function withCorners(netlist: Netlist, given: CornerSet | undefined, diagnostics: Diagnostics): Design {
  const builtIn = builtInLibrary();
  if (!given) {
    const corners = builtInCorners();
    const [nominal] = corners.filter(({ libraries }) => libraries.includes(builtIn));
    return { netlist, corners, nominal, usesBuiltInLibrary: true };
  }
  const borrowed = netlist.cells.findIndex(
    (cell) => cell.libraryName === builtIn.name && builtIn.cell(cell.name) === cell,
  );
  if (borrowed >= 0) {
    for (const { libraries } of given.corners) libraries.push(builtIn);
    diagnostics.note(
      'library/built-in-cells',
      'gates that name no cell of the libraries given use the built-in, illustrative library at its typical corner',
      netlist.placeOfInstance(netlist.instanceCell.indexOf(borrowed)),
    );
  }
  return { netlist, ...given, usesBuiltInLibrary: borrowed >= 0 };
}

/** Reads the netlist and Liberty sources, links them and checks the result. Bad input throws an `InputError`. */
export async function loadDesign(inputs: Inputs, diagnostics: Diagnostics): Promise<Design> {
  const given = readCorners(inputs, diagnostics);
  const sources = sourcesOf(inputs, 'netlist');
  const { top, resolveInclude } = inputs;
  const catalog = new CellCatalog(given?.nominal);
  const built = await readNetlist(sources, {
    catalog,
    diagnostics,
    top,
    resolveInclude,
  });
  diagnostics.throwOnErrors();
  const { netlist } = built;
  if (netlist.pinNet.length === 0) {
    throw inputError('netlist/empty', `${netlist.top} has no ports and no gates`, {
      file: sources[0].name,
      line: 1,
      column: 1,
    });
  }
  checkDrivers(built, diagnostics);
  checkLoops(netlist, diagnostics);
  diagnostics.throwOnErrors();
  const design = withCorners(netlist, given, diagnostics);
  if (catalog.blackBoxes.size > 0) {
    for (const { libraries } of design.corners) libraries.push(catalog.blackBoxLibrary(libraries[0]));
  }
  if (given) checkCorners(given, netlist.cells);
  return design;
}
