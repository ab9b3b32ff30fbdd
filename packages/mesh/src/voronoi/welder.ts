/** Buckets are this many tolerances wide, so that few points lie near the side of one. */
const BUCKET_WIDTH = 61.7;

/** Numbers points in turn, giving one number to those that agree within a tolerance on each axis. */
export class Welder {
  /** `dimension` numbers per point: the first position that was given for it. */
  readonly coordinates: number[] = [];
  readonly #dimension: number;
  readonly #tolerance: number;
  readonly #latestInBucket = new Map<number, number>();
  readonly #previous: number[] = [];

  constructor(dimension: number, tolerance: number) {
    this.#dimension = dimension;
    this.#tolerance = tolerance;
  }

  get count(): number {
    return this.#previous.length;
  }

  /** The number of the point, which is added if it is new. */
  add(point: ArrayLike<number>): number {
    const found = this.find(point);
    if (found >= 0) return found;
    let key = 0;
    for (let axis = 0; axis < this.#dimension; axis++) {
      this.coordinates.push(point[axis]);
      key = mix(key, this.#bucket(point[axis]));
    }
    this.#previous.push(this.#latestInBucket.get(key) ?? -1);
    this.#latestInBucket.set(key, this.count - 1);
    return this.count - 1;
  }

  /** The number of the point, or −1. */
  find(point: ArrayLike<number>): number {
    return this.#search(point, 0, 0);
  }

  #search(point: ArrayLike<number>, axis: number, key: number): number {
    if (axis === this.#dimension) {
      let other = this.#latestInBucket.get(key) ?? -1;
      while (other >= 0 && !this.#agrees(point, other)) other = this.#previous[other];
      return other;
    }
    const low = this.#bucket(point[axis] - this.#tolerance);
    const high = this.#bucket(point[axis] + this.#tolerance);
    const found = this.#search(point, axis + 1, mix(key, low));
    return found >= 0 || low === high ? found : this.#search(point, axis + 1, mix(key, high));
  }

  #agrees(point: ArrayLike<number>, other: number): boolean {
    for (let axis = 0; axis < this.#dimension; axis++) {
      const difference = point[axis] - this.coordinates[other * this.#dimension + axis];
      if (Math.abs(difference) > this.#tolerance) return false;
    }
    return true;
  }

  #bucket(value: number): number {
    return Math.round(value / (BUCKET_WIDTH * this.#tolerance));
  }
}

function mix(key: number, bucket: number): number {
  return Math.imul(key ^ (key >>> 15) ^ bucket, 0x9e3779b1) >> 1;
}
