/** A list of 32-bit integers that grows without boxing them. */
export class IntList {
  length = 0;
  /** Longer than the list, and replaced as it grows. */
  items = new Int32Array(64);

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  /** Appends `count` copies of `value`, and returns where they start. */
  extend(count: number, value: number): number {
    const start = this.length;
    if (start + count > this.items.length) this.reserve(count);
    for (let at = start; at < start + count; at++) this.items[at] = value;
    this.length += count;
    return start;
  }

  toArray(): Int32Array {
    return this.items.slice(0, this.length);
  }

  private reserve(count: number): void {
    const larger = new Int32Array(Math.max(2 * this.items.length, this.length + count));
    larger.set(this.items);
    this.items = larger;
  }
}
