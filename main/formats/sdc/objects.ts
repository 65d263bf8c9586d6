// What object queries return, as Tcl values.
import type { KeptWord, ObjectKind, ObjectRef } from '../../design/constraints';
import { NONE } from '../../design/netlist';
import { Handle, holdsHandles, TclList, textOf, type Value } from '../tcl/values';

export type SearchKind = ObjectKind | 'library';
export type KeptQuery = Extract<KeptWord, { query: string }>;

/** The command that finds each kind of object, and what messages call it. */
export const KINDS: Record<SearchKind, { query: string; noun: string }> = {
  port: { query: 'get_ports', noun: 'port' },
  pin: { query: 'get_pins', noun: 'pin' },
  cell: { query: 'get_cells', noun: 'cell' },
  net: { query: 'get_nets', noun: 'net' },
  clock: { query: 'get_clocks', noun: 'clock' },
  libCell: { query: 'get_lib_cells', noun: 'library cell' },
  libPin: { query: 'get_lib_pins', noun: 'library pin' },
  library: { query: 'get_libs', noun: 'library' },
  design: { query: 'current_design', noun: 'design' },
};

export class DesignObject extends Handle {
  constructor(
    readonly kind: SearchKind,
    readonly text: string,
    /** The netlist's number for it; for a hierarchical pin, its index in the scope's ports. */
    readonly id = NONE,
    /** Set for hierarchical cells and their pins only. */
    readonly scope?: number,
  ) {
    super();
  }

  get key(): string {
    return `${this.kind} ${this.text}`;
  }
}

/** A query that cannot be answered here. It travels into the command that uses it, which is then kept. */
export class OpenQuery extends Handle {
  readonly text: string;

  constructor(
    readonly word: KeptQuery,
    /** `unmatched` when all that is missing is a netlist. */
    readonly reason: 'unsupported' | 'unmatched',
  ) {
    super();
    this.text = word.query;
  }
}

/** The answer to a query that matched nothing: an empty list that remembers the question. */
export class NoMatch extends TclList {
  constructor(readonly word: KeptQuery) {
    super([]);
  }
}

export function uniqueObjects(objects: readonly DesignObject[]): DesignObject[] {
  return objects.length < 2
    ? [...objects]
    : [...new Map(objects.map((object) => [object.key, object])).values()];
}

export function refsOf(objects: readonly DesignObject[]): ObjectRef[] {
  const refs: ObjectRef[] = [];
  for (const { kind, text } of objects) if (kind !== 'library') refs.push({ kind, name: text });
  return refs;
}

/** The elements of nested lists, with plain text left whole. */
export function leavesOf(value: Value, leaves: Value[] = []): Value[] {
  if (value instanceof TclList) for (const item of value.items) leavesOf(item, leaves);
  else leaves.push(value);
  return leaves;
}

/** An argument of a command that is kept as it was typed. */
export function keptWordOf(value: Value): KeptWord {
  if (value instanceof OpenQuery || value instanceof NoMatch) return value.word;
  if (!holdsHandles(value)) return textOf(value);
  const leaves = leavesOf(value);
  const objects = leaves.filter((leaf) => leaf instanceof DesignObject);
  const refs = refsOf(objects);
  if (refs.length === leaves.length) return { objects: refs };
  if (objects.length === leaves.length) return textOf(value);
  return leaves.length === 1 ? keptWordOf(leaves[0]) : { query: 'list', words: leaves.map(keptWordOf) };
}
