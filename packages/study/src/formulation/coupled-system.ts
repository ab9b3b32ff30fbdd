import {
  type BoundaryCondition,
  type Components,
  Expression,
  type Integral,
  NonlinearProblem,
  type Parameter,
  parameter,
  parametersOf,
  type Rank,
  type ResidualForm,
  residualForm,
  type Space,
  space,
  substitute,
  type Term,
  time,
  toExpression,
  type Value,
} from "@weakform/assembly";
import type { Mesh } from "@weakform/mesh";
import type { State } from "../running/run.ts";
import type { Iteration, IterationOptions } from "../steady/continuation.ts";
import type { SteadySolver } from "../steady/steady.ts";
import { FieldSet, type FormContext, type Formulation } from "./formulation.ts";
import { type LiveSystem, Snapshot } from "./snapshot.ts";
import { type NamedElements, TimeLevels } from "./time-levels.ts";

/** A formulation on a mesh, compiled and solved by Newton's method. */
export class CoupledSystem implements Iteration, LiveSystem {
  readonly space: Space<NamedElements>;
  readonly form: ResidualForm<NamedElements>;
  readonly problem: NonlinearProblem<NamedElements>;
  /** The live fields, which follow `values`. */
  readonly unknown: FieldSet;
  /** The value of `time` in the equations. */
  readonly clock: Parameter = parameter(0);
  /** The earlier states, unless the system is steady. */
  readonly levels?: TimeLevels;
  readonly parameters: readonly Parameter[];

  constructor(mesh: Mesh, formulation: Formulation, { steady }: { readonly steady: boolean }) {
    const { elements, zeroMean, allowedImbalance, tuning } = formulation;
    this.space = space(mesh, elements);
    this.levels = steady ? undefined : new TimeLevels(this.space);
    const parts: Expression[] = [];
    this.form = residualForm(this.space, (unknown, test) => {
      const integral = this.timed(
        formulation.residual(this.#context(new FieldSet(unknown), new FieldSet(test))),
      );
      parts.push(...integral.parts.map(({ integrand }) => integrand));
      return integral;
    });
    this.unknown = new FieldSet(this.form.unknown);
    const dirichlet = (formulation.conditions ?? []).map((condition) =>
      this.#timedCondition(condition, parts),
    );
    this.problem = new NonlinearProblem(this.form, {
      dirichlet,
      zeroMean,
      allowedImbalance,
      fields: tuning,
    });
    this.parameters = parametersOf(parts);
  }

  get values(): Float64Array {
    return this.form.values;
  }

  solve(options: IterationOptions): { readonly iterations: number } {
    return this.problem.solve(options);
  }

  /** An integral with `time` following this system's clock. */
  timed<A extends "none" | "test">(integral: Integral<A>): Integral<A> {
    return substitute(integral, [[time, this.clock]]);
  }

  /** The present state. `residual` spares an assembly when the caller has it already. */
  snapshot(residual: Float64Array = this.form.vector()): Snapshot {
    return new Snapshot(this, this.clock.value, residual);
  }

  /** The system as `steady` and `sweep` need it. Its values must be the solution for no load. */
  steadySolver<S extends State>(
    load: Parameter,
    stateOf: (snapshot: Snapshot) => S,
  ): SteadySolver<S> {
    return {
      load,
      values: this.values,
      solve: (options) => this.solve(options),
      uses: (given) => this.parameters.includes(given),
      state: () => stateOf(this.snapshot()),
    };
  }

  #context(unknown: FieldSet, test: FieldSet<"test">): FormContext {
    const { levels } = this;
    const rate = <R extends Rank>(
      quantity: Term<R, "none">,
      initial?: Value<R>,
    ): Expression<R, "none"> =>
      levels?.rate(unknown.all, quantity, initial) ?? toExpression(quantity).times(0);
    return { unknown, test, steady: !levels, rate };
  }

  /** Also adds the condition's expressions to `parts`. */
  #timedCondition(condition: BoundaryCondition, parts: Expression[]): BoundaryCondition {
    const timed = (value: unknown): Value => {
      const expression = substitute(toExpression(value), [[time, this.clock]]);
      parts.push(expression);
      return expression as Value;
    };
    const { value } = condition;
    if (typeof value !== "object" || Array.isArray(value) || value instanceof Expression)
      return { ...condition, value: timed(value) };
    const components = Object.entries(value).map(([name, component]) => [name, timed(component)]);
    return { ...condition, value: Object.fromEntries(components) as Components };
  }
}
