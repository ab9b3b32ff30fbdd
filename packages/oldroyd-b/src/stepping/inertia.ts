import { dot, type Feet, type Vector } from "@weakform/assembly";
import { convectionTerms } from "@weakform/flow";
import type { StepEquations } from "./split-stepper.ts";
import type { Stage } from "./stage.ts";

/** ρ (u − uⁿ) / Δt, and convection by a known velocity in the form that does no work. */
export function convectedInertia(
  { setting, step, velocity: previous }: Stage,
  carrier: Vector = previous,
): StepEquations["inertia"] {
  return (velocity, test, density) =>
    dot(velocity.minus(previous).times(density.over(step)), test)
      .dx(setting.regions)
      .plus(convectionTerms(setting, carrier, velocity, test));
}

/** ρ (u − uⁿ ∘ X) / Δt, whose matrix is symmetric and constant. The feet are those of this `degree`. */
export function tracedInertia(
  { setting, step, velocity: previous }: Stage,
  feet: Feet,
  degree: number,
): StepEquations["inertia"] {
  const carried = setting.density ? feet.at(previous) : previous;
  return (velocity, test, density) =>
    dot(velocity.minus(carried).times(density.over(step)), test).dx(setting.regions, { degree });
}
