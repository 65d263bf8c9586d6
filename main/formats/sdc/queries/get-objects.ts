// `get_ports`, `get_pins` and their kin.
import type { Value } from '../../tcl/values';
import { flags, NotApplicable, type Arguments, type Syntax } from '../arguments';
import { clockObject } from '../clock-table';
import { KINDS, uniqueObjects, type DesignObject, type SearchKind } from '../objects';
import type { FindOptions, Found, Session } from '../session';
import { requireDesign, type QueryCommand, type QueryCommands } from './definition';
import { filterObjects } from './filter';

const SHARED_SYNTAX: Syntax = {
  ...flags('-hierarchical -regexp -nocase -exact'),
  '-filter': 'text',
  '-of_objects': 'text',
  '-hsc': 'text',
  'patterns?': 'text',
};

export function findKnown(
  value: Value,
  kinds: readonly SearchKind[],
  session: Session,
  options?: FindOptions,
): Found {
  const found = session.find(value, kinds, options);
  if (found.open) throw new NotApplicable(found.open, '');
  return found;
}

function relatives(kind: SearchKind, object: DesignObject, session: Session): DesignObject[] {
  if (object.kind === kind) return [object];
  const { search, connections } = requireDesign(session);
  if (kind === 'clock') {
    const points = object.kind === 'cell' ? search.pinsOf(object) : [object];
    return points
      .flatMap((point) => session.clocks.reaching(point))
      .map(({ statement }) => clockObject(statement.name));
  }
  if (object.kind === 'clock')
    return session.clocks.get(object.text)?.sources.filter((source) => source.kind === kind) ?? [];
  const related = connections.related(kind, object);
  if (!related)
    throw new NotApplicable('unsupported', `-of_objects does not take a ${KINDS[object.kind].noun} here`);
  return related;
}

function byName(kind: SearchKind, patterns: Value, args: Arguments, options: FindOptions): Found {
  const { session } = args;
  const { separator } = session;
  session.separator = args.text('-hsc') ?? separator;
  try {
    const found = findKnown(patterns, [kind], session, options);
    // An object of another kind stands for its name, as in `get_clocks [get_ports clk]`.
    found.objects = found.objects.flatMap((object) =>
      object.kind === kind
        ? [object]
        : findKnown(`{${object.text}}`, [kind], session, { quiet: options.quiet }).objects,
    );
    return found;
  } finally {
    session.separator = separator;
  }
}

function withGeneratedClocks(masters: DesignObject[], { clocks }: Session): DesignObject[] {
  const names = new Set(masters.map((clock) => clock.text));
  const derived = clocks.all.filter((clock) =>
    clocks.ancestorsOf(clock).some(({ statement }) => names.has(statement.name)),
  );
  return uniqueObjects([...masters, ...derived.map(({ statement }) => clockObject(statement.name))]);
}

function getObjects(kind: SearchKind, args: Arguments): DesignObject[] {
  const { session } = args;
  const options = {
    regexp: args.has('-regexp'),
    nocase: args.has('-nocase'),
    hierarchical: args.has('-hierarchical'),
    quiet: args.has('-quiet'),
  };
  const [owners, filter] = [args.value('-of_objects'), args.text('-filter')];
  if (filter !== undefined || args.has('-include_generated_clocks')) requireDesign(session);
  const everything = (kind === 'libPin' ? '*/*' : '*').replaceAll('*', options.regexp ? '.*' : '*');
  const found =
    owners === undefined
      ? byName(kind, args.value('patterns') ?? everything, args, options)
      : findKnown(owners, ['cell', 'pin', 'port', 'net', 'libCell'], session, { quiet: options.quiet });
  let { objects } = found;
  if (owners !== undefined)
    objects = uniqueObjects(objects.flatMap((owner) => relatives(kind, owner, session)));
  if (args.has('-include_generated_clocks')) objects = withGeneratedClocks(objects, session);
  if (args.has('-leaf')) objects = objects.filter((object) => object.scope === undefined);
  if (filter !== undefined) objects = filterObjects(objects, filter, options, session);
  if (objects.length === 0 && found.objects.length > 0 && !options.quiet) {
    const limit =
      filter === undefined ? 'belongs to its -of_objects' : `passes the filter {${filter.trim()}}`;
    session.warn('sdc/no-match', `${args.command}: no ${KINDS[kind].noun} ${limit}`);
  }
  return objects;
}

function query(kind: SearchKind, extraFlags?: string): QueryCommand {
  return {
    syntax: { ...SHARED_SYNTAX, ...(extraFlags && flags(extraFlags)) },
    answer: (args) => getObjects(kind, args),
  };
}

const PLURAL_QUERIES: QueryCommands = {
  get_ports: query('port'),
  get_pins: query('pin', '-leaf'),
  get_cells: query('cell'),
  get_nets: query('net', '-segments -top_net_of_hierarchical_group'),
  get_clocks: query('clock', '-include_generated_clocks'),
  get_lib_cells: query('libCell'),
  get_lib_pins: query('libPin'),
  get_libs: query('library'),
  get_designs: query('design'),
  get_generated_clocks: {
    syntax: SHARED_SYNTAX,
    answer: (args) =>
      getObjects('clock', args).filter(
        ({ text }) => args.session.clocks.get(text)?.statement.kind === 'generatedClock',
      ),
  },
};

/** Each also goes by its singular, such as `get_port`. */
export const GET_QUERIES: QueryCommands = Object.fromEntries(
  Object.entries(PLURAL_QUERIES).flatMap(([name, command]) => [
    [name, command],
    [name.slice(0, -1), command],
  ]),
);
