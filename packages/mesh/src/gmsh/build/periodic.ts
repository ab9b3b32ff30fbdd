import { warn } from "@weakform/diagnostics";
import { type PeriodicLink, range, representatives } from "../../core/index.ts";
import { GROUP_KINDS } from "../elements/shapes.ts";
import { type EntityLink, keyOf, type MshContents } from "../parse/contents.ts";
import { dot, extents, normalPart, type PointSet, pointAt, subtract } from "./frame.ts";
import {
  fitRotation,
  identity,
  isRotation,
  joins,
  type Motion,
  motionThrough,
  move,
  sameMatrix,
} from "./rigid-motion.ts";
import type { Vertices } from "./vertices.ts";

/** How far, as a part of the mesh's size, a node may be from its source's image. */
const MATCH = 1e-7;

/** The vertices of a mesh, and how they came from the file. */
export interface Placement {
  readonly vertices: Vertices;
  readonly coordinates: Float64Array;
  readonly axes: number[][];
  readonly scale: number;
}

interface Period {
  readonly motion: Motion;
  readonly sourceOfImage: Map<number, number>;
}

/**
 * One link for each motion that joins facets. gmsh links entities one by one, and may leave out
 * the map, the nodes on an entity's rim or those that refinement added; geometry supplies them.
 */
export function periodicLinks(contents: MshContents, placement: Placement): PeriodicLink[] {
  if (contents.links.length === 0) return [];
  const periods = new Periods(contents, placement);
  const facetDimension = placement.axes.length - 1;
  for (const link of contents.links) if (link.dimension === facetDimension) periods.add(link);
  periods.closeRims();
  return periods.links();
}

class Periods {
  readonly #contents: MshContents;
  readonly #placement: Placement;
  readonly #tolerance: number;
  readonly #periods: Period[] = [];
  readonly #nodesOfEntity = new Map<string, Int32Array[]>();

  constructor(contents: MshContents, placement: Placement) {
    this.#contents = contents;
    this.#placement = placement;
    const everything = this.#points(range(placement.vertices.nodes.length));
    this.#tolerance = MATCH * Math.hypot(...extents(everything));
    for (const { type, entity, nodes } of contents.blocks) {
      const key = keyOf(type.shape.dimension, entity);
      this.#nodesOfEntity.set(key, [...(this.#nodesOfEntity.get(key) ?? []), nodes]);
    }
  }

  /** Joins the vertices of a link between facets. */
  add(link: EntityLink): void {
    const { source, image } = this.#listed(link);
    const motion = this.#motionOf(link, this.#points(source), this.#points(image));
    if (!motion) {
      if (source.length > 0) warnOfCopy(link);
      return;
    }
    const period = this.#periodOf(motion);
    for (const [k, vertex] of image.entries()) period.sourceOfImage.set(vertex, source[k]);
    const sources = this.#verticesOf(link.dimension, link.sourceEntity);
    this.#match(period, sources, this.#verticesOf(link.dimension, link.imageEntity));
  }

