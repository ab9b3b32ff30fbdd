import { requireCellCount } from "../core/size-limit.ts";
import { Queue, withRoom } from "./buffers.ts";
import { Cavity } from "./cavity.ts";
import type { SizeField } from "./size.ts";
import type { Splitter } from "./splitter.ts";
import { next, type Triangulation, triangleOf } from "./triangulation.ts";

/** A triangle is finished if its circumradius is below this many sizes. A regular one has 0.577. */
const FINISHED_RADIUS = 0.72;

/** How fast the size may grow with the distance from a small feature. */
const GRADATION = 0.3;

/** A segment is split once it is this many times longer than the cells that come up to it. */
const OVERLONG = 1.5;

/**
 * Fills the domain row by row from its segments, putting each vertex where it makes a regular
 * triangle on an edge of the finished part (Rebay, 1993).
 */
export class Front {
  readonly #mesh: Triangulation;
  readonly #splitter: Splitter;
  readonly #size: SizeField;
  readonly #cavity: Cavity;
  readonly #queue = new Queue();
  #finished = new Uint8Array(0);

  constructor(mesh: Triangulation, splitter: Splitter, size: SizeField) {
    this.#mesh = mesh;
    this.#splitter = splitter;
    this.#size = size;
    this.#cavity = new Cavity(mesh);
  }

  advance(): void {
    const mesh = this.#mesh;
    this.#sizeSegments();
    for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
      if (mesh.labels[triangle] >= 0) mesh.touched.push(triangle);
    }
    this.#judgeTouched();
    while (!this.#queue.isEmpty) {
      const triangle = this.#queue.pop();
      const edge = this.#frontEdge(triangle);
      if (edge < 0) continue;
      if (this.#buildOn(edge)) {
        this.#queue.push(triangle);
        this.#judgeTouched();
      } else {
        this.#finished[triangle] = 1;
        this.#wakeNeighbours(triangle);
      }
    }
  }

  /** Curvature and narrow places make some segments shorter than the size. */
  #sizeSegments(): void {
    const mesh = this.#mesh;
    const segments = mesh.segments.filter(({ edge }) => edge >= 0);
    for (const { start, end } of segments) {
      for (const vertex of [start, end]) mesh.sizes[vertex] = this.#size(...mesh.point(vertex));
    }
    for (const { start, end, edge } of segments) {
      const most = (1 + GRADATION) * Math.sqrt(mesh.squaredLength(edge));
      for (const vertex of [start, end]) mesh.sizes[vertex] = Math.min(mesh.sizes[vertex], most);
    }
  }

  #judgeTouched(): void {
    const { touched, labels, triangleCount } = this.#mesh;
    requireCellCount(triangleCount);
    if (this.#finished.length < triangleCount)
      this.#finished = withRoom(this.#finished, labels.length);
    for (const triangle of touched) this.#finished[triangle] = this.#isSmall(triangle) ? 1 : 0;
    for (let triangle = touched.pop(); triangle !== undefined; triangle = touched.pop()) {
      if (this.#finished[triangle]) this.#wakeNeighbours(triangle);
      else if (this.#frontEdge(triangle) >= 0) this.#queue.push(triangle);
    }
  }

  #wakeNeighbours(triangle: number): void {
    const { marks, twins } = this.#mesh;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const neighbour = triangleOf(twins[edge]);
      if (marks[edge] < 0 && !this.#finished[neighbour]) this.#queue.push(neighbour);
    }
  }

  #isSmall(triangle: number): boolean {
    const mesh = this.#mesh;
    let product = 1;
    let sizes = 0;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      product *= mesh.squaredLength(edge);
      sizes += mesh.sizes[mesh.origins[edge]];
    }
    const needed = Math.sqrt(product) / (4 * mesh.area(triangle)) / FINISHED_RADIUS;
    if (needed > sizes / 3) return false;
    return needed <= this.#size(mesh.centroid(triangle, 0), mesh.centroid(triangle, 1));
  }

  /** An unfinished triangle's shortest edge on a segment or a finished triangle, or −1. */
  #frontEdge(triangle: number): number {
    if (this.#finished[triangle]) return -1;
    const mesh = this.#mesh;
    let best = -1;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (mesh.marks[edge] < 0 && !this.#finished[triangleOf(mesh.twins[edge])]) continue;
      if (best < 0 || mesh.squaredLength(edge) < mesh.squaredLength(best)) best = edge;
    }
    return best;
  }

  /** Returns whether a vertex was added. */
  #buildOn(edge: number): boolean {
    const mesh = this.#mesh;
    const cavity = this.#cavity;
    const size = (mesh.sizes[mesh.origins[edge]] + mesh.sizes[mesh.origins[next(edge)]]) / 2;
    // The height, in edge lengths, of the apex whose triangle has a regular one's circumradius.
    const radius = Math.max(0.5, size / Math.sqrt(3 * mesh.squaredLength(edge)));
    const fits = cavity.digAbove(edge, radius + Math.sqrt(radius * radius - 0.25));
    const obstacle = cavity.obstacle(true);
    if (obstacle) {
      const longest = OVERLONG * cavity.gradedSize(GRADATION);
      return mesh.squaredLength(obstacle.edge) > longest ** 2 && this.#splitter.split(obstacle);
    }
    if (!fits) return false;
    const graded = cavity.gradedSize(GRADATION);
    const vertex = cavity.fill();
    const wanted = this.#size(mesh.points[2 * vertex], mesh.points[2 * vertex + 1]);
    mesh.sizes[vertex] = Math.min(graded, wanted);
    return true;
  }
}
