import type { SourceRole } from '../../../design/source';
import type { OptionSpecs, OptionValues } from '../../options';
import { DELAY_MODEL_OPTION } from '../delay-model-option';

export const MAX_CHIPS = 200_000;
export const MAX_SUPPLIES = 64;

const sigma = (value: number, what: string) =>
  ({
    kind: 'number',
    unit: '%',
    default: value,
    min: 0,
    max: 30,
    help: `${what} sigma of gate delay, at the library's supply`,
  }) as const;
const VOLTS = { unit: 'V', min: 0.01, max: 100 } as const;
const DEGREES = { kind: 'number', unit: '°C', min: -273, max: 400 } as const;

export const CHARACTERIZE_ROLES: readonly SourceRole[] = [
  'netlist',
  'liberty',
  'sdc',
  'sdf',
  'spef',
  'def',
  'patterns',
];

export const CHARACTERIZE_OPTIONS = {
  chips: { kind: 'integer', default: 1000, min: 1, max: MAX_CHIPS, help: 'chips to simulate' },
  sigmaDie: sigma(4, 'die-to-die'),
  sigmaSpatial: sigma(2, 'spatially correlated'),
  sigmaRandom: sigma(5, 'gate-to-gate'),
  freq: {
    kind: 'number',
    unit: 'MHz',
    min: 1e-6,
    help: 'target frequency, for Vmin and the verdict (default: that of the first clock)',
  },
  supplies: {
    kind: 'numbers',
    ...VOLTS,
    help: "supplies to sweep (default: nine steps from 70% to 110% of the library's)",
  },
  temperature: { ...DEGREES, help: "temperature of the sweep (default: the library's)" },
  bins: {
    kind: 'numbers',
    unit: 'MHz',
    min: 1e-6,
    help: 'lower limits of the speed bins (default: round steps over the lot)',
  },
  vt: {
    kind: 'number',
    ...VOLTS,
    min: 0,
    help: 'threshold voltage (default: fitted to the corners, else 30% of the supply)',
  },
  alpha: {
    kind: 'number',
    min: 1,
    max: 3,
    help: 'exponent of the delay law (default: fitted to the corners, else 1.3)',
  },
  temperatureCoefficient: {
    kind: 'number',
    unit: '%/°C',
    min: -2,
    max: 2,
    help: 'delay against temperature (default: fitted to the corners, else 0.1)',
  },
  nominalVdd: {
    kind: 'number',
    ...VOLTS,
    help: "the supply at which the library's delays hold (default: as it states, else 1)",
  },
  signOffSigma: {
    kind: 'number',
    default: 3,
    min: 0,
    max: 10,
    help: 'how many sigma slow sign-off is, where no corner stands for it',
  },
  signOffVdd: {
    kind: 'number',
    ...VOLTS,
    help: "sign-off supply (default: the slowest corner's, else 90% of the library's)",
  },
  signOffTemperature: { ...DEGREES, help: "sign-off temperature (default: the slowest corner's, else 125)" },
  delayModel: DELAY_MODEL_OPTION,
  diesPerWafer: { kind: 'integer', default: 256, min: 1, max: 100_000, help: 'dies on a wafer' },
  waferShare: {
    kind: 'number',
    unit: '%',
    default: 40,
    min: 0,
    max: 100,
    help: 'share of die-to-die variance that is smooth across the wafer',
  },
  correlationLength: {
    kind: 'number',
    unit: '%',
    default: 40,
    min: 1,
    max: 1000,
    help: "reach of spatial correlation, against the die's side",
  },
  subthresholdSwing: {
    kind: 'number',
    unit: 'mV',
    default: 90,
    min: 10,
    help: 'threshold shift that changes leakage tenfold',
  },
  tests: { kind: 'flag', help: 'generate stuck-at tests, report their coverage and keep them with the run' },
  random: {
    kind: 'integer',
    default: 1024,
    min: 0,
    max: 2 ** 24,
    help: 'random patterns to grade when there is no pattern file, nor --tests',
  },
} as const satisfies OptionSpecs;

export type CharacterizeOptions = OptionValues<typeof CHARACTERIZE_OPTIONS>;
