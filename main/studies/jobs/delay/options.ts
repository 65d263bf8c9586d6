// What `atpg` and `fsim` take for delay faults. It loads no engine, so stuck-at runs start as fast as ever.
import { LAUNCHES, SENSITIZATIONS } from '../../../design/two-pattern-tests';
import { UsageError, flagOf, type OptionSpecs, type OptionValues } from '../../options';

export const DELAY_DEFAULTS = {
  launch: 'capture',
  paths: 100,
  sensitization: 'non-robust',
  searchSteps: 1_000_000,
} as const;

/** The timer's inputs, which rank the paths. */
export const PATH_ROLES = ['sdc', 'sdf', 'spef'] as const;

const PATH_OPTIONS = {
  paths: {
    kind: 'integer',
    min: 1,
    max: 50_000,
    help: `path-delay: how many of the longest testable paths (default: ${DELAY_DEFAULTS.paths})`,
  },
  sensitization: {
    kind: 'choice',
    choices: SENSITIZATIONS,
    help: `path-delay: the weakest test that counts (default: ${DELAY_DEFAULTS.sensitization})`,
  },
  searchSteps: {
    kind: 'integer',
    min: 1,
    max: 20_000_000,
    help: `path-delay: steps after which the search settles for long paths (default: ${DELAY_DEFAULTS.searchSteps})`,
  },
} as const satisfies OptionSpecs;

export const DELAY_OPTIONS = {
  launch: {
    kind: 'choice',
    choices: LAUNCHES,
    help: `delay faults: how flops get their second value (default: ${DELAY_DEFAULTS.launch})`,
  },
  holdInputs: { kind: 'flag', help: 'delay faults: inputs keep one value for both patterns' },
  ...PATH_OPTIONS,
} as const satisfies OptionSpecs;

export const MODEL_OPTIONS = {
  model: {
    kind: 'choice',
    choices: ['stuck-at', 'transition', 'path-delay'],
    default: 'stuck-at',
    help: 'fault model',
  },
  ...DELAY_OPTIONS,
} as const satisfies OptionSpecs;

export type ModelOptions = OptionValues<typeof MODEL_OPTIONS>;

/** Also refuses options that the model would ignore. */
export function isDelayModel(options: ModelOptions): boolean {
  const { model } = options;
  const unused = model === 'stuck-at' ? DELAY_OPTIONS : model === 'transition' ? PATH_OPTIONS : {};
  for (const [name, value] of Object.entries(options)) {
    if (!(name in unused) || value === undefined || value === false) continue;
    const models = name in PATH_OPTIONS ? 'path-delay' : 'transition or path-delay';
    throw new UsageError(`${flagOf(name)} needs --model ${models}`);
  }
  return model !== 'stuck-at';
}
