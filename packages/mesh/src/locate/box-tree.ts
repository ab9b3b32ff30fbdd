import { range } from "../core/index.ts";

const LEAF_SIZE = 8;

/**
 * A balanced binary tree of boxes, whose depth does not depend on how the boxes are graded.
 * Node n has the children 2n and 2n + 1, and the root is 1.
 */
export class BoxTree {
  /** The search skips boxes further away than this. It may be lowered between calls of `next`. */
  reach = 0;
  readonly #dimension: number;
  readonly #itemBoxes: Float64Array;
  readonly #nodeBoxes: Float64Array;
  readonly #items: Int32Array;
  readonly #leafCount: number;
  readonly #point = new Float64Array(3);
  readonly #stack = new Int32Array(64);
  #depth = 0;
  #place = 0;
  #leafEnd = 0;

  /** `boxes` has each item's lowest corner, then its highest. */
  constructor(dimension: number, boxes: Float64Array) {
    this.#dimension = dimension;
    this.#itemBoxes = boxes;
    this.#items = range(boxes.length / (2 * dimension));
    this.#leafCount = 2 ** Math.ceil(Math.log2(Math.max(1, this.#items.length / LEAF_SIZE)));
    this.#nodeBoxes = new Float64Array(4 * this.#leafCount * dimension);
    this.#build(1, 0, this.#leafCount, new Float64Array(this.#items.length));
  }

  /** The largest magnitude of a coordinate in any box. */
  get magnitude(): number {
    const root = this.#nodeBoxes.subarray(2 * this.#dimension, 4 * this.#dimension);
    return this.#items.length === 0 ? 0 : Math.max(...root.map(Math.abs));
  }

  /** Starts a search for the boxes within `reach` of a point. */
  search(point: ArrayLike<number>, reach: number): void {
    for (let axis = 0; axis < this.#dimension; axis++) this.#point[axis] = point[axis];
    this.reach = reach;
    this.#stack[0] = 1;
    this.#depth = 1;
    this.#place = this.#leafEnd;
  }

  /** The next item of the search, nearer branches first, or −1 at its end. */
  next(): number {
    const limit = this.reach * this.reach;
    const boxes = this.#nodeBoxes;
    for (;;) {
      while (this.#place < this.#leafEnd) {
        const item = this.#items[this.#place++];
        if (this.#squaredGap(this.#itemBoxes, item) <= limit) return item;
      }
      if (this.#depth === 0) return -1;
      const node = this.#stack[--this.#depth];
      if (!(this.#squaredGap(boxes, node) <= limit)) continue;
      if (node >= this.#leafCount) {
        this.#place = this.#firstOf(node - this.#leafCount);
        this.#leafEnd = this.#firstOf(node - this.#leafCount + 1);
      } else {
        const nearer = this.#nearerChild(node);
        this.#stack[this.#depth++] = nearer ^ 1;
        this.#stack[this.#depth++] = nearer;
      }
    }
  }

  #nearerChild(node: number): number {
    const left = this.#squaredGap(this.#nodeBoxes, 2 * node);
    return left <= this.#squaredGap(this.#nodeBoxes, 2 * node + 1) ? 2 * node : 2 * node + 1;
  }

  #squaredGap(boxes: Float64Array, box: number): number {
    const dimension = this.#dimension;
    let sum = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const low = 2 * box * dimension + axis;
      const value = this.#point[axis];
      const gap = Math.max(boxes[low] - value, value - boxes[low + dimension], 0);
      sum += gap * gap;
    }
    return sum;
  }

  #firstOf(leaf: number): number {
    return Math.floor((leaf * this.#items.length) / this.#leafCount);
  }

  #build(node: number, firstLeaf: number, leaves: number, keys: Float64Array): void {
    const dimension = this.#dimension;
    const start = this.#firstOf(firstLeaf);
    const end = this.#firstOf(firstLeaf + leaves);
    this.#nodeBoxes.fill(Infinity, 2 * node * dimension, (2 * node + 1) * dimension);
    this.#nodeBoxes.fill(-Infinity, (2 * node + 1) * dimension, (2 * node + 2) * dimension);
    if (leaves === 1) {
      for (let k = start; k < end; k++) this.#enclose(node, this.#itemBoxes, this.#items[k]);
      return;
    }
    const axis = this.#bestAxis(start, end);
    for (let k = start; k < end; k++) {
      const low = 2 * this.#items[k] * dimension + axis;
      keys[k] = this.#itemBoxes[low] + this.#itemBoxes[low + dimension];
    }
    const half = leaves / 2;
    partition(keys, this.#items, start, end - 1, this.#firstOf(firstLeaf + half));
    for (let side = 0; side < 2; side++) {
      this.#build(2 * node + side, firstLeaf + side * half, half, keys);
      this.#enclose(node, this.#nodeBoxes, 2 * node + side);
    }
  }

  /** The direction in which a sample of the boxes is most boxes wide, which suits thin layers too. */
  #bestAxis(start: number, end: number): number {
    const dimension = this.#dimension;
    const stride = Math.ceil((end - start) / 31);
    let best = 0;
    let mostAcross = 0;
    for (let axis = 0; axis < dimension; axis++) {
      let low = Infinity;
      let high = -Infinity;
      let widths = 0;
      for (let k = start; k < end; k += stride) {
        const place = 2 * this.#items[k] * dimension + axis;
        low = Math.min(low, this.#itemBoxes[place]);
        high = Math.max(high, this.#itemBoxes[place + dimension]);
        widths += this.#itemBoxes[place + dimension] - this.#itemBoxes[place];
      }
      if ((high - low) / widths <= mostAcross) continue;
      mostAcross = (high - low) / widths;
      best = axis;
    }
    return best;
  }

  #enclose(node: number, boxes: Float64Array, box: number): void {
    const dimension = this.#dimension;
    const own = this.#nodeBoxes;
    for (let axis = 0; axis < dimension; axis++) {
      const to = 2 * node * dimension + axis;
      const from = 2 * box * dimension + axis;
      own[to] = Math.min(own[to], boxes[from]);
      own[to + dimension] = Math.max(own[to + dimension], boxes[from + dimension]);
    }
  }
}

/** Reorders keys and items alike until no key before `middle` exceeds one after (Hoare, 1961). */
function partition(
  keys: Float64Array,
  items: Int32Array,
  first: number,
  last: number,
  middle: number,
): void {
  while (first < last) {
    const pivot = keys[middle];
    let left = first;
    let right = last;
    while (left <= right) {
      while (keys[left] < pivot) left++;
      while (keys[right] > pivot) right--;
      if (left > right) break;
      const key = keys[left];
      const item = items[left];
      keys[left] = keys[right];
      items[left++] = items[right];
      keys[right] = key;
      items[right--] = item;
    }
    if (right < middle) first = left;
    if (middle < left) last = right;
  }
}
