/** A corner of a polytope, and the numbers of the planes through it. */
export interface Corner {
  readonly point: readonly number[];
  readonly planes: number[];
}

/**
 * A convex interval, polygon or polyhedron that planes cut down. Two corners are the ends of an edge
 * if they share dimension − 1 planes, so no other connection is stored (Motzkin and others, 1953).
 */
export class Polytope {
  corners: Corner[];
  readonly #tolerance: number;

  /** A box, whose sides are the planes 2 · axis (low) and 2 · axis + 1 (high). */
  constructor(low: readonly number[], high: readonly number[], tolerance: number) {
    this.#tolerance = tolerance;
    this.corners = Array.from({ length: 2 ** low.length }, (_, bits) => ({
      point: low.map((value, axis) => ((bits >> axis) & 1 ? high[axis] : value)),
      planes: low.map((_, axis) => 2 * axis + ((bits >> axis) & 1)),
    }));
  }

  /** Keeps what is nearer to the origin than to `other`. Returns whether anything was cut off. */
  bisect(other: readonly number[], plane: number): boolean {
    const length = Math.sqrt(dot(other, other));
    const heights = this.corners.map(({ point }) => dot(point, other) / length - length / 2);
    if (heights.every((height) => height <= this.#tolerance)) return false;
    const kept: Corner[] = [];
    for (const [k, corner] of this.corners.entries()) {
      if (heights[k] > this.#tolerance) continue;
      kept.push(corner);
      if (heights[k] >= -this.#tolerance) {
        corner.planes.push(plane);
        continue;
      }
      for (const [j, lost] of this.corners.entries()) {
        if (heights[j] <= this.#tolerance) continue;
        const shared = corner.planes.filter((number) => lost.planes.includes(number));
        if (shared.length < other.length - 1) continue;
        const fraction = heights[k] / (heights[k] - heights[j]);
        const point = corner.point.map(
          (value, axis) => value + fraction * (lost.point[axis] - value),
        );
        kept.push({ point, planes: [...shared, plane] });
      }
    }
    this.corners = kept;
    return true;
  }

  /** The corners on a plane; those of a polygon in order round it. */
  face(plane: number): (readonly number[])[] {
    const ring = this.corners.filter(({ planes }) => planes.includes(plane));
    for (let k = 1; k < ring.length - 1; k++) {
      const { planes } = ring[k - 1];
      const adjoins = (corner: Corner, place: number): boolean =>
        place >= k && corner.planes.some((number) => number !== plane && planes.includes(number));
      const found = Math.max(k, ring.findIndex(adjoins));
      [ring[k], ring[found]] = [ring[found], ring[k]];
    }
    return ring.map(({ point }) => point);
  }
}

/** The scalar product. */
export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) sum += a[axis] * b[axis];
  return sum;
}
