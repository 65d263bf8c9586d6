import { builtInCellName } from '../../../resources/library';
import { findCell, type Cell, type Corner } from '../../design/library';
import { didYouMean } from '../../design/spelling';
import { builtInLibrary } from '../liberty/built-in';

/** The cells that a netlist may name: those of the user's nominal corner, then the built-in ones. */
export class CellCatalog {
  private readonly builtIn = new Map<string, Cell>();

  constructor(readonly userCorner?: Corner) {}

  find(name: string): Cell | undefined {
    return (this.userCorner && findCell(this.userCorner, name)) ?? builtInLibrary().cell(name);
  }

  /** The weakest built-in cell of a family such as `NAND3` or `DFF`. An exported copy of the library may supply it. */
  generic(family: string): Cell {
    let cell = this.builtIn.get(family);
    if (!cell) {
      cell = this.find(builtInCellName(family));
      if (!cell) throw new Error(`The built-in library has no ${family}`);
      this.builtIn.set(family, cell);
    }
    return cell;
  }

  /** `otherNames` are the netlist's own modules. */
  describeUnknown(name: string, otherNames: Iterable<string>): string {
    const libraries = this.userCorner?.libraries ?? [builtInLibrary()];
    const suggestion = didYouMean(name, [...libraries.flatMap(({ cellNames }) => cellNames), ...otherNames]);
    const where = this.userCorner ? 'in the libraries given' : 'in the built-in library';
    const advice = suggestion || (this.userCorner ? '' : '; add the Liberty file that defines it (--lib)');
    return `unknown cell ${name}: it is neither in the netlist nor ${where}${advice}`;
  }
}
