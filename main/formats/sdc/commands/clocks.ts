import type { ClockGroups, ClockSense, CreateClock, CreateGeneratedClock } from '../../../design/constraints';
import { badValue, flags, NotApplicable, type Arguments } from '../arguments';
import { refsOf, type DesignObject } from '../objects';
import {
  CLOCKS,
  CLOCKS_OR_PINS,
  EDGES_AND_BOUNDS,
  edgesAndBounds,
  PINS,
  pointOptions,
  RISE_FALL,
  type ConstraintCommand,
  type ConstraintCommands,
} from './definition';

const SOURCES = ['port', 'pin', 'net'] as const;
const GATING_TARGETS = ['clock', 'cell', 'pin', 'port', 'design'] as const;

/** A net stands for its driver. */
function sourcesOf(args: Arguments, key: string): DesignObject[] {
  const { connections } = args.session;
  return args.objects(key).flatMap((object) => {
    const drivers = object.kind === 'net' && connections ? connections.driversOf(object.id) : [object];
    if (drivers.length === 0) throw new NotApplicable('unmatched', `nothing drives the net ${object.text}`);
    return drivers;
  });
}

function nameOf(args: Arguments, sources: DesignObject[]): string {
  const name = args.text('-name') ?? sources.at(0)?.text;
  if (!name) throw args.misuse('a clock needs -name or a source');
  return name;
}

function define<Statement extends CreateClock | CreateGeneratedClock>(
  { session }: Arguments,
  statement: Statement,
  sources: DesignObject[],
  masterPin?: DesignObject,
): Statement {
  for (const name of session.clocks.define({ statement, sources, masterPin })) {
    session.warn(
      'sdc/clock-replaced',
      `clock ${statement.name} replaces ${name} on the same source; -add keeps both`,
    );
  }
  return statement;
}

function createClock(args: Arguments): CreateClock {
  const periodNs = args.number('-period');
  if (periodNs <= 0)
    throw badValue(`create_clock: -period must be above zero, but is ${args.text('-period')}`);
  const waveformNs = args.numbers('-waveform') ?? [0, periodNs / 2];
  const ascends = waveformNs.every((edge, at) => at === 0 || edge >= waveformNs[at - 1]);
  if (waveformNs.length === 0 || waveformNs.length % 2 || !ascends) {
    throw badValue(
      'create_clock: -waveform must be an even number of rising and falling times, in ascending order',
    );
  }
  if (waveformNs[waveformNs.length - 1] - waveformNs[0] > periodNs * (1 + 1e-9)) {
    throw badValue('create_clock: -waveform spans more than one period');
  }
  const sources = sourcesOf(args, 'objects');
  const name = nameOf(args, sources);
  return define(
    args,
    { kind: 'clock', name, periodNs, waveformNs, objects: refsOf(sources), add: args.has('-add') },
    sources,
  );
}

function factorOf(args: Arguments, key: string): number | undefined {
  const factor = args.optionalNumber(key);
  if (factor === undefined || (Number.isInteger(factor) && factor >= 1)) return factor;
  throw badValue(`${args.command}: ${key} must be a whole number from 1, but is ${factor}`);
}

function derivation(
  args: Arguments,
): Pick<CreateGeneratedClock, 'divideBy' | 'multiplyBy' | 'dutyCyclePercent' | 'edges' | 'edgeShiftNs'> {
  const [edges, edgeShiftNs] = [args.numbers('-edges'), args.numbers('-edge_shift')];
  const [divideBy, multiplyBy] = [factorOf(args, '-divide_by'), factorOf(args, '-multiply_by')];
  const dutyCyclePercent = args.optionalNumber('-duty_cycle');
  if (dutyCyclePercent !== undefined && !(dutyCyclePercent > 0 && dutyCyclePercent < 100)) {
    throw badValue(`${args.command}: -duty_cycle must lie between 0 and 100`);
  }
  if (edgeShiftNs && edgeShiftNs.length !== edges?.length)
    throw args.misuse('-edge_shift needs one time for each of -edges');
  if (!edges) {
    if (!divideBy && !multiplyBy && !args.has('-combinational')) {
      if (args.session.isXdc)
        throw new NotApplicable('unsupported', 'it renames a clock that only Vivado derives');
      throw args.misuse('it needs -divide_by, -multiply_by, -edges or -combinational');
    }
    return { divideBy: divideBy ?? (multiplyBy ? undefined : 1), multiplyBy, dutyCyclePercent };
  }
  if (divideBy ?? multiplyBy) throw args.misuse('-edges excludes -divide_by and -multiply_by');
  const ascends = edges.every((edge, at) => Number.isInteger(edge) && edge >= (at ? edges[at - 1] : 1));
  if (edges.length < 3 || edges.length % 2 === 0 || !ascends || edges[0] === edges.at(-1)) {
    throw badValue(`${args.command}: -edges must be three, five or more edge numbers, ascending from 1`);
  }
  return { edges, edgeShiftNs };
}

