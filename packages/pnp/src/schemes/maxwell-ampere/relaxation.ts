import { SolverError } from "@weakform/diagnostics";
import { addScaled, dot, largest } from "@weakform/linalg";
import { signOf } from "./graph.ts";
import type { Loops } from "./loops.ts";

/** Sweeps alone need O(h⁻²) rounds, so after this many they are combined by conjugate gradients. */
const PLAIN_SWEEPS = 4;

/** A sum round a loop is known to this part of the largest drop in it. */
const ROUND_OFF = 1e-13;

/**
 * Local curl-free relaxation (Qiao, Xu, Yin and Zhou, 2023). It lowers the energy Σ R P²/2 − U P of the
 * fluxes P by circulations, which leave every divergence as it is. R is a link's resistance and U the
 * voltage that conductors apply along it; at the minimum R P − U sums to zero round every loop.
 */
export class Relaxation {
  /** The flux round each loop that has been added, until the caller resets it. */
  readonly circulations: Float64Array;
  readonly #loops: Loops;
  readonly #resistances: Float64Array;
  /** The applied voltage and the resistance of each loop. */
  readonly #voltages: Float64Array;
  readonly #totals: Float64Array;

  /** `resistances` is shared. Call `update` at first, and whenever it or the voltages change. */
  constructor(loops: Loops, resistances: Float64Array) {
    this.#loops = loops;
    this.#resistances = resistances;
    this.circulations = new Float64Array(loops.starts.length - 1);
    this.#voltages = this.circulations.slice();
    this.#totals = this.circulations.slice();
  }

  /** Takes the voltage applied along each link. */
  update(voltages: Float64Array): void {
    const { starts, arcs } = this.#loops;
    this.#voltages.fill(0);
    this.#totals.fill(0);
    for (let loop = 0; loop < this.#totals.length; loop++) {
      for (let k = starts[loop]; k < starts[loop + 1]; k++) {
        this.#voltages[loop] += signOf(arcs[k]) * voltages[arcs[k] >> 1];
        this.#totals[loop] += this.#resistances[arcs[k] >> 1];
      }
    }
  }

  /** Adds `factor` times some flux round each loop. */
  circulate(fluxes: Float64Array, amounts: Float64Array, factor: number): void {
    for (let loop = 0; loop < amounts.length; loop++) {
      this.#add(fluxes, loop, factor * amounts[loop]);
      this.circulations[loop] += factor * amounts[loop];
    }
  }

  /**
   * Minimises along each loop in turn, and gives the largest curl that it met. It goes there and back:
   * that makes it symmetric, and an extrapolation of its results stable.
   */
  sweep(fluxes: Float64Array): number {
    return this.#sweep(fluxes, this.#voltages, this.circulations);
  }

  /** Sweeps until no loop's curl exceeds a tolerance, or `limit` times. Gives the number of sweeps. */
  relax(fluxes: Float64Array, tolerance: number, limit?: number): number {
    const goal = Math.max(tolerance, ROUND_OFF * this.#largestDrop(fluxes));
    for (let sweeps = 1; sweeps <= (limit ?? PLAIN_SWEEPS); sweeps++) {
      if (this.sweep(fluxes) <= goal) return sweeps;
    }
    return limit ?? PLAIN_SWEEPS + this.#conjugateSweeps(fluxes, goal);
  }

  /** Conjugate gradients on the circulations, preconditioned by a sweep. The energy falls each time. */
  #conjugateSweeps(fluxes: Float64Array, goal: number): number {
    const count = this.#totals.length;
    const curls = this.#voltages.map((voltage, loop) => voltage - this.#drop(fluxes, loop));
    const [swept, direction, response] = [0, 1, 2].map(() => new Float64Array(count));
    const scratch = new Float64Array(fluxes.length);
    let previous = Infinity;
    for (let sweeps = 0; sweeps < 100 + 10 * count; sweeps++) {
      if (largest(curls) <= goal) return sweeps;
      this.#sweep(scratch.fill(0), curls, swept.fill(0));
      const product = dot(curls, swept);
      scratch.fill(0);
      for (let loop = 0; loop < count; loop++) {
        direction[loop] = swept[loop] + (product / previous) * direction[loop];
        this.#add(scratch, loop, direction[loop]);
      }
      for (let loop = 0; loop < count; loop++) response[loop] = this.#drop(scratch, loop);
      const length = product / dot(direction, response);
      if (!Number.isFinite(length)) break;
      addScaled(fluxes, length, scratch, fluxes);
      addScaled(this.circulations, length, direction, this.circulations);
      addScaled(curls, -length, response, curls);
      previous = product;
    }
    throw new SolverError("The field's curl could not be relaxed. Loosen the scheme's tolerance.");
  }

  #sweep(fluxes: Float64Array, voltages: Float64Array, circulations: Float64Array): number {
    const count = circulations.length;
    let greatest = 0;
    for (let visit = 0; visit < 2 * count; visit++) {
      const loop = visit < count ? visit : 2 * count - 1 - visit;
      const curl = voltages[loop] - this.#drop(fluxes, loop);
      const amount = curl / this.#totals[loop];
      this.#add(fluxes, loop, amount);
      circulations[loop] += amount;
      greatest = Math.max(greatest, Math.abs(curl));
    }
    return greatest;
  }

  /** Σ ± R P round a loop. */
  #drop(fluxes: Float64Array, loop: number): number {
    const { starts, arcs } = this.#loops;
    const resistances = this.#resistances;
    let sum = 0;
    for (let k = starts[loop]; k < starts[loop + 1]; k++) {
      const link = arcs[k] >> 1;
      sum += signOf(arcs[k]) * resistances[link] * fluxes[link];
    }
    return sum;
  }

  #add(fluxes: Float64Array, loop: number, amount: number): void {
    const { starts, arcs } = this.#loops;
    for (let k = starts[loop]; k < starts[loop + 1]; k++) {
      fluxes[arcs[k] >> 1] += signOf(arcs[k]) * amount;
    }
  }

  #largestDrop(fluxes: Float64Array): number {
    let greatest = largest(this.#voltages);
    for (let link = 0; link < fluxes.length; link++) {
      greatest = Math.max(greatest, Math.abs(this.#resistances[link] * fluxes[link]));
    }
    return greatest;
  }
}
