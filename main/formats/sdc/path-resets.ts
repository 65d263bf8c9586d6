import type { Constraint, PathException, PathPoints } from '../../design/constraints';

function keyOf({ from, through, to }: PathException): string {
  const describe = (points?: PathPoints): unknown =>
    points && [points.rise, points.fall, points.objects.map(({ kind, name }) => `${kind} ${name}`).sort()];
  return JSON.stringify([describe(from), through.map(describe), describe(to)]);
}

function checkOf(exception: PathException): 'setup' | 'hold' | 'both' {
  if (exception.kind === 'multicyclePath') return exception.check ?? 'both';
  if (exception.kind !== 'falsePath') return exception.kind === 'maxDelay' ? 'setup' : 'hold';
  return exception.setup === exception.hold ? 'both' : exception.setup ? 'setup' : 'hold';
}

/** `-reset_path` withdraws the earlier exceptions for the same points and check. */
export class PathResets {
  private readonly byPoints = new Map<string, Set<PathException>>();
  private readonly withdrawn = new Set<Constraint>();
  private indexed = 0;

  /** `constraints` keeps growing, and is indexed only when a reset needs it. */
  constructor(private readonly constraints: readonly Constraint[]) {}

  withdrawLike(exception: PathException): void {
    for (; this.indexed < this.constraints.length; this.indexed++) {
      const earlier = this.constraints[this.indexed];
      if (!('through' in earlier)) continue;
      const key = keyOf(earlier);
      this.byPoints.set(key, (this.byPoints.get(key) ?? new Set<PathException>()).add(earlier));
    }
    // As in OpenSTA, a path delay resets both checks.
    const check = 'delayNs' in exception ? 'both' : checkOf(exception);
    const candidates = this.byPoints.get(keyOf(exception));
    for (const earlier of candidates ?? []) {
      if (check !== 'both' && check !== checkOf(earlier)) continue;
      candidates?.delete(earlier);
      this.withdrawn.add(earlier);
    }
  }

  isWithdrawn(constraint: Constraint): boolean {
    return this.withdrawn.has(constraint);
  }
}
