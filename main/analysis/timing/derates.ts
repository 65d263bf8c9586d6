import { LATE } from '#core/interface';
import { constraintsOf, type Constraint, type ConstraintOf } from '../../design/constraints';
import { addTo } from '../../design/grouping';
import { NONE, cellOf } from '../../design/netlist';
import { coversEdge } from './bounds';
import { namesOfKind, type DesignObjects } from './design-objects';

type Derate = ConstraintOf<'derate'>;

export interface DerateQuery {
  isClock: boolean;
  edge: number;
  bound: number;
}

/** `set_timing_derate`: an instance's or net's own factor, else its cell's, else the design's; the last one given wins. */
export class Derates {
  readonly isEmpty: boolean;
  private readonly global: Derate[] = [];
  private readonly onInstance = new Map<number, Derate[]>();
  private readonly onCell = new Map<string, Derate[]>();
  private readonly onNet = new Map<number, Derate[]>();

  constructor(
    private readonly objects: DesignObjects,
    constraints: readonly Constraint[],
  ) {
    const derates = constraintsOf(constraints, 'derate');
    this.isEmpty = derates.length === 0;
    for (const derate of derates) {
      if (derate.objects.every(({ kind }) => kind === 'design')) this.global.push(derate);
      for (const instance of objects.instancesOf(derate.objects)) addTo(this.onInstance, instance, derate);
      for (const cell of namesOfKind(derate.objects, 'libCell')) addTo(this.onCell, cell, derate);
      for (const net of objects.netsOf(derate.objects)) addTo(this.onNet, net, derate);
    }
  }

  get dependsOnCell(): boolean {
    return this.onCell.size > 0;
  }

  get dependsOnNet(): boolean {
    return this.onNet.size > 0;
  }

  /** True when only the design's own factors apply to this instance and net. */
  isUniformAt(instance: number, net: number): boolean {
    return this.scopesOf(instance).every((scope) => scope === undefined) && !this.onNet.has(net);
  }

  ofCell(what: 'cellDelay' | 'cellCheck', instance: number, query: DerateQuery): number {
    return this.isEmpty ? 1 : factorIn([...this.scopesOf(instance), this.global], what, query);
  }

  ofNet(net: number, query: DerateQuery): number {
    return factorIn([this.onNet.get(net), this.global], 'netDelay', query);
  }

  private scopesOf(instance: number): (Derate[] | undefined)[] {
    if (instance === NONE) return [];
    return [this.onInstance.get(instance), this.onCell.get(cellOf(this.objects.netlist, instance).name)];
  }
}

function factorIn(
  scopes: (Derate[] | undefined)[],
  what: 'cellDelay' | 'cellCheck' | 'netDelay',
  { isClock, edge, bound }: DerateQuery,
): number {
  for (const scope of scopes) {
    const derate = scope?.findLast(
      (each) =>
        each[what] &&
        (isClock ? each.clock : each.data) &&
        (bound === LATE ? each.late : each.early) &&
        coversEdge(each, edge),
    );
    if (derate) return derate.factor;
  }
  return 1;
}
