import { requireCellCount } from "../core/size-limit.ts";
import { Cavity } from "./cavity.ts";
import { plannedSplit, type Segment } from "./segments.ts";
import { SharpCorners } from "./sharp-corners.ts";
import type { Triangulation } from "./triangulation.ts";

/** An edge shorter than this fraction of its coordinates has too few digits left to be split. */
const RESOLUTION = 1e-13;

/** Splits segments on their tracks, together with their periodic partners. */
export class Splitter {
  readonly corners: SharpCorners;
  readonly #mesh: Triangulation;
  readonly #cavity: Cavity;

  constructor(mesh: Triangulation) {
    this.#mesh = mesh;
    this.#cavity = new Cavity(mesh);
    this.corners = new SharpCorners(mesh);
  }

  /** Adds the vertices that the size asks for, coarse to fine, which keeps the cavities small. */
  splitAsPlanned(): void {
    const pending = this.#mesh.segments.filter(({ edge }) => edge >= 0);
    for (const segment of pending) {
      const position = plannedSplit(segment);
      const second = position === undefined ? undefined : this.splitAt(segment, position);
      if (second) pending.push(segment, second);
      this.#mesh.touched.length = 0;
    }
  }

  /** Splits segments until none lies opposite an obtuse angle. */
  conform(): void {
    const mesh = this.#mesh;
    for (const { edge } of mesh.segments) {
      if (edge < 0) continue;
      for (const side of [edge, mesh.twins[edge]]) if (side >= 0) mesh.touched.push((side / 3) | 0);
    }
    this.#conformTouched();
    mesh.touched.length = 0;
  }

  /** Splits a segment, then any that this encroaches upon. Returns whether it could. */
  split(segment: Segment): boolean {
    const done = this.#splitOnce(segment);
    this.#conformTouched();
    return done;
  }

  /** Splits a segment at a position on its track, and returns the second half if it could. */
  splitAt(segment: Segment, position: number): Segment | undefined {
    const { partner } = segment;
    if (partner && !this.#dig(partner, position)) return undefined;
    if (!this.#dig(segment, position)) return undefined;
    const second = this.#fill(segment, position);
    if (partner && this.#dig(partner, position)) {
      second.partner = this.#fill(partner, position);
      second.partner.partner = second;
    }
    return second;
  }

  /** The list grows as splits touch more triangles. */
  #conformTouched(): void {
    const mesh = this.#mesh;
    for (const triangle of mesh.touched) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (mesh.isEncroached(edge)) this.#splitOnce(mesh.segments[mesh.marks[edge]]);
      }
    }
  }

  #splitOnce(segment: Segment): boolean {
    const mesh = this.#mesh;
    const squaredLength = mesh.squaredLength(segment.edge);
    if (squaredLength < RESOLUTION ** 2 * mesh.squaredDistance(segment.start, 0, 0)) return false;
    if (this.splitAt(segment, this.corners.splitPosition(segment))) return true;
    // The chord of another curved track may be in the way, until it is split itself.
    const obstacle = this.#cavity.obstacle(false);
    if (!obstacle || obstacle.track.straight) return false;
    return this.splitAt(obstacle, this.corners.splitPosition(obstacle)) !== undefined;
  }

  #dig(segment: Segment, position: number): boolean {
    return this.#cavity.digAlong(segment, ...segment.track.point(position));
  }

  #fill(segment: Segment, position: number): Segment {
    const mesh = this.#mesh;
    requireCellCount(mesh.triangleCount);
    const size = (mesh.sizes[segment.start] + mesh.sizes[segment.end]) / 2;
    const second = this.#cavity.fillAlong(segment, position);
    mesh.sizes[second.start] = size;
    this.corners.record(second.start, segment.track);
    return second;
  }
}
