// What surrounds the design: port delays, drivers, loads, wire loads and derates.
import type { Constraint, DrivingCell, PortDelay, TimingDerate } from '../../../design/constraints';
import type { Direction } from '../../../design/library';
import { didYouMean } from '../../../design/spelling';
import { badValue, flags, NotApplicable, type Arguments } from '../arguments';
import { refsOf, type DesignObject } from '../objects';
import { portsFacing } from '../queries/all-objects';
import {
  CLOCKS,
  EDGES_AND_BOUNDS,
  edgesAndBounds,
  PINS,
  PORTS,
  RISE_FALL,
  type ConstraintCommand,
  type ConstraintCommands,
} from './definition';

const OPENROAD_DELAY_FRACTION = 0.2;

function listed(objects: DesignObject[]): string {
  return objects[0].text + (objects.length > 1 ? ` and ${objects.length - 1} more` : '');
}

/** Leaves out the ports that OpenSTA refuses a delay on. */
function delayTargets(args: Arguments, wrongDirection: Direction, clock: string | undefined): DesignObject[] {
  const { session, command } = args;
  const facesWrongWay = (object: DesignObject): boolean =>
    object.kind === 'port' && session.connections?.directionOf(object) === wrongDirection;
  const isOwnClock = (object: DesignObject): boolean =>
    session.clocks.definedOn(object).some(({ statement }) => statement.name === clock);
  const objects = args.objects();
  const [wrong, own] = [objects.filter(facesWrongWay), objects.filter(isOwnClock)];
  if (wrong.length > 0)
    session.warn('sdc/wrong-direction', `${command} skips the ${wrongDirection} port ${listed(wrong)}`);
  if (own.length > 0)
    session.noteOnce('sdc/delay-on-clock', `${command} skips ${listed(own)}, the source of its own clock`);
  return objects.filter((object) => !facesWrongWay(object) && !isOwnClock(object));
}

function portDelay(kind: PortDelay['kind']): ConstraintCommand {
  return {
    syntax: {
      ...EDGES_AND_BOUNDS,
      ...flags('-clock_fall -add_delay -source_latency_included -network_latency_included -level_sensitive'),
      '-clock': CLOCKS,
      '-reference_pin': 'unsupported',
      delay: 'ns',
      objects: PINS,
    },
    read(args) {
      const delayNs = args.number('delay');
      if (args.has('-level_sensitive'))
        throw new NotApplicable('unsupported', '-level_sensitive is not supported');
      const clock = args.single('-clock')?.text;
      if (clock === undefined && args.has('-clock_fall')) throw args.misuse('-clock_fall needs -clock');
      const objects = refsOf(delayTargets(args, kind === 'inputDelay' ? 'output' : 'input', clock));
      if (objects.length === 0) throw new NotApplicable('unmatched', '');
      return {
        kind,
        delayNs,
        clock,
        clockFall: args.has('-clock_fall'),
        add: args.has('-add_delay'),
        sourceLatencyIncluded: args.has('-source_latency_included'),
        networkLatencyIncluded: args.has('-network_latency_included'),
        ...edgesAndBounds(args),
        objects,
      };
    },
  };
}

function allPortDelays(args: Arguments): Constraint[] {
  const { session } = args;
  const fraction = args.optionalNumber('fraction') ?? OPENROAD_DELAY_FRACTION;
  const clock = session.clocks.all.at(0);
  const periodNs = clock && session.clocks.periodNs(clock);
  if (!clock || !periodNs || !session.search)
    throw new NotApplicable('unmatched', 'it needs a netlist and a clock');
  const { name } = clock.statement;
  session.warn(
    'sdc/not-sdc',
    `${args.command} is not SDC; as in OpenROAD, it sets input and output delays of ${fraction * 100}% of ${name}'s period`,
  );
  const delays = (['input', 'output'] as const).map((direction): PortDelay => ({
    kind: `${direction}Delay`,
    delayNs: periodNs * fraction,
    clock: name,
    clockFall: false,
    add: false,
    sourceLatencyIncluded: false,
    networkLatencyIncluded: false,
    ...edgesAndBounds(args),
    objects: refsOf(
      portsFacing(direction, session).filter((port) => session.clocks.definedOn(port).length === 0),
    ),
  }));
  return delays.filter(({ objects }) => objects.length > 0);
}

function noteIgnored(args: Arguments, ...keys: string[]): void {
  for (const key of keys.filter((option) => args.has(option))) {
    args.session.noteOnce('sdc/ignored-option', `${args.command} ${key} is ignored, as in OpenSTA`);
  }
}

/** The last part of a name such as `library/cell`. */
export function memberName(args: Arguments, key: string): string | undefined {
  if (args.text(key) === '') throw new NotApplicable('unmatched', `its ${key} is empty`);
  return args.text(key)?.split('/').at(-1);
}

