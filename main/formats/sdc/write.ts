// Writes constraints as SDC or XDC: one command for each statement, in order, with no variables or loops.
import type { Constraint, KeptWord } from '../../design/constraints';
import type { Design } from '../../design/netlist';
import type { Dialect } from './kept-commands';
import { formatUnit, libraryUnits, XDC_UNITS, type UnitScales } from './units';
import { exportedCommands } from './writing/dialects';
import { ObjectLists } from './writing/object-lists';
import { comment, enclosed, formatValue, word, wrapped, type Pieces } from './writing/words';

export interface ExportOptions {
  /** Absent for constraints that were read without one. */
  design?: Design;
  /** Lines of plain text for the top of the file. */
  header: string[];
}

function writeCommands(
  constraints: readonly Constraint[],
  dialect: Dialect,
  units: UnitScales,
  design?: Design,
): string[] {
  const lists = new ObjectLists(design);
  const piecesOf = (kept: KeptWord): Pieces => {
    if (typeof kept === 'string') return [word(kept)];
    if ('value' in kept) return [formatValue(kept.value / units[kept.unit])];
    if ('objects' in kept) return lists.write(kept.objects);
    const isNumberList =
      kept.query === 'list' && kept.words.every((inner) => typeof inner !== 'string' && 'value' in inner);
    const inner = piecesOfAll(kept.words);
    return isNumberList ? enclosed('{', inner, '}') : enclosed('[', [word(kept.query)].concat(inner), ']');
  };
  const piecesOfAll = (words: readonly KeptWord[]): Pieces => {
    const pieces: Pieces = [];
    let option = '';
    for (const kept of words) {
      const [first, ...rest] = piecesOf(kept);
      // An option stays on the line of its value.
      if (option && !first.startsWith('-')) pieces[pieces.length - 1] = `${option} ${first}`;
      else pieces.push(first);
      for (const piece of rest) pieces.push(piece);
      option = /^-[a-z_]+$/.test(first) ? first : '';
    }
    return pieces;
  };
  return constraints
    .flatMap((constraint) => exportedCommands(constraint, dialect, design !== undefined))
    .flatMap(({ command, words, remark }) => {
      const text = wrapped([word(command)].concat(piecesOfAll(words)));
      return remark === undefined ? [text] : comment(`${remark}: ${text.replaceAll(' \\\n', '\n')}`);
    });
}

function unitLines(units: UnitScales, usesResistance: boolean): string[] {
  const settings = [`-time ${formatUnit(units.ns, 'ns')}`, `-capacitance ${formatUnit(units.pF, 'pF')}`];
  if (usesResistance) settings.push(`-resistance ${formatUnit(units.kohm, 'kohm')}`);
  const command = `set_units ${settings.join(' ')}`;
  // OpenSTA of 2019 stops at a unit such as 10ps.
  return /\d/.test(command) ? comment(`In the library's units: ${command}`) : [command];
}

function fileText(header: readonly string[], ...sections: string[][]): string {
  const blocks = [header.flatMap(comment), ...sections].filter((lines) => lines.length > 0);
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

/** In the units of the design's first library, which is how timers read SDC. */
export function writeSdc(constraints: readonly Constraint[], { design, header }: ExportOptions): string {
  const units = libraryUnits(design);
  const usesResistance = constraints.some(
    (it) => it.kind === 'drive' || (it.kind === 'kept' && it.command === 'set_resistance'),
  );
  return fileText(header, unitLines(units, usesResistance), writeCommands(constraints, 'sdc', units, design));
}

/** In ns and pF. What Vivado does not take becomes a comment. */
export function writeXdc(constraints: readonly Constraint[], { design, header }: ExportOptions): string {
  return fileText(
    [...header, 'Times are in ns and loads in pF.'],
    writeCommands(constraints, 'xdc', XDC_UNITS, design),
  );
}
