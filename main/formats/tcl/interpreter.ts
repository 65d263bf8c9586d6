// Runs Tcl 8.6 scripts in a sandbox: all they can reach are the commands defined here and by the host.
import { inputError, type Diagnostics, type Place } from '../../design/diagnostics';
import type { IncludeResolver, Source } from '../../design/source';
import { readText } from '../text';
import type { Operand } from './arithmetic';
import { Jump, ScriptFailure, TclError } from './errors';
import { evaluateExpression, ExpressionParser, type Expression } from './expression';
import { Budget, checkListLength, checkNesting, checkTextLength, limitError, tooDeep } from './limits';
import { Parser, type Command, type Origin, type Part, type Word } from './parser';
import { Braced, holdsHandles, itemsOf, mergedItems, TclList, textOf, type Value } from './values';
import { qualify, Variables } from './variables';

export type CommandHandler = (args: Value[], tcl: Interpreter) => Value;
export type CommandTable = Record<string, CommandHandler>;

export interface TclHost {
  diagnostics: Diagnostics;
  resolveInclude: IncludeResolver;
  /** Stands in for any command that is not defined. */
  unknownCommand(name: string, args: Value[], tcl: Interpreter): Value;
}

const STEPS_PER_CHARACTER = 1;

export class Interpreter {
  readonly variables = new Variables();
  readonly budget = new Budget();
  /** By full name. */
  readonly commands = new Map<string, CommandHandler>();
  readonly procedureNames = new Set<string>();
  readonly namespaces = new Set<string>(['']);
  /** The files being read, innermost last. */
  readonly files: Source[] = [];
  /** How many `catch` and `try` bodies are running. */
  catchDepth = 0;

  private current: Command = {
    origin: { text: '', placeAt: () => ({ file: '', line: 1, column: 1 }) },
    offset: 0,
    words: [],
    isNested: false,
  };
  private depth = 0;
  private readonly filesSeen = new Set<string>();
  private readonly scripts = new WeakMap<Braced, Command[]>();
  private readonly expressions = new WeakMap<Braced, Expression>();

  constructor(readonly host: TclHost) {}

  define(table: CommandTable): void {
    for (const [name, handler] of Object.entries(table)) this.commands.set(name, handler);
  }

  /** Where the running command starts. */
  get place(): Place {
    return this.current.origin.placeAt(this.current.offset);
  }

  /** Whether the running command stands in brackets. */
  get isResultUsed(): boolean {
    return this.current.isNested;
  }

  /** Runs a file for the host. Whatever goes wrong is an `InputError`. */
  run(source: Source): Value {
    try {
      return this.source(source);
    } catch (error) {
      if (error instanceof ScriptFailure) throw inputError(error.code, error.message, error.place);
      throw error;
    }
  }

  /** Commands run as they are parsed, so a long file is never held as a tree. */
  source(source: Source): Value {
    const text = readText(source);
    // A loop must not earn more work by reading one file again, under whatever name.
    const isNew = !this.filesSeen.has(text.text);
    if (isNew) this.budget.allow(text.text.length * STEPS_PER_CHARACTER);
    this.filesSeen.add(text.text);
    this.files.push(source);
    const parser = new Parser(text);
    let command: Command | undefined;
    let result: Value = '';
    try {
      while ((command = parser.nextCommand())) {
        if (isNew) this.budget.restartClock();
        result = this.execute(command);
      }
      return result;
    } catch (error) {
      if (!(error instanceof Jump)) throw located(error, text, parser.at);
      if (error.kind === 'return' && error.completion !== 'error') return error.value;
      const message =
        error.kind === 'return' ? textOf(error.value) : `invoked "${error.kind}" outside of a loop`;
      throw located(new TclError(message), text, command?.offset ?? 0);
    } finally {
      this.files.pop();
    }
  }

