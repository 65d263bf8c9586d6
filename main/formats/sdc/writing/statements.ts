// Turns each statement back into the words of its command, whatever the dialect.
import type {
  Constraint,
  ConstraintOf,
  KeptWord,
  MinMax,
  ObjectRef,
  PathPoints,
  PathSelection,
  RiseFall,
} from '../../../design/constraints';
import { formatValue } from './words';

export interface CommandWords {
  command: string;
  words: KeptWord[];
}

type Words = KeptWord[];

const ns = (value: number): KeptWord => ({ value, unit: 'ns' });
const list = (words: Words): KeptWord => ({ query: 'list', words });
const flag = (name: string, isSet: boolean): Words => (isSet ? [`-${name}`] : []);
const choice = (name: string | undefined): Words => (name === undefined ? [] : [`-${name}`]);
const targets = (objects: ObjectRef[]): Words => (objects.length > 0 ? [{ objects }] : []);
const clockList = (names: string[]): KeptWord => ({
  objects: names.map((name) => ({ kind: 'clock', name })),
});

function option<T>(name: string, value: T | undefined, toWord: (value: T) => KeptWord = String): Words {
  return value === undefined ? [] : [`-${name}`, toWord(value)];
}

const clockOption = (name: string, clocks: (string | undefined)[]): Words => {
  const names = clocks.filter((clock) => clock !== undefined);
  return names.length > 0 ? [`-${name}`, clockList(names)] : [];
};

/** Nothing where both flags of a pair hold. */
function either<Name extends string>(flags: Record<Name, boolean>, first: Name, second: Name): Words {
  return flags[first] === flags[second] ? [] : [`-${flags[first] ? first : second}`];
}

function edgesAndBounds(flags: RiseFall & MinMax): Words {
  return [...either(flags, 'rise', 'fall'), ...either(flags, 'min', 'max')];
}

function points(name: string, at: PathPoints | undefined): Words {
  if (!at) return [];
  return [
    at.rise === at.fall ? `-${name}` : `-${at.rise ? 'rise' : 'fall'}_${name}`,
    { objects: at.objects },
  ];
}

function selection(path: PathSelection): Words {
  return [
    ...either(path, 'rise', 'fall'),
    ...points('from', path.from),
    ...path.through.flatMap((through) => points('through', through)),
    ...points('to', path.to),
  ];
}

function clockWords({ name, periodNs, waveformNs, add }: ConstraintOf<'clock'>): Words {
  const isDefault = waveformNs.map(formatValue).join() === [0, periodNs / 2].map(formatValue).join();
  const waveform = isDefault ? [] : ['-waveform', list(waveformNs.map(ns))];
  return ['-name', name, '-period', ns(periodNs), ...waveform, ...flag('add', add)];
}

function generatedClockWords(clock: ConstraintOf<'generatedClock'>): Words {
  return [
    ...['-name', clock.name, '-source', { objects: [clock.source] }],
    ...clockOption('master_clock', [clock.masterClock]),
    ...option('divide_by', clock.divideBy),
    ...option('multiply_by', clock.multiplyBy),
    ...option('duty_cycle', clock.dutyCyclePercent, formatValue),
    ...option('edges', clock.edges?.join(' ')),
    ...option('edge_shift', clock.edgeShiftNs?.map(ns), list),
    ...flag('invert', clock.invert),
    ...flag('combinational', clock.combinational),
    ...flag('add', clock.add),
  ];
}

function portDelayWords(delay: ConstraintOf<'inputDelay' | 'outputDelay'>): Words {
  return [
    ns(delay.delayNs),
    ...clockOption('clock', [delay.clock]),
    ...flag('clock_fall', delay.clockFall),
    ...edgesAndBounds(delay),
    ...flag('add_delay', delay.add),
    ...flag('source_latency_included', delay.sourceLatencyIncluded),
    ...flag('network_latency_included', delay.networkLatencyIncluded),
  ];
}

function drivingCellWords(driver: ConstraintOf<'drivingCell'>): Words {
  return [
    ...option('lib_cell', driver.cell),
    ...option('library', driver.library),
    ...option('pin', driver.pin),
    ...option('from_pin', driver.fromPin),
    ...option('input_transition_rise', driver.inputSlewRiseNs || undefined, ns),
    ...option('input_transition_fall', driver.inputSlewFallNs || undefined, ns),
    ...edgesAndBounds(driver),
  ];
}

function derateWords(derate: ConstraintOf<'derate'>): Words {
  const { cellDelay, netDelay, cellCheck } = derate;
  const isGeneral = cellDelay && netDelay && !cellCheck;
  return [
    ...either(derate, 'early', 'late'),
    ...either(derate, 'rise', 'fall'),
    ...either(derate, 'clock', 'data'),
    ...(isGeneral
      ? []
      : [...flag('cell_delay', cellDelay), ...flag('net_delay', netDelay), ...flag('cell_check', cellCheck)]),
    formatValue(derate.factor),
  ];
}

