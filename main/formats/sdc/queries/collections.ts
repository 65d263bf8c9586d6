// Synopsys's collection commands, and properties. A collection is a Tcl list of objects.
import { compareTexts } from '../../tcl/arithmetic';
import { runLoopBody } from '../../tcl/commands/control';
import { checked } from '../../tcl/commands/signature';
import type { CommandTable } from '../../tcl/interpreter';
import { indexOf } from '../../tcl/numbers';
import { flag, Handle, itemsOf, TclList, textOf, type Value } from '../../tcl/values';
import { Arguments, flags, type Syntax } from '../arguments';
import { DesignObject, leavesOf, uniqueObjects, type SearchKind } from '../objects';
import type { Session } from '../session';
import type { QueryCommand, QueryCommands } from './definition';
import { filterObjects } from './filter';
import { findKnown } from './get-objects';
import { propertyReader } from './properties';

const ANY_KIND = ['port', 'clock', 'cell', 'pin', 'net'] as const;
const PAIR: Syntax = { first: 'text', second: 'text' };

function collection(args: Arguments, key: string, like: readonly DesignObject[] = []): DesignObject[] {
  const kinds: readonly SearchKind[] =
    like.length > 0 ? [...new Set(like.map(({ kind }) => kind))] : ANY_KIND;
  return findKnown(args.value(key) ?? '', kinds, args.session).objects;
}

function removal(keyOf: (object: DesignObject) => string): QueryCommand {
  return {
    syntax: { ...PAIR, '-intersect': 'flag' },
    answer(args) {
      const objects = collection(args, 'first');
      const others = new Set(collection(args, 'second', objects).map(keyOf));
      return objects.filter((object) => others.has(keyOf(object)) === args.has('-intersect'));
    },
  };
}

const FILTER: QueryCommand = {
  syntax: { ...flags('-regexp -nocase'), objects: 'text', filter: 'text' },
  answer(args) {
    const options = { regexp: args.has('-regexp'), nocase: args.has('-nocase') };
    return filterObjects(collection(args, 'objects'), args.text('filter') ?? '', options, args.session);
  },
};

export const COLLECTION_QUERIES: QueryCommands = {
  remove_from_collection: removal((object) => object.key),
  // OpenSTA's own, which compares names.
  delete_from_list: removal((object) => object.text),
  add_to_collection: {
    syntax: { ...PAIR, '-unique': 'flag' },
    answer(args) {
      const objects = collection(args, 'first');
      return uniqueObjects(objects.concat(collection(args, 'second', objects)));
    },
  },
  copy_collection: { syntax: { objects: 'text' }, answer: (args) => collection(args, 'objects') },
  index_collection: {
    syntax: { objects: 'text', first: 'text', 'last?': 'text' },
    answer(args) {
      const objects = collection(args, 'objects');
      const at = (key: string): number =>
        indexOf(args.value(key) ?? args.value('first') ?? '', objects.length - 1);
      return objects.slice(Math.max(at('first'), 0), Math.max(at('last') + 1, 0));
    },
  },
  sort_collection: {
    syntax: { '-descending': 'flag', objects: 'text', property: 'text' },
    answer(args) {
      const read = propertyReader(args.text('property') ?? '', args.session);
      const keyed = collection(args, 'objects').map((object) => ({ object, key: textOf(read(object)) }));
      const sign = args.has('-descending') ? -1 : 1;
      keyed.sort((a, b) => sign * (Number(a.key) - Number(b.key) || compareTexts(a.key, b.key)));
      return keyed.map(({ object }) => object);
    },
  },
  filter_collection: FILTER,
  filter: FILTER,
};

const PROPERTY_SYNTAX: Syntax = { ...PAIR, ...flags('-min -max'), '-object_type': 'text', '-class': 'text' };
const OBJECT_TYPES: Record<string, SearchKind | undefined> = {
  instance: 'cell',
  lib_cell: 'libCell',
  lib_pin: 'libPin',
};

const oneOrList = (values: Value[]): Value => (values.length === 1 ? values[0] : new TclList(values));

/** Vivado names the property first, and the other tools name the object first. */
export function getProperty(command: string, words: Value[], session: Session): Value {
  const args = new Arguments(command, PROPERTY_SYNTAX, words, session);
  const second = args.value('second') ?? '';
  const isObjectLast = second instanceof TclList || second instanceof Handle || session.isXdc;
  const [objects, name] = isObjectLast ? [second, args.text('first')] : [args.value('first'), textOf(second)];
  const type = args.text('-object_type') ?? args.text('-class');
  const kinds = ANY_KIND.filter((kind) => kind === (type ?? kind));
  const found = findKnown(
    objects ?? '',
    kinds.length > 0 ? kinds : [OBJECT_TYPES[type ?? ''] ?? 'cell'],
    session,
  );
  return oneOrList(found.objects.map(propertyReader(name ?? '', session)));
}

/** Plain text counts as a list of names. */
function membersOf(value: Value): Value[] {
  return leavesOf(value).flatMap((leaf) => itemsOf(leaf));
}

export function collectionCommands(session: Session): CommandTable {
  const names = (property: string) => (args: Value[]) =>
    oneOrList(
      membersOf(args[0]).map((member) =>
        member instanceof DesignObject ? propertyReader(property, session)(member) : member,
      ),
    );
  return checked({
    'sizeof_collection collection': ([objects]) => String(membersOf(objects).length),
    'get_object_name collection': names('full_name'),
    'get_full_name object': names('full_name'),
    'get_name object': names('name'),
    'query_objects collection': names('full_name'),
    'compare_collections collection collection': (pair) => {
      const [first, second] = pair.map((objects) => membersOf(objects).map(textOf).sort().join('\n'));
      return flag(first !== second);
    },
    'foreach_in_collection varName collection body': ([name, objects, body], tcl) => {
      for (const member of membersOf(objects)) {
        tcl.variables.set(textOf(name), member);
        if (!runLoopBody(body, tcl)) break;
      }
      return '';
    },
    'append_to_collection ?-unique? varName objects ?-unique?': (words, tcl) => {
      const [name, objects = ''] = words.filter((word) => word !== '-unique');
      const old = tcl.variables.find(textOf(name ?? ''))?.value ?? '';
      const grown = (old instanceof TclList ? old : new TclList(membersOf(old))).appended(leavesOf(objects));
      const isUnique = words.includes('-unique');
      return tcl.variables.set(textOf(name ?? ''), isUnique ? tcl.invoke('copy_collection', [grown]) : grown);
    },
  });
}
