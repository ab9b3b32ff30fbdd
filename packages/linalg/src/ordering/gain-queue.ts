/** A binary heap of vertices that gives the one with the largest gain first. */
export class GainQueue {
  size = 0;
  readonly #vertices: Int32Array;
  readonly #gains: Int32Array;
  /** Each vertex's place in the heap, counted from 1; 0 if it is absent. */
  readonly #placeOf: Int32Array;

  constructor(capacity: number) {
    this.#vertices = new Int32Array(capacity + 1);
    this.#gains = new Int32Array(capacity + 1);
    this.#placeOf = new Int32Array(capacity);
  }

  clear(): void {
    for (; this.size > 0; this.size--) this.#placeOf[this.#vertices[this.size]] = 0;
  }

  insert(vertex: number, gain: number): void {
    this.#siftUp(++this.size, vertex, gain);
  }

  /** Adds a positive amount to a vertex's gain, if it is in the queue. */
  raise(vertex: number, amount: number): void {
    const place = this.#placeOf[vertex];
    if (place > 0) this.#siftUp(place, vertex, this.#gains[place] + amount);
  }

  pop(): number {
    const gains = this.#gains;
    const top = this.#vertices[1];
    const last = this.#vertices[this.size];
    const gain = gains[this.size--];
    let place = 1;
    for (let child = 2; child <= this.size; child = 2 * place) {
      if (child < this.size && gains[child + 1] > gains[child]) child++;
      if (gains[child] < gain) break;
      this.#put(place, this.#vertices[child], gains[child]);
      place = child;
    }
    this.#put(place, last, gain);
    this.#placeOf[top] = 0;
    return top;
  }

  /** Among equal gains the latest comes first, so that a run of moves stays in one place. */
  #siftUp(from: number, vertex: number, gain: number): void {
    let place = from;
    for (; place > 1 && this.#gains[place >> 1] <= gain; place >>= 1) {
      this.#put(place, this.#vertices[place >> 1], this.#gains[place >> 1]);
    }
    this.#put(place, vertex, gain);
  }

  #put(place: number, vertex: number, gain: number): void {
    this.#vertices[place] = vertex;
    this.#gains[place] = gain;
    this.#placeOf[vertex] = place;
  }
}
