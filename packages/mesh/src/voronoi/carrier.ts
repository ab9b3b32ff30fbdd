import { InputError } from "@weakform/diagnostics";
import { type Group, Mesh, type PeriodicLink, validateMesh } from "../core/index.ts";
import { requireCellCount } from "../core/size-limit.ts";
import { type Beyond, type CellFace, cellFaces } from "./cell-faces.ts";
import type { PointSet } from "./point-set.ts";
import { PointTree } from "./point-tree.ts";
import { Welder } from "./welder.ts";

/**
 * Corners closer than one of these fractions of the extent are one. Where the points lie on a grid
 * only to about that accuracy, neighbours disagree about their common faces, and the next is tried.
 */
const TOLERANCES = [1e-13, 1e-14, 1e-11, 1e-9, 1e-7, 1e-5];

const SIDE_NAMES = ["left", "right", "bottom", "top", "front", "back"];

/** A face as one of its two sites sees it, and the simplices between it and that site. */
export interface Fan extends Beyond {
  readonly site: number;
  /** The cells of the carrier from `firstCell` up to, but not including, `endCell`. */
  readonly firstCell: number;
  readonly endCell: number;
}

/** Simplices that tile the Voronoi cells. The sites come first, so each is vertex 0 of its cells. */
export interface Carrier {
  readonly mesh: Mesh;
  readonly fans: readonly Fan[];
}

/** Tiles the Voronoi cells of the points. */
export function buildCarrier(set: PointSet): Carrier {
  const tree = new PointTree(set);
  for (const tolerance of TOLERANCES) {
    const builder = new CarrierBuilder(set, tolerance * set.extent);
    for (let site = 0; site < set.count; site++) {
      for (const face of cellFaces(set, tree, site, tolerance * set.extent))
        builder.add(site, face);
    }
    const carrier = builder.finish();
    if (carrier) return carrier;
  }
  throw new InputError(
    "The Voronoi cells of these points do not fit together: there are too few points across a " +
      "period, or they lie almost but not quite on a grid. Use more points, or round them.",
  );
}

class CarrierBuilder {
  readonly #set: PointSet;
  readonly #welder: Welder;
  readonly #cells: number[] = [];
  readonly #fans: Fan[] = [];

  constructor(set: PointSet, tolerance: number) {
    this.#set = set;
    this.#welder = new Welder(set.dimension, tolerance);
  }

  add(site: number, { corners, neighbour, shift, distance }: CellFace): void {
    const { dimension } = this.#set;
    const ring = [...new Set(corners.map((corner) => this.#vertexAt(corner)))];
    if (ring.length < dimension) return;
    const firstCell = this.#cells.length / (dimension + 1);
    if (ring.length === dimension) this.#cells.push(site, ...ring);
    else {
      const hub = this.#vertexAt(this.#mean(ring));
      for (const [k, vertex] of ring.entries()) {
        this.#cells.push(site, hub, vertex, ring[(k + 1) % ring.length]);
      }
    }
    const endCell = this.#cells.length / (dimension + 1);
    requireCellCount(endCell);
    this.#fans.push({ site, neighbour, shift, distance, firstCell, endCell });
  }

  /** The carrier, unless it has gaps or overlaps. */
  finish(): Carrier | undefined {
    const { dimension, coordinates: sites, axisymmetric } = this.#set;
    const coordinates = new Float64Array(sites.length + this.#welder.coordinates.length);
    coordinates.set(sites);
    coordinates.set(this.#welder.coordinates, sites.length);
    const outer = this.#fans.filter(({ shift }) => shift.some((step) => step !== 0));
    const walls = this.#facets(outer.filter(({ neighbour }) => neighbour < 0));
    const mesh = new Mesh({
      dimension,
      coordinates,
      cells: Int32Array.from(this.#cells),
      groups: this.#groups(outer, walls),
      periodic: this.#links(outer.filter(({ neighbour }) => neighbour >= 0)),
      axisymmetric,
    });
    return isSound(mesh, walls.length / dimension) ? { mesh, fans: this.#fans } : undefined;
  }

  /** A corner on a wall is put exactly on it. */
  #vertexAt(point: readonly number[]): number {
    const { count, origin, size, periodic, extent } = this.#set;
    const snapped = point.map((value, axis) => {
      const wall = origin[axis] + (value - origin[axis] > size[axis] / 2 ? size[axis] : 0);
      return !periodic[axis] && Math.abs(value - wall) < 16 * Number.EPSILON * extent
        ? wall
        : value;
    });
    return count + this.#welder.add(snapped);
  }

  #position(vertex: number): number[] {
    const { count, dimension } = this.#set;
    return this.#welder.coordinates.slice(
      (vertex - count) * dimension,
      (vertex - count + 1) * dimension,
    );
  }

  #mean(ring: readonly number[]): number[] {
    const points = ring.map((vertex) => this.#position(vertex));
    return points[0].map(
      (_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / ring.length,
    );
  }

  /** The vertices of the facets that tile these faces. */
  #facets(fans: readonly Fan[]): Int32Array {
    const width = this.#set.dimension + 1;
    const vertices = fans.flatMap(({ firstCell, endCell }) =>
      this.#cells.slice(firstCell * width, endCell * width).filter((_, place) => place % width > 0),
    );
    return Int32Array.from(vertices);
  }

  #groups(outer: readonly Fan[], walls: Int32Array): Group[] {
    const dimension = this.#set.dimension - 1;
    const sides = SIDE_NAMES.slice(0, 2 * this.#set.dimension).map((name, side) => {
      const fans = outer.filter(({ shift }) => shift[side >> 1] === (side % 2 ? 1 : -1));
      return { dimension, tag: side + 1, name, members: this.#facets(fans) };
    });
    if (walls.length === 0) return sides;
    return [...sides, { dimension, tag: sides.length + 1, name: "boundary", members: walls }];
  }

  /** One link for each image of the box that some cell borders on, diagonal ones included. */
  #links(crossing: readonly Fan[]): PeriodicLink[] {
    const { size, count } = this.#set;
    const forward = crossing.filter(({ shift }) => shift.find((step) => step !== 0) === 1);
    return [...new Map(forward.map(({ shift }) => [String(shift), shift]))].map(([key, shift]) => {
      const translation = Float64Array.from(shift, (step, axis) => step * size[axis]);
      const sourceOf = (vertex: number): number =>
        count +
        this.#welder.find(this.#position(vertex).map((value, axis) => value - translation[axis]));
      const vertices = new Set(this.#facets(forward.filter((fan) => String(fan.shift) === key)));
      const image = Int32Array.from(vertices).filter((vertex) => sourceOf(vertex) >= count);
      return { source: image.map(sourceOf), image, translation };
    });
  }
}

function isSound(mesh: Mesh, wallFacets: number): boolean {
  try {
    validateMesh(mesh);
    return mesh.topology.boundaryFacets.length === wallFacets;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
