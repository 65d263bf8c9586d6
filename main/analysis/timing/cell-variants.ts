import { constraintsOf, type Constraint } from '../../design/constraints';
import { inputError } from '../../design/diagnostics';
import { addTo, entryOf } from '../../design/grouping';
import { EDGES, findCell, type Cell, type Corner } from '../../design/library';
import { cellOf } from '../../design/netlist';
import type { ArcTemplates } from './arc-templates';
import { arcShapesOf } from './cell-arcs';
import { PinState } from './constants';
import { namesOfKind, type DesignObjects } from './design-objects';

/** A cell's arcs and pin loads at one corner, under one pattern of constants and disabled arcs. By pin offset. */
export interface CellVariant {
  firstTemplate: number[];
  arcCount: number[];
  /** By pin, edge and bound. */
  capacitancePf: number[];
}

interface DisabledArcs {
  fromPin?: string;
  toPin?: string;
}

/** The same cell in another corner, with its pins put in the order that the netlist uses. */
function cellAtCorner(cell: Cell, corner: Corner): Cell {
  const other = findCell(corner, cell.name) ?? cell;
  if (cell.pins.every(({ name }, index) => other.pins[index]?.name === name)) return other;
  const indexInCell = other.pins.map((pin) => cell.pins.findIndex(({ name }) => name === pin.name));
  const pins = cell.pins.map((_, index) => other.pins[indexInCell.indexOf(index)]);
  if (indexInCell.includes(-1) || other.pins.length !== pins.length) {
    throw inputError(
      'liberty/corner-mismatch',
      `${cell.name} has other pins in corner ${corner.name}`,
      other.place,
    );
  }
  const arcs = other.arcs.map((arc) => ({ ...arc, from: indexInCell[arc.from], to: indexInCell[arc.to] }));
  return { ...other, pins, arcs };
}

/** Finds each instance's variant. Most share their cell's plain one. */
export class CellVariants {
  private readonly plain = new Map<Cell, CellVariant>();
  private readonly special = new Map<string, CellVariant>();
  private readonly disabledOnInstance = new Map<number, DisabledArcs[]>();
  private readonly disabledOnCell = new Map<string, DisabledArcs[]>();

  /** Marks the pins that `set_disable_timing` names in `pinStates`. */
  constructor(
    private readonly objects: DesignObjects,
    private readonly corner: Corner,
    private readonly templates: ArcTemplates,
    private readonly pinStates: Uint8Array,
    constraints: readonly Constraint[],
  ) {
    for (const { objects: targets, fromPin, toPin } of constraintsOf(constraints, 'disableTiming')) {
      for (const pin of objects.pinsOf(targets)) pinStates[pin] ||= PinState.disabled;
      for (const instance of objects.instancesOf(targets))
        addTo(this.disabledOnInstance, instance, { fromPin, toPin });
      for (const cell of namesOfKind(targets, 'libCell'))
        addTo(this.disabledOnCell, cell, { fromPin, toPin });
      for (const [cell, pin] of namesOfKind(targets, 'libPin').map((name) => name.split('/').slice(-2))) {
        addTo(this.disabledOnCell, cell, { fromPin: pin });
        addTo(this.disabledOnCell, cell, { toPin: pin });
      }
    }
  }

  of(instance: number): CellVariant {
    const { netlist } = this.objects;
    const cell = cellOf(netlist, instance);
    const first = netlist.instanceFirstPin[instance];
    const end = first + cell.pins.length;
    const disabled = this.disabledOnInstance.size > 0 ? this.disabledOnInstance.get(instance) : undefined;
    let pin = first;
    while (pin < end && !this.pinStates[pin]) pin++;
    if (pin === end && !disabled) {
      return (
        this.plain.get(cell) ??
        entryOf(this.plain, cell, () => this.build(cell, new Uint8Array(end - first), []))
      );
    }
    const states = this.pinStates.subarray(first, end);
    const key = `${cell.name} ${states.join('')} ${JSON.stringify(disabled)}`;
    return entryOf(this.special, key, () => this.build(cell, states, disabled ?? []));
  }

  private build(nominalCell: Cell, states: Uint8Array, disabledHere: DisabledArcs[]): CellVariant {
    const cell = cellAtCorner(nominalCell, this.corner);
    const disabled = [...disabledHere, ...(this.disabledOnCell.get(cell.name) ?? [])];
    const matches = (name: string | undefined, pin: number): boolean => !name || name === cell.pins[pin].name;
    const shapes = arcShapesOf(cell, states, (from, to) =>
      disabled.some(({ fromPin, toPin }) => matches(fromPin, from) && matches(toPin, to)),
    );
    return {
      firstTemplate: shapes.map((intoPin) => this.templates.add(intoPin)),
      arcCount: shapes.map((intoPin) => intoPin.length),
      capacitancePf: cell.pins.flatMap((pin) =>
        EDGES.flatMap((edge) => [pin.maxCapacitancePf[edge], pin.minCapacitancePf[edge]]),
      ),
    };
  }
}
