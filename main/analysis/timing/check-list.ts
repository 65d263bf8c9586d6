import type { Struct } from '#core/interface';
import type { Core } from '../../engine/core';
import { CoreList } from '../../engine/core-list';

export const CHECK_KINDS = [
  'setup',
  'hold',
  'recovery',
  'removal',
  'clock gating setup',
  'clock gating hold',
  'output setup',
  'output hold',
  'latch setup',
  'max delay',
  'min delay',
  'pulse width',
] as const;

export type CheckKind = (typeof CHECK_KINDS)[number];

/** See `Checks` in the core for how these make a slack. */
export interface Check {
  kind: CheckKind;
  group: number;
  pin: number;
  dataNode: number;
  clockNode: number;
  /** Clock edges, or `NONE`. */
  launchEdge: number;
  captureEdge: number;
  marginArc: number;
  marginScale: number;
  relationshipNs: number;
  allowanceNs: number;
  /** Parts of the allowance, unsigned, kept for reports. */
  uncertaintyNs: number;
  latencyNs: number;
  limitNs: number;
}

export interface LatchOpening {
  openNode: number;
  relationshipNs: number;
  allowanceNs: number;
  borrowNode: number;
}

/** The checks of a design, in the core's layout. */
export class CheckList {
  readonly kind: CoreList<Uint8Array>;
  readonly group: CoreList<Uint8Array>;
  readonly pin: CoreList<Int32Array>;
  readonly dataNode: CoreList<Int32Array>;
  private readonly clockNode: CoreList<Int32Array>;
  private readonly launchEdge: CoreList<Int32Array>;
  private readonly captureEdge: CoreList<Int32Array>;
  private readonly marginArc: CoreList<Int32Array>;
  private readonly marginScale: CoreList<Float32Array>;
  private readonly relationshipNs: CoreList<Float64Array>;
  private readonly allowanceNs: CoreList<Float64Array>;
  private readonly uncertaintyNs: CoreList<Float32Array>;
  private readonly latencyNs: CoreList<Float32Array>;
  private readonly limitNs: CoreList<Float32Array>;
  /** By check, in the core's order of latches. */
  readonly openings = new Map<number, LatchOpening>();

  constructor(
    private readonly core: Core,
    expectedCount: number,
  ) {
    this.kind = new CoreList(core, Uint8Array, expectedCount);
    this.group = new CoreList(core, Uint8Array, expectedCount);
    this.pin = new CoreList(core, Int32Array, expectedCount);
    this.dataNode = new CoreList(core, Int32Array, expectedCount);
    this.clockNode = new CoreList(core, Int32Array, expectedCount);
    this.launchEdge = new CoreList(core, Int32Array, expectedCount);
    this.captureEdge = new CoreList(core, Int32Array, expectedCount);
    this.marginArc = new CoreList(core, Int32Array, expectedCount);
    this.marginScale = new CoreList(core, Float32Array, expectedCount);
    this.relationshipNs = new CoreList(core, Float64Array, expectedCount);
    this.allowanceNs = new CoreList(core, Float64Array, expectedCount);
    this.uncertaintyNs = new CoreList(core, Float32Array, expectedCount);
    this.latencyNs = new CoreList(core, Float32Array, expectedCount);
    this.limitNs = new CoreList(core, Float32Array, expectedCount);
  }

  get count(): number {
    return this.group.length;
  }

  add(check: Check, opening?: LatchOpening): void {
    if (opening) this.openings.set(this.count, opening);
    this.kind.push(CHECK_KINDS.indexOf(check.kind));
    this.group.push(check.group);
    this.pin.push(check.pin);
    this.dataNode.push(check.dataNode);
    this.clockNode.push(check.clockNode);
    this.launchEdge.push(check.launchEdge);
    this.captureEdge.push(check.captureEdge);
    this.marginArc.push(check.marginArc);
    this.marginScale.push(check.marginScale);
    this.relationshipNs.push(check.relationshipNs);
    this.allowanceNs.push(check.allowanceNs);
    this.uncertaintyNs.push(check.uncertaintyNs);
    this.latencyNs.push(check.latencyNs);
    this.limitNs.push(check.limitNs);
  }

  kindOf(index: number): CheckKind {
    return CHECK_KINDS[this.kind.items[index]];
  }

  at(index: number): Check {
    return {
      kind: this.kindOf(index),
      group: this.group.items[index],
      pin: this.pin.items[index],
      dataNode: this.dataNode.items[index],
      clockNode: this.clockNode.items[index],
      launchEdge: this.launchEdge.items[index],
      captureEdge: this.captureEdge.items[index],
      marginArc: this.marginArc.items[index],
      marginScale: this.marginScale.items[index],
      relationshipNs: this.relationshipNs.items[index],
      allowanceNs: this.allowanceNs.items[index],
      uncertaintyNs: this.uncertaintyNs.items[index],
      latencyNs: this.latencyNs.items[index],
      limitNs: this.limitNs.items[index],
    };
  }

  publish(): Struct<'Checks'> {
    const { core } = this;
    const openings = [...this.openings.values()];
    return core.struct('Checks', {
      count: this.count,
      group: this.group.items,
      dataNode: this.dataNode.items,
      clockNode: this.clockNode.items,
      marginArc: this.marginArc.items,
      marginScale: this.marginScale.items,
      relationshipNs: this.relationshipNs.items,
      allowanceNs: this.allowanceNs.items,
      latchCount: openings.length,
      latchCheck: core.copy(Int32Array, [...this.openings.keys()]),
      latchOpenNode: core.copy(
        Int32Array,
        openings.map(({ openNode }) => openNode),
      ),
      latchOpenRelationshipNs: core.copy(
        Float64Array,
        openings.map(({ relationshipNs }) => relationshipNs),
      ),
      latchOpenAllowanceNs: core.copy(
        Float64Array,
        openings.map(({ allowanceNs }) => allowanceNs),
      ),
      latchBorrowNode: core.copy(
        Int32Array,
        openings.map(({ borrowNode }) => borrowNode),
      ),
    });
  }
}
