import { Feet, grad, inner, type Scalar, type Tensor } from "@weakform/assembly";
import { tracedInertia } from "../../stepping/inertia.ts";
import type { StepEquations } from "../../stepping/split-stepper.ts";
import { pressureStabilization } from "../../stepping/stabilized-pairs.ts";
import type { Stage } from "../../stepping/stage.ts";
import { stretching } from "../../tensors/functions.ts";
import { LOGARITHM } from "../../transformed/transformations.ts";
import type { TransformedMode } from "../../transformed/transformed-mode.ts";
import { NodalPolymer, nodal } from "./nodal-polymer.ts";

/**
 * Galerkin's method along the feet x − Δt uⁿ, for the momentum and for ψ. Stress and relaxation are
 * interpolated between the vertices. `stabilization` is δ, for a pair that needs it.
 */
export function elementEquations(
  stage: Stage,
  diffusion: Scalar | undefined,
  stabilization: number | undefined,
): StepEquations {
  const { setting, step } = stage;
  const { mesh, regions, elements } = setting;
  const polymer = new NodalPolymer(stage, diffusion);
  const { parts } = polymer;
  // What is carried has kinks inside the cells, so the rule is richer than the mass matrix needs.
  const degree = 2 * elements.u.basis(mesh.dimension).degree + 2;
  const feet = new Feet(mesh, { degree, regions });
  const carried = polymer.previous.map((previous) => feet.at(previous));
  const balance = polymer.balance((index, { unknown, test }) => {
    const part = parts[index];
    const logarithm = unknown.tensor(part.name);
    const stretch = stretching(grad(unknown.vector("velocity")), part.conformation(logarithm));
    const { relaxationTime } = part.mode;
    const rate = logarithm.minus(carried[index]).times(relaxationTime.over(step));
    const drive = LOGARITHM.change(logarithm, stretch)
      .times(relaxationTime)
      .minus(unknown.tensor(nodal("relaxation", part)));
    const weight = test.tensor(part.name);
    return inner(rate, weight)
      .dx(regions, { degree })
      .minus(inner(drive, weight).dx(regions, { degree: degree - 2 }));
  });
  const modes = parts.map(({ mode }) => mode);
  return {
    ...polymer.model(),
    blocks: [polymer.interpolants("relaxation", relaxationOf), balance, polymer.tensions()],
    flowTerms: stabilization ? [pressureStabilization(setting, modes, stabilization)] : [],
    inertia: tracedInertia(stage, feet, degree),
    prepare: () => feet.trace(stage.velocity, step.value, { method: "euler" }),
  };
}

/** What relaxation takes off λ Dψ/Dt: I − exp(−ψ) for Oldroyd-B. */
function relaxationOf(part: TransformedMode, logarithm: Tensor): Tensor {
  const excess = LOGARITHM.excess(logarithm);
  return LOGARITHM.change(logarithm, part.mode.relaxation(part.conformation(logarithm), excess));
}
