import { invertDense } from "@weakform/linalg";
import { localEntities } from "@weakform/mesh";
import type { Basis } from "./element.ts";
import type { Functionals } from "./functionals.ts";
import { degreeOf, elevationCoefficient, monomialAt, monomials } from "./monomials.ts";
import { PolynomialSet } from "./polynomial-set.ts";
import type { SpanMember } from "./spans.ts";

/** A finite element on one reference simplex, as Ciarlet (1978) defines it. */
export interface Definition {
  readonly mapping: Basis["mapping"];
  /** Linearly independent polynomials, as many as there are functionals. */
  readonly span: readonly SpanMember[];
  /** In the order of the entities that own them. */
  readonly functionals: readonly Functionals[];
}

/** The functions φ of the span with functional i of φ_j = δ_ij. */
export function dualBasis(dimension: number, { mapping, span, functionals }: Definition): Basis {
  const size = span.length;
  const valueSize = span[0].length;
  const degree = Math.max(...span.flat().map((monomial) => degreeOf(monomial ?? [])));
  const combinations = invertDense(vandermonde(span, functionals), size);
  const components = span[0].map((_, component) => {
    const rows = expand(dimension, degree, span, component, combinations);
    return new PolynomialSet(dimension, degree, rows);
  });
  return {
    dimension,
    degree,
    size,
    valueSize,
    mapping,
    dofsPerEntity: countPerEntity(dimension, functionals),
    interpolation: interpolationRule(functionals, size, valueSize),
    tabulate(points, derivative, component, out) {
      let set = components[component];
      for (let axis = 0; axis < derivative.length; axis++) {
        for (let order = 0; order < derivative[axis]; order++) set = set.derivative(axis);
      }
      return set.tabulate(points, out);
    },
  };
}

/** Every functional of every member of the span, laid out [member][functional]. */
function vandermonde(span: Definition["span"], functionals: readonly Functionals[]): Float64Array {
  const matrix = new Float64Array(span.length ** 2);
  let entry = 0;
  for (const member of span) {
    for (const { points, weights } of functionals) {
      const values: number[] = [];
      for (const point of points) {
        for (const monomial of member) values.push(monomial ? monomialAt(monomial, point) : 0);
      }
      for (const row of weights) {
        matrix[entry++] = row.reduce((sum, weight, index) => sum + weight * values[index], 0);
      }
    }
  }
  return matrix;
}

/** Writes one component of combinations [function][member] in the monomials of one degree. */
function expand(
  dimension: number,
  degree: number,
  span: Definition["span"],
  component: number,
  combinations: Float64Array,
): Float64Array[] {
  const terms = monomials(dimension, degree);
  const rows = span.map(() => new Float64Array(terms.length));
  for (let member = 0; member < span.length; member++) {
    const monomial = span[member][component];
    if (!monomial) continue;
    for (let term = 0; term < terms.length; term++) {
      const coefficient = elevationCoefficient(monomial, terms[term]);
      if (coefficient === 0) continue;
      for (let index = 0; index < rows.length; index++) {
        rows[index][term] += coefficient * combinations[index * span.length + member];
      }
    }
  }
  return rows;
}

function countPerEntity(dimension: number, functionals: readonly Functionals[]): number[] {
  const totals = new Array<number>(dimension + 1).fill(0);
  for (const { owner, weights } of functionals) totals[owner] += weights.length;
  return totals.map((total, owner) => total / localEntities(dimension, owner).length);
}

function interpolationRule(
  functionals: readonly Functionals[],
  size: number,
  valueSize: number,
): Basis["interpolation"] {
  const points = functionals.flatMap((group) => group.points);
  const weights = new Float64Array(size * points.length * valueSize);
  let dof = 0;
  let firstPoint = 0;
  for (const group of functionals) {
    for (const row of group.weights) {
      weights.set(row, (dof * points.length + firstPoint) * valueSize);
      dof++;
    }
    firstPoint += group.points.length;
  }
  return { points: Float64Array.from(points.flatMap((point) => point.slice(1))), weights };
}