function createGeneratedClock(args: Arguments): CreateGeneratedClock {
  const shape = derivation(args);
  const sources = sourcesOf(args, 'objects');
  const masterPins = sourcesOf(args, '-source');
  if (masterPins.length === 0) args.missing('-source');
  if (masterPins.length > 1)
    throw badValue(`${args.command}: -source takes one object, not ${masterPins.length}`);
  const statement: CreateGeneratedClock = {
    kind: 'generatedClock',
    name: nameOf(args, sources),
    source: refsOf(masterPins)[0],
    masterClock: args.single('-master_clock')?.text,
    ...shape,
    invert: args.has('-invert'),
    combinational: args.has('-combinational'),
    objects: refsOf(sources),
    add: args.has('-add'),
  };
  return define(args, statement, sources, masterPins[0]);
}

function clockGroups(args: Arguments): ClockGroups {
  const relation = args.oneOf('asynchronous', 'logically_exclusive', 'physically_exclusive');
  if (!relation) throw args.misuse('it needs -asynchronous, -logically_exclusive or -physically_exclusive');
  const typed = args.given.filter(({ key }) => key === '-group');
  if (typed.length === 0) args.missing('-group');
  const groups = typed
    .map((group) => args.resolve(group).objects.map((clock) => clock.text))
    .filter((group) => group.length > 0);
  // A group on its own is cut from every other clock, which is more than was asked.
  if (groups.length < Math.min(typed.length, 2))
    throw new NotApplicable('unmatched', 'a -group list is empty');
  return {
    kind: 'clockGroups',
    name: args.text('-name'),
    relation,
    groups,
    allowPaths: args.has('-allow_paths'),
  };
}

const CLOCK_SENSE: ConstraintCommand = {
  syntax: {
    ...flags('-positive -negative -stop_propagation -non_unate'),
    '-type': 'text',
    '-pulse': 'unsupported',
    '-clocks': CLOCKS,
    objects: PINS,
  },
  read(args): ClockSense {
    const sense = args.oneOf('positive', 'negative', 'stop_propagation', 'non_unate');
    if (!sense) throw args.misuse('it needs -positive, -negative or -stop_propagation');
    if (sense === 'non_unate') throw new NotApplicable('unsupported', '-non_unate is not supported');
    if ((args.text('-type') ?? 'clock') !== 'clock')
      throw new NotApplicable('unsupported', 'only -type clock is supported');
    return { kind: 'clockSense', sense, clocks: args.names('-clocks'), objects: args.refs() };
  },
};

const DISABLE_GATING_CHECK: ConstraintCommand = {
  syntax: { objects: ['cell', 'pin'] },
  read: (args) => ({ kind: 'disableClockGatingCheck', objects: args.refs() }),
};

