import type { Diagnostics } from '../../design/diagnostics';
import type { IncludeResolver } from '../../design/source';
import type { CellCatalog } from './cell-catalog';

/** What every netlist reader is given beside its files. */
export interface ReadContext {
  catalog: CellCatalog;
  diagnostics: Diagnostics;
  resolveInclude: IncludeResolver;
  top?: string;
}

/** `name`, with underscores added until it is free. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  while (isTaken(free)) free += '_';
  return free;
}

/** The family of the built-in cell for a gate such as `NAND` with this many inputs. */
export function gateFamily(kind: string, inputCount: number): string {
  if (kind === 'BUF' || kind === 'INV') return kind;
  if (inputCount > 1) return kind + inputCount;
  return kind === 'NAND' || kind.endsWith('NOR') ? 'INV' : 'BUF';
}
