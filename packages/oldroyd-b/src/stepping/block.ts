import type { Mesh } from "@weakform/mesh";
import { CoupledSystem, FieldSet, type Formulation } from "@weakform/study";

/** Some of a system's equations, solved for their own fields while the others stand still. */
export class Block {
  readonly #whole: CoupledSystem;
  readonly #system: CoupledSystem;

  /** `formulation` is a part of that of `whole`, and holds no test function but its own. */
  constructor(mesh: Mesh, formulation: Formulation, whole: CoupledSystem) {
    const residual: Formulation["residual"] = (context) => {
      const unknown = new FieldSet({ ...whole.unknown.all, ...context.unknown.all });
      return formulation.residual({ ...context, unknown });
    };
    this.#whole = whole;
    this.#system = new CoupledSystem(mesh, { ...formulation, residual }, { steady: true });
  }

  /** Moves its fields in the whole system by one step of the chord method. */
  correct(): void {
    this.#fetch();
    this.#system.problem.correct();
    for (const [name, { values }] of Object.entries(this.#system.unknown.all))
      this.#whole.unknown.all[name].values.set(values);
  }

  /** Its equations at the whole system's present values, before constraints. */
  residual(): Float64Array {
    this.#fetch();
    return this.#system.form.vector();
  }

  /** Makes the next correction assemble and factorise its Jacobian anew. */
  forgetFactors(): void {
    this.#system.problem.forgetFactors();
  }

  #fetch(): void {
    this.#system.clock.value = this.#whole.clock.value;
    for (const [name, { values }] of Object.entries(this.#system.unknown.all))
      values.set(this.#whole.unknown.all[name].values);
  }
}
