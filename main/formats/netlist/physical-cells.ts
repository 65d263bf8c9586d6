// Taps, fillers and decaps are often missing from Liberty. They touch no signal, so a design loads without them.
import type { Diagnostics, Place } from '../../design/diagnostics';

const SUPPLY_NAME =
  /^(l?[ad]?v(dd|ss|cc|ee|pwr|gnd)\w*|[ad]?gnd\w*|v[pn][bw]|vb[bnp]|kapwr|pwr|bias[np]w)!?$/i;
const LISTED_CELLS = 4;

/** For pins that no library describes. */
export function isSupplyName(name: string): boolean {
  return SUPPLY_NAME.test(name);
}

export class SkippedCells {
  private readonly names = new Set<string>();
  private count = 0;
  private firstPlace?: Place;

  add(cellName: string, placeOf: () => Place): void {
    this.firstPlace ??= placeOf();
    this.names.add(cellName);
    this.count++;
  }

  report(diagnostics: Diagnostics): void {
    if (this.count === 0) return;
    const listed =
      [...this.names].slice(0, LISTED_CELLS).join(', ') +
      (this.names.size > LISTED_CELLS ? ' and others' : '');
    const instances = this.count === 1 ? '1 instance' : `${this.count} instances`;
    diagnostics.note(
      'netlist/physical-cells',
      `skipped ${instances} of cells that are in no library and touch no signal: ${listed}`,
      this.firstPlace,
    );
  }
}
