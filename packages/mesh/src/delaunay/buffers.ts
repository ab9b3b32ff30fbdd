/** The array itself if it has this length, or else a longer copy. */
export function withRoom<Numbers extends Int32Array | Float64Array | Uint8Array>(
  array: Numbers,
  length: number,
): Numbers {
  if (length <= array.length) return array;
  const Kind = array.constructor as new (length: number) => Numbers;
  const longer = new Kind(Math.max(length, Math.ceil(1.5 * array.length)));
  longer.set(array);
  return longer;
}

/** Integers, first in and first out. */
export class Queue {
  #items = new Int32Array(1024);
  #head = 0;
  #tail = 0;

  get isEmpty(): boolean {
    return this.#head === this.#tail;
  }

  push(item: number): void {
    if (this.#tail === this.#items.length) {
      this.#items.copyWithin(0, this.#head, this.#tail);
      this.#tail -= this.#head;
      this.#head = 0;
      this.#items = withRoom(this.#items, 2 * this.#tail);
    }
    this.#items[this.#tail++] = item;
  }

  pop(): number {
    return this.#items[this.#head++];
  }
}
