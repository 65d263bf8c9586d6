import type { Env, MiddlewareHandler } from 'hono';
import { validator } from 'hono/validator';
import { z } from 'zod';
import { inputError } from '../design/diagnostics';

export function parsed<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issues = result.error.issues.map(({ path, message }) => [...path, message].join(': '));
  throw inputError('api/bad-request', issues.join('; '));
}

type Checked<Target extends string, Schema extends z.ZodType> = MiddlewareHandler<
  Env,
  string,
  { in: Record<Target, z.input<Schema>>; out: Record<Target, z.output<Schema>> }
>;

/** Checks a request's JSON body or query, and gives the client its type. */
export function checked<Target extends 'json' | 'query', Schema extends z.ZodType>(
  target: Target,
  schema: Schema,
): Checked<Target, Schema> {
  return validator(target, (value) => parsed(schema, value)) as Checked<Target, Schema>;
}

export const rowId = (text: string): number => parsed(z.coerce.number().int().positive(), text);

/** Their specs check them, in `readOptions`. */
export const OPTION_VALUES = z.record(z.string(), z.unknown());
