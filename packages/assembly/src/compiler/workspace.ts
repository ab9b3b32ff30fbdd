import { ELEMENTARY, type ElementaryName } from "../symbolic/elementary.ts";

/** Kernels work on this many cells at once. A row holds one quantity for each of them. */
export const LANES = 16;

/** The size of a row. */
export const ROW_BYTES = 8 * LANES;

const PAGE_BYTES = 65536;

/** Enough for most kernels. Pages that are never touched cost nothing. */
const LEAST_BYTES = 2 ** 24;

type Entry = (first: number, second: number) => void;

/**
 * The memory in which kernels run, with the modules that have been bound to it. It never grows: that
 * would detach its buffer, after which V8 slows down every typed array in the process.
 */
export class Workspace {
  readonly #memory: WebAssembly.Memory;
  readonly #entries = new WeakMap<WebAssembly.Module, Entry>();
  /** All of the memory; row r starts at r · LANES. */
  readonly heap: Float64Array;
  /** Serves the external calls of the running program. */
  onCall: ((call: number) => void) | undefined;

  constructor(bytes: number) {
    this.#memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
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
  let workspace = idle.pop();
  if (!workspace || workspace.heap.byteLength < bytes) {
    workspace = new Workspace(Math.max(LEAST_BYTES, 1.5 * bytes));
  }
  try {
    return work(workspace);
  } finally {
    workspace.onCall = undefined;
    idle.push(workspace);
  }
}
