import type { Mesh } from "../core/index.ts";
import { Cavity } from "./cavity.ts";
import { MeshEditor } from "./mesh-editor.ts";
import { angleAt, distance, distanceToSegment, type Point } from "./plane.ts";
import type { Segment } from "./segments.ts";
import { Splitter } from "./splitter.ts";
import { next, previous, type Triangulation, triangleOf } from "./triangulation.ts";

/** A column reaches this fraction of the way across the cells at its foot, or as far on a slant. */
const DEPTH = 0.4;
const LONGEST = 0.6;

/** Two walls that meet at more than this angle get a column each, and otherwise share one. */
const WIDEST_SHARED = 1.25 * Math.PI;

/** A boundary or interface that leaves a wall at less than this angle serves as its column. */
const WIDEST_GUIDE = (2 / 3) * Math.PI;

/** One end of one side of a wall edge. */
interface Foot {
  readonly wall: Segment;
  readonly vertex: number;
  /** +1 if the cells lie anticlockwise of the wall as seen from the vertex, or else −1. */
  readonly sense: number;
}

/** The cells at a foot, up to the next segment. */
interface Sector {
  readonly triangles: number[];
  readonly angle: number;
  /** The distance from the foot to their far edges. */
  readonly clearance: number;
  readonly limit: Segment;
}

/**
 * Adds a vertex over each vertex of the walls, so that the wall edges carry upright quadrilaterals
 * of two triangles each. Returns the mesh, in which the new vertices come last.
 */
export function withColumns(mesh: Mesh, wallEdges: Int32Array): Mesh {
  const editor = new MeshEditor(mesh, { keepCurves: true });
  const tracks = new Set(Array.from(wallEdges, (edge) => editor.tracks.get(edge)));
  const walls = new Set(editor.triangulation.segments.filter(({ track }) => tracks.has(track)));
  new ColumnBuilder(editor.triangulation, walls).build();
  return editor.close();
}

class ColumnBuilder {
  readonly #mesh: Triangulation;
  readonly #walls: ReadonlySet<Segment>;
  readonly #cavity: Cavity;
  readonly #splitter: Splitter;

  constructor(mesh: Triangulation, walls: ReadonlySet<Segment>) {
    this.#mesh = mesh;
    this.#walls = walls;
    this.#cavity = new Cavity(mesh);
    this.#splitter = new Splitter(mesh);
  }

  build(): void {
    const { origins, twins } = this.#mesh;
    const feet = [...this.#walls].flatMap((wall) =>
      [wall.edge, twins[wall.edge]]
        .filter((edge) => edge >= 0)
        .flatMap((edge): Foot[] => [
          { wall, vertex: origins[edge], sense: 1 },
          { wall, vertex: origins[next(edge)], sense: -1 },
        ]),
    );
    // Every column is measured before the first one changes the cells.
    const sectors = feet.map((foot) => this.#sector(foot));
    for (const [k, foot] of feet.entries()) this.#raise(foot, sectors[k]);
  }

  #raise(foot: Foot, { angle, clearance, limit }: Sector): void {
    const slanted = (slope: number): number =>
      clearance * Math.min(LONGEST, DEPTH / Math.sin(slope));
    if (angle > (this.#walls.has(limit) ? WIDEST_SHARED : WIDEST_GUIDE)) {
      this.#insert(foot, Math.PI / 2, DEPTH * clearance);
    } else if (!this.#walls.has(limit)) {
      this.#splitGuide(foot, slanted(angle));
    } else if (foot.sense > 0) {
      this.#insert(foot, angle / 2, slanted(angle / 2));
    }
  }

  #insert(foot: Foot, angle: number, length: number): void {
    const mesh = this.#mesh;
    const { wall, vertex, sense } = foot;
    const [base, along] = [mesh.point(vertex), mesh.point(wall.start + wall.end - vertex)];
    const heading = Math.atan2(along[1] - base[1], along[0] - base[0]) + sense * angle;
    const top: Point = [base[0] + length * Math.cos(heading), base[1] + length * Math.sin(heading)];
    const first = this.#sector(foot).triangles.find((triangle) => mesh.encircles(triangle, ...top));
    if (first !== undefined && this.#cavity.dig(first, ...top)) this.#cavity.fill();
  }

  #splitGuide(foot: Foot, length: number): void {
    const guide = this.#sector(foot).limit;
    // The cells on its other side, or its periodic partner, may have had it split already.
    if (guide.to - guide.from <= 0.5) return;
    const [near, far] =
      guide.start === foot.vertex ? [guide.from, guide.to] : [guide.to, guide.from];
    const whole = distance(guide.track.point(0), guide.track.point(1));
    this.#splitter.splitAt(guide, near + Math.sign(far - near) * Math.min(0.4, length / whole));
  }

  #sector({ wall, vertex, sense }: Foot): Sector {
    const mesh = this.#mesh;
    const { origins, twins, marks } = mesh;
    const apex = mesh.point(vertex);
    const triangles: number[] = [];
    let [angle, clearance] = [0, Infinity];
    let entry = (origins[wall.edge] === vertex) === sense > 0 ? wall.edge : twins[wall.edge];
    for (;;) {
      const [far, exit] =
        sense > 0 ? [next(entry), previous(entry)] : [previous(entry), next(entry)];
      const [a, b] = [mesh.point(origins[far]), mesh.point(origins[next(far)])];
      triangles.push(triangleOf(entry));
      angle += angleAt(apex, a, b);
      clearance = Math.min(clearance, distanceToSegment(apex, a, b));
      if (marks[exit] >= 0)
        return { triangles, angle, clearance, limit: mesh.segments[marks[exit]] };
      entry = twins[exit];
    }
  }
}
