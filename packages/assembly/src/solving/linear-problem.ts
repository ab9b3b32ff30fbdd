import { LinearSolver, type SparseMatrix } from "@weakform/linalg";
import type { BilinearForm } from "../assembling/forms.ts";
import type { ConstraintOptions } from "../constraints/conditions.ts";
import { Reduction } from "../constraints/reduction.ts";
import type { Elements } from "../spaces/space.ts";
import { explainingSingularity } from "./singularity.ts";

/** A bilinear form with its constraints, factorised once for any number of right-hand sides. */
export class LinearProblem<E extends Elements = Elements> {
  readonly #form: BilinearForm<E>;
  readonly #reduction: Reduction;
  readonly #full: SparseMatrix;
  readonly #solver: LinearSolver;

  constructor(form: BilinearForm<E>, options: ConstraintOptions<E> = {}) {
    this.#form = form;
    this.#reduction = Reduction.of(form.trialSpace, options);
    this.#full = form.matrix();
    this.#solver = new LinearSolver(this.#reduction.matrix(this.#full), this.#reduction.hints);
  }

  /** Assembles and factorises again, after the form's parameters or coefficients have changed. */
  update(): void {
    this.#reduction.matrix(this.#form.matrix());
    if (this.#reduction.size > 0) this.#explaining(() => this.#solver.factorize());
  }

  /** The coefficients for an assembled right-hand side, with the present Dirichlet values. */
  solve(
    rightSide: Float64Array,
    values: Float64Array = new Float64Array(rightSide.length),
  ): Float64Array {
    const reduction = this.#reduction;
    reduction.constraints.impose(values.fill(0));
    if (reduction.size === 0) return values;
    const load = this.#full.multiply(values).map((lifted, row) => lifted - rightSide[row]);
    const residual = new Float64Array(reduction.size);
    reduction.residual(load, values, new Float64Array(reduction.size), residual);
    const reduced = this.#explaining(() => this.#solver.solve(residual.map((value) => -value)));
    reduction.place(reduced, values);
    reduction.checkBalance(reduced, load, this.#full, values);
    return values;
  }

  /** Lets go of the factors. */
  dispose(): void {
    this.#solver.dispose();
  }

  #explaining<Result>(work: () => Result): Result {
    return explainingSingularity(this.#reduction, () => this.#reduction.matrix(this.#full), work);
  }
}
