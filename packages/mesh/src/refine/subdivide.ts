import {
  CellMap,
  type CurvedCells,
  latticePoints,
  Mesh,
  type PeriodicLink,
  representatives,
} from "../core/index.ts";
import { requireCellCount } from "../core/size-limit.ts";
import { sortCellVertices } from "../core/vertex-order.ts";
import { type Children, inheritGroups } from "./inherit-groups.ts";
import { entityMasks, type Subdivision, weightOf } from "./subdivision.ts";

/** Where the cells of a refined mesh lie in the mesh that it came from. */
export interface Ancestry {
  readonly coarse: Mesh;
  /** The coarse cell of each fine cell, ascending. */
  readonly parent: Int32Array;
  /** Each fine cell's vertices, in its own order, in its parent's reference coordinates. */
  readonly corners: Float64Array;
}

const ancestries = new WeakMap<Mesh, Ancestry>();

/** The origin of a mesh that `refine` or `barycentricSplit` made. Coarse vertices keep their numbers. */
export function ancestry(fine: Mesh): Ancestry | undefined {
  return ancestries.get(fine);
}

/** Carries out a subdivision, handing down groups, curvature and periodicity. */
export function subdivide(coarse: Mesh, subdivision: Subdivision): Mesh {
  const { dimension, axisymmetric } = coarse;
  let vertexCount = coarse.vertexCount;
  const centres = Int32Array.from(subdivision.isSplit, (isSplit) => (isSplit ? vertexCount++ : -1));
  const children = listChildren(coarse, subdivision, centres);
  const groups = inheritGroups(coarse, children);
  const periodic = inheritLinks(coarse, subdivision.dimension, centres);
  const { cells, parent } = children;
  const corners = referenceCorners(dimension, children.masks);
  // Corners are the nodes of a map of order 1, so they follow their vertices as curved nodes do.
  const rank = representatives(vertexCount, periodic);
  sortCellVertices(dimension, cells, rank, { order: 1, nodes: corners });
  const origin = { coarse, parent, corners };
  const coordinates = placeVertices(origin, cells, vertexCount);
  const curved = coarse.curved && inheritCurvature(origin);
  const fine = new Mesh({ dimension, coordinates, cells, groups, curved, periodic, axisymmetric });
  ancestries.set(fine, origin);
  return fine;
}

function listChildren(coarse: Mesh, subdivision: Subdivision, centres: Int32Array): Children {
  const { dimension, cellCount } = coarse;
  const width = dimension + 1;
  const start = new Int32Array(cellCount + 1);
  for (let cell = 0; cell < cellCount; cell++) {
    start[cell + 1] = start[cell] + subdivision.children(cell).length / width;
  }
  requireCellCount(start[cellCount]);
  const parent = new Int32Array(start[cellCount]);
  const cells = new Int32Array(parent.length * width);
  const masks = new Uint8Array(cells.length);
  const { ofCell } = coarse.topology.entities(subdivision.dimension);
  const centreMasks = entityMasks(dimension, subdivision.dimension);
  const vertexAt = new Int32Array(1 << width);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let k = 0; k < width; k++) vertexAt[1 << k] = coarse.cells[cell * width + k];
    for (let k = 0; k < centreMasks.length; k++) {
      vertexAt[centreMasks[k]] = centres[ofCell[cell * centreMasks.length + k]];
    }
    const pattern = subdivision.children(cell);
    for (let k = 0; k < pattern.length; k++) {
      masks[start[cell] * width + k] = pattern[k];
      cells[start[cell] * width + k] = vertexAt[pattern[k]];
    }
    parent.fill(cell, start[cell], start[cell + 1]);
  }
  return { start, parent, cells, masks };
}

function referenceCorners(dimension: number, masks: Uint8Array): Float64Array {
  const corners = new Float64Array(masks.length * dimension);
  for (let place = 0; place < masks.length; place++) {
    for (let k = 0; k < dimension; k++) {
      corners[place * dimension + k] = weightOf(masks[place], k + 1);
    }
  }
  return corners;
}

function inheritLinks(coarse: Mesh, dimension: number, centres: Int32Array): PeriodicLink[] {
  const pairs = coarse.topology.periodicPairs(dimension);
  const extend = (vertices: Int32Array, entities: Int32Array = new Int32Array(0)): Int32Array => {
    const added = entities.map((entity) => centres[entity]).filter((vertex) => vertex >= 0);
    return Int32Array.from([...vertices, ...added]);
  };
  return coarse.periodic.map((link, k) => ({
    ...link,
    source: extend(link.source, pairs[k]?.source),
    image: extend(link.image, pairs[k]?.image),
  }));
}

function placeVertices(origin: Ancestry, cells: Int32Array, vertexCount: number): Float64Array {
  const { coarse, parent, corners } = origin;
  const { dimension } = coarse;
  const map = new CellMap(coarse);
  const coordinates = new Float64Array(vertexCount * dimension);
  coordinates.set(coarse.coordinates);
  const isPlaced = new Uint8Array(vertexCount).fill(1, 0, coarse.vertexCount);
  const [reference, position] = [new Float64Array(dimension), new Float64Array(dimension)];
  for (let place = 0; place < cells.length; place++) {
    const vertex = cells[place];
    if (isPlaced[vertex]) continue;
    isPlaced[vertex] = 1;
    for (let k = 0; k < dimension; k++) reference[k] = corners[place * dimension + k];
    map.point(parent[Math.floor(place / (dimension + 1))], reference, position);
    for (let k = 0; k < dimension; k++) coordinates[vertex * dimension + k] = position[k];
  }
  return coordinates;
}

/** A parent's map, restricted to a child, is a polynomial of the same order, so nothing is lost. */
function inheritCurvature({ coarse, parent, corners }: Ancestry): CurvedCells {
  const { dimension, order } = coarse;
  const parentMap = new CellMap(coarse);
  const points = latticePoints(dimension, order);
  const nodes = new Float64Array(parent.length * points.length * dimension);
  const [reference, position] = [new Float64Array(dimension), new Float64Array(dimension)];
  let filled = 0;
  for (let child = 0; child < parent.length; child++) {
    for (const point of points) {
      for (let axis = 0; axis < dimension; axis++) {
        const first = child * (dimension + 1) * dimension + axis;
        reference[axis] = corners[first];
        for (let k = 0; k < dimension; k++) {
          reference[axis] += point[k] * (corners[first + (k + 1) * dimension] - corners[first]);
        }
      }
      parentMap.point(parent[child], reference, position);
      for (let axis = 0; axis < dimension; axis++) nodes[filled++] = position[axis];
    }
  }
  return { order, nodes };
}
