// Reads SDC and XDC: runs the files as Tcl, with commands that record statements.
import type { Constraint, KeptWord } from '../../design/constraints';
import { InputError, type Diagnostics } from '../../design/diagnostics';
import type { Design } from '../../design/netlist';
import type { IncludeResolver, Source } from '../../design/source';
import { didYouMean } from '../../design/spelling';
import { quoted, TclError } from '../tcl/errors';
import { DECIMAL } from '../tcl/numbers';
import { TclList, type Value } from '../tcl/values';
import { Arguments, NotApplicable, plainWord } from './arguments';
import { clockObject } from './clock-table';
import { CONSTRAINT_COMMANDS } from './commands';
import { contextCommands } from './commands/context';
import type { ConstraintCommand } from './commands/definition';

import { DEVICE_QUERIES, KEPT_COMMANDS, type KeptKind } from './kept-commands';
import { keptWordOf, NoMatch, OpenQuery, type KeptQuery } from './objects';
import { ALL_QUERIES } from './queries/all-objects';
import { COLLECTION_QUERIES, collectionCommands, getProperty } from './queries/collections';
import type { QueryCommand } from './queries/definition';
import { GET_QUERIES } from './queries/get-objects';
import { Session } from './session';
import { tidy } from './units';

const QUERY_COMMANDS = { ...GET_QUERIES, ...ALL_QUERIES, ...COLLECTION_QUERIES };

/** What stands between the brackets of an unbraced `data[3]`, `data[*]` or `data[7:0]`. */
const SUBSCRIPT = /^[\d*?]+(:\d+)?$/;
const COMMAND_NAME = /^[a-zA-Z_:][\w:.-]*$/;

function apply(name: string, command: ConstraintCommand, words: Value[], session: Session): Value {
  const args = new Arguments(name, command.syntax, words, session);
  try {
    if (args.unsupported) throw new NotApplicable('unsupported', args.unsupported);
    const statements = [command.read(args)].flat();
    for (const statement of statements) {
      if (args.has('-reset_path') && 'through' in statement) session.resets.withdrawLike(statement);
      session.add(statement);
    }
    const [first] = statements;
    return first?.kind === 'clock' || first?.kind === 'generatedClock' ? clockObject(first.name) : '';
  } catch (error) {
    if (!(error instanceof NotApplicable)) throw error;
    const code = error.reason === 'unmatched' ? 'sdc/not-applied' : 'sdc/unsupported';
    const isHushed = error.reason === 'unmatched' && args.has('-quiet');
    if (error.message && !isHushed) session.warn(code, `${name} is not applied: ${error.message}`);
    session.keep(name, args.keptWords(), error.reason);
    return '';
  }
}

/** A wrong command is reported and the reading goes on, unless the script is waiting to catch it. */
function reportingErrors(session: Session, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof TclError) || session.tcl.catchDepth > 0) throw error;
    session.diagnostics.error(error.code, error.message, error.place ?? session.tcl.place);
    return '';
  }
}

function queryWord(name: string, words: Value[]): KeptQuery {
  return { query: name, words: words.map(keptWordOf) };
}

function orLeftOpen(name: string, words: Value[], session: Session, answer: () => Value): Value {
  try {
    return answer();
  } catch (error) {
    if (!(error instanceof NotApplicable)) throw error;
    if (error.message) session.warn('sdc/unsupported', `${name} is not answered: ${error.message}`);
    return new OpenQuery(queryWord(name, words), error.reason);
  }
}

function ask(name: string, query: QueryCommand, words: Value[], session: Session): Value {
  const args = new Arguments(name, query.syntax, words, session);
  if (args.unsupported) throw new NotApplicable('unsupported', args.unsupported);
  const objects = query.answer(args);
  return objects.length > 0 ? new TclList(objects) : new NoMatch({ query: name, words: args.keptWords() });
}

function keepKnown(name: string, { reason, unit }: KeptKind, typedWords: Value[], session: Session): Value {
  const words = typedWords.map((word): KeptWord => keptWordOf(plainWord(word, session)));
  const at = words.findIndex((word) => typeof word === 'string' && DECIMAL.test(word));
  if (unit && at >= 0) words[at] = { value: tidy(Number(words[at]) * session.units[unit]), unit };
  if (reason === 'unsupported')
    session.warn('sdc/unsupported', `${name} is not supported; it is kept for export but not applied`);
  const isEmpty = typedWords.some((word) => word instanceof NoMatch);
  // Vivado's command of this name is about power, and shares no option with SDC's.
  const isVivados = name === 'set_operating_conditions' && session.isXdc;
  session.keep(name, words, isEmpty && session.search ? 'unmatched' : isVivados ? 'physical' : reason);
  return '';
}

function unknownCommand(name: string, words: Value[], session: Session): Value {
  const { tcl } = session;
  if (tcl.isResultUsed && words.length === 0 && SUBSCRIPT.test(name)) return `[${name}]`;
  if (!COMMAND_NAME.test(name)) {
    const hint = /^[-\u2010-\u2015]/.test(name)
      ? '; does the line before lack a \\ as its very last character?'
      : '';
    throw new TclError(`invalid command name ${quoted(name)}${hint}`, 'tcl/syntax');
  }
  const suggestion = didYouMean(name, tcl.commands.keys());
  session.warn(
    'sdc/unknown-command',
    `${name} is not a known command${suggestion}; it is kept for export but not applied`,
  );
  if (tcl.isResultUsed) return new OpenQuery(queryWord(name, words), 'unsupported');
  session.keep(name, words.map(keptWordOf), 'unsupported');
  return '';
}

function defineCommands(session: Session): void {
  const { commands } = session.tcl;
  for (const [name, kind] of KEPT_COMMANDS)
    commands.set(name, (words) => keepKnown(name, kind, words, session));
  for (const name of DEVICE_QUERIES)
    commands.set(name, (words) => new OpenQuery(queryWord(name, words), 'unsupported'));
  for (const [name, command] of CONSTRAINT_COMMANDS) {
    commands.set(name, (words) => reportingErrors(session, () => apply(name, command, words, session)));
  }
  for (const [name, query] of Object.entries(QUERY_COMMANDS)) {
    commands.set(name, (words) => orLeftOpen(name, words, session, () => ask(name, query, words, session)));
  }
  for (const name of ['get_property', 'get_attribute']) {
    commands.set(name, (words) => orLeftOpen(name, words, session, () => getProperty(name, words, session)));
  }
  session.tcl.define({ ...collectionCommands(session), ...contextCommands(session) });
}

/**
 * Reads the files in order, in one interpreter. Without a design, plain names are taken on trust, and a
 * command whose query needs a netlist is kept, with that query, as `unmatched`.
 */
export function readConstraints(
  sources: readonly Source[],
  design: Design | undefined,
  resolveInclude: IncludeResolver,
  diagnostics: Diagnostics,
): Constraint[] {
  const session: Session = new Session(design, diagnostics, resolveInclude, (name, words) =>
    unknownCommand(name, words, session),
  );
  defineCommands(session);
  try {
    for (const source of sources) {
      session.base = '';
      session.tcl.run(source);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.absorb(error);
  }
  diagnostics.throwOnErrors();
  return session.constraints.filter((constraint) => !session.resets.isWithdrawn(constraint));
}
