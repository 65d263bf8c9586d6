/** A place in a user's file. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

export type Severity = 'error' | 'warning' | 'note';

/** One message, as data: terminal text, JSON, editor markers and panels are all rendered from it. */
export interface Diagnostic {
  severity: Severity;
  /** Stable, as `area/problem`. */
  code: string;
  message: string;
  place?: Place;
  /** Other places that explain this one, such as a net's first driver. */
  related?: { message: string; place: Place }[];
}

/** Bad input. Hosts show its diagnostics and never a stack trace. */
export class InputError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
  }
}

export function inputError(code: string, message: string, place?: Place): InputError {
  return new InputError([{ severity: 'error', code, message, place }]);
}

/** Further messages of one code are counted, not listed. */
const LISTED_PER_CODE = 25;

/** Collects the messages of one run. Readers report and carry on; `throwOnErrors` ends a stage. */
export class Diagnostics {
  private readonly listed: Diagnostic[] = [];
  private readonly counts = new Map<string, { severity: Severity; count: number }>();

  add(diagnostic: Diagnostic): void {
    const tally = this.counts.get(diagnostic.code) ?? { severity: diagnostic.severity, count: 0 };
    if (diagnostic.severity === 'error') tally.severity = 'error';
    this.counts.set(diagnostic.code, tally);
    if (++tally.count <= LISTED_PER_CODE) this.listed.push(diagnostic);
  }

  error(code: string, message: string, place?: Place, related?: Diagnostic['related']): void {
    this.add({ severity: 'error', code, message, place, related });
  }

  warning(code: string, message: string, place?: Place, related?: Diagnostic['related']): void {
    this.add({ severity: 'warning', code, message, place, related });
  }

  note(code: string, message: string, place?: Place): void {
    this.add({ severity: 'note', code, message, place });
  }

  get all(): Diagnostic[] {
    const overflow = [...this.counts]
      .filter(([, { count }]) => count > LISTED_PER_CODE)
      .map(([code, { severity, count }]) => ({
        severity,
        code,
        message: `${count - LISTED_PER_CODE} more of this kind are not listed`,
      }));
    return [...this.listed, ...overflow];
  }

  /** Takes over the errors that a reader threw without having reported them here. */
  absorb(error: InputError): void {
    const known = new Set(this.all.map(formatDiagnostic));
    for (const diagnostic of error.diagnostics) {
      if (!known.has(formatDiagnostic(diagnostic))) this.add(diagnostic);
    }
  }

  throwOnErrors(): void {
    const errors = this.all.filter(({ severity }) => severity === 'error');
    if (errors.length > 0) throw new InputError(errors);
  }
}

export function formatPlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

export function formatDiagnostic({ severity, code, message, place, related = [] }: Diagnostic): string {
  return [
    `${place ? `${formatPlace(place)}: ` : ''}${severity}: ${message} [${code}]`,
    ...related.map((other) => `  ${formatPlace(other.place)}: ${other.message}`),
  ].join('\n');
}
