import {
  dot,
  grad,
  type Integral,
  inner,
  sumOfIntegrals,
  type Tensor,
  type Vector,
} from "@weakform/assembly";
import type { FieldSet, FormContext, Formulation } from "@weakform/study";
import { initialConformations } from "../../data/initial.ts";
import type { Mode } from "../../fluids/mode.ts";
import type { StepEquations } from "../../stepping/split-stepper.ts";
import type { Stage } from "../../stepping/stage.ts";
import { tensorSqrt } from "../../tensors/functions.ts";
import { cellMeans, cellwiseModel, SYMMETRIC } from "../cellwise-model.ts";
import { Factor, FULL, type Level } from "./factor.ts";
import { factorInflow, factorTransport } from "./transport.ts";

/** For each mode, the level whose factor is stretched, and at which the law is taken. */
export type Lagging = (unknown: FieldSet) => readonly Level[];

/** The polymer's part of a step, from which the three square-root schemes are put together. */
export class FactoredPolymer {
  readonly stage: Stage;
  readonly modes: readonly Mode[];
  readonly parts: readonly Factor[];
  /** That of each factor, by name. */
  readonly elements: Formulation["elements"];

  constructor(stage: Stage, modes: readonly Mode[]) {
    this.stage = stage;
    this.modes = modes;
    this.parts = modes.map((mode) => new Factor(mode, stage));
    this.elements = Object.fromEntries(
      this.parts.map(({ names }) => [names.factor, stage.placed(FULL)]),
    );
  }

  /** ∫ (B − B₀) : ψ / Δt. */
  change(context: FormContext, from: readonly Tensor[]): Integral<"test"> {
    return this.#tested(context, (factor, k) => factor.minus(from[k]).over(this.stage.step));
  }

  /** The change from the root of the last conformation, and the transport with what enters. */
  carriage(context: FormContext, carrier: Vector): Integral<"test"> {
    const { setting } = this.stage;
    const factors = this.parts.map(({ names }) => context.unknown.tensor(names.factor));
    const tests = this.parts.map(({ names }) => context.test.tensor(names.factor));
    const roots = this.parts.map(({ previous }) => tensorSqrt(previous.conformation));
    return sumOfIntegrals("test", [
      this.change(context, roots),
      ...factors.map((factor, k) => factorTransport(setting, carrier, factor, tests[k])),
      factorInflow(setting, this.modes, carrier, factors, tests),
    ]);
  }

  /** ∫ (share K₀ B / (2λ) − ∇u B₀) : ψ. */
  deformation(context: FormContext, lagged: readonly Level[], share = 1): Integral<"test"> {
    const gradient = grad(context.unknown.vector("velocity"));
    return this.#tested(context, (factor, k) =>
      dot(this.parts[k].decay(lagged[k].conformation), factor)
        .times(share)
        .minus(dot(gradient, lagged[k].factor)),
    );
  }

  /** All of a step but its inertia, from the equations of the factors. */
  equations(residual: Formulation["residual"], lagging: Lagging): Omit<StepEquations, "inertia"> {
    const { stage, modes, parts } = this;
    const conformations = this.#closure("conformation", (part, factor) =>
      part.conformation(factor),
    );
    const stresses = this.#closure("stress", (part, factor, unknown) =>
      part.stress(factor, lagging(unknown)[parts.indexOf(part)]),
    );
    return {
      ...cellwiseModel(modes),
      blocks: [{ elements: this.elements, residual }, conformations, stresses],
      stress: (fields) =>
        parts
          .map(({ names }): Tensor => fields.tensor(names.stress))
          .reduce((sum, stress) => sum.plus(stress)),
      start: (initial) =>
        Object.fromEntries(
          initialConformations(stage.setting, modes, initial).flatMap((conformation, k) => [
            [parts[k].names.factor, tensorSqrt(conformation)],
            [parts[k].names.conformation, conformation],
            [parts[k].names.stress, modes[k].stress(conformation)],
          ]),
        ),
    };
  }

  /** A field of each mode that follows from its factor, cell by cell. */
  #closure(
    field: "conformation" | "stress",
    formula: (part: Factor, factor: Tensor, unknown: FieldSet) => Tensor,
  ): Formulation {
    const { stage, parts } = this;
    const definitions = parts.map((part) => ({
      name: part.names[field],
      element: field === "stress" ? FULL : SYMMETRIC,
      value: (unknown: FieldSet) => formula(part, unknown.tensor(part.names.factor), unknown),
    }));
    return cellMeans(stage, definitions);
  }

  #tested(
    { unknown, test }: FormContext,
    term: (factor: Tensor, mode: number) => Tensor,
  ): Integral<"test"> {
    const terms = this.parts.map(({ names: { factor } }, k) =>
      inner(term(unknown.tensor(factor), k), test.tensor(factor)).dx(this.stage.setting.regions),
    );
    return sumOfIntegrals("test", terms);
  }
}
