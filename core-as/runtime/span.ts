/**
 * A flat array that the host allocated: a bare pointer, with no length and no bounds check.
 * Every thread shares one memory, so kernels allocate nothing and keep no mutable globals.
 */
@unmanaged
export class Span<T> {
  [key: number]: T;

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + ((index as usize) << alignof<T>()));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + ((index as usize) << alignof<T>()), value);
  }

  /** The same memory, starting `index` elements further on. */
  @inline
  from(index: i32): Span<T> {
    return changetype<Span<T>>(changetype<usize>(this) + ((index as usize) << alignof<T>()));
  }

  /** The same memory, read as another type. */
  @inline
  view<U>(): Span<U> {
    return changetype<Span<U>>(this);
  }

  @inline
  get address(): usize {
    return changetype<usize>(this);
  }

  /** False where the host left an optional array out. */
  @inline
  get present(): bool {
    return changetype<usize>(this) != 0;
  }
}
