import type { Place } from '../../design/diagnostics';
import type { Value } from './values';

/** Ends a script. The interpreter fills in the place of the innermost command. */
export abstract class ScriptFailure extends Error {
  constructor(
    message: string,
    readonly code: string,
    public place?: Place,
  ) {
    super(message);
  }
}

/** An ordinary Tcl error, which `catch` takes. */
export class TclError extends ScriptFailure {
  constructor(message: string, code = 'tcl/error', place?: Place) {
    super(message, code, place);
  }
}

/** A forbidden command or a passed limit, which `catch` does not take. */
export class FatalError extends ScriptFailure {}

export const COMPLETION_CODES = ['ok', 'error', 'return', 'break', 'continue'] as const;
export type Completion = (typeof COMPLETION_CODES)[number];

/** Thrown by `return`, `break` and `continue`. It is no `Error`, since a stack trace would slow every loop. */
export class Jump {
  constructor(
    readonly kind: 'return' | 'break' | 'continue',
    readonly value: Value = '',
    /** From `return -code`: how the procedure's caller sees it end. */
    readonly completion: Completion = 'ok',
  ) {}
}

const QUOTED_LENGTH = 80;

/** A user's text in a message: quoted, on one line and of bounded length. */
export function quoted(text: string): string {
  const shown = text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}...` : text;
  return `"${shown.replace(/\s*\n\s*/g, ' ')}"`;
}
