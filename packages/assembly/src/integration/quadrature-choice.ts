import type { Mesh } from "@weakform/mesh";
import type { Measure } from "../language/integral.ts";
import {
  MAX_QUADRATURE_DEGREE,
  type QuadratureRule,
  quadratureRule,
  vertexRule,
} from "../quadrature/index.ts";
import type { Carrier, Node } from "../symbolic/node.ts";

/**
 * Degrees added to twice that of the richest element when an integrand is no polynomial. A form only
 * has to keep the element's order, while a number that is reported should be right to many digits.
 */
const SURPLUS = { form: 2, number: 6 };

/** What an integral is for. */
export type Purpose = keyof typeof SURPLUS;

/** The rule for the sum of some integrands: exact for polynomials on straight cells. */
export function chooseRule(
  mesh: Mesh,
  measure: Measure,
  integrands: readonly Node[],
  carriers: readonly Carrier[],
  purpose: Purpose,
): QuadratureRule {
  const dimension = mesh.dimension - Number(measure.entity !== "cell");
  if (measure.lumped) return vertexRule(dimension);
  if (measure.degree !== undefined) return quadratureRule(dimension, measure.degree);
  const richest = Math.max(mesh.order, ...carriers.map(({ basis }) => basis.degree));
  const general = 2 * richest + SURPLUS[purpose];
  const curvature = dimension * (mesh.order - 1);
  const degrees = integrands.map(({ degree }) =>
    Number.isFinite(degree) ? degree + curvature : general,
  );
  if (mesh.curved && purpose === "number") degrees.push(general);
  const degree = Math.max(...degrees) + Number(mesh.axisymmetric);
  return quadratureRule(dimension, Math.min(degree, MAX_QUADRATURE_DEGREE));
}
