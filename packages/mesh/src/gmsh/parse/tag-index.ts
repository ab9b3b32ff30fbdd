import { range } from "../../core/index.ts";

/** The places of a list's tags in ascending order of tag; equal tags keep their order. */
export function ascendingOrder(tags: Float64Array): Int32Array {
  const order = range(tags.length);
  for (let k = 1; k < tags.length; k++) {
    if (tags[k] < tags[k - 1]) return order.sort((a, b) => tags[a] - tags[b] || a - b);
  }
  return order;
}

/** Finds tags, which may have gaps and any order, in memory that grows with their number only. */
export class TagIndex {
  /** The places of the tags in ascending order. */
  readonly order: Int32Array;
  readonly #tags: Float64Array;
  readonly #lowest: number;
  /** The place of each tag from the lowest on, unless the gaps are too wide. */
  readonly #table?: Int32Array;

  constructor(tags: Float64Array) {
    this.order = ascendingOrder(tags);
    this.#tags = tags;
    this.#lowest = tags[this.order[0]] ?? 0;
    const span = tags[this.order[tags.length - 1]] - this.#lowest + 1;
    if (!(span <= 8 * tags.length)) return;
    this.#table = new Int32Array(span).fill(-1);
    for (let k = tags.length - 1; k >= 0; k--) this.#table[tags[k] - this.#lowest] = k;
  }

  /** The first place of a tag in the list, or −1. */
  find(tag: number): number {
    if (this.#table) return this.#table[tag - this.#lowest] ?? -1;
    let [low, high] = [0, this.order.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#tags[this.order[middle]] < tag) low = middle + 1;
      else high = middle;
    }
    return this.#tags[this.order[low]] === tag ? this.order[low] : -1;
  }
}
