/** A stack of reusable arrays. Fresh memory would cost an ordering more than its arithmetic does. */
export class Scratch {
  /** The number of arrays in use. Setting it back releases those taken since. */
  depth = 0;
  readonly #arrays: Int32Array[] = [];

  /** Returns an array of at least this length, with arbitrary contents. */
  take(length: number): Int32Array {
    const kept = this.#arrays[this.depth];
    if (!kept || kept.length < length) this.#arrays[this.depth] = new Int32Array(length);
    return this.#arrays[this.depth++];
  }
}
