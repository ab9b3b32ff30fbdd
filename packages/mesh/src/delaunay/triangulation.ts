import { incircle } from "robust-predicates";
import { withRoom } from "./buffers.ts";
import { type Point, turn } from "./plane.ts";
import type { Segment } from "./segments.ts";

/** A cotangent above this counts as not negative, so that a grid's right angles are left alone. */
const LEAST_COTANGENT = -1e-10;

/** The next half-edge of the same triangle, anticlockwise. */
export function next(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

/** The previous half-edge of the same triangle. */
export function previous(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

/** The triangle that has this half-edge. */
export function triangleOf(edge: number): number {
  return (edge / 3) | 0;
}

/**
 * A changing triangulation in flat arrays. Triangle t has the half-edges 3t, 3t + 1 and 3t + 2,
 * anticlockwise. The arrays have spare room, and are replaced as they grow.
 */
export class Triangulation {
  vertexCount = 0;
  triangleCount = 0;
  /** x and y of each vertex. */
  points = new Float64Array(0);
  /** The edge length wanted at each vertex. */
  sizes = new Float64Array(0);
  /** The vertex at which each half-edge starts. */
  origins = new Int32Array(0);
  /** The half-edge that runs the other way, or −1 on the boundary. */
  twins = new Int32Array(0);
  /** Each half-edge's place in `segments`, or −1 if it is free. */
  marks = new Int32Array(0);
  /** Each triangle's region. It changes only across segments, and is −1 outside the domain. */
  labels = new Int32Array(0);
  readonly segments: Segment[] = [];
  /** The triangles that changed since this list was last emptied. */
  readonly touched: number[] = [];

  /** Makes room for this many vertices and triangles in all. */
  reserve(vertices: number, triangles: number): void {
    this.sizes = withRoom(this.sizes, vertices);
    this.points = withRoom(this.points, 2 * this.sizes.length);
    this.labels = withRoom(this.labels, triangles);
    this.origins = withRoom(this.origins, 3 * this.labels.length);
    this.twins = withRoom(this.twins, 3 * this.labels.length);
    this.marks = withRoom(this.marks, 3 * this.labels.length);
  }

  addVertex(x: number, y: number): number {
    if (this.vertexCount === this.sizes.length) this.reserve(this.vertexCount + 1, 0);
    this.points[2 * this.vertexCount] = x;
    this.points[2 * this.vertexCount + 1] = y;
    return this.vertexCount++;
  }

  /** A slot for a triangle, to be filled by `setTriangle` and `join`. */
  addTriangle(): number {
    if (this.triangleCount === this.labels.length) this.reserve(0, this.triangleCount + 1);
    return this.triangleCount++;
  }

  setTriangle(triangle: number, a: number, b: number, c: number, label: number): void {
    this.origins[3 * triangle] = a;
    this.origins[3 * triangle + 1] = b;
    this.origins[3 * triangle + 2] = c;
    this.labels[triangle] = label;
  }

  /** Makes two half-edges twins, on the segment `mark` if that is not −1. */
  join(edge: number, twin: number, mark: number): void {
    this.twins[edge] = twin;
    this.marks[edge] = mark;
    if (mark >= 0) this.segments[mark].edge = edge;
    if (twin < 0) return;
    this.twins[twin] = edge;
    this.marks[twin] = mark;
  }

  point(vertex: number): Point {
    return [this.points[2 * vertex], this.points[2 * vertex + 1]];
  }

  squaredDistance(vertex: number, x: number, y: number): number {
    return (this.points[2 * vertex] - x) ** 2 + (this.points[2 * vertex + 1] - y) ** 2;
  }

  squaredLength(edge: number): number {
    const end = this.origins[next(edge)];
    return this.squaredDistance(this.origins[edge], this.points[2 * end], this.points[2 * end + 1]);
  }

  /** Twice the signed area between the vertices a and b and a point. */
  turn(a: number, b: number, x: number, y: number): number {
    const p = this.points;
    return turn(p[2 * a], p[2 * a + 1], p[2 * b], p[2 * b + 1], x, y);
  }

  area(triangle: number): number {
    const { origins, points } = this;
    const c = origins[3 * triangle + 2];
    const doubled = this.turn(
      origins[3 * triangle],
      origins[3 * triangle + 1],
      points[2 * c],
      points[2 * c + 1],
    );
    return doubled / 2;
  }

  /** One coordinate of a triangle's centroid. */
  centroid(triangle: number, axis: number): number {
    let sum = 0;
    for (let k = 0; k < 3; k++) sum += this.points[2 * this.origins[3 * triangle + k] + axis];
    return sum / 3;
  }

  /** The cotangent of the angle under which a point on its left sees a half-edge. */
  cotangentFrom(edge: number, x: number, y: number): number {
    const p = this.points;
    const a = this.origins[edge];
    const b = this.origins[next(edge)];
    const dot = (p[2 * a] - x) * (p[2 * b] - x) + (p[2 * a + 1] - y) * (p[2 * b + 1] - y);
    return dot / Math.abs(this.turn(a, b, x, y));
  }

  /** The cotangent of the angle opposite a half-edge. */
  cotangent(edge: number): number {
    const apex = this.origins[previous(edge)];
    return this.cotangentFrom(edge, this.points[2 * apex], this.points[2 * apex + 1]);
  }

  /** Whether a half-edge lies on a segment and opposite an obtuse angle. */
  isEncroached(edge: number): boolean {
    return this.marks[edge] >= 0 && this.cotangent(edge) < LEAST_COTANGENT;
  }

  /** Whether the point is strictly within a triangle's circumcircle. The test is exact. */
  encircles(triangle: number, x: number, y: number): boolean {
    const p = this.points;
    const a = 2 * this.origins[3 * triangle];
    const b = 2 * this.origins[3 * triangle + 1];
    const c = 2 * this.origins[3 * triangle + 2];
    return incircle(p[a], p[a + 1], p[b], p[b + 1], p[c], p[c + 1], x, y) > 0;
  }

  /** Flips free edges until none has opposite angles that sum to more than π (Lawson, 1977). */
  makeDelaunay(): void {
    const pending: number[] = [];
    for (let triangle = 0; triangle < this.triangleCount; triangle++) {
      if (this.labels[triangle] < 0) continue;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (this.twins[edge] > edge && this.#needsFlip(edge)) pending.push(edge);
      }
    }
    this.legalize(pending);
    this.touched.length = 0;
  }

  /** As `makeDelaunay`, where only the listed half-edges are in doubt. Empties the list. */
  legalize(pending: number[]): void {
    for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
      if (!this.#needsFlip(edge)) continue;
      const first = 3 * triangleOf(edge);
      const second = 3 * triangleOf(this.twins[edge]);
      this.#flip(edge);
      pending.push(first, first + 1, second, second + 1);
    }
  }

  #needsFlip(edge: number): boolean {
    if (this.marks[edge] >= 0) return false;
    const twin = this.twins[edge];
    const far = 2 * this.origins[previous(twin)];
    if (!this.encircles(triangleOf(edge), this.points[far], this.points[far + 1])) return false;
    return !(this.cotangent(edge) + this.cotangent(twin) >= LEAST_COTANGENT);
  }

  /** Turns the triangles abc and bad into cad and dbc. */
  #flip(edge: number): void {
    const twin = this.twins[edge];
    const rim = [previous(edge), next(twin), previous(twin), next(edge)];
    const [c, a, d, b] = rim.map((side) => this.origins[side]);
    const twins = rim.map((side) => this.twins[side]);
    const marks = rim.map((side) => this.marks[side]);
    const pair = [triangleOf(edge), triangleOf(twin)];
    this.setTriangle(pair[0], c, a, d, this.labels[pair[0]]);
    this.setTriangle(pair[1], d, b, c, this.labels[pair[1]]);
    for (let k = 0; k < 4; k++) this.join(3 * pair[k >> 1] + (k & 1), twins[k], marks[k]);
    this.join(3 * pair[0] + 2, 3 * pair[1] + 2, -1);
    this.touched.push(...pair);
  }
}
