import { withRoom } from "./buffers.ts";
import type { Segment } from "./segments.ts";
import { next, previous, type Triangulation, triangleOf } from "./triangulation.ts";

/** What `fill` must remember of each half-edge of the rim while it reuses the slots. */
const [START, END, TWIN, MARK, LABEL, FIELDS] = [0, 1, 2, 3, 4, 5];

/**
 * Inserts a vertex by replacing the triangles whose circumcircles hold it with a fan (Bowyer, 1981;
 * Watson, 1981). Digging changes nothing, so a point can be judged before it is taken.
 */
export class Cavity {
  readonly #mesh: Triangulation;
  readonly #pending: number[] = [];
  #triangles = new Int32Array(64);
  #triangleCount = 0;
  /** The half-edges round the cavity, anticlockwise. */
  #rim = new Int32Array(64);
  #rimCount = 0;
  #saved = new Int32Array(64 * FIELDS);
  #x = 0;
  #y = 0;

  constructor(mesh: Triangulation) {
    this.#mesh = mesh;
  }

  /** Digs from a triangle whose circumcircle holds the point. Returns whether it can be filled. */
  dig(triangle: number, x: number, y: number): boolean {
    this.#begin(x, y);
    this.#take(triangle);
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) this.#spread(edge);
    return this.#isStar();
  }

  /**
   * As `dig`, for the point this many edge lengths above the middle of a half-edge, or the
   * circumcentre if that is lower. No vertex is then nearer to it than the edge is.
   */
  digAbove(edge: number, height: number): boolean {
    const { points, origins } = this.#mesh;
    const a = 2 * origins[edge];
    const b = 2 * origins[next(edge)];
    const dx = points[b] - points[a];
    const dy = points[b + 1] - points[a + 1];
    const rise = Math.min(height, this.#mesh.cotangent(edge) / 2);
    const x = points[a] + (dx / 2 - rise * dy);
    return this.dig(triangleOf(edge), x, points[a + 1] + (dy / 2 + rise * dx));
  }

  /** As `dig`, for a point that is to split a segment. It may lie to one side of the chord. */
  digAlong({ edge }: Segment, x: number, y: number): boolean {
    this.#begin(x, y);
    for (const side of [edge, this.#mesh.twins[edge]]) {
      if (side < 0) continue;
      this.#take(triangleOf(side));
      this.#spread(next(side));
      this.#spread(previous(side));
    }
    return this.#isStar();
  }

  /** A segment on the rim that hides the point or, if `orEncroached`, is seen under an obtuse angle. */
  obstacle(orEncroached: boolean): Segment | undefined {
    const mesh = this.#mesh;
    for (let k = 0; k < this.#rimCount; k++) {
      const edge = this.#rim[k];
      if (mesh.marks[edge] < 0) continue;
      if (!this.#sees(edge) || (orEncroached && mesh.cotangentFrom(edge, this.#x, this.#y) < 0)) {
        return mesh.segments[mesh.marks[edge]];
      }
    }
    return undefined;
  }

  /** The largest size at the point that grows no faster than `slope` from those on the rim. */
  gradedSize(slope: number): number {
    const mesh = this.#mesh;
    let least = Infinity;
    for (let k = 0; k < this.#rimCount; k++) {
      const vertex = mesh.origins[this.#rim[k]];
      const reach = Math.sqrt(mesh.squaredDistance(vertex, this.#x, this.#y));
      least = Math.min(least, mesh.sizes[vertex] + slope * reach);
    }
    return least;
  }

  /** Adds the point that `dig` was given, and returns its vertex. */
  fill(): number {
    const mesh = this.#mesh;
    const count = this.#rimCount;
    const vertex = mesh.addVertex(this.#x, this.#y);
    const saved = this.#saveRim();
    while (this.#triangleCount < count) this.#take(mesh.addTriangle());
    for (let k = 0; k < count; k++) {
      const triangle = this.#triangles[k];
      const at = k * FIELDS;
      mesh.setTriangle(triangle, saved[at + START], saved[at + END], vertex, saved[at + LABEL]);
      mesh.join(3 * triangle, saved[at + TWIN], saved[at + MARK]);
      mesh.join(3 * triangle + 1, 3 * this.#triangles[(k + 1) % count] + 2, -1);
      mesh.touched.push(triangle);
    }
    return vertex;
  }

  /** Adds the point that `digAlong` was given. Shortens the segment and returns its second half. */
  fillAlong(segment: Segment, position: number): Segment {
    const mesh = this.#mesh;
    const marks = [mesh.marks[segment.edge], mesh.segments.length];
    const ends = [segment.start, segment.end];
    const onBoundary = mesh.twins[segment.edge] < 0;
    const vertex = this.fill();
    const second: Segment = { ...segment, start: vertex, from: position };
    mesh.segments.push(second);
    segment.end = vertex;
    segment.to = position;
    const spokes: number[] = [];
    for (const triangle of this.#triangles.subarray(0, this.#rimCount)) {
      spokes.push(3 * triangle + 1);
      for (const corner of [0, 1]) {
        const half = ends.indexOf(mesh.origins[3 * triangle + corner]);
        const spoke = 3 * triangle + 2 - corner;
        if (half >= 0) mesh.join(spoke, onBoundary ? -1 : mesh.twins[spoke], marks[half]);
      }
    }
    // Where the track bulges away from a triangle, the point may be outside its circumcircle.
    mesh.legalize(spokes);
    return second;
  }

  #begin(x: number, y: number): void {
    this.#x = x;
    this.#y = y;
    this.#triangleCount = 0;
    this.#rimCount = 0;
  }

  #take(triangle: number): void {
    if (this.#triangleCount === this.#triangles.length) {
      this.#triangles = withRoom(this.#triangles, this.#triangleCount + 1);
    }
    this.#triangles[this.#triangleCount++] = triangle;
  }

  /** Crosses a half-edge if the triangle beyond must go. Depth first, which keeps the rim in order. */
  #spread(first: number): void {
    const mesh = this.#mesh;
    const pending = this.#pending;
    for (let edge: number | undefined = first; edge !== undefined; edge = pending.pop()) {
      const twin = mesh.twins[edge];
      const beyond = triangleOf(twin);
      if (mesh.marks[edge] < 0 && mesh.encircles(beyond, this.#x, this.#y) && !this.#has(beyond)) {
        this.#take(beyond);
        pending.push(previous(twin), next(twin));
      } else {
        if (this.#rimCount === this.#rim.length)
          this.#rim = withRoom(this.#rim, this.#rimCount + 1);
        this.#rim[this.#rimCount++] = edge;
      }
    }
  }

  #has(triangle: number): boolean {
    for (let k = 0; k < this.#triangleCount; k++) if (this.#triangles[k] === triangle) return true;
    return false;
  }

  #sees(edge: number): boolean {
    const { origins } = this.#mesh;
    return this.#mesh.turn(origins[edge], origins[next(edge)], this.#x, this.#y) > 0;
  }

  /** A cavity that has closed round a vertex has one edge twice on its rim, and fails this too. */
  #isStar(): boolean {
    for (let k = 0; k < this.#rimCount; k++) if (!this.#sees(this.#rim[k])) return false;
    return true;
  }

  #saveRim(): Int32Array {
    const { origins, twins, marks, labels } = this.#mesh;
    this.#saved = withRoom(this.#saved, this.#rimCount * FIELDS);
    for (let k = 0; k < this.#rimCount; k++) {
      const edge = this.#rim[k];
      this.#saved[k * FIELDS + START] = origins[edge];
      this.#saved[k * FIELDS + END] = origins[next(edge)];
      this.#saved[k * FIELDS + TWIN] = twins[edge];
      this.#saved[k * FIELDS + MARK] = marks[edge];
      this.#saved[k * FIELDS + LABEL] = labels[triangleOf(edge)];
    }
    return this.#saved;
  }
}
