import { range } from "../../core/index.ts";

/** Whether each number is greater than the one before. */
export function ascends(numbers: Float64Array | Int32Array): boolean {
  for (let k = 1; k < numbers.length; k++) if (numbers[k] <= numbers[k - 1]) return false;
  return true;
}

/** The places of a list's tags in ascending order of tag; equal tags keep their order. */
export function ascendingOrder(tags: Float64Array): Int32Array {
  const order = range(tags.length);
  if (ascends(tags)) return order;
  // An array's sort merges the ascending runs that tags mostly come in.
  order.set(Array.from(order).sort((a, b) => tags[a] - tags[b]));
  return order;
}

/** Finds tags, which may have gaps and any order, in memory that grows with their number only. */
export class TagIndex {
  /** The places of the tags in ascending order. */
  readonly order: Int32Array;
  readonly #tags: Float64Array;
  readonly lowest: number;
  /** The tags count up one by one, as gmsh writes them by default. */
  readonly consecutive: boolean;
  /** The place of each tag from the lowest on, unless the gaps are too wide. */
  readonly #table?: Int32Array;

  constructor(tags: Float64Array) {
    this.order = ascendingOrder(tags);
    this.#tags = tags;
    this.lowest = tags[this.order[0]] ?? 0;
    const span = tags[this.order[tags.length - 1]] - this.lowest + 1;
    this.consecutive = span === tags.length && ascends(tags);
    if (this.consecutive || !(span <= 8 * tags.length)) return;
    this.#table = new Int32Array(span).fill(-1);
    for (let k = tags.length - 1; k >= 0; k--) this.#table[tags[k] - this.lowest] = k;
  }

  /** The first place of a tag in the list, or −1. */
  find(tag: number): number {
    const offset = tag - this.lowest;
    if (this.consecutive) return offset >= 0 && offset < this.#tags.length ? offset : -1;
    return this.#table ? (this.#table[offset] ?? -1) : this.#search(tag);
  }

  #search(tag: number): number {
    let [low, high] = [0, this.order.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#tags[this.order[middle]] < tag) low = middle + 1;
      else high = middle;
    }
    return this.#tags[this.order[low]] === tag ? this.order[low] : -1;
  }
}
