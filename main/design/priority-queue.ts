/** A binary heap. `pop` gives the item that `compare` would sort first. */
export class PriorityQueue<T> {
  private readonly items: T[] = [];

  constructor(private readonly compare: (a: T, b: T) => number) {}

  push(item: T): void {
    const { items } = this;
    let slot = items.length;
    for (let parent; slot > 0 && this.compare(item, items[(parent = (slot - 1) >> 1)]) < 0; slot = parent) {
      items[slot] = items[parent];
    }
    items[slot] = item;
  }

  pop(): T | undefined {
    const { items } = this;
    const [top] = items;
    const last = items.pop();
    if (last === undefined || items.length === 0) return top;
    let slot = 0;
    for (let child = 1; child < items.length; slot = child, child = 2 * slot + 1) {
      if (child + 1 < items.length && this.compare(items[child + 1], items[child]) < 0) child++;
      if (this.compare(last, items[child]) <= 0) break;
      items[slot] = items[child];
    }
    items[slot] = last;
    return top;
  }
}
