// Variables, arrays, call frames and namespaces.
import { quoted, TclError } from './errors';
import type { Value } from './values';

/** A scalar has a value and an array has elements. With neither it is unset, though links to it remain. */
export interface Variable {
  value?: Value;
  elements?: Map<string, Variable>;
}

export interface Frame {
  /** Without the leading `::`; empty for the global namespace. */
  namespace: string;
  /** Absent outside procedures. */
  locals?: Map<string, Variable>;
  caller?: Frame;
  level: number;
}

/** The full name, without the leading `::`, of `name` as seen from `namespace`. */
export function qualify(name: string, namespace: string): string {
  if (name.startsWith('::')) return name.slice(2);
  return namespace === '' ? name : `${namespace}::${name}`;
}

export function tailOf(name: string): string {
  const divider = name.lastIndexOf('::');
  return divider < 0 ? name : name.slice(divider + 2);
}

export function qualifiersOf(name: string): string {
  return name.slice(0, Math.max(name.lastIndexOf('::'), 0));
}

function splitName(name: string): [base: string, index?: string] {
  const open = name.endsWith(')') ? name.indexOf('(') : -1;
  return open < 0 ? [name] : [name.slice(0, open), name.slice(open + 1, -1)];
}

function entryOf(table: Map<string, Variable>, key: string): Variable {
  let variable = table.get(key);
  if (!variable) table.set(key, (variable = {}));
  return variable;
}

export function isSet(variable: Variable | undefined): boolean {
  return variable?.value !== undefined || variable?.elements !== undefined;
}

export class Variables {
  readonly globalFrame: Frame = { namespace: '', level: 0 };
  frame = this.globalFrame;
  /** The variables of all namespaces, by full name. */
  private readonly shared = new Map<string, Variable>();

  find(name: string): Variable | undefined {
    const [base, index] = splitName(name);
    const [table, key] = this.home(base, this.frame);
    return index === undefined ? table.get(key) : table.get(key)?.elements?.get(index);
  }

  findOrCreate(name: string, frame = this.frame): Variable {
    const [base, index] = splitName(name);
    const variable = entryOf(...this.home(base, frame));
    if (index === undefined) return variable;
    if (variable.value !== undefined) throw new TclError(`can't set ${quoted(name)}: variable isn't array`);
    return entryOf((variable.elements ??= new Map()), index);
  }

  get(name: string): Value {
    const variable = this.find(name);
    if (variable?.value !== undefined) return variable.value;
    const [base, index] = splitName(name);
    if (index !== undefined && tailOf(base) === 'env') {
      throw new TclError(
        `can't read ${quoted(name)}: constraints do not see the environment, so that they mean the same ` +
          `on every machine; put "set ::env(${index}) VALUE" before this line, or in an earlier file`,
        'tcl/environment',
      );
    }
    const isArray = this.find(base)?.elements !== undefined;
    const problem = !isArray
      ? 'no such variable'
      : variable?.elements
        ? 'variable is array'
        : 'no such element in array';
    throw new TclError(`can't read ${quoted(name)}: ${problem}`);
  }

  set(name: string, value: Value): Value {
    const variable = this.findOrCreate(name);
    if (variable.elements) throw new TclError(`can't set ${quoted(name)}: variable is array`);
    return (variable.value = value);
  }

  /** Makes `name`, in the current frame, another name for `target`. */
  link(name: string, target: Variable): void {
    const [table, key] = this.home(name, this.frame);
    table.set(key, target);
  }

  visibleNames(frame = this.frame): string[] {
    return [...(frame.locals ?? this.shared)].filter(([, variable]) => isSet(variable)).map(([name]) => name);
  }

  /** The frame that a level such as `1` or `#0` names. */
  frameAt(level: string): Frame {
    const wanted = level.startsWith('#') ? Number(level.slice(1)) : this.frame.level - Number(level);
    let frame: Frame | undefined = this.frame;
    while (frame && frame.level !== wanted) frame = frame.caller;
    if (!frame) throw new TclError(`bad level ${quoted(level)}`);
    return frame;
  }

  inFrame<Result>(frame: Frame, action: () => Result): Result {
    const previous = this.frame;
    this.frame = frame;
    try {
      return action();
    } finally {
      this.frame = previous;
    }
  }

  private home(name: string, frame: Frame): [Map<string, Variable>, string] {
    if (frame.locals && !name.includes('::')) return [frame.locals, name];
    const qualified = qualify(name, frame.namespace);
    return [this.shared, !this.shared.has(qualified) && this.shared.has(name) ? name : qualified];
  }
}
