import { instantiateKernels, type Kernels } from "./kernels.ts";

const PAGE_BYTES = 2 ** 16;
const SHARED_BYTES = 2 ** 21;

/** The most memory that WebAssembly can address, less a page so that no end address wraps. */
export const MAXIMUM_BYTES = 2 ** 32 - PAGE_BYTES;

/** The kernels with views of their memory. */
export interface Heap {
  readonly kernels: Kernels;
  readonly doubles: Float64Array;
  readonly integers: Int32Array;
}

/**
 * Memory of a fixed size for the kernels, which the garbage collector frees with its owner.
 *
 * It never grows: growing detaches a buffer, after which V8 checks every typed array access in the
 * process. Pages that are never touched cost nothing, so callers ask for more than they expect.
 * Since each WebAssembly memory reserves gigabytes of address space, small workspaces take turns in
 * a single one, and wait in ordinary arrays.
 */
export class Workspace {
  static #shared?: Heap;
  static #resident?: Workspace;

  /** How many bytes, from address 0, must last from one `open` to the next. */
  keptBytes = 0;
  readonly #own?: Heap;
  #parked?: Int32Array;

  constructor(bytes: number) {
    if (bytes > SHARED_BYTES) this.#own = createHeap(bytes);
  }

  /** Returns the heap, which is valid until another workspace is opened. */
  open(): Heap {
    if (this.#own) return this.#own;
    Workspace.#shared ??= createHeap(SHARED_BYTES);
    const heap = Workspace.#shared;
    const resident = Workspace.#resident;
    if (resident !== this) {
      if (resident) resident.#parked = heap.integers.slice(0, resident.keptBytes / 4);
      if (this.#parked) heap.integers.set(this.#parked);
      this.#parked = undefined;
      Workspace.#resident = this;
    }
    return heap;
  }
}

function createHeap(bytes: number): Heap {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  return {
    kernels: instantiateKernels(memory),
    doubles: new Float64Array(memory.buffer),
    integers: new Int32Array(memory.buffer),
  };
}
