import { range } from "./entities.ts";

/** Items that are joined into sets, each of which is known by its lowest item. */
export class DisjointSets {
  readonly #parents: Int32Array;

  constructor(count: number) {
    this.#parents = range(count);
  }

  /** The lowest item in the set of this one. */
  lowest(item: number): number {
    const parents = this.#parents;
    let found = item;
    while (parents[found] !== found) {
      parents[found] = parents[parents[found]];
      found = parents[found];
    }
    return found;
  }

  /** Joins the sets of two items, and tells whether they were apart. */
  join(first: number, second: number): boolean {
    const one = this.lowest(first);
    const other = this.lowest(second);
    this.#parents[Math.max(one, other)] = Math.min(one, other);
    return one !== other;
  }
}
