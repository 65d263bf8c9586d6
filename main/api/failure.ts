import { InputError, type Diagnostic } from '../design/diagnostics';
import { UsageError } from '../studies/options';

/** The body of every answer that is not a success. */
export interface Failure {
  diagnostics: Diagnostic[];
}

export function failureOf(error: unknown): Failure {
  if (error instanceof InputError) return { diagnostics: [...error.diagnostics] };
  const code = error instanceof UsageError ? 'usage/wrong-option' : 'internal/failure';
  return {
    diagnostics: [
      { severity: 'error', code, message: error instanceof Error ? error.message : String(error) },
    ],
  };
}
