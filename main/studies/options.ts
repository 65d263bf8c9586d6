// Options as plain data: command-line flags, workbench forms, validation and reference pages derive from it.
import { didYouMean } from '../design/spelling';

interface Described {
  help: string;
}

export type OptionSpec = Described &
  (
    | { kind: 'number' | 'integer'; unit?: string; default?: number; min?: number; max?: number }
    | { kind: 'numbers'; unit?: string; min?: number; max?: number }
    | { kind: 'choice'; choices: readonly string[]; default?: string }
    | { kind: 'text' }
    | { kind: 'texts' }
    | { kind: 'flag' }
  );

/** Keys are in camel case; `sigmaDie` is the flag `--sigma-die`. */
export type OptionSpecs = Record<string, OptionSpec>;

type ValueOf<Spec> = Spec extends { kind: 'flag' }
  ? boolean
  : Spec extends { kind: 'choice'; choices: readonly (infer Choice)[] }
    ? Choice
    : Spec extends { kind: 'numbers' }
      ? number[]
      : Spec extends { kind: 'texts' }
        ? string[]
        : Spec extends { kind: 'text' }
          ? string
          : number;

export type OptionValues<Specs extends OptionSpecs> = {
  [Name in keyof Specs]: Specs[Name] extends { default: unknown } | { kind: 'flag' }
    ? ValueOf<Specs[Name]>
    : ValueOf<Specs[Name]> | undefined;
};

/** A wrong option or a wrong mix of them: exit code 2. */
export class UsageError extends Error {}

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function readNumber(name: string, spec: OptionSpec & { min?: number; max?: number }, given: unknown): number {
  const value = typeof given === 'string' && DECIMAL.test(given.trim()) ? Number(given) : given;
  const { min = -Infinity, max = Infinity } = spec;
  const isValid = spec.kind === 'integer' ? Number.isSafeInteger : Number.isFinite;
  if (typeof value === 'number' && isValid(value) && value >= min && value <= max) return value;
  const range = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : '';
  const wanted = spec.kind === 'integer' ? 'a whole number' : 'a number';
  throw new UsageError(`${flagOf(name)} takes ${wanted}${range}, not '${String(given)}'`);
}

function readValue(name: string, spec: OptionSpec, given: unknown): unknown {
  if (given === undefined || given === null) {
    return spec.kind === 'flag' ? false : 'default' in spec ? spec.default : undefined;
  }
  switch (spec.kind) {
    case 'number':
    case 'integer':
      return readNumber(name, spec, given);
    case 'numbers':
      return (Array.isArray(given) ? given : String(given).split(',')).map((each) =>
        readNumber(name, spec, each),
      );
    case 'choice':
      if (spec.choices.includes(String(given))) return given;
      throw new UsageError(
        `${flagOf(name)} takes ${spec.choices.join(', ')}, not '${String(given)}'${didYouMean(String(given), spec.choices)}`,
      );
    case 'text':
      return String(given);
    case 'texts':
      return (Array.isArray(given) ? given : [given]).map(String);
    case 'flag':
      return given === true;
  }
}

/** Checks values from any host, typed or as text, and fills in the defaults. */
export function readOptions<Specs extends OptionSpecs>(
  specs: Specs,
  given: Record<string, unknown>,
): OptionValues<Specs> {
  const values = Object.entries(specs).map(([name, spec]) => [name, readValue(name, spec, given[name])]);
  return Object.fromEntries(values) as OptionValues<Specs>;
}
