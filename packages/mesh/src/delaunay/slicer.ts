import { type Group, latticePoints, Mesh, type PeriodicLink } from "../core/index.ts";
import type { EdgeCurves } from "./edge-curves.ts";
import { angleAt, interpolate, type Point } from "./plane.ts";
import type { Flank, Slab } from "./slabs.ts";
import type { Spoke } from "./spokes.ts";

/** A vertex on a flank, and where it lies in its slab. */
interface Rung {
  readonly vertex: number;
  readonly local: Point;
}

/** A spoke's vertices from foot to top, and the fraction of the way at which each lies. */
interface Chain {
  readonly vertices: number[];
  readonly fractions: number[];
}

/** Cuts the spokes of a mesh at given distances from the wall, and its slabs into thin triangles. */
export class Slicer {
  readonly #mesh: Mesh;
  readonly #chains: Chain[] = [];
  readonly #coordinates: number[];
  readonly #cells: number[] = [];
  readonly #nodes: number[] = [];
  /** The old cell in which each new one lies. */
  readonly #parents: number[] = [];
  readonly #lattice: number[][];

  /** `levels` gives the distances at which a spoke of some depth is cut. */
  constructor(
    mesh: Mesh,
    spokes: ReadonlyMap<number, Spoke>,
    curves: EdgeCurves,
    levels: (depth: number) => number[],
  ) {
    this.#mesh = mesh;
    this.#coordinates = Array.from(mesh.coordinates);
    this.#lattice = mesh.curved ? latticePoints(2, mesh.order) : [];
    for (const [edge, { foot, top, depth }] of spokes) {
      const fractions = levels(depth).map((level) => level / depth);
      const cuts = fractions.map(
        (fraction) => this.#coordinates.push(...curves.onEdge(edge, foot, fraction)) / 2 - 1,
      );
      this.#chains[edge] = { vertices: [foot, ...cuts, top], fractions: [0, ...fractions, 1] };
    }
  }

  slice(slabs: readonly Slab[]): Mesh {
    const mesh = this.#mesh;
    const slabOf = new Map(slabs.flatMap((slab) => slab.cells.map((cell) => [cell, slab])));
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const slab = slabOf.get(cell);
      if (!slab) this.#copy(cell);
      else if (slab.cells[0] === cell) this.#zip(slab);
    }
    return new Mesh({
      ...mesh,
      coordinates: Float64Array.from(this.#coordinates),
      cells: Int32Array.from(this.#cells),
      curved: mesh.curved && { order: mesh.order, nodes: Float64Array.from(this.#nodes) },
      groups: mesh.groups.map((group) => ({ ...group, members: this.#members(group) })),
      periodic: this.#links(),
    });
  }

  #copy(cell: number): void {
    const { cells, curved } = this.#mesh;
    const width = 2 * this.#lattice.length;
    this.#parents.push(cell);
    this.#cells.push(cells[3 * cell], cells[3 * cell + 1], cells[3 * cell + 2]);
    if (curved) this.#nodes.push(...curved.nodes.subarray(cell * width, (cell + 1) * width));
  }

  /** Joins the two flanks level by level, each layer by its Delaunay diagonal. */
  #zip(slab: Slab): void {
    const [left, right] = slab.flanks.map((flank) => this.#rungs(flank));
    if (left[0].vertex === right[0].vertex) {
      this.#add(slab, left[0], left[1], right[1]);
      for (const rungs of [left, right]) rungs.shift();
    } else if (left.at(-1)?.vertex === right.at(-1)?.vertex) {
      const [apex] = [left, right].flatMap((rungs) => rungs.splice(-1));
      this.#add(slab, apex, left[left.length - 1], right[right.length - 1]);
    }
    for (let [i, j] = [0, 0]; i + 1 < left.length || j + 1 < right.length; ) {
      const hasChoice = i + 1 < left.length && j + 1 < right.length;
      const view = ({ vertex }: Rung): number =>
        angleAt(this.#point(vertex), this.#point(left[i].vertex), this.#point(right[j].vertex));
      const isLeft = hasChoice
        ? i < j || (i === j && view(left[i + 1]) > view(right[j + 1]))
        : i + 1 < left.length;
      this.#add(slab, left[i], right[j], isLeft ? left[++i] : right[++j]);
    }
  }

  #rungs({ edge, foot, top }: Flank): Rung[] {
    const { vertices, fractions } = this.#chains[edge];
    return vertices.map((vertex, k) => ({ vertex, local: interpolate(foot, top, fractions[k]) }));
  }

  #point(vertex: number): Point {
    return [this.#coordinates[2 * vertex], this.#coordinates[2 * vertex + 1]];
  }

  #add(slab: Slab, a: Rung, b: Rung, c: Rung): void {
    this.#parents.push(slab.cells[0]);
    this.#cells.push(a.vertex, b.vertex, c.vertex);
    for (const [u, v] of this.#lattice) {
      const along = (axis: number): number =>
        a.local[axis] + u * (b.local[axis] - a.local[axis]) + v * (c.local[axis] - a.local[axis]);
      this.#nodes.push(...slab.map([along(0), along(1)]));
    }
  }

  #members(group: Group): Int32Array {
    if (group.dimension === 0) return group.members;
    if (group.dimension === 2) {
      const old = new Set(group.members);
      return Int32Array.from(this.#parents.keys()).filter((cell) => old.has(this.#parents[cell]));
    }
    const ends = [...this.#mesh.entitiesOf(group)].flatMap((edge) => {
      const vertices = this.#chains[edge]?.vertices ?? [...this.#mesh.topology.verticesOf(1, edge)];
      return vertices.slice(1).flatMap((vertex, k) => [vertices[k], vertex]);
    });
    return Int32Array.from(ends);
  }

  #links(): PeriodicLink[] {
    const cuts = (edge: number): number[] => this.#chains[edge]?.vertices.slice(1, -1) ?? [];
    const extend = (vertices: Int32Array, edges: Int32Array): Int32Array =>
      Int32Array.from([...vertices, ...[...edges].flatMap(cuts)]);
    return this.#mesh.topology.periodicPairs(1).map(({ link, source, image }) => ({
      ...link,
      source: extend(link.source, source),
      image: extend(link.image, image),
    }));
  }
}
