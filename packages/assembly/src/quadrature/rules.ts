import { requireInteger } from "@weakform/diagnostics";
import { lattice, referenceMeasure } from "@weakform/mesh";
import { collapsedRule } from "./gauss-jacobi.ts";
import type { QuadratureRule } from "./rule.ts";

/** The highest degree that `quadratureRule` offers. */
export const MAX_QUADRATURE_DEGREE = 30;

const rules: QuadratureRule[][] = [[], [], [], []];
const vertexRules: QuadratureRule[] = [];

/**
 * A rule with positive weights and interior points that is exact for polynomials of this degree.
 * Up to `symmetricDegreeLimit` it does not depend on how the vertices are numbered.
 */
export function quadratureRule(dimension: number, degree: number): QuadratureRule {
  requireDimension(dimension);
  requireInteger("The quadrature degree", degree, { from: 0, to: MAX_QUADRATURE_DEGREE });
  rules[dimension][degree] ??= collapsedRule(dimension, degree);
  return rules[dimension][degree];
}

/** The highest degree whose rule is unchanged by every permutation of the vertices. */
export function symmetricDegreeLimit(dimension: number): number {
  requireDimension(dimension);
  return dimension < 2 ? MAX_QUADRATURE_DEGREE : 1;
}

/** Equal weights at the vertices, in their order: exact for degree 1, and lumps a mass matrix. */
export function vertexRule(dimension: number): QuadratureRule {
  requireDimension(dimension);
  vertexRules[dimension] ??= {
    points: Float64Array.from(lattice(dimension, 1).flatMap((vertex) => vertex.slice(1))),
    weights: new Float64Array(dimension + 1).fill(referenceMeasure(dimension) / (dimension + 1)),
  };
  return vertexRules[dimension];
}

function requireDimension(dimension: number): void {
  requireInteger("The dimension of a quadrature rule", dimension, { from: 0, to: 3 });
}
