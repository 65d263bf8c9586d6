import type { OptionSpec } from '../options';

export const DELAY_MODEL_OPTION = {
  kind: 'choice',
  choices: ['ceff', 'lumped'],
  default: 'ceff',
  help: 'wires as effective capacitance with a delay to each load, or as capacitance alone',
} as const satisfies OptionSpec;
