import {
  advection,
  div,
  grad,
  identity,
  inner,
  type Scalar,
  sqrt,
  sym,
  type Tensor,
  type Vector,
} from "@weakform/assembly";
import type { Fluid } from "../index.ts";

/** The total stress of a given flow, and the body force that holds it steady. */
export function holding(
  { viscosity, density }: Fluid,
  velocity: Vector,
  pressure: Scalar,
): { stress: Tensor; bodyForce: Vector } {
  const strainRate = sym(grad(velocity));
  const shearRate = sqrt(inner(strainRate, strainRate).times(2));
  const mu = typeof viscosity === "function" ? viscosity(shearRate, strainRate) : viscosity;
  const stress = strainRate
    .times(mu as Scalar)
    .times(2)
    .minus(identity.times(pressure));
  const inertia = advection(velocity, velocity).times(density as Scalar);
  return { stress, bodyForce: inertia.minus(div(stress)) };
}
