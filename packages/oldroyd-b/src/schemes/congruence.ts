import {
  dot,
  grad,
  identity,
  inner,
  inverse,
  min,
  type Scalar,
  sqrt,
  type Tensor,
  transpose,
} from "@weakform/assembly";
import type { FieldSet } from "@weakform/study";
import type { Mode } from "../fluids/mode.ts";
import { stretching } from "../tensors/functions.ts";

/** (F C Fᵀ − C) / Δt with F = (I − Δt ∇u)⁻¹, written so that nothing cancels in a slow flow or a short step. */
export function congruentStretching(gradient: Tensor, conformation: Tensor, step: Scalar): Tensor {
  const straining = dot(gradient, inverse(identity.minus(gradient.times(step))));
  const second = dot(dot(straining, conformation), transpose(straining)).times(step);
  return stretching(straining, conformation).plus(second);
}

/** At a shear rate γ it adds η Δt γ² to a steady stress of about η γ (1 + λ γ): a part Δt min(γ, 1/λ). */
export function congruenceBiasRates(modes: readonly Mode[], fields: FieldSet): Scalar[] {
  const gradient = grad(fields.vector("velocity"));
  const rate = sqrt(inner(gradient, gradient));
  return modes.map(({ relaxationTime }) => min(rate, relaxationTime.pow(-1)));
}
