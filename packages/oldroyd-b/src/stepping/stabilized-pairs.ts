import {
  average,
  cellSize,
  discontinuous,
  dot,
  grad,
  jump,
  lagrange,
  scalar,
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
 */
export function pressureStabilization(
  definition: FlowDefinition,
  modes: readonly Mode[],
  strength: number,
): Formulation {
  const { regions, elements } = definition;
  const viscosity = modes.reduce(
    (sum, mode) => sum.plus(mode.viscosity),
    restingViscosity(definition),
  );
  const weight = scalar(-strength).times(cellSize).over(viscosity);
  return {
    elements: {},
    residual: ({ unknown, test }) => {
      const [p, q] = [unknown.scalar("pressure"), test.scalar("pressure")] as const;
      return elements.p.continuity === "none"
        ? jump(p).times(jump(q)).times(average(weight)).dS({ within: regions })
        : dot(grad(p), grad(q)).times(weight.times(cellSize)).dx(regions);
    },
  };
}
