import type { ElementType } from "./element-types.ts";
import { type Point, SHAPES, type Shape } from "./shapes.ts";

/** A value within an element, as a weighted sum of the values at some of its nodes. */
export interface Stencil {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/**
 * The stencil for the reference point `point / order`. Where the element has no node there, its
 * edges are blended (Gordon and Hall, 1973; for simplices, Szabó and Babuška, 1991). A point on a
 * face then depends on that face alone, so neighbours agree.
 */
export function stencilAt(type: ElementType, point: Point, order: number): Stencil {
  const node = type.nodes.findIndex((position) =>
    position.every((value, axis) => value * order === point[axis] * type.order),
  );
  if (node >= 0) return { nodes: [node], weights: [1] };
  const weights = blendEdges(type, cornerWeights(type.shape, point, order));
  const nodes = [...weights.keys()].filter((k) => weights[k] !== 0);
  return { nodes, weights: nodes.map((k) => weights[k]) };
}

/** The first-order shape functions. Whole numbers are divided last, to keep zeros exact. */
function cornerWeights(shape: Shape, [u, v, w]: Point, order: number): number[] {
  const along = (value: number, end: number, length = order): number =>
    (end ? value : length - value) / length;
  const simplex = [order - u - v - w, u, v, w].map((part) => part / order);
  const base = [order - u - v, u, v].map((part) => part / order);
  return shape.corners.map(([x, y, z], corner) => {
    switch (shape) {
      case SHAPES.quadrilateral:
      case SHAPES.hexahedron:
        return along(u, x) * along(v, y) * along(w, z);
      case SHAPES.prism:
        return base[corner % 3] * along(w, z);
      case SHAPES.pyramid:
        return along(w, z) * (z ? 1 : along(u, x, order - w) * along(v, y, order - w));
      default:
        return simplex[corner];
    }
  });
}

/** Adds to the first-order map how far each edge bulges from its chord, fading away from it. */
function blendEdges({ shape, order, nodes }: ElementType, linear: number[]): number[] {
  const weights = nodes.map((_, node) => linear[node] ?? 0);
  const inSimplex =
    shape === SHAPES.tetrahedron || linear.filter((weight) => weight > 0).length <= 3;
  for (const [edge, [a, b]] of shape.edges.entries()) {
    if (linear[a] * linear[b] === 0) continue;
    const share = linear[a] + linear[b];
    const t = inSimplex ? (1 + linear[b] - linear[a]) / 2 : linear[b] / share;
    const fade = inSimplex ? (linear[a] * linear[b]) / (t * (1 - t)) : share;
    for (let step = 1; step < order; step++) {
      const weight = fade * lagrange(order, step, t);
      weights[shape.corners.length + edge * (order - 1) + step - 1] += weight;
      weights[a] -= weight * (1 - step / order);
      weights[b] -= weight * (step / order);
    }
  }
  return weights;
}

/** The polynomial that is 1 at `step / order` and 0 at the other multiples of `1 / order`. */
function lagrange(order: number, step: number, t: number): number {
  let product = 1;
  for (let other = 0; other <= order; other++) {
    if (other !== step) product *= (order * t - other) / (step - other);
  }
  return product;
}
