import { warn } from "@weakform/diagnostics";
import { describePoint } from "../core/index.ts";
import { requireCellCount } from "../core/size-limit.ts";
import { Queue } from "./buffers.ts";
import { Cavity } from "./cavity.ts";
import type { Segment } from "./segments.ts";
import type { SizeField } from "./size.ts";
import type { Splitter } from "./splitter.ts";
import { next, type Triangulation } from "./triangulation.ts";

/** No edge stays longer than this many times the size at its triangle's centroid. */
const LONGEST_EDGE = 1.5;

/** Refinement for angles stops at edges this much shorter than any it started with. */
const SHRINKAGE = 1 / 64;

/**
 * Removes the triangles that are too thin or too large, by Delaunay refinement (Ruppert, 1995) with
 * off-centres (Üngör, 2004). No vertex is put where it would see a segment under an obtuse angle.
 */
export class AngleRefiner {
  readonly #mesh: Triangulation;
  readonly #splitter: Splitter;
  readonly #size: SizeField;
  readonly #cavity: Cavity;
  readonly #queue = new Queue();
  /** For each sharp corner, the squared length of the first segment that was split there. */
  readonly #firstSplits = new Map<number, number>();
  readonly #degrees: number;
  readonly #largestCotangent: number;
  /** In edge lengths, the height of an apex that sees the edge under a little over the angle. */
  readonly #height: number;

  constructor(mesh: Triangulation, splitter: Splitter, size: SizeField, degrees: number) {
    // The margin keeps the promise when the angle is measured by another formula.
    const angle = (degrees * (1 + 1e-7) * Math.PI) / 180;
    this.#mesh = mesh;
    this.#splitter = splitter;
    this.#size = size;
    this.#cavity = new Cavity(mesh);
    this.#degrees = degrees;
    this.#largestCotangent = 1 / Math.tan(angle);
    this.#height = 0.475 / Math.tan(angle / 2);
  }

  refine(): void {
    const mesh = this.#mesh;
    const floor = SHRINKAGE ** 2 * this.#queueAll();
    while (!this.#queue.isEmpty) {
      const triangle = this.#queue.pop();
      const edge = this.#shortestEdge(triangle);
      const isBad =
        this.#isLarge(triangle) || (this.#isThin(edge) && mesh.squaredLength(edge) > floor);
      if (!isBad || !this.#remove(edge)) continue;
      requireCellCount(mesh.triangleCount);
      this.#queue.push(triangle);
      for (const changed of mesh.touched) this.#queue.push(changed);
      mesh.touched.length = 0;
    }
    this.#warnOfThin();
  }

  /** Returns the least squared length of an edge. */
  #queueAll(): number {
    const mesh = this.#mesh;
    let least = Infinity;
    for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
      if (mesh.labels[triangle] < 0) continue;
      const edge = this.#shortestEdge(triangle);
      least = Math.min(least, mesh.squaredLength(edge));
      if (this.#isThin(edge) || this.#isLarge(triangle)) this.#queue.push(triangle);
    }
    return least;
  }

  #remove(shortest: number): boolean {
    const fits = this.#cavity.digAbove(shortest, this.#height);
    const obstacle = this.#cavity.obstacle(true);
    if (obstacle) return this.#maySplit(obstacle) && this.#splitter.split(obstacle);
    if (fits) this.#cavity.fill();
    return fits;
  }

  /** A cusp looks the same at every scale, so mending one shell round it can spoil the next for ever. */
  #maySplit(segment: Segment): boolean {
    const apex = this.#splitter.corners.apexOf(segment);
    if (apex === undefined) return true;
    const squaredLength = this.#mesh.squaredLength(segment.edge);
    const first = this.#firstSplits.get(apex) ?? squaredLength;
    this.#firstSplits.set(apex, first);
    return squaredLength > SHRINKAGE ** 2 * first;
  }

  #shortestEdge(triangle: number): number {
    let best = 3 * triangle;
    for (let edge = best + 1; edge < 3 * triangle + 3; edge++) {
      if (this.#mesh.squaredLength(edge) < this.#mesh.squaredLength(best)) best = edge;
    }
    return best;
  }

  #isThin(shortest: number): boolean {
    const { origins } = this.#mesh;
    if (this.#mesh.cotangent(shortest) <= this.#largestCotangent) return false;
    return !this.#splitter.corners.isSpannedBy(origins[shortest], origins[next(shortest)]);
  }

  #isLarge(triangle: number): boolean {
    const mesh = this.#mesh;
    const limit = LONGEST_EDGE * this.#size(mesh.centroid(triangle, 0), mesh.centroid(triangle, 1));
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (mesh.squaredLength(edge) > limit * limit) return true;
    }
    return false;
  }

  #warnOfThin(): void {
    const mesh = this.#mesh;
    for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
      if (mesh.labels[triangle] < 0 || !this.#isThin(this.#shortestEdge(triangle))) continue;
      const place = describePoint(mesh.point(mesh.origins[3 * triangle]));
      warn(`Cells near ${place} keep an angle below ${this.#degrees}°. Try a smaller minAngle.`);
      return;
    }
  }
}
