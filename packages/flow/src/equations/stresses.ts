import { grad, identity, type Scalar, sym, type Tensor, type Vector } from "@weakform/assembly";
import type { FlowDefinition } from "../model/definition.ts";

/** What the stress in a fluid is made from. */
export interface Motion {
  readonly velocity: Vector;
  /** The unknown that keeps the flow solenoidal. */
  readonly pressure: Scalar;
  /** The true pressure less that unknown, where the body force has had its gradient taken off. */
  readonly pressureOffset?: Scalar;
  /** That of the fluid's stress model. */
  readonly extraStress?: Tensor;
}

/** 2 μ D. */
export function viscousStress(definition: FlowDefinition, velocity: Vector): Tensor {
  const strainRate = sym(grad(velocity));
  return strainRate.times(definition.viscosity(strainRate).times(2));
}

/** The stress in the momentum equation. It lacks the pressure's offset. */
export function balancedStress(definition: FlowDefinition, motion: Motion): Tensor {
  const stress = viscousStress(definition, motion.velocity).minus(identity.times(motion.pressure));
  return motion.extraStress ? stress.plus(motion.extraStress) : stress;
}
