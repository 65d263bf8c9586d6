// What each kind of file may hold. The XDC lists follow the appendix "Supported XDC and SDC Commands" of AMD's UG903.
import type { Constraint, KeptWord } from '../../../design/constraints';
import { CONSTRAINT_COMMANDS } from '../commands';
import { DEVICE_QUERIES, KEPT_COMMANDS, type Dialect } from '../kept-commands';
import { commandFor, type CommandWords } from './statements';

const setOf = (names: string): Set<string> => new Set(names.split(/\s+/));

const XDC_TIMING_COMMANDS = setOf(`create_clock create_generated_clock set_clock_groups set_clock_latency
  set_clock_sense set_clock_uncertainty set_propagated_clock set_input_delay set_output_delay set_false_path
  set_multicycle_path set_max_delay set_min_delay set_case_analysis set_logic_zero set_logic_one
  set_disable_timing set_max_time_borrow set_load`);

const SHARED_QUERIES = `list get_ports get_pins get_cells get_nets get_clocks get_lib_cells get_lib_pins get_libs
  all_inputs all_outputs all_clocks all_registers current_design get_property`;

const QUERIES: Record<Dialect, Set<string>> = {
  sdc: setOf(SHARED_QUERIES),
  xdc: setOf(
    `${SHARED_QUERIES} ${DEVICE_QUERIES.join(' ')} filter get_generated_clocks all_fanin all_fanout all_ffs all_latches`,
  ),
};

const FOREIGN_OPTIONS: Record<Dialect, Set<string>> = {
  sdc: setOf(
    '-datapath_only -include_generated_clocks -leaf -segments -top_net_of_hierarchical_group -verbose',
  ),
  xdc: setOf(`-allow_paths -ignore_clock_latency -level_sensitive -no_clocks -non_unate -pin_load -subtract_pin_load
    -wire_load -comment`),
};

/** One command of an export. With a `remark` it is written as a comment that starts with that remark. */
export interface ExportedCommand extends CommandWords {
  remark?: string;
}

function foreignWord(words: readonly KeptWord[], dialect: Dialect): string | undefined {
  for (const word of words) {
    if (typeof word === 'string' && FOREIGN_OPTIONS[dialect].has(word)) return word;
    if (typeof word === 'string' || !('query' in word)) continue;
    const foreign = QUERIES[dialect].has(word.query) ? foreignWord(word.words, dialect) : word.query;
    if (foreign !== undefined) return foreign;
  }
  return undefined;
}

function takesCommand(constraint: Constraint, command: string, dialect: Dialect): boolean {
  if (constraint.kind === 'kept' && constraint.reason === 'physical')
    return dialect === 'xdc' && KEPT_COMMANDS.has(command);
  if (!CONSTRAINT_COMMANDS.has(command)) {
    return (
      command === 'current_instance' || (KEPT_COMMANDS.get(command)?.dialects.includes(dialect) ?? false)
    );
  }
  return dialect === 'xdc' ? XDC_TIMING_COMMANDS.has(command) : command !== 'set_all_input_output_delays';
}

function obstacle(
  constraint: Constraint,
  { command, words }: CommandWords,
  dialect: Dialect,
  hasDesign: boolean,
): string | undefined {
  const format = dialect.toUpperCase();
  if (!takesCommand(constraint, command, dialect)) return `Not in ${format}`;
  if (constraint.kind === 'kept') {
    if (constraint.reason === 'unmatched' && hasDesign) return 'Applies to nothing in this design';
    const syntax = CONSTRAINT_COMMANDS.get(command)?.syntax;
    const isUnknown = (word: KeptWord): word is string =>
      typeof word === 'string' &&
      /^-[a-z]/i.test(word) &&
      word !== '-quiet' &&
      !(syntax && Object.hasOwn(syntax, word));
    const unknown = syntax && words.find(isUnknown);
    if (unknown) return `${unknown} is not in ${format}`;
  }
  if (
    dialect === 'xdc' &&
    constraint.kind === 'load' &&
    constraint.objects.some(({ kind }) => kind === 'net')
  ) {
    return 'Loads on nets are not in XDC';
  }
  const foreign = foreignWord(words, dialect);
  return foreign === undefined ? undefined : `${foreign} is not in ${format}`;
}

/** The statements that say the same in the dialect's own terms. */
function translated(constraint: Constraint, dialect: Dialect): Constraint[] {
  if (dialect === 'sdc' && constraint.kind === 'maxDelay' && constraint.datapathOnly) {
    const { rise, fall, from, through, to } = constraint;
    return [
      { ...constraint, datapathOnly: false, ignoreClockLatency: true },
      { kind: 'falsePath', setup: false, hold: true, rise, fall, from, through, to },
    ];
  }
  if (dialect === 'sdc' && constraint.kind === 'derate' && constraint.early && constraint.late) {
    return [
      { ...constraint, late: false },
      { ...constraint, early: false },
    ];
  }
  return [constraint];
}

export function exportedCommands(
  constraint: Constraint,
  dialect: Dialect,
  hasDesign: boolean,
): ExportedCommand[] {
  return translated(constraint, dialect).map((statement) => {
    const { command, words } = commandFor(statement);
    const remark = obstacle(statement, { command, words }, dialect, hasDesign);
    const isRenamed = dialect === 'sdc' && statement.kind === 'clockSense';
    return isRenamed
      ? { command: 'set_sense', words: ['-type', 'clock', ...words], remark }
      : { command, words, remark };
  });
}
