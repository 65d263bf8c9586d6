import type { Core } from './core';

type Numbers = Int32Array | Uint8Array | Float32Array | Float64Array;
type ArrayTypeOf<T> = Parameters<typeof Core.prototype.allocate<T>>[0];

/** An array in the core's memory that grows by moving. Structs that point to it must be updated afterwards. */
export class CoreList<T extends Numbers> {
  items: T;
  length = 0;

  constructor(
    private readonly core: Core,
    private readonly type: ArrayTypeOf<T>,
    capacity = 64,
  ) {
    this.items = core.allocate(type, Math.max(1, Math.ceil(capacity)));
  }

  /** Returns the new item's index. */
  push(value: number): number {
    const index = this.length;
    this.extendTo(index + 1);
    this.items[index] = value;
    return index;
  }

  append(values: readonly number[]): void {
    const start = this.length;
    this.extendTo(start + values.length);
    this.items.set(values, start);
  }

  extendTo(length: number): void {
    if (length > this.items.length) {
      const larger = this.core.allocate(this.type, Math.max(length, 2 * this.items.length));
      larger.set(this.items);
      this.items = larger;
    }
    this.length = length;
  }
}
