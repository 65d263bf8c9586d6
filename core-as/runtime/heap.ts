// A binary heap with the smallest key on top, in two arrays of the caller's. Each function returns the new size.
import { Span } from './span';

export function heapPush(keys: Span<f32>, items: Span<i32>, size: i32, key: f32, item: i32): i32 {
  let slot = size;
  while (slot > 0) {
    const parent = (slot - 1) >> 1;
    if (keys[parent] <= key) break;
    keys[slot] = keys[parent];
    items[slot] = items[parent];
    slot = parent;
  }
  keys[slot] = key;
  items[slot] = item;
  return size + 1;
}

/** Removes entry 0. */
export function heapPop(keys: Span<f32>, items: Span<i32>, size: i32): i32 {
  const last = size - 1;
  const key = keys[last];
  let slot = 0;
  for (let child = 1; child < last; child = 2 * slot + 1) {
    if (child + 1 < last && keys[child + 1] < keys[child]) child++;
    if (key <= keys[child]) break;
    keys[slot] = keys[child];
    items[slot] = items[child];
    slot = child;
  }
  keys[slot] = key;
  items[slot] = items[last];
  return last;
}
