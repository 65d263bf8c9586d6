import { builtInCellName } from '../../../resources/library';
import type { Diagnostics, Place } from '../../design/diagnostics';
import { findCell, type Cell, type CellPin, type Corner, type Library } from '../../design/library';
import type { Port } from '../../design/netlist';
import { didYouMean } from '../../design/spelling';
import { builtInLibrary } from '../liberty/built-in';

export const BLACK_BOX_LIBRARY = 'black_boxes';

/** The cells that a netlist may name: those of the user's nominal corner, then the built-in ones. */
export class CellCatalog {
  private readonly builtIn = new Map<string, Cell>();

  /** Cells that the netlist declares but does not describe. */
  readonly blackBoxes = new Map<string, Cell>();

  constructor(readonly userCorner?: Corner) {}

  find(name: string): Cell | undefined {
    return (this.userCorner && findCell(this.userCorner, name)) ?? builtInLibrary().cell(name);
  }

  /** Unlike `find`, this does not read the cell. */
  has(name: string): boolean {
    return (
      this.userCorner?.libraries.some(({ cellNames }) => cellNames.includes(name)) ||
      builtInLibrary().cell(name) !== undefined
    );
  }

  /** A cell with these pins, and with no function and no timing. */
  blackBox(
    name: string,
    ports: Pick<Port, 'name' | 'direction' | 'bus'>[],
    place: Place,
    diagnostics: Diagnostics,
  ): Cell {
    const known = this.blackBoxes.get(name);
    if (known) return known;
    diagnostics.warning(
      'netlist/black-box',
      `${name} is a black box: no path is timed through it, and its outputs are unknown`,
      place,
    );
    const buses = new Map<string, number[]>();
    ports.forEach(({ bus }, pin) => bus && (buses.get(bus.name)?.push(pin) ?? buses.set(bus.name, [pin])));
    const pins = ports.map(({ name: pinName, direction }): CellPin => ({
      name: pinName,
      direction,
      minCapacitancePf: [0, 0],
      maxCapacitancePf: [0, 0],
      isClock: false,
      minPulseWidthNs: [undefined, undefined],
      internalPower: [],
    }));
    const cell = {
      name,
      libraryName: BLACK_BOX_LIBRARY,
      area: 0,
      pins,
      powerPins: [],
      buses,
      arcs: [],
      storage: [],
      leakageNw: 0,
      stateLeakage: [],
      dontUse: true,
      place,
    };
    this.blackBoxes.set(name, cell);
    return cell;
  }

  /** The black boxes as a library, so that every corner has every cell in use. */
  blackBoxLibrary(like: Library): Library {
    const { blackBoxes } = this;
    return {
      ...like,
      name: BLACK_BOX_LIBRARY,
      wireLoads: new Map(),
      cellNames: [...blackBoxes.keys()],
      cell: (name) => blackBoxes.get(name),
    };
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
