// What changes which paths are timed, and how.
import type { CaseAnalysis, PathDelay, PathPoints, PathSelection } from '../../../design/constraints';
import { quoted } from '../../tcl/errors';
import { badValue, flags, NotApplicable, type Arguments, type Syntax } from '../arguments';
import { PINS, pointOptions, RISE_FALL, type ConstraintCommand, type ConstraintCommands } from './definition';
import { memberName } from './environment';

const ENDS = ['clock', 'cell', 'port', 'pin'] as const;

const PATH_SYNTAX: Syntax = {
  ...RISE_FALL,
  ...pointOptions('from', ENDS),
  ...pointOptions('through', ['cell', 'port', 'pin', 'net']),
  ...pointOptions('to', ENDS),
  '-reset_path': 'flag',
  '-comment': 'text',
};

const CASE_VALUES = new Map<string, CaseAnalysis['value']>([
  ['0', 0],
  ['zero', 0],
  ["1'b0", 0],
  ['1', 1],
  ['one', 1],
  ["1'b1", 1],
  ['rise', 'rise'],
  ['rising', 'rise'],
  ['fall', 'fall'],
  ['falling', 'fall'],
]);

function pathEnd(args: Arguments, name: string): PathPoints | undefined {
  const points = args.points(name);
  if (points.length > 1) throw args.misuse(`-${name} is given twice; several objects go in one list`);
  return points.at(0);
}

function pathSelection(args: Arguments): PathSelection {
  return {
    ...args.pair('rise', 'fall'),
    from: pathEnd(args, 'from'),
    through: args.points('through'),
    to: pathEnd(args, 'to'),
  };
}

function pathDelay(kind: PathDelay['kind']): ConstraintCommand {
  return {
    syntax: { ...PATH_SYNTAX, ...flags('-ignore_clock_latency -datapath_only'), delay: 'ns' },
    read: (args) => ({
      kind,
      delayNs: args.number('delay'),
      ignoreClockLatency: args.has('-ignore_clock_latency'),
      datapathOnly: args.has('-datapath_only'),
      ...pathSelection(args),
    }),
  };
}

function logicValue(value: 0 | 1): ConstraintCommand {
  return {
    syntax: { objects: PINS },
    read: (args) => ({ kind: 'caseAnalysis', value, objects: args.refs() }),
  };
}

export const EXCEPTION_COMMANDS: ConstraintCommands = {
  set_false_path: {
    syntax: { ...PATH_SYNTAX, ...flags('-setup -hold') },
    read(args) {
      const selection = pathSelection(args);
      if (!selection.from && !selection.to && selection.through.length === 0) {
        throw new NotApplicable('unmatched', 'it has no -from, -through or -to');
      }
      return { kind: 'falsePath', ...args.pair('setup', 'hold'), ...selection };
    },
  },
  set_multicycle_path: {
    syntax: { ...PATH_SYNTAX, ...flags('-setup -hold -start -end'), multiplier: 'number' },
    read(args) {
      const multiplier = args.number('multiplier');
      if (!Number.isInteger(multiplier))
        throw badValue(`${args.command}: the multiplier must be a whole number, but is ${multiplier}`);
      const check = args.has('-setup') && args.has('-hold') ? 'both' : args.oneOf('setup', 'hold');
      return {
        kind: 'multicyclePath',
        multiplier,
        check,
        relativeTo: args.oneOf('start', 'end'),
        ...pathSelection(args),
      };
    },
  },
  set_max_delay: pathDelay('maxDelay'),
  set_min_delay: pathDelay('minDelay'),
  set_case_analysis: {
    syntax: { value: 'text', objects: PINS },
    read(args) {
      const typed = args.text('value') ?? '';
      const value = CASE_VALUES.get(typed);
      if (value === undefined)
        throw badValue(`${args.command}: the value must be 0, 1, rising or falling, not ${quoted(typed)}`);
      return { kind: 'caseAnalysis', value, objects: args.refs() };
    },
  },
  set_logic_zero: logicValue(0),
  set_logic_one: logicValue(1),
  set_disable_timing: {
    syntax: { '-from': 'text', '-to': 'text', objects: ['port', 'cell', 'pin', 'libCell', 'libPin'] },
    read(args) {
      const [fromPin, toPin] = [memberName(args, '-from'), memberName(args, '-to')];
      const { search } = args.session;
      for (const object of args.objects()) {
        const pins =
          object.kind === 'cell'
            ? search?.pinsOf(object)
            : args.session.connections?.related('libPin', object);
        const isCell = object.kind === 'cell' || object.kind === 'libCell';
        const absent = [fromPin, toPin].find(
          (name) => name && pins?.every((pin) => pin.text !== `${object.text}/${name}`),
        );
        if (isCell && absent) args.session.warn('sdc/no-match', `${object.text} has no pin ${absent}`);
      }
      return { kind: 'disableTiming', fromPin, toPin, objects: args.refs() };
    },
  },
};
