import { type Rank, type Term, toExpression } from "@weakform/assembly";
import { SolverError } from "@weakform/diagnostics";
import type { Mesh } from "@weakform/mesh";
import {
  brief,
  CoupledSystem,
  combine,
  FieldSet,
  type Formulation,
  type IterationOptions,
} from "@weakform/study";

/** The two halves of an electrolyte, and how Gummel's iteration alternates between them. */
export interface Halves {
  readonly field: Formulation;
  readonly ions: Formulation;
  /** The field's equations within a sweep, given the latest iterate. They agree with `field` there. */
  fieldInSweep(latest: FieldSet): Formulation;
  /** The part of each change of the field that is taken. */
  readonly relaxation: number;
}

/** Callers count iterations in Newton's terms, and one of those is worth about this many sweeps. */
const SWEEPS_PER_ITERATION = 10;

/** The iteration has failed when this many sweeps bring no smaller change. */
const PATIENCE = 12;

/** One half as a system of its own, and its stretch of the whole system's values. */
interface Block {
  readonly system: CoupledSystem;
  readonly shared: Float64Array;
}

/** An electrolyte that is solved for the ions and for the field in turn (Gummel, 1964). */
export class GummelSystem extends CoupledSystem {
  readonly #ions: Block;
  readonly #field: Block;
  readonly #relaxation: number;
  readonly #scales: readonly number[];

  constructor(mesh: Mesh, halves: Halves, options: { readonly steady: boolean }) {
    const whole = combine([halves.field, halves.ions]);
    super(mesh, whole, options);
    this.#ions = this.#blockOf(halves.ions);
    this.#field = this.#blockOf(halves.fieldInSweep(this.unknown));
    this.#relaxation = halves.relaxation;
    this.#scales = this.space.layouts.map(({ name }) => whole.tuning?.[name]?.scale ?? 0);
  }

  override solve({ tolerance = 1e-10, maxIterations = 50 }: IterationOptions): {
    iterations: number;
  } {
    let [least, leastAt, sweeps] = [Infinity, 0, 0];
    while (sweeps < SWEEPS_PER_ITERATION * maxIterations && sweeps - leastAt < PATIENCE) {
      const change = this.#sweep(tolerance / 10);
      sweeps++;
      if (change <= tolerance) return { iterations: Math.ceil(sweeps / SWEEPS_PER_ITERATION) };
      if (change < least) [least, leastAt] = [change, sweeps];
    }
    throw new SolverError(
      `Gummel's iteration did not converge in ${sweeps} sweeps: its least relative change was ${brief(least)}. ` +
        `Lower its relaxation from ${this.#relaxation}, or use iteration: "newton".`,
    );
  }

  /** Gives the largest change of a field, relative to its size. */
  #sweep(tolerance: number): number {
    const before = this.values.slice();
    this.#relax(this.#ions, 1, tolerance);
    this.#relax(this.#field, this.#relaxation, tolerance);
    const changes = this.space.layouts.map(({ offset, size }, field) => {
      let [change, largest] = [0, this.#scales[field]];
      for (let k = offset; k < offset + size; k++) {
        change = Math.max(change, Math.abs(this.values[k] - before[k]));
        largest = Math.max(largest, Math.abs(this.values[k]));
      }
      return change === 0 ? 0 : change / largest;
    });
    return Math.max(...changes) / this.#relaxation;
  }

  #relax({ system, shared }: Block, part: number, tolerance: number): void {
    system.clock.value = this.clock.value;
    system.values.set(shared);
    system.solve({ tolerance });
    for (let k = 0; k < shared.length; k++) shared[k] += part * (system.values[k] - shared[k]);
  }

  /** In a block, the other half's fields and the earlier states are those of the whole system. */
  #blockOf(half: Formulation): Block {
    const residual: Formulation["residual"] = ({ unknown, test }) => {
      const all = { ...this.unknown.all, ...unknown.all };
      return half.residual({
        unknown: new FieldSet(all),
        test,
        steady: !this.levels,
        rate: <R extends Rank>(quantity: Term<R, "none">) =>
          this.levels?.rate(all, quantity) ?? toExpression(quantity).times(0),
      });
    };
    const system = new CoupledSystem(this.space.mesh, { ...half, residual }, { steady: true });
    const { offset } = this.space.layoutOf(system.space.layouts[0].name);
    return { system, shared: this.values.subarray(offset, offset + system.space.size) };
  }
}