  /** Joins, under each motion that fits them, the vertices that links of any dimension make one. */
  closeRims(): void {
    const pairs = [...this.#contents.links.map((link) => this.#listed(link)), ...this.links()];
    const representative = representatives(this.#placement.vertices.nodes.length, pairs);
    const classes = new Map<number, Set<number>>();
    for (const vertex of pairs.flatMap(({ source, image }) => [...source, ...image])) {
      const known = classes.get(representative[vertex]) ?? new Set();
      classes.set(representative[vertex], known.add(vertex));
    }
    for (const partners of classes.values()) {
      for (const period of this.#periods) this.#match(period, [...partners], [...partners]);
    }
  }

  links(): PeriodicLink[] {
    return this.#periods
      .filter(({ sourceOfImage }) => sourceOfImage.size > 0)
      .map(({ motion: { rotation, translation }, sourceOfImage }) => {
        const image = Int32Array.from(sourceOfImage.keys()).sort();
        const source = image.map((vertex) => sourceOfImage.get(vertex) ?? vertex);
        const link = { source, image, translation: Float64Array.from(translation) };
        if (sameMatrix(rotation, identity(rotation.length))) return link;
        return { ...link, rotation: Float64Array.from(rotation.flat()) };
      });
  }

  /** The file's map if it agrees with the nodes, or else the shift or turn that they show. */
  #motionOf({ affine }: EntityLink, sources: PointSet, images: PointSet): Motion | undefined {
    const fits = (motion: Motion): boolean => joins(motion, sources, images, this.#tolerance);
    const stated = affine.length >= 12 ? this.#inMeshAxes(affine) : undefined;
    if (stated && fits(stated)) return isRotation(stated.rotation) ? stated : undefined;
    if (sources.members.length === 0) return undefined;
    return [identity(sources.width), fitRotation(sources, images)]
      .filter((rotation) => rotation !== undefined)
      .map((rotation) => motionThrough(rotation, pointAt(sources, 0), pointAt(images, 0)))
      .find(fits);
  }

  #inMeshAxes(affine: readonly number[]): Motion {
    const { axes, scale, vertices } = this.#placement;
    const inFile = {
      rotation: [0, 4, 8].map((start) => affine.slice(start, start + 3)),
      translation: [affine[3], affine[7], affine[11]],
    };
    const turned = axes.map((axis) => inFile.rotation.map((row) => dot(row, axis)));
    const rotation = axes.map((axis) => turned.map((column) => dot(axis, column)));
    // The file's origin need not lie in the mesh's plane; this point is the mesh's origin.
    const node = pointAt(
      { coordinates: this.#contents.positions, width: 3, members: vertices.nodes },
      0,
    );
    const origin = normalPart(node, axes);
    return { rotation, translation: axes.map((axis) => scale * dot(axis, move(inFile, origin))) };
  }

  #periodOf(motion: Motion): Period {
    const known = this.#periods.find(
      ({ motion: { rotation, translation } }) =>
        sameMatrix(rotation, motion.rotation) &&
        Math.hypot(...subtract(translation, motion.translation)) <= this.#tolerance,
    );
    const period = known ?? { motion, sourceOfImage: new Map() };
    if (!known) this.#periods.push(period);
    return period;
  }

  /** Gives each image that has no source yet the candidate that the motion takes to it. */
  #match({ motion, sourceOfImage }: Period, candidates: number[], images: number[]): void {
    const open = images.filter((vertex) => !sourceOfImage.has(vertex));
    if (open.length === 0) return;
    const moved = candidates.map((_, k) => move(motion, pointAt(this.#points(candidates), k)));
    const find = pointFinder(moved, this.#tolerance);
    for (const [k, image] of open.entries()) {
      const place = find(pointAt(this.#points(open), k));
      if (place >= 0) sourceOfImage.set(image, candidates[place]);
    }
  }

  #listed({ pairs }: EntityLink): { source: Int32Array; image: Int32Array } {
    const { ofNode } = this.#placement.vertices;
    const corners = pairs.filter((pair) => pair.every((node) => ofNode[node] >= 0));
    return {
      image: Int32Array.from(corners, ([image]) => ofNode[image]),
      source: Int32Array.from(corners, ([, source]) => ofNode[source]),
    };
  }

  #verticesOf(dimension: number, entity: number): number[] {
    const { ofNode } = this.#placement.vertices;
    const lists = this.#nodesOfEntity.get(keyOf(dimension, entity)) ?? [];
    const vertices = new Set(lists.flatMap((nodes) => Array.from(nodes, (node) => ofNode[node])));
    return [...vertices].filter((vertex) => vertex >= 0);
  }

  #points(members: ArrayLike<number>): PointSet {
    const { coordinates, axes } = this.#placement;
    return { coordinates, width: axes.length, members };
  }
}

/** Makes a function that gives the place of the nearest point within the tolerance, or −1. */
function pointFinder(points: number[][], tolerance: number): (target: number[]) => number {
  // Sorted along a direction that the rows of no grid are normal to.
  const height = (point: number[]): number => dot(point, [0.5381, 0.7129, 0.3847]);
  const sorted = points.map((point, place) => ({ point, place, height: height(point) }));
  sorted.sort((a, b) => a.height - b.height);
  return (target) => {
    const lowest = height(target) - tolerance;
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle].height < lowest) low = middle + 1;
      else high = middle;
    }
    let [nearest, least] = [-1, tolerance];
    for (let k = low; sorted[k]?.height <= lowest + 2 * tolerance; k++) {
      const distance = Math.hypot(...subtract(sorted[k].point, target));
      if (distance <= least) [nearest, least] = [sorted[k].place, distance];
    }
    return nearest;
  };
}

function warnOfCopy({ dimension, imageEntity, sourceEntity }: EntityLink): void {
  const kind = GROUP_KINDS[dimension];
  warn(
    `${kind} ${imageEntity} is periodic with ${kind} ${sourceEntity} in the file, but no shift ` +
      "or rotation takes one to the other, so they were not joined.",
  );
}
