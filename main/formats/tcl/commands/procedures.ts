// Procedures, call frames, namespaces and introspection.
import { Jump, quoted, TclError } from '../errors';
import { globMatcher } from '../glob';
import type { CommandHandler, CommandTable, Interpreter } from '../interpreter';
import { flag, itemsOf, TclList, textOf, type Value } from '../values';
import { isSet, qualifiersOf, qualify, tailOf, type Frame, type Variable } from '../variables';
import { scriptOf } from './control';
import { checked, ensemble, usageError } from './signature';

function runBody(body: Value, tcl: Interpreter): Value {
  try {
    return tcl.evaluate(body);
  } catch (error) {
    if (!(error instanceof Jump)) throw error;
    if (error.kind !== 'return') throw new TclError(`invoked "${error.kind}" outside of a loop`);
    if (error.completion === 'ok') return error.value;
    if (error.completion === 'error') throw new TclError(textOf(error.value));
    throw new Jump(error.completion, error.value);
  }
}

function inNewFrame(
  tcl: Interpreter,
  frame: Pick<Frame, 'namespace' | 'locals'>,
  action: () => Value,
): Value {
  const caller = tcl.variables.frame;
  return tcl.variables.inFrame({ ...frame, caller, level: caller.level + 1 }, action);
}

function procedure(name: string, parameterList: Value, body: Value): CommandHandler {
  const parameters = itemsOf(parameterList).map((parameter) => {
    const fields = itemsOf(parameter);
    if (fields.length < 1 || fields.length > 2)
      throw new TclError(`bad parameter ${quoted(textOf(parameter))}`);
    return { name: textOf(fields[0]), fallback: fields.at(1) };
  });
  const takesRest = parameters.at(-1)?.name === 'args';
  if (takesRest) parameters.pop();
  const shown = parameters.map(({ name, fallback }) => (fallback === undefined ? name : `?${name}?`));
  const usage = [name, ...shown, ...(takesRest ? ['?arg ...?'] : [])].join(' ');
  return (args, tcl) => {
    if (!takesRest && args.length > parameters.length) throw usageError(usage);
    const locals = new Map<string, Variable>();
    parameters.forEach((parameter, at) => {
      const value = args.at(at) ?? parameter.fallback;
      if (value === undefined) throw usageError(usage);
      locals.set(parameter.name, { value });
    });
    if (takesRest) locals.set('args', { value: new TclList(args.slice(parameters.length)) });
    return inNewFrame(tcl, { namespace: qualifiersOf(name), locals }, () => runBody(body, tcl));
  };
}

const fullName = (name: Value, tcl: Interpreter): string =>
  qualify(textOf(name), tcl.variables.frame.namespace);

export function matching(names: Iterable<string>, pattern: Value | undefined, tcl: Interpreter): string[] {
  return [...names].filter(globMatcher(textOf(pattern ?? '*'), tcl.budget));
}

function importCommands(patterns: Value[], tcl: Interpreter): Value {
  for (const pattern of patterns.filter((word) => textOf(word) !== '-force')) {
    for (const name of matching(tcl.procedureNames, fullName(pattern, tcl), tcl)) {
      const handler = tcl.commands.get(name);
      if (handler) tcl.commands.set(fullName(tailOf(name), tcl), handler);
    }
  }
  return '';
}

export const PROCEDURE_COMMANDS: CommandTable = {
  ...checked({
    'proc name args body': ([name, parameters, body], tcl) => {
      const full = fullName(name, tcl);
      tcl.commands.set(full, procedure(full, parameters, body));
      tcl.procedureNames.add(full);
      return '';
    },
    'apply lambda ?arg ...?': ([lambda, ...args], tcl) => {
      const [parameters, body] = itemsOf(lambda);
      if (body === undefined)
        throw new TclError(`can't interpret ${quoted(textOf(lambda))} as a lambda expression`);
      return procedure('apply', parameters, body)(args, tcl);
    },
    'rename oldName newName': ([oldName, newName], tcl) => {
      const handler = tcl.findCommand(textOf(oldName));
      if (!handler) throw new TclError(`can't rename ${quoted(textOf(oldName))}: command doesn't exist`);
      tcl.commands.delete(fullName(oldName, tcl));
      tcl.procedureNames.delete(fullName(oldName, tcl));
      if (textOf(newName) !== '') tcl.commands.set(fullName(newName, tcl), handler);
      return '';
    },
    'global ?varName ...?': (names, { variables }) => {
      for (const name of variables.frame.locals ? names.map(textOf) : []) {
        variables.link(tailOf(name), variables.findOrCreate(name, variables.globalFrame));
      }
      return '';
    },
    'variable ?name value ...? name': (args, tcl) => {
      for (let at = 0; at < args.length; at += 2) {
        const name = `::${fullName(args[at], tcl)}`;
        const variable = tcl.variables.findOrCreate(name);
        if (at + 1 < args.length) tcl.variables.set(name, args[at + 1]);
        if (tcl.variables.frame.locals) tcl.variables.link(tailOf(name), variable);
      }
      return '';
    },
    'upvar ?level? otherVar localVar ?otherVar localVar ...?': (args, { variables }) => {
      const names = args.map(textOf);
      const frame = variables.frameAt((names.length % 2 && names.shift()) || '1');
      for (let at = 0; at < names.length; at += 2) {
        variables.link(names[at + 1], variables.findOrCreate(names[at], frame));
      }
      return '';
    },
    'uplevel ?level? command ?arg ...?': (args, tcl) => {
      const hasLevel = args.length > 1 && /^#?\d+$/.test(textOf(args[0]));
      const frame = tcl.variables.frameAt(hasLevel ? textOf(args[0]) : '1');
      return tcl.variables.inFrame(frame, () => tcl.evaluate(scriptOf(args.slice(hasLevel ? 1 : 0))));
    },
  }),
  namespace: ensemble('namespace', {
    'eval name arg ?arg ...?': ([name, ...script], tcl) => {
      const namespace = fullName(name, tcl);
      tcl.namespaces.add(namespace);
      return inNewFrame(tcl, { namespace }, () => tcl.evaluate(scriptOf(script)));
    },
    current: (_, tcl) => `::${tcl.variables.frame.namespace}`,
    'exists name': ([name], tcl) => flag(tcl.namespaces.has(fullName(name, tcl))),
    // Every procedure may be imported, so there is nothing to record.
    'export ?pattern ...?': () => '',
    'import ?pattern ...?': importCommands,
    'qualifiers string': ([name]) => qualifiersOf(textOf(name)),
    'tail string': ([name]) => tailOf(textOf(name)),
  }),
  info: ensemble('info', {
    'exists varName': ([name], tcl) => flag(isSet(tcl.variables.find(textOf(name)))),
    script: (_, tcl) => tcl.files.at(-1)?.name.replaceAll('\\', '/') ?? '',
    'commands ?pattern?': ([pattern], tcl) => new TclList(matching(tcl.commands.keys(), pattern, tcl)),
    'procs ?pattern?': ([pattern], tcl) => new TclList(matching(tcl.procedureNames, pattern, tcl)),
    'vars ?pattern?': ([pattern], tcl) => new TclList(matching(tcl.variables.visibleNames(), pattern, tcl)),
    'globals ?pattern?': ([pattern], tcl) =>
      new TclList(matching(tcl.variables.visibleNames(tcl.variables.globalFrame), pattern, tcl)),
    level: (_, tcl) => String(tcl.variables.frame.level),
    nameofexecutable: () => 'guardband',
    tclversion: () => '8.6',
    patchlevel: () => '8.6.0',
  }),
};
