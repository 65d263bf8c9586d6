import { EARLY, LATE, type Struct } from '#core/interface';
import { entryOf } from '../../design/grouping';
import type { Table } from '../../design/library';
import type { Core } from '../../engine/core';
import { CoreList } from '../../engine/core-list';
import { constantTable, type ArcShape } from './cell-arcs';

const ZERO_TABLE = constantTable(0);
const BOTH_BOUNDS = (1 << LATE) | (1 << EARLY);

/** The core's copy of arc shapes and their tables. */
export class ArcTemplates {
  readonly struct: Struct<'ArcTemplates'>;
  /** By template. */
  readonly shapes: ArcShape[] = [];
  readonly fromOffset: CoreList<Int32Array>;
  readonly fromEdge: CoreList<Uint8Array>;
  readonly toEdge: CoreList<Uint8Array>;
  readonly kind: CoreList<Uint8Array>;
  private readonly firstModel: CoreList<Int32Array>;
  private readonly modelDelay: CoreList<Int32Array>;
  private readonly modelSlew: CoreList<Int32Array>;
  private readonly modelBounds: CoreList<Uint8Array>;
  private readonly modelInputSlewNs: CoreList<Float32Array>;
  private readonly tables: CoreList<Float32Array>;
  private readonly tableOffsets = new Map<Table, number>();

  constructor(private readonly core: Core) {
    this.struct = core.struct('ArcTemplates', {});
    this.fromOffset = new CoreList(core, Int32Array);
    this.fromEdge = new CoreList(core, Uint8Array);
    this.toEdge = new CoreList(core, Uint8Array);
    this.kind = new CoreList(core, Uint8Array);
    this.firstModel = new CoreList(core, Int32Array);
    this.modelDelay = new CoreList(core, Int32Array);
    this.modelSlew = new CoreList(core, Int32Array);
    this.modelBounds = new CoreList(core, Uint8Array);
    this.modelInputSlewNs = new CoreList(core, Float32Array);
    this.tables = new CoreList(core, Float32Array);
    this.firstModel.push(0);
  }

  /** Adds the arcs into one pin and returns the first one's template. Call `publish` before the core reads them. */
  add(shapes: readonly ArcShape[]): number {
    const first = this.shapes.length;
    for (const shape of shapes) {
      this.shapes.push(shape);
      this.fromOffset.push(shape.from - shape.to);
      this.fromEdge.push(shape.fromEdge);
      this.toEdge.push(shape.toEdge);
      this.kind.push(shape.kind);
      for (const { delayNs, slewNs = ZERO_TABLE, bound, inputSlewNs = 0 } of shape.models) {
        this.modelDelay.push(this.offsetOf(delayNs));
        this.modelSlew.push(this.offsetOf(slewNs));
        this.modelBounds.push(bound === undefined ? BOTH_BOUNDS : 1 << bound);
        this.modelInputSlewNs.push(inputSlewNs);
      }
      this.firstModel.push(this.modelDelay.length);
    }
    return first;
  }

  publish(): void {
    this.core.update(this.struct, {
      fromOffset: this.fromOffset.items,
      fromEdge: this.fromEdge.items,
      toEdge: this.toEdge.items,
      kind: this.kind.items,
      firstModel: this.firstModel.items,
      modelDelay: this.modelDelay.items,
      modelSlew: this.modelSlew.items,
      modelBounds: this.modelBounds.items,
      modelInputSlewNs: this.modelInputSlewNs.items,
      tables: this.tables.items,
    });
  }

  private offsetOf(table: Table): number {
    return entryOf(this.tableOffsets, table, () => {
      const { rows, columns, values } = table;
      const offset = this.tables.length;
      for (const part of [[rows.length, columns.length], rows, columns, values]) this.tables.append(part);
      return offset;
    });
  }
}
