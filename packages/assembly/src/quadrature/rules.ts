import { requireInteger } from "@weakform/diagnostics";
import { lattice, referenceMeasure } from "@weakform/mesh";
import { collapsedRule } from "./gauss-jacobi.ts";
import { permutations } from "./permutations.ts";
import type { OrbitTable, QuadratureRule } from "./rule.ts";
import { TETRAHEDRON_RULES, TRIANGLE_RULES } from "./symmetric-tables.ts";

/** The highest degree that `quadratureRule` offers. */
export const MAX_QUADRATURE_DEGREE = 30;

/** By dimension. Points and intervals need no table, as Gauss rules are symmetric. */
const TABLES: readonly (readonly OrbitTable[])[] = [[], [], TRIANGLE_RULES, TETRAHEDRON_RULES];

const rules: QuadratureRule[][] = [[], [], [], []];
const vertexRules: QuadratureRule[] = [];

/**
 * A rule with positive weights and interior points that is exact for polynomials of this degree.
 * Up to `symmetricDegreeLimit` it does not depend on how the vertices are numbered.
 */
export function quadratureRule(dimension: number, degree: number): QuadratureRule {
  requireDimension(dimension);
  requireInteger("The quadrature degree", degree, { from: 0, to: MAX_QUADRATURE_DEGREE });
  rules[dimension][degree] ??= buildRule(dimension, degree);
  return rules[dimension][degree];
}

/** The highest degree whose rule is unchanged by every permutation of the vertices. */
export function symmetricDegreeLimit(dimension: number): number {
  requireDimension(dimension);
  return TABLES[dimension].at(-1)?.degree ?? MAX_QUADRATURE_DEGREE;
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

function buildRule(dimension: number, degree: number): QuadratureRule {
  const table = TABLES[dimension].find((candidate) => candidate.degree >= degree);
  if (!table) return collapsedRule(dimension, degree);
  const points: number[] = [];
  const weights: number[] = [];
  for (const [fraction, ...coordinates] of table.orbits) {
    const orbit = permutations(coordinates);
    for (const barycentric of orbit) {
      points.push(...barycentric.slice(1));
      weights.push((fraction * referenceMeasure(dimension)) / orbit.length);
    }
  }
  return { points: Float64Array.from(points), weights: Float64Array.from(weights) };
}

function requireDimension(dimension: number): void {
  requireInteger("The dimension of a quadrature rule", dimension, { from: 0, to: 3 });
}
