/** How many earlier steps are remembered. */
const DEPTH = 20;

/** A step that adds less than this part of its length to the earlier ones is left out. */
const INDEPENDENT = 1e-7;

interface Pair {
  readonly values: Float64Array;
  readonly misfit: Float64Array;
}

/** Chooses the steps of an iteration x ← G(x) from its history (Anderson, 1965). */
export class AndersonMixing {
  readonly #weights: Float64Array;
  #history: Pair[] = [];

  /** The weights make the entries of a misfit comparable. */
  constructor(weights: Float64Array) {
    this.#weights = weights;
  }

  /** The step from x, given the misfit G(x) − x. */
  step(values: Float64Array, misfit: Float64Array): Float64Array {
    const best = { values: new Float64Array(values.length), misfit: misfit.slice() };
    const basis: Pair[] = [];
    for (const earlier of this.#history) {
      const change = {
        values: earlier.values.map((value, k) => value - values[k]),
        misfit: earlier.misfit.map((value, k) => value - misfit[k]),
      };
      const whole = this.#dot(change.misfit, change.misfit);
      for (const direction of basis) this.#remove(direction, change);
      if (!(this.#dot(change.misfit, change.misfit) > INDEPENDENT ** 2 * whole)) continue;
      basis.push(change);
      this.#remove(change, best);
    }
    this.#history = [{ values: values.slice(), misfit }, ...this.#history].slice(0, DEPTH);
    return best.values.map((value, k) => value + best.misfit[k]);
  }

  /** Drops the history, after a step too long for it to describe. */
  forget(): void {
    this.#history = [];
  }

  /** Subtracts the multiple of a direction that leaves the least misfit. */
  #remove(direction: Pair, from: Pair): void {
    const factor =
      this.#dot(direction.misfit, from.misfit) / this.#dot(direction.misfit, direction.misfit);
    for (let k = 0; k < from.values.length; k++) {
      from.values[k] -= factor * direction.values[k];
      from.misfit[k] -= factor * direction.misfit[k];
    }
  }

  #dot(a: Float64Array, b: Float64Array): number {
    let sum = 0;
    for (let k = 0; k < a.length; k++) sum += a[k] * b[k] * this.#weights[k] ** 2;
    return sum;
  }
}
