import {
  type Element,
  type Field,
  type Integral,
  inner,
  lagrange,
  partial,
  type Scalar,
  sumOfIntegrals,
  symmetricTensorOf,
  type Tensor,
  vertexRule,
  x,
} from "@weakform/assembly";
import { type Mesh, range } from "@weakform/mesh";
import type { FieldSet, FormContext, Formulation } from "@weakform/study";
import { modesOf } from "../../fluids/polymer.ts";
import type { StepEquations } from "../../stepping/split-stepper.ts";
import type { Stage } from "../../stepping/stage.ts";
import { fieldsOf, inflowTerms, transformedFields } from "../../transformed/stress-model.ts";
import { LOGARITHM } from "../../transformed/transformations.ts";
import { TransformedMode } from "../../transformed/transformed-mode.ts";

/** The rule that integrates at the vertices. */
export const LUMPED = { lumped: true };

/** What both variants share: a linear ψ = ln C for each mode, and its stress interpolated linearly. */
export class NodalPolymer {
  readonly parts: readonly TransformedMode[];
  /** Each mode's ψ at the start of the step. */
  readonly previous: readonly Field<"tensor">[];
  readonly #stage: Stage;
  readonly #diffusion?: Scalar;
  readonly #element: Element<"tensor">;

  constructor(stage: Stage, diffusion: Scalar | undefined) {
    const modes = modesOf(stage.setting, "diffusiveCharacteristics");
    const element = symmetricTensorOf(lagrange(1));
    this.parts = modes.map((mode) => new TransformedMode(mode, LOGARITHM));
    this.previous = this.parts.map(({ name }) => stage.previous(name, element));
    this.#stage = stage;
    this.#diffusion = diffusion;
    this.#element = stage.placed(element);
  }

  /** The equations of ψ: each mode's `own` terms, which hold a factor λ, with diffusion and inflow. */
  balance(own: (index: number, context: FormContext) => Integral<"test">): Formulation {
    const { setting } = this.#stage;
    return {
      ...fieldsOf(this.parts, this.#element),
      residual: (context) =>
        sumOfIntegrals("test", [
          ...this.parts.map((_, index) => own(index, context)),
          ...this.parts.flatMap((part) => this.#diffusionTerms(part, context)),
          // In a short step no foot reaches an inlet, so what enters is given as a flux.
          ...inflowTerms(setting, this.parts, context),
        ]),
    };
  }

  /** For each mode a field `nodal(kind, part)` that has the values of a function of ψ at the vertices. */
  interpolants(
    kind: string,
    of: (part: TransformedMode, logarithm: Tensor) => Tensor,
  ): Formulation {
    const { regions } = this.#stage.setting;
    return {
      ...fieldsOf(this.parts, this.#element, (part) => nodal(kind, part)),
      residual: ({ unknown, test }) => {
        const terms = this.parts.map((part) => {
          const name = nodal(kind, part);
          const gap = unknown.tensor(name).minus(of(part, unknown.tensor(part.name)));
          return inner(gap, test.tensor(name)).dx(regions, LUMPED);
        });
        return sumOfIntegrals("test", terms);
      },
    };
  }

  /** The fields that `model` takes the stress from, in units of the modulus. */
  tensions(): Formulation {
    return this.interpolants("tension", tensionOf);
  }

  /** All of a step's equations but the blocks and the inertia. */
  model(): Omit<StepEquations, "blocks" | "inertia"> {
    const { parts } = this;
    const { setting } = this.#stage;
    const base = transformedFields(setting, parts, vertexRule(setting.mesh.dimension).points);
    return {
      ...base,
      stress: (fields: FieldSet) =>
        parts
          .map((part) => fields.tensor(nodal("tension", part)).times(part.mode.modulus))
          .reduce((sum, stress) => sum.plus(stress)),
      start: (initial) => {
        const values = base.start(initial);
        const tensions = parts.map((part) => [
          nodal("tension", part),
          tensionOf(part, values[part.name] as Tensor),
        ]);
        return { ...values, ...Object.fromEntries(tensions) };
      },
    };
  }

  /** λ times the weak form of −∇·(ε ∇ψ), with no flux through the boundary. */
  #diffusionTerms({ name, mode }: TransformedMode, context: FormContext): Integral<"test">[] {
    if (!this.#diffusion) return [];
    const { mesh, regions } = this.#stage.setting;
    const weight = this.#diffusion.times(mode.relaxationTime);
    const product = gradientProduct(mesh, context.unknown.tensor(name), context.test.tensor(name));
    return [product.times(weight).dx(regions)];
  }
}

/** The name of the field that interpolates one kind of function of a mode. */
export function nodal(kind: string, { mode }: TransformedMode): string {
  return `nodal ${kind}${mode.suffix}`;
}

function tensionOf(part: TransformedMode, logarithm: Tensor): Tensor {
  return part.mode.tension(part.conformation(logarithm), LOGARITHM.excess(logarithm));
}

/** ∇A ⋮ ∇B. Around an axis the radial and hoop directions turn, which is a change of the tensor too. */
function gradientProduct(mesh: Mesh, a: Tensor, b: Tensor<"test">): Scalar<"test"> {
  const along = Array.from(range(mesh.dimension), (axis) =>
    inner(partial(a, axis), partial(b, axis)),
  ).reduce((sum, term) => sum.plus(term));
  if (!mesh.axisymmetric) return along;
  const anisotropy = a.component(0, 0).minus(a.component(2, 2));
  const turning = anisotropy
    .times(b.component(0, 0).minus(b.component(2, 2)))
    .plus(a.component(0, 1).times(b.component(0, 1)));
  return along.plus(turning.times(2).over(x.pow(2)));
}
