import { lattice, localEntities, referenceMeasure } from "@weakform/mesh";
import { quadratureRule } from "../quadrature/index.ts";
import { monomialAt, monomials } from "./monomials.ts";
import { axesOf } from "./spans.ts";

/** A point of the reference cell, in barycentric coordinates. */
export type Point = readonly number[];

/** Functionals that read a function at the same points and belong to one entity. */
export interface Functionals {
  /** The dimension of the entity that owns them. */
  readonly owner: number;
  readonly points: readonly Point[];
  /** One row per functional, laid out [point][component]. */
  readonly weights: readonly (readonly number[])[];
}

/** The values at the points of `lattice`, each owned by the entity that it lies inside. */
export function latticeValues(dimension: number, degree: number): Functionals[] {
  return lattice(dimension, degree).map((parts) => pointValue(parts.map((part) => part / degree)));
}

/** The value at the centroid of each entity of this dimension. */
export function centroidValues(dimension: number, entityDimension: number): Functionals[] {
  return localEntities(dimension, entityDimension).map((vertices) => {
    const centroid = vertices.map(() => 1 / vertices.length);
    return pointValue(embed(dimension, vertices, centroid));
  });
}

/**
 * ∫ v · n q over each facet, for q in P_degree and exact for v in P_exactFor. The first q is 1, so
 * the first functional of a facet is the flux through it.
 */
export function normalMoments(dimension: number, degree: number, exactFor: number): Functionals[] {
  const { points, weights } = scalarMoments(dimension - 1, degree, exactFor);
  return localEntities(dimension, dimension - 1).map((vertices) => {
    const normal = facetNormal(dimension, vertices);
    return {
      owner: dimension - 1,
      points: points.map((point) => embed(dimension, vertices, point)),
      weights: weights.map((row) => along(normal, row)),
    };
  });
}

/**
 * The mean of v · q over the cell, for q in (P_degree)^d and exact for v in P_exactFor. Means, not
 * integrals, keep the cell's dual functions close in size to those of the facets.
 */
export function interiorMoments(dimension: number, degree: number, exactFor: number): Functionals {
  const { points, weights } = scalarMoments(dimension, degree, exactFor);
  const directions = axesOf(dimension).map((axis) => vertexPosition(dimension, axis + 1));
  const means = weights.map((row) => row.map((weight) => weight / referenceMeasure(dimension)));
  return {
    owner: dimension,
    points,
    weights: means.flatMap((row) => directions.map((direction) => along(direction, row))),
  };
}

function pointValue(point: Point): Functionals {
  const owner = point.filter((coordinate) => coordinate > 0).length - 1;
  return { owner, points: [point], weights: [[1]] };
}

/** ∫ f q over a reference simplex. Orthogonal q keep the dual functions of one size. */
function scalarMoments(dimension: number, degree: number, exactFor: number): Functionals {
  const rule = quadratureRule(dimension, degree + exactFor);
  const points = Array.from(rule.weights, (_, index) => {
    const coordinates = rule.points.subarray(index * dimension, (index + 1) * dimension);
    return [coordinates.reduce((rest, coordinate) => rest - coordinate, 1), ...coordinates];
  });
  // Without λ₀ these are the powers of x, by rising degree.
  const powers = monomials(dimension, degree).map((monomial) => monomial.with(0, 0));
  const samples = powers.map((power) => points.map((point) => monomialAt(power, point)));
  const shares = rule.weights.map((weight) => weight / referenceMeasure(dimension));
  const weights = orthonormalize(samples, shares).map((values) =>
    values.map((value, point) => value * rule.weights[point]),
  );
  return { owner: dimension, points, weights };
}

/** Modified Gram-Schmidt on sampled functions, in the product Σ weight · f · g. */
function orthonormalize(samples: number[][], weights: Float64Array): number[][] {
  const product = (f: number[], g: number[]): number =>
    weights.reduce((sum, weight, point) => sum + weight * f[point] * g[point], 0);
  const finished: number[][] = [];
  for (let rest of samples) {
    for (const earlier of finished) {
      const overlap = product(rest, earlier);
      rest = rest.map((value, point) => value - overlap * earlier[point]);
    }
    const norm = Math.sqrt(product(rest, rest));
    finished.push(rest.map((value) => value / norm));
  }
  return finished;
}

/**
 * The normal that a facet's own ascending vertices define, so that both its cells agree on it:
 * +x, the tangent turned clockwise, or the cross product of the edges from the first vertex.
 * Its length is the ratio of the facet's measure to that of the reference facet.
 */
function facetNormal(dimension: number, vertices: readonly number[]): number[] {
  if (dimension === 1) return [1];
  const [origin, ...ends] = vertices.map((vertex) => vertexPosition(dimension, vertex));
  const [a, b] = ends.map((end) => end.map((coordinate, axis) => coordinate - origin[axis]));
  if (dimension === 2) return [a[1], -a[0]];
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

function vertexPosition(dimension: number, vertex: number): number[] {
  return axesOf(dimension).map((axis) => (axis + 1 === vertex ? 1 : 0));
}

/** The point of the cell that has these barycentric coordinates within one of its entities. */
function embed(dimension: number, vertices: readonly number[], point: Point): Point {
  const embedded = new Array<number>(dimension + 1).fill(0);
  for (const [place, vertex] of vertices.entries()) embedded[vertex] = point[place];
  return embedded;
}

/** Applies a scalar functional to the component of a vector along `direction`. */
function along(direction: readonly number[], weights: readonly number[]): number[] {
  return weights.flatMap((weight) => direction.map((component) => weight * component));
}