export const CLOCK_COMMANDS: ConstraintCommands = {
  create_clock: {
    syntax: {
      '-name': 'text',
      '-period': 'ns',
      '-waveform': 'nsList',
      '-add': 'flag',
      '-comment': 'text',
      'objects?': SOURCES,
    },
    read: createClock,
  },
  create_generated_clock: {
    syntax: {
      ...flags('-invert -combinational -add'),
      '-name': 'text',
      '-source': SOURCES,
      '-master_clock': CLOCKS,
      '-divide_by': 'number',
      '-multiply_by': 'number',
      '-duty_cycle': 'number',
      '-edges': 'number',
      '-edge_shift': 'nsList',
      '-comment': 'text',
      objects: SOURCES,
    },
    read: createGeneratedClock,
  },
  set_clock_latency: {
    syntax: {
      ...EDGES_AND_BOUNDS,
      ...flags('-source -early -late'),
      '-clock': CLOCKS,
      delay: 'ns',
      objects: CLOCKS_OR_PINS,
    },
    read: (args) => ({
      kind: 'clockLatency',
      latencyNs: args.number('delay'),
      isSource: args.has('-source'),
      ...edgesAndBounds(args),
      ...args.pair('early', 'late'),
      clocks: args.names('-clock'),
      objects: args.refs(),
    }),
  },
  set_clock_uncertainty: {
    syntax: {
      ...RISE_FALL,
      ...flags('-setup -hold'),
      ...pointOptions('from', CLOCKS),
      ...pointOptions('to', CLOCKS),
      uncertainty: 'ns',
      'objects?': CLOCKS_OR_PINS,
    },
    read(args) {
      const uncertaintyNs = args.number('uncertainty');
      const [from, to] = [args.points('from').at(-1), args.points('to').at(-1)];
      if (args.has('objects') ? (from ?? to) : !from || !to)
        throw args.misuse('it needs either objects, or both -from and -to');
      // The older -rise and -fall pick the capturing edge.
      const edges = args.pair('rise', 'fall');
      if (to?.rise && to.fall) Object.assign(to, edges);
      if (!to && edges.rise !== edges.fall) throw args.misuse('-rise and -fall go with -from and -to');
      return {
        kind: 'clockUncertainty',
        uncertaintyNs,
        ...args.pair('setup', 'hold'),
        objects: args.refs(),
        from,
        to,
      };
    },
  },
  set_clock_transition: {
    syntax: { ...EDGES_AND_BOUNDS, transition: 'ns', objects: CLOCKS },
    read: (args) => ({
      kind: 'clockTransition',
      slewNs: args.size('transition'),
      ...edgesAndBounds(args),
      objects: args.refs(),
    }),
  },
  set_propagated_clock: {
    syntax: { objects: CLOCKS_OR_PINS },
    read: (args) => ({ kind: 'propagatedClock', objects: args.refs() }),
  },
  set_clock_groups: {
    syntax: {
      ...flags('-asynchronous -logically_exclusive -physically_exclusive -allow_paths'),
      '-name': 'text',
      '-comment': 'text',
      '-group': CLOCKS,
    },
    read: clockGroups,
  },
  set_sense: CLOCK_SENSE,
  set_clock_sense: CLOCK_SENSE,
  set_clock_gating_check: {
    syntax: {
      ...RISE_FALL,
      ...flags('-high -low'),
      '-setup': 'ns',
      '-hold': 'ns',
      'objects?': GATING_TARGETS,
    },
    read(args) {
      const [setupNs, holdNs] = [args.optionalNumber('-setup'), args.optionalNumber('-hold')];
      const activeLevel = args.oneOf('high', 'low');
      if ((setupNs ?? holdNs ?? activeLevel) === undefined)
        throw args.misuse('it needs -setup, -hold, -high or -low');
      return {
        kind: 'clockGatingCheck',
        setupNs,
        holdNs,
        activeLevel,
        ...args.pair('rise', 'fall'),
        objects: args.refsOrDesign(),
      };
    },
  },
  set_disable_clock_gating_check: DISABLE_GATING_CHECK,
  set_disable_inferred_clock_gating: DISABLE_GATING_CHECK,
  set_min_pulse_width: {
    syntax: { ...flags('-high -low'), width: 'ns', 'objects?': GATING_TARGETS },
    read: (args) => ({
      kind: 'minPulseWidth',
      widthNs: args.size('width'),
      ...args.pair('high', 'low'),
      objects: args.refsOrDesign(),
    }),
  },
  set_max_time_borrow: {
    syntax: { limit: 'ns', objects: ['clock', 'cell', 'pin'] },
    read: (args) => ({ kind: 'maxTimeBorrow', limitNs: args.size('limit'), objects: args.refs() }),
  },
};
