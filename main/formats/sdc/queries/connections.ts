// How objects relate: what `-of_objects` and clock queries follow.
import type { CellPin, TimingSense } from '../../../design/library';
import { cellOf, cellPinOf, NONE } from '../../../design/netlist';
import { DesignObject, type SearchKind } from '../objects';
import type { DesignSearch } from './design-search';

/** A clock's senses at a pin, as bits. */
export const AS_IS = 1;
export const INVERTED = 2;

const PASSES_CLOCK = /^combinational/;

function sensesThrough(senses: number, sense: TimingSense): number {
  if (sense === 'positive_unate') return senses;
  return sense === 'non_unate' || senses === (AS_IS | INVERTED)
    ? AS_IS | INVERTED
    : senses ^ (AS_IS | INVERTED);
}

export class Connections {
  private netPins?: { first: Int32Array; next: Int32Array };

  constructor(private readonly search: DesignSearch) {}

  /** The net at a port or pin, or a net itself. */
  netOf({ kind, id, scope }: DesignObject): number {
    const { netlist } = this.search;
    if (kind === 'net') return id;
    if (kind !== 'pin' && kind !== 'port') return NONE;
    return scope === undefined ? netlist.pinNet[id] : netlist.scopes[scope].ports[id].net;
  }

  directionOf({ kind, id, scope }: DesignObject): CellPin['direction'] | undefined {
    const { netlist } = this.search;
    if (kind === 'port') return netlist.ports[id].direction;
    if (kind !== 'pin') return undefined;
    return (scope === undefined ? cellPinOf(netlist, id) : netlist.scopes[scope].ports[id])?.direction;
  }

  pinsOn(net: number): number[] {
    const { first, next } = (this.netPins ??= this.linkPins());
    const pins: number[] = [];
    for (let pin = net === NONE ? NONE : first[net]; pin !== NONE; pin = next[pin]) pins.push(pin);
    return pins;
  }

  driversOf(net: number): DesignObject[] {
    return this.pinsOn(net)
      .map((pin) => this.search.pinObject(pin))
      .filter((pin) => this.directionOf(pin) !== (pin.kind === 'port' ? 'output' : 'input'));
  }

  /** The objects of `kind` that belong to or touch `object`; `undefined` where the two kinds do not relate. */
  related(kind: SearchKind, object: DesignObject): DesignObject[] | undefined {
    const { search } = this;
    const { netlist } = search;
    const viaPins = (): DesignObject[] | undefined =>
      this.related('pin', object)?.flatMap((pin) => this.related(kind, pin) ?? []);
    switch (`${kind} of ${object.kind}`) {
      case 'pin of cell':
        return search.pinsOf(object);
      case 'pin of net':
      case 'pin of port':
      case 'port of net':
      case 'port of pin':
        return this.pinsOn(this.netOf(object))
          .map((pin) => search.pinObject(pin))
          .filter((pin) => pin.kind === kind);
      case 'net of pin':
      case 'net of port': {
        const net = this.netOf(object);
        return net === NONE ? [] : [new DesignObject('net', netlist.netNames[net], net)];
      }
      case 'cell of pin':
        return [
          object.scope === undefined
            ? search.instanceObject(netlist.pinInstance[object.id])
            : search.scopeObject(object.scope),
        ];
      case 'net of cell':
      case 'cell of net':
      case 'cell of port':
      case 'libPin of cell':
        return viaPins();
      case 'libCell of cell':
        return object.scope === undefined
          ? [new DesignObject('libCell', cellOf(netlist, object.id).name)]
          : [];
      case 'libPin of pin': {
        if (object.scope !== undefined) return [];
        const cell = cellOf(netlist, netlist.pinInstance[object.id]);
        return [new DesignObject('libPin', `${cell.name}/${cellPinOf(netlist, object.id)?.name}`)];
      }
      case 'libPin of libCell':
        return search
          .libraryCell(object.text)
          ?.pins.map((pin) => new DesignObject('libPin', `${object.text}/${pin.name}`));
      default:
        return undefined;
    }
  }

  /** The senses of a clock on each net that it reaches through gates. It ends at the nets in `stops`. */
  reach(sources: readonly DesignObject[], stops: ReadonlySet<number>): Map<number, number> {
    const { netlist } = this.search;
    const senses = new Map(sources.map((source) => [this.netOf(source), AS_IS]));
    senses.delete(NONE);
    const pending = [...senses.keys()];
    for (let net; (net = pending.pop()) !== undefined;) {
      for (const pin of this.pinsOn(net)) {
        const instance = netlist.pinInstance[pin];
        if (instance === NONE) continue;
        const first = netlist.instanceFirstPin[instance];
        for (const arc of cellOf(netlist, instance).arcs) {
          const output = netlist.pinNet[first + arc.to];
          if (
            first + arc.from !== pin ||
            !PASSES_CLOCK.test(arc.type) ||
            output === NONE ||
            stops.has(output)
          )
            continue;
          const known = senses.get(output) ?? 0;
          const merged = known | sensesThrough(senses.get(net) ?? 0, arc.sense);
          if (merged !== known) pending.push(output);
          senses.set(output, merged);
        }
      }
    }
    return senses;
  }

  private linkPins(): { first: Int32Array; next: Int32Array } {
    const { pinNet, netNames } = this.search.netlist;
    const first = new Int32Array(netNames.length).fill(NONE);
    const next = new Int32Array(pinNet.length);
    for (let pin = pinNet.length - 1; pin >= 0; pin--) {
      if (pinNet[pin] === NONE) continue;
      next[pin] = first[pinNet[pin]];
      first[pinNet[pin]] = pin;
    }
    return { first, next };
  }
}