/** The command, and its words up to the list of objects. */
function leadingWords(it: Exclude<Constraint, { kind: 'kept' }>): [command: string, ...words: Words] {
  switch (it.kind) {
    case 'clock':
      return ['create_clock', ...clockWords(it)];
    case 'generatedClock':
      return ['create_generated_clock', ...generatedClockWords(it)];
    case 'clockLatency': {
      const options = [...flag('source', it.isSource), ...edgesAndBounds(it), ...either(it, 'early', 'late')];
      return ['set_clock_latency', ...options, ...clockOption('clock', it.clocks), ns(it.latencyNs)];
    }
    case 'clockUncertainty': {
      const options = [...either(it, 'setup', 'hold'), ...points('from', it.from), ...points('to', it.to)];
      return ['set_clock_uncertainty', ...options, ns(it.uncertaintyNs)];
    }
    case 'clockTransition':
      return ['set_clock_transition', ...edgesAndBounds(it), ns(it.slewNs)];
    case 'propagatedClock':
      return ['set_propagated_clock'];
    case 'clockGroups': {
      const groups = it.groups.flatMap((group) => ['-group', clockList(group)]);
      return [
        'set_clock_groups',
        ...option('name', it.name),
        `-${it.relation}`,
        ...flag('allow_paths', it.allowPaths),
        ...groups,
      ];
    }
    case 'clockSense':
      return ['set_clock_sense', `-${it.sense}`, ...clockOption('clocks', it.clocks)];
    case 'clockGatingCheck': {
      const margins = [...option('setup', it.setupNs, ns), ...option('hold', it.holdNs, ns)];
      return ['set_clock_gating_check', ...margins, ...choice(it.activeLevel), ...either(it, 'rise', 'fall')];
    }
    case 'disableClockGatingCheck':
      return ['set_disable_inferred_clock_gating'];
    case 'inputDelay':
      return ['set_input_delay', ...portDelayWords(it)];
    case 'outputDelay':
      return ['set_output_delay', ...portDelayWords(it)];
    case 'load': {
      const options = [...flag('wire_load', it.isWire), ...flag('subtract_pin_load', it.subtractPinLoad)];
      return ['set_load', ...options, ...edgesAndBounds(it), { value: it.loadPf, unit: 'pF' }];
    }
    case 'inputTransition':
      return ['set_input_transition', ...edgesAndBounds(it), ns(it.slewNs)];
    case 'drivingCell':
      return ['set_driving_cell', ...drivingCellWords(it)];
    case 'drive':
      return ['set_drive', ...edgesAndBounds(it), { value: it.resistanceKohm, unit: 'kohm' }];
    case 'falsePath':
      return ['set_false_path', ...either(it, 'setup', 'hold'), ...selection(it)];
    case 'multicyclePath': {
      const checks = it.check === 'both' ? ['-setup', '-hold'] : choice(it.check);
      return [
        'set_multicycle_path',
        String(it.multiplier),
        ...checks,
        ...choice(it.relativeTo),
        ...selection(it),
      ];
    }
    case 'maxDelay':
    case 'minDelay': {
      const options = [
        ...flag('ignore_clock_latency', it.ignoreClockLatency),
        ...flag('datapath_only', it.datapathOnly),
      ];
      return [
        it.kind === 'maxDelay' ? 'set_max_delay' : 'set_min_delay',
        ns(it.delayNs),
        ...options,
        ...selection(it),
      ];
    }
    case 'caseAnalysis':
      return ['set_case_analysis', { 0: '0', 1: '1', rise: 'rising', fall: 'falling' }[it.value]];
    case 'disableTiming':
      return ['set_disable_timing', ...option('from', it.fromPin), ...option('to', it.toPin)];
    case 'derate':
      return ['set_timing_derate', ...derateWords(it)];
    case 'wireLoadModel':
      return [
        'set_wire_load_model',
        '-name',
        it.name,
        ...option('library', it.library),
        ...either(it, 'min', 'max'),
      ];
    case 'minPulseWidth':
      return ['set_min_pulse_width', ...either(it, 'high', 'low'), ns(it.widthNs)];
    case 'maxTimeBorrow':
      return ['set_max_time_borrow', ns(it.limitNs)];
  }
}

export function commandFor(constraint: Constraint): CommandWords {
  if (constraint.kind === 'kept') return constraint;
  const [command, ...words] = leadingWords(constraint);
  return { command, words: 'objects' in constraint ? [...words, ...targets(constraint.objects)] : words };
}
