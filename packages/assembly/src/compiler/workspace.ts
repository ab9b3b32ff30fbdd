import { ELEMENTARY, type ElementaryName } from "../symbolic/elementary.ts";

/** Kernels work on this many cells at once. A row holds one quantity for each of them. */
export const LANES = 16;

/** The size of a row. */
export const ROW_BYTES = 8 * LANES;

const PAGE_BYTES = 65536;

type Entry = (first: number, second: number) => void;

/** The memory in which kernels run, with the modules that have been bound to it. */
export class Workspace {
  readonly #memory = new WebAssembly.Memory({ initial: 1 });
  readonly #entries = new WeakMap<WebAssembly.Module, Entry>();
  /** All of the memory; row r starts at r · LANES. Replaced by `reserve`. */
  heap: Float64Array = new Float64Array(this.#memory.buffer);
  /** Serves the external calls of the running program. */
  onCall: ((call: number) => void) | undefined;

  reserve(bytes: number): void {
    const missing = bytes - this.heap.byteLength;
    if (missing <= 0) return;
    this.#memory.grow(Math.ceil(missing / PAGE_BYTES));
    this.heap = new Float64Array(this.#memory.buffer);
  }

  /** The module's `run`, working on this memory. */
  entryOf(module: WebAssembly.Module): Entry {
    let entry = this.#entries.get(module);
    if (!entry) {
      const names = Object.keys(ELEMENTARY) as ElementaryName[];
      const host = {
        ...Object.fromEntries(names.map((name) => [name, Math[name]])),
        memory: this.#memory,
        external: (call: number): void => this.onCall?.(call),
      };
      entry = new WebAssembly.Instance(module, { host }).exports.run as Entry;
      this.#entries.set(module, entry);
    }
    return entry;
  }
}

const idle: Workspace[] = [];

/**
 * Lends a workspace for one run. Memories are costly to make, so they are pooled; a pointwise
 * function that evaluates another expression gets a second one.
 */
export function withWorkspace<Result>(bytes: number, work: (space: Workspace) => Result): Result {
  const workspace = idle.pop() ?? new Workspace();
  try {
    workspace.reserve(bytes);
    return work(workspace);
  } finally {
    workspace.onCall = undefined;
    idle.push(workspace);
  }
}
