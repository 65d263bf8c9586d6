// SDF's numbers, triples and delay lists.
import type { DelayRange } from '../../design/annotations';
import type { PerEdge } from '../../design/library';
import type { SdfNode, SdfScanner } from './syntax';

const TIME_UNITS_NS: Record<string, number> = { s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3, fs: 1e-6 };
const MAX_DELAYS = 12;
const LARGEST_VALUE = 1e30;

type Delays = PerEdge<DelayRange | undefined>;

const joined = (nodes: readonly SdfNode[]): string =>
  nodes.length === 1 ? nodes[0].word : nodes.map((node) => node.word).join(' ');

function widest(a: DelayRange | undefined, b: DelayRange | undefined): DelayRange | undefined {
  return a && b ? { minNs: Math.min(a.minNs, b.minNs), maxNs: Math.max(a.maxNs, b.maxNs) } : (a ?? b);
}

export class SdfValues {
  private scaleNs = 1;

  constructor(private readonly scanner: SdfScanner) {}

  setTimescale(nodes: readonly SdfNode[], offset: number): void {
    const [, factor, unit] = /^(\d+(?:\.\d*)?) ?([munpf]?s)$/.exec(joined(nodes).toLowerCase()) ?? [];
    this.scaleNs = Number(factor) * TIME_UNITS_NS[unit];
    if (!(this.scaleNs > 0 && this.scaleNs < LARGEST_VALUE))
      throw this.scanner.error('TIMESCALE takes a time such as 1ns or 100ps', offset);
  }

  /** A missing end of a triple is taken from the typical value, or else from the other end. */
  range(node: SdfNode): DelayRange | undefined {
    // Pulse limits may follow the delay, as in ((1) (0.2) (0.4)).
    const items = node.items?.[0]?.items ?? node.items;
    const fields = items ? joined(items).split(':') : [];
    const numbers = fields.map((field) => (field.trim() === '' ? undefined : Number(field) * this.scaleNs));
    if (
      (fields.length !== 1 && fields.length !== 3) ||
      numbers.some((value) => !(Math.abs(value ?? 0) < LARGEST_VALUE))
    ) {
      throw this.scanner.error('a value such as (0.1) or (0.1:0.2:0.3) is expected here', node.start);
    }
    const [first, typical, last] = numbers;
    const [minNs, maxNs] = [first ?? typical ?? last, last ?? typical ?? first];
    return minNs === undefined || maxNs === undefined ? undefined : { minNs, maxNs };
  }

  /** The list runs 01, 10, 0Z, Z1, 1Z, Z0, then the X transitions. A three-state arc takes those with Z. */
  delays(nodes: readonly SdfNode[], offset: number, isThreeState = false): Delays {
    if (nodes.length === 0 || nodes.length > MAX_DELAYS)
      throw this.scanner.error(`1 to ${MAX_DELAYS} delays are expected here`, offset);
    const values = nodes.map((node) => this.range(node));
    if (values.length === 1) return [values[0], values[0]];
    const [rise, fall, lowToOff, offToHigh, highToOff, offToLow] = values;
    if (!isThreeState || values.length === 2) return [rise, fall];
    if (values.length === 3) return [widest(rise, lowToOff), widest(fall, lowToOff)];
    return [widest(offToHigh, lowToOff) ?? rise, widest(offToLow, highToOff) ?? fall];
  }
}
