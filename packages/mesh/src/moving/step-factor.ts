import { dot } from "../core/small-matrix.ts";

const LEAST = 0.0125;
const MOST = 0.5;

/**
 * The share η of the longest safe step that is taken. It halves when the proposed motion grows, and
 * doubles after a calm spell (Lv and Lu, 2024, Algorithm 3). Growth counts here only if the motion
 * also turns: relative to cells that shrink into a layer, it grows all the way to the goal.
 */
export class StepFactor {
  #factor = MOST;
  #calmSteps = 0;
  #last?: { size: number; heading: Float64Array };

  /** `size` is the largest proposed displacement in a cell over its least height; `heading` is δξ. */
  next(size: number, heading: Float64Array): number {
    const last = this.#last;
    this.#last = { size, heading };
    if (size > 20) this.#factor = Math.min(this.#factor, 0.125);
    const isSwinging = last && size > last.size && cosine(heading, last.heading) < 0.5;
    // The paper tests for η < η_max here, which would leave η_min unused.
    if (isSwinging && this.#factor > LEAST) {
      this.#factor = Math.max(this.#factor / 2, LEAST);
      this.#calmSteps = 0;
    } else {
      const isCalm = (size < 1 && this.#calmSteps > 10) || (size < 10 && this.#calmSteps > 20);
      if (isCalm) this.#factor = Math.min(2 * this.#factor, MOST);
      this.#calmSteps++;
    }
    return this.#factor;
  }
}

function cosine(a: Float64Array, b: Float64Array): number {
  return dot(a.length, a, b) / Math.sqrt(dot(a.length, a, a) * dot(a.length, b, b));
}