  evaluate(script: Value): Value {
    if (script instanceof TclList && script.items.length > 0) {
      return this.execute(this.current, [...script.items]);
    }
    if (!(script instanceof Braced)) return this.executeAll(new Parser(this.originFor(script)).allCommands());
    let commands = this.scripts.get(script);
    if (!commands) {
      this.scripts.set(
        script,
        (commands = new Parser(script.origin, script.start, script.end).allCommands()),
      );
    }
    return this.executeAll(commands);
  }

  calculate(formula: Value): Operand {
    let expression: Expression | undefined;
    if (formula instanceof Braced) {
      expression = this.expressions.get(formula);
      if (!expression) {
        expression = new ExpressionParser(formula.origin, formula.start, formula.end).expression();
        this.expressions.set(formula, expression);
      }
    }
    expression ??= new ExpressionParser(this.originFor(formula)).expression();
    return evaluateExpression(expression, (word) => this.substitute(word));
  }

  /** Text that a script built stands at the command that uses it. */
  originFor(built: Value): Origin {
    const { place } = this;
    return { text: textOf(built), placeAt: () => place };
  }

  findCommand(name: string): CommandHandler | undefined {
    return this.commands.get(qualify(name, this.variables.frame.namespace)) ?? this.commands.get(name);
  }

  invoke(name: string, args: Value[]): Value {
    const handler = this.findCommand(name);
    return handler ? handler(args, this) : this.host.unknownCommand(name, args, this);
  }

  join(parts: readonly Part[]): Value {
    if (parts.length === 1) return this.valueOfPart(parts[0]);
    const values = parts.map((part) => this.valueOfPart(part));
    let text = '';
    for (const value of values) checkTextLength((text += textOf(value)).length);
    // People join collections as "$inputs $outputs".
    const items = values.some(holdsHandles) && isPlainList(values) ? mergedItems(values) : undefined;
    return items ? new TclList(items, text) : text;
  }

  private executeAll(commands: readonly Command[]): Value {
    let result: Value = '';
    for (const command of commands) result = this.execute(command);
    return result;
  }

  private execute(command: Command, readyWords?: Value[]): Value {
    const outer = this.current;
    this.current = command;
    try {
      checkNesting(++this.depth);
      this.budget.spend();
      const words = readyWords ?? this.substituteAll(command.words);
      const name = words.shift();
      return name === undefined ? '' : this.invoke(textOf(name), words);
    } catch (error) {
      throw located(error, command.origin, command.offset);
    } finally {
      this.depth--;
      this.current = outer;
    }
  }

  private substituteAll(words: readonly Word[]): Value[] {
    const values: Value[] = [];
    for (const word of words) {
      const value = this.substitute(word);
      if (typeof word === 'string' || !('expanded' in word)) values.push(value);
      else for (const item of itemsOf(value)) checkListLength(values.push(item));
    }
    return values;
  }

  private substitute(word: Word): Value {
    if (typeof word === 'string' || word instanceof Braced) return word;
    return 'parts' in word ? this.join(word.parts) : this.substitute(word.expanded);
  }

  private valueOfPart(part: Part): Value {
    if (typeof part === 'string') return part;
    if (part.kind === 'script') return this.executeAll(part.commands);
    return this.variables.get(part.index ? `${part.name}(${textOf(this.join(part.index))})` : part.name);
  }
}

/** Whether the pieces are whole elements, and would mean the same as words of a command. */
function isPlainList(values: readonly Value[]): boolean {
  if (values.some((value) => !holdsHandles(value) && /[\n;$[#]/.test(textOf(value)))) return false;
  const texts = values.map(textOf).filter(Boolean);
  return texts.every((text, at) => at === 0 || /\s/.test(texts[at - 1].slice(-1) + text[0]));
}

function located(thrown: unknown, origin: Origin, offset: number): unknown {
  let error = thrown;
  // V8 reports a full stack as a SyntaxError when it was compiling a regular expression.
  if (thrown instanceof RangeError || thrown instanceof SyntaxError) {
    if (thrown.message.toLowerCase().includes('stack')) error = tooDeep();
    else if (thrown instanceof RangeError) error = limitError('a value passes the limit on size');
  }
  if (error instanceof ScriptFailure) error.place ??= origin.placeAt(offset);
  return error;
}
