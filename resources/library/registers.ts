// The cells with memory. A latch is drawn as a multiplexer that picks its data or its own state.
import { not } from '../../main/design/expression';
import type { Stage } from './circuit';
import {
  all,
  any,
  innerSize,
  NODES,
  stage,
  STATE,
  term,
  type Memory,
  type Schematic,
  type Term,
} from './schematic';

const SMALL = 0.35;
const { earlyClock, lateClock, sampled, kept } = NODES;

export interface RegisterOptions {
  activeLow?: boolean;
  reset?: boolean;
  set?: boolean;
  scan?: boolean;
}

function clockStages(pin: string): Stage[] {
  return [stage(earlyClock, pin, 0.7), stage(lateClock, earlyClock, 0.7)];
}

/** Follows `data` while the clock pin is at `openLevel`. */
function latchStage(
  node: string,
  data: Term,
  openLevel: boolean,
  { reset, set }: RegisterOptions,
  size = SMALL,
): Stage {
  const [open, closed] = openLevel ? [lateClock, earlyClock] : [earlyClock, lateClock];
  let value = any(all(data, open), all(STATE, closed));
  if (set) value = any(value, 'set');
  if (reset) value = all(value, 'RN');
  return stage(node, value, size);
}

function register(
  memory: Memory,
  dataPins: string[],
  stages: Stage[],
  { reset, set }: RegisterOptions,
): Schematic {
  return {
    inputs: [...dataPins, memory.clockPin, ...(reset ? ['RN'] : []), ...(set ? ['SN'] : [])],
    outputs: { Q: term(STATE) },
    memory: { ...memory, clearPin: reset ? 'RN' : undefined, presetPin: set ? 'SN' : undefined },
    stages: [...clockStages(memory.clockPin), ...(set ? [stage('set', 'SN', SMALL)] : []), ...stages],
  };
}

export function flop(drive: number, options: RegisterOptions = {}): Schematic {
  const { activeLow = false, scan = false } = options;
  const scanStages = [
    stage('SE_n', 'SE', SMALL),
    stage('chosen_n', any(all('D', 'SE_n'), all('SI', 'SE')), SMALL),
    stage('chosen', 'chosen_n', SMALL),
  ];
  const stages = [
    ...(scan ? scanStages : []),
    latchStage(sampled, scan ? 'chosen' : 'D', activeLow, options),
    stage(kept, sampled, SMALL),
    latchStage('slave', kept, !activeLow, options, SMALL * Math.sqrt(drive)),
    stage('Q', 'slave', drive),
  ];
  const data = scan ? any(all('D', not(term('SE'))), all('SI', 'SE')) : term('D');
  const memory: Memory = { kind: 'ff', clockPin: activeLow ? 'CKN' : 'CK', activeHigh: !activeLow, data };
  return { ...register(memory, scan ? ['D', 'SI', 'SE'] : ['D'], stages, options), isScanFlop: scan };
}

export function latch(drive: number, options: RegisterOptions = {}): Schematic {
  const activeHigh = !options.activeLow;
  const stages = [
    latchStage(sampled, 'D', activeHigh, options, SMALL * Math.sqrt(drive)),
    stage(kept, sampled, SMALL),
    stage('Q', sampled, drive),
  ];
  return register(
    { kind: 'latch', clockPin: activeHigh ? 'G' : 'GN', activeHigh, data: term('D') },
    ['D'],
    stages,
    options,
  );
}

export function clockGate(drive: number): Schematic {
  const data = any('E', 'TE');
  return {
    inputs: ['CK', 'E', 'TE'],
    outputs: { GCK: all('CK', STATE) },
    memory: { kind: 'latch', clockPin: 'CK', activeHigh: false, data },
    isClockGate: true,
    stages: [
      ...clockStages('CK'),
      latchStage(sampled, data, false, {}),
      stage(kept, sampled, SMALL),
      stage('GCK_n', all('CK', kept), innerSize(drive)),
      stage('GCK', 'GCK_n', drive),
    ],
  };
}
