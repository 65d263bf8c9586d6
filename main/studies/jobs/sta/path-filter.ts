import { constraintsOf } from '../../../design/constraints';
import type { ObjectKind, ObjectRef, PathPoints, PathSelection } from '../../../design/constraints';
import { inputError } from '../../../design/diagnostics';
import { NameIndex } from '../../../design/name-index';
import { cellPinOf } from '../../../design/netlist';
import type { TimedDesign } from '../../../analysis/loading/load-timing';
import { NamePattern, splitPatterns } from '../../../formats/sdc/patterns';
import { DesignSearch } from '../../../formats/sdc/queries/design-search';
import { Budget } from '../../../formats/tcl/limits';

export interface PathFilterOptions {
  from?: string;
  through?: string[];
  to?: string;
}

type Kind = ObjectKind & ('clock' | 'port' | 'cell' | 'pin' | 'net');

// As for a bare name in SDC, the first kind that has a match is meant.
const END_KINDS: Kind[] = ['clock', 'port', 'cell', 'pin'];
const THROUGH_KINDS: Kind[] = ['port', 'cell', 'pin', 'net'];

/** Each option is a list of names, with wildcards, separated by spaces. */
export function pathFilter(
  { design, constraints }: TimedDesign,
  { from, through = [], to }: PathFilterOptions,
): PathSelection | undefined {
  if (from === undefined && to === undefined && through.length === 0) return undefined;
  const search = new DesignSearch(design);
  const clockNames = constraintsOf(constraints, 'clock', 'generatedClock').map(({ name }) => name);
  const find = (kind: Kind, pattern: NamePattern): ObjectRef[] => {
    const names =
      kind === 'clock'
        ? clockNames.filter((name) => pattern.matches(name))
        : search.find(kind, pattern, '').map(({ text }) => text);
    return names.map((name) => ({ kind, name }));
  };
  const points = (flag: string, text: string, kinds: Kind[]): PathPoints => {
    const objects = splitPatterns(text).flatMap((word) => {
      for (const kind of kinds) {
        const found = find(kind, new NamePattern(word, {}, new Budget()));
        if (found.length > 0) return found;
      }
      throw inputError(
        'timing/no-such-object',
        `--${flag} ${word} matches no ${kinds.join(', ')} of ${design.netlist.top}`,
      );
    });
    return { objects, rise: true, fall: true };
  };
  const selection: PathSelection = {
    from: from === undefined ? undefined : points('from', from, END_KINDS),
    through: through.map((text) => points('through', text, THROUGH_KINDS)),
    to: to === undefined ? undefined : points('to', to, END_KINDS),
    rise: true,
    fall: true,
  };
  // People name a register's output as often as its clock pin.
  const names = new NameIndex(design.netlist);
  const isOutputPin = ({ kind, name }: ObjectRef): boolean =>
    kind === 'pin' && cellPinOf(design.netlist, names.pin(name) ?? 0)?.direction === 'output';
  if (!selection.from?.objects.every(isOutputPin)) return selection;
  return { ...selection, from: undefined, through: [selection.from, ...selection.through] };
}
