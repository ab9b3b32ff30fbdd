import {
  average,
  cellSize,
  discontinuous,
  dot,
  grad,
  interpolate,
  jump,
  lagrange,
  position,
  space,
  vectorOf,
} from "@weakform/assembly";
import { type FlowDefinition, restingViscosity } from "@weakform/flow";
import type { Formulation } from "@weakform/study";
import type { Mode } from "../fluids/mode.ts";

/** A larger δ spoils the velocity, and a smaller one lets the pressure oscillate. */
export const STABILIZATION = 0.05;

/** The flow with a linear velocity, and a pressure of degree 0 or 1. They need `pressureStabilization`. */
export function withLinearVelocity(definition: FlowDefinition, degree: 0 | 1): FlowDefinition {
  const { regions } = definition;
  const [u, p] = [vectorOf(lagrange(1)), degree === 0 ? discontinuous(0) : lagrange(1)] as const;
  const elements = regions === undefined ? { u, p } : { u: u.on(regions), p: p.on(regions) };
  return { ...definition, elements };
}

/**
 * −(δ / μ) Σ h² ∫ ∇p·∇q (Brezzi and Pitkäranta 1984), or for a pressure that jumps
 * −(δ / μ) Σ h ∫ [p] [q] (Hughes and Franca 1987). μ is the viscosity of solvent and polymer at rest.
 * The body force is taken off ∇p, or gravity would stir a fluid at rest.
 */
export function pressureStabilization(
  definition: FlowDefinition,
  modes: readonly Mode[],
  strength: number,
): Formulation {
  const { regions, elements, bodyForce = position.times(0) } = definition;
  const solvent = restingViscosity(definition);
  const viscosity = modes.reduce((sum, mode) => sum.plus(mode.viscosity), solvent);
  const weight = cellSize.times(-strength).over(viscosity);
  return {
    elements: {},
    residual: ({ unknown, test }) => {
      const [p, q] = [unknown.scalar("pressure"), test.scalar("pressure")] as const;
      if (elements.p.continuity !== "none")
        return dot(grad(p).minus(bodyForce), grad(q)).times(weight.times(cellSize)).dx(regions);
      const centroid = interpolate(space(definition.mesh, vectorOf(discontinuous(0))), position);
      const atFacet = p.plus(dot(bodyForce, position.minus(centroid)));
      return jump(atFacet).times(jump(q)).times(average(weight)).dS({ within: regions });
    },
  };
}
