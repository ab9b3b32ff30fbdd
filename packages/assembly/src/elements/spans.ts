import { localEntities } from "@weakform/mesh";
import { type Monomial, monomials, timesCoordinate } from "./monomials.ts";

/** A polynomial with one monomial in each component; `null` stands for zero. */
export type SpanMember = readonly (Monomial | null)[];

/** P_k: the scalar polynomials up to this degree. */
export function polynomials(dimension: number, degree: number): SpanMember[] {
  return monomials(dimension, degree).map((monomial) => [monomial]);
}

/** (P_k)^d: the vectors whose components are polynomials up to this degree. */
export function vectorPolynomials(dimension: number, degree: number): SpanMember[] {
  const axes = axesOf(dimension);
  return monomials(dimension, degree).flatMap((monomial) =>
    axes.map((chosen) => axes.map((axis) => (axis === chosen ? monomial : null))),
  );
}

/** The position x times each homogeneous polynomial of this degree in x. */
export function radialPolynomials(dimension: number, degree: number): SpanMember[] {
  const homogeneous = monomials(dimension, degree).filter((monomial) => monomial[0] === 0);
  return homogeneous.map((monomial) =>
    axesOf(dimension).map((axis) => timesCoordinate(monomial, axis + 1)),
  );
}

/** For each entity of this dimension, the product of its vertices' barycentric coordinates. */
export function bubbles(dimension: number, entityDimension: number): SpanMember[] {
  return localEntities(dimension, entityDimension).map((vertices) => [
    Array.from({ length: dimension + 1 }, (_, vertex) => (vertices.includes(vertex) ? 1 : 0)),
  ]);
}

/** The numbers of the reference axes. */
export function axesOf(dimension: number): number[] {
  return Array.from({ length: dimension }, (_, axis) => axis);
}