function drivingCell(args: Arguments): DrivingCell {
  noteIgnored(args, '-clock', '-clock_fall', '-multiply_by', '-dont_scale', '-no_design_rule');
  const cell = memberName(args, '-lib_cell') ?? memberName(args, '-cell') ?? args.missing('-lib_cell');
  const [pin, fromPin] = [memberName(args, '-pin'), memberName(args, '-from_pin')];
  const { search } = args.session;
  const known = search?.libraryCell(cell);
  if (search && !known) {
    const names = search.design.nominal.libraries.flatMap((library) => library.cellNames);
    throw new NotApplicable('unmatched', `no library has the cell ${cell}${didYouMean(cell, names)}`);
  }
  const absent = [pin, fromPin].find((name) => name && known?.pins.every((other) => other.name !== name));
  if (absent) throw new NotApplicable('unmatched', `${cell} has no pin ${absent}`);
  const slewNs = (key: string): number => (args.has(key) ? args.size(key) : 0);
  return {
    kind: 'drivingCell',
    cell,
    library: args.text('-library'),
    pin,
    fromPin,
    inputSlewRiseNs: slewNs('-input_transition_rise'),
    inputSlewFallNs: slewNs('-input_transition_fall'),
    ...edgesAndBounds(args),
    objects: args.refs(),
  };
}

function derate(args: Arguments): TimingDerate {
  const factor = args.number('factor');
  if (factor <= 0) throw badValue(`set_timing_derate: the factor must be above zero, but is ${factor}`);
  const unsupported = ['-increment', '-dynamic', '-static', '-min', '-max'].find((key) => args.has(key));
  if (unsupported) throw new NotApplicable('unsupported', `${unsupported} is not supported`);
  const isGeneral = !['-cell_delay', '-net_delay', '-cell_check'].some((key) => args.has(key));
  return {
    kind: 'derate',
    factor,
    ...args.pair('rise', 'fall'),
    ...args.pair('early', 'late'),
    ...args.pair('clock', 'data'),
    cellDelay: isGeneral || args.has('-cell_delay'),
    netDelay: isGeneral || args.has('-net_delay'),
    cellCheck: args.has('-cell_check'),
    objects: args.refsOrDesign(),
  };
}

export const ENVIRONMENT_COMMANDS: ConstraintCommands = {
  set_input_delay: portDelay('inputDelay'),
  set_output_delay: portDelay('outputDelay'),
  set_all_input_output_delays: { syntax: { 'fraction?': 'number' }, read: allPortDelays },
  set_load: {
    syntax: {
      ...EDGES_AND_BOUNDS,
      ...flags('-pin_load -wire_load -subtract_pin_load'),
      load: 'pF',
      objects: ['port', 'net'],
    },
    read: (args) => ({
      kind: 'load',
      loadPf: args.size('load'),
      isWire: args.oneOf('pin_load', 'wire_load') === 'wire_load',
      subtractPinLoad: args.has('-subtract_pin_load'),
      ...edgesAndBounds(args),
      objects: args.refs(),
    }),
  },
  set_input_transition: {
    syntax: {
      ...EDGES_AND_BOUNDS,
      '-clock': 'text',
      '-clock_fall': 'flag',
      transition: 'ns',
      objects: PORTS,
    },
    read(args) {
      noteIgnored(args, '-clock', '-clock_fall');
      return {
        kind: 'inputTransition',
        slewNs: args.size('transition'),
        ...edgesAndBounds(args),
        objects: args.refs(),
      };
    },
  },
  set_driving_cell: {
    syntax: {
      ...EDGES_AND_BOUNDS,
      ...flags('-dont_scale -no_design_rule -clock_fall'),
      '-lib_cell': 'text',
      '-cell': 'text',
      '-library': 'text',
      '-pin': 'text',
      '-from_pin': 'text',
      '-clock': 'text',
      '-multiply_by': 'number',
      '-input_transition_rise': 'ns',
      '-input_transition_fall': 'ns',
      objects: PORTS,
    },
    read: drivingCell,
  },
  set_drive: {
    syntax: { ...EDGES_AND_BOUNDS, resistance: 'kohm', objects: PORTS },
    read: (args) => ({
      kind: 'drive',
      resistanceKohm: args.size('resistance'),
      ...edgesAndBounds(args),
      objects: args.refs(),
    }),
  },
  set_timing_derate: {
    syntax: {
      ...RISE_FALL,
      ...flags(
        '-early -late -clock -data -cell_delay -net_delay -cell_check -increment -dynamic -static -min -max',
      ),
      factor: 'number',
      'objects?': ['libCell', 'cell', 'net', 'design'],
    },
    read: derate,
  },
  set_wire_load_model: {
    syntax: {
      ...flags('-min -max'),
      '-name': 'text',
      '-library': 'text',
      'objects?': ['design', 'cell', 'port'],
    },
    read(args) {
      const name = args.text('-name') ?? args.missing('-name');
      const models = args.session.search?.design.nominal.libraries.flatMap((library) => [
        ...library.wireLoads.keys(),
      ]);
      if (models && !models.includes(name)) {
        throw new NotApplicable(
          'unmatched',
          `no library has the wire-load model ${name}${didYouMean(name, models)}`,
        );
      }
      return {
        kind: 'wireLoadModel',
        name,
        library: args.text('-library'),
        ...args.pair('min', 'max'),
        objects: args.refsOrDesign(),
      };
    },
  },
};
