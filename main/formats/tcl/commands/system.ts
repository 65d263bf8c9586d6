// The edge of the sandbox: paths as text, `source` through the host, `puts` as a note, and what is refused.
import { FatalError, quoted, TclError } from '../errors';
import type { CommandTable, Interpreter } from '../interpreter';
import { flag, TclList, textOf, type Value } from '../values';
import { checked, ensemble, takeOptions, usageError } from './signature';

const FORBIDDEN_COMMANDS = [
  ...['exec', 'open', 'socket', 'close', 'read', 'gets', 'seek', 'chan', 'fconfigure', 'fcopy', 'fileevent'],
  ...['cd', 'glob', 'load', 'unload', 'interp', 'after', 'vwait', 'exit', 'sh', 'redirect'],
];
const FORBIDDEN_FILE_SUBCOMMANDS = [
  'attributes',
  'copy',
  'delete',
  'link',
  'mkdir',
  'mtime',
  'rename',
  'tempfile',
];
const MAX_NOTE_LENGTH = 500;

function refuse(name: string): never {
  throw new FatalError(
    `"${name}" is not allowed: constraints cannot run programs, open or change files, or use the network`,
    'tcl/forbidden',
  );
}

function splitPath(path: Value): string[] {
  const text = textOf(path);
  return [...(text.startsWith('/') ? ['/'] : []), ...text.split('/').filter(Boolean)];
}

function joinPath(parts: string[]): string {
  const root = parts.lastIndexOf('/');
  return root < 0 ? parts.join('/') : `/${parts.slice(root + 1).join('/')}`;
}

function extensionAt(path: string): number {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') ? dot : path.length;
}

/** Resolves `.` and `..`. A relative path stays relative, as there is no working directory. */
function normalize(path: Value): string {
  const parts: string[] = [];
  for (const part of splitPath(path)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') {
      if (parts.at(-1) !== '/') parts.pop();
    } else if (part !== '.') parts.push(part);
  }
  return joinPath(parts) || '.';
}

function findFile(path: Value, tcl: Interpreter): ReturnType<Interpreter['host']['resolveInclude']> {
  const from = tcl.files[tcl.files.length - 1];
  // A path built from `info script` already starts with the folder that the host resolves against.
  const folder = joinPath(splitPath(normalize(from.name.replaceAll('\\', '/'))).slice(0, -1));
  const normal = normalize(path);
  const [parts, folderParts] = [splitPath(normal), splitPath(folder)];
  const shared = folderParts.findIndex((part, at) => part !== parts[at]);
  const common = shared < 0 ? folderParts.length : shared;
  const relative = joinPath([...folderParts.slice(common).map(() => '..'), ...parts.slice(common)]);
  const { host } = tcl;
  return (
    host.resolveInclude(textOf(path), from) ?? (common > 0 ? host.resolveInclude(relative, from) : undefined)
  );
}

function source(args: Value[], tcl: Interpreter): Value {
  takeOptions(args, 1, ['-echo', '-verbose', '-notrace', '-quiet', '-continue_on_error'], ['-encoding']);
  if (args.length > 1) throw usageError('source ?-option ...? fileName');
  const file = findFile(args[0], tcl);
  if (!file)
    throw new TclError(`couldn't read file ${quoted(textOf(args[0]))}: no such file`, 'tcl/missing-file');
  return tcl.source(file);
}

function puts(args: Value[], tcl: Interpreter): Value {
  takeOptions(args, 1, ['-nonewline']);
  if (args.length > 1 && !['stdout', 'stderr'].includes(textOf(args[0]))) refuse('puts to a file');
  return note(textOf(args[args.length - 1]), tcl);
}

function note(text: string, tcl: Interpreter): Value {
  const shown = text
    .slice(0, MAX_NOTE_LENGTH)
    .replace(/\p{Cc}+/gu, ' ')
    .trim();
  if (shown) tcl.host.diagnostics.note('tcl/puts', shown, tcl.place);
  return '';
}

export const SYSTEM_COMMANDS: CommandTable = {
  ...Object.fromEntries(FORBIDDEN_COMMANDS.map((name) => [name, () => refuse(name)])),
  ...checked({
    'source ?-option ...? fileName': source,
    'puts ?-nonewline? ?channelId? string': puts,
    'echo ?string ...?': (args, tcl) => note(args.map(textOf).join(' '), tcl),
    'flush channelId': () => '',
    pwd: () => '.',
  }),
  file: ensemble('file', {
    ...Object.fromEntries(
      FORBIDDEN_FILE_SUBCOMMANDS.map((name) => [`${name} ?arg ...?`, () => refuse(`file ${name}`)]),
    ),
    'dirname name': ([path]) =>
      joinPath(splitPath(path).filter((part, at, all) => part === '/' || at + 1 < all.length)) || '.',
    'tail name': ([path]) => splitPath(path).findLast((part) => part !== '/') ?? '',
    'rootname name': ([path]) => textOf(path).slice(0, extensionAt(textOf(path))),
    'extension name': ([path]) => textOf(path).slice(extensionAt(textOf(path))),
    'join name ?name ...?': (paths) => joinPath(paths.flatMap(splitPath)),
    'split name': ([path]) => new TclList(splitPath(path)),
    'normalize name': ([path]) => normalize(path),
    'exists name': ([path], tcl) => flag(findFile(path, tcl) !== undefined),
  }),
};
