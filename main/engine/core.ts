import { readFileSync } from 'node:fs';
import { STRUCT_LAYOUTS, type Kernels, type Struct, type StructFields } from '#core/interface';
import { inputError } from '../design/diagnostics';
import { builtFile } from './built-files';
import { WorkerPool } from './worker-pool';

const PAGE_BYTES = 2 ** 16;
const INITIAL_PAGES = 16;
const MAX_PAGES = 2 ** 16;
/** Arrays start on a cache line, so that threads writing to different arrays do not share one. */
const ALIGNMENT_BYTES = 64;

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): T;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

/** Kernels that take `(job, task)`, and perhaps `thread`, and so can be spread over threads. */
type TaskKernel = {
  [Name in keyof Kernels]: Parameters<Kernels[Name]> extends [Struct<string>, number, number?] ? Name : never;
}[keyof Kernels];

type Argument = number | bigint | { byteOffset: number };
type Layouts = Record<string, { bytes: number; fields: Record<string, { offset: number; type: string }> }>;

let compiledCore: WebAssembly.Module | undefined;

function toScalar(argument: Argument): number | bigint {
  return typeof argument === 'object' ? argument.byteOffset : argument;
}

/**
 * One instance of the WASM core with a memory of its own, shared with its workers.
 * The memory is an arena: arrays come zeroed, stay valid as it grows, and all go when the core does.
 */
export class Core {
  /** Arrays and structs are passed as themselves; they must come from this core. */
  readonly kernels: Kernels;
  private readonly memory: WebAssembly.Memory;
  private readonly pool: WorkerPool;
  private usedBytes: number;

  constructor(readonly threads = 1) {
    const module = (compiledCore ??= new WebAssembly.Module(readFileSync(builtFile('#core/core.wasm'))));
    this.memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAX_PAGES, shared: true });
    const { exports } = new WebAssembly.Instance(module, { env: { memory: this.memory } });
    const kernels = Object.entries(exports).flatMap(([name, kernel]) =>
      typeof kernel === 'function'
        ? [[name, (...args: Argument[]): unknown => kernel(...args.map(toScalar))]]
        : [],
    );
    this.kernels = Object.fromEntries(kernels) as Kernels;
    this.usedBytes = this.kernels.heapBase();
    this.pool = new WorkerPool(module, this.memory, exports, threads);
  }

  /** Bytes that can still be allocated. */
  get freeBytes(): number {
    return MAX_PAGES * PAGE_BYTES - this.usedBytes;
  }

  allocate<T>(type: ArrayType<T>, length: number): T {
    const address = this.reserve(length * type.BYTES_PER_ELEMENT);
    return new type(this.memory.buffer, address, length);
  }

  copy<T extends { set(values: ArrayLike<number>): void }>(type: ArrayType<T>, values: ArrayLike<number>): T {
    const array = this.allocate(type, values.length);
    array.set(values);
    return array;
  }

  /** Builds one of the core's `@unmanaged` classes. Fields left out are zero. */
  struct<Name extends keyof StructFields>(name: Name, fields: Partial<StructFields[Name]>): Struct<Name> {
    const struct = { name, byteOffset: this.reserve((STRUCT_LAYOUTS as Layouts)[name].bytes) };
    this.update(struct, fields);
    return struct;
  }

  update<Name extends keyof StructFields>(struct: Struct<Name>, fields: Partial<StructFields[Name]>): void {
    const view = new DataView(this.memory.buffer, struct.byteOffset);
    for (const [name, argument] of Object.entries(fields as Record<string, Argument | undefined>)) {
      const { offset, type } = (STRUCT_LAYOUTS as Layouts)[struct.name].fields[name];
      const value = toScalar(argument ?? 0);
      if (typeof value === 'bigint') view.setBigUint64(offset, value, true);
      else if (type === 'f64') view.setFloat64(offset, value, true);
      else if (type === 'f32') view.setFloat32(offset, value, true);
      else if (type === 'i32' || type === 'u32' || type === 'usize') view.setUint32(offset, value, true);
      else if (type === 'bool' || type === 'u8') view.setUint8(offset, value);
      else throw new Error(`The host cannot write ${struct.name}.${name} of type ${type}`);
    }
  }

  /**
   * Runs `kernel(job, task, thread)` for each task and returns when all are done. `thread` is below `threads`
   * and only picks scratch memory. Keep a task to about a millisecond: V8 optimises a function between calls,
   * never during one, and `onProgress` runs between tasks.
   */
  parallel<Name extends TaskKernel>(
    kernel: Name,
    job: Parameters<Kernels[Name]>[0],
    taskCount: number,
    onProgress?: (tasksDone: number) => void,
  ): void {
    this.pool.run(kernel, toScalar(job as Argument) as number, taskCount, onProgress);
  }

  /** For when memory will not hold scratch for every thread. Call it before any batch runs. */
  limitThreads(count: number): void {
    this.pool.threads = Math.min(this.threads, count);
  }

  /** Stops the workers. Arrays stay readable. */
  dispose(): void {
    this.pool.stop();
  }

  private reserve(bytes: number): number {
    const address = Math.ceil(this.usedBytes / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
    const pages = Math.ceil((address + bytes) / PAGE_BYTES);
    if (pages > MAX_PAGES) {
      throw inputError('core/out-of-memory', 'this job needs more than the 4 GiB that the core can address');
    }
    const heldPages = this.memory.buffer.byteLength / PAGE_BYTES;
    // Untouched pages cost nothing, so doubling only saves calls.
    if (pages > heldPages) this.memory.grow(Math.min(MAX_PAGES, Math.max(pages, 2 * heldPages)) - heldPages);
    this.usedBytes = address + bytes;
    return address;
  }
}

/** Runs `work` on a fresh core and stops its workers afterwards. */
export function withCore<T>(threads: number, work: (core: Core) => T): T {
  const core = new Core(threads);
  try {
    return work(core);
  } finally {
    core.dispose();
  }
}
