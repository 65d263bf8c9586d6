export { uniformAt } from './random';

/** Where static data ends and the host may allocate. */
export function heapBase(): usize {
  return __heap_base;
}
