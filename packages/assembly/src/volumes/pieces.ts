import { InputError } from "@weakform/diagnostics";
import {
  type ControlVolumes,
  type GroupSelector,
  localEntities,
  range,
  representatives,
} from "@weakform/mesh";
import type { Measure } from "../language/integral.ts";
import { cellOf, faceNormals, outwardNormal } from "./directions.ts";

/** Pieces of control volumes, faces or boundaries, in one shape. */
export interface Pieces {
  /** One list per side, of cell · (dimension + 1) + local vertex. */
  readonly corners: readonly Int32Array[];
  /** The face that each is part of (−1 if the parts cancel), or else its control volume. */
  readonly owners: Int32Array;
  /** For those of a boundary, a facet of the mesh within each. */
  readonly facets?: Int32Array;
  readonly measures: Float64Array;
  readonly distances: Float64Array;
  /** `dimension` numbers per piece; none for those of volumes. */
  readonly normals: Float64Array;
}

/** Chooses one of the two cells at a facet, each given as cell · (dimension + 1) + local facet. */
export type SideChoice = (first: number, second: number) => number;

/** The pieces that a measure sums over. Each lies in one region. */
export function piecesOf(
  volumes: ControlVolumes,
  { entity, place, side, within }: Measure,
  chooseSide?: SideChoice,
): Pieces {
  if (entity === "facet") return boundaryPieces(volumes, place ?? "*", side, chooseSide);
  if (place instanceof Int32Array || (entity === "interior" && (place ?? side) !== undefined)) {
    throw new InputError(
      "Choose control volumes by group, and their faces with { within: regions }.",
    );
  }
  if (entity === "interior") return facePieces(volumes, within);
  const { corners, measures } = volumes.pieces(place, { split: true });
  return {
    corners: [corners],
    owners: volumesAt(volumes, corners),
    measures,
    distances: new Float64Array(corners.length),
    normals: new Float64Array(0),
  };
}

function facePieces(volumes: ControlVolumes, within: GroupSelector | undefined): Pieces {
  const pieces = volumes.facePieces(within, { split: true });
  const { corners, transmissibilities, distances } = pieces;
  return {
    corners: [0, 1].map((side) => range(distances.length).map((k) => corners[2 * k + side])),
    owners: volumes.volumeOfCell ? range(distances.length) : dualFacesAt(volumes, corners),
    measures: transmissibilities.map((transmissibility, k) => transmissibility * distances[k]),
    distances,
    normals: faceNormals(volumes, pieces),
  };
}

function boundaryPieces(
  volumes: ControlVolumes,
  groups: GroupSelector | Int32Array,
  side: GroupSelector | undefined,
  chooseSide?: SideChoice,
): Pieces {
  const { mesh } = volumes;
  const { dimension, cells, topology } = mesh;
  const { corners: given, facets, measures, distances } = volumes.boundaryPieces(groups, side);
  const corners = given.map((corner, k) => {
    const [first, second] = topology.facetSides.subarray(2 * facets[k], 2 * facets[k] + 2);
    if (second < 0 || side !== undefined || !chooseSide) return corner;
    return cells.indexOf(cells[corner], cellOf(mesh, chooseSide(first, second)) * (dimension + 1));
  });
  const normals = new Float64Array(corners.length * dimension);
  for (const [k, corner] of corners.entries()) {
    normals.set(outwardNormal(mesh, facets[k], corner), k * dimension);
  }
  const owners = volumesAt(volumes, corners);
  return { corners: [corners], owners, facets, measures, distances, normals };
}

function volumesAt(
  { mesh, volumeOfCell, volumeOfVertex }: ControlVolumes,
  corners: Int32Array,
): Int32Array {
  return corners.map(
    (corner) => volumeOfCell?.[cellOf(mesh, corner)] ?? volumeOfVertex?.[mesh.cells[corner]] ?? -1,
  );
}

/** On the dual of a mesh, the face between each pair of corners: that of the edge which joins them. */
function dualFacesAt(volumes: ControlVolumes, corners: Int32Array): Int32Array {
  const { mesh } = volumes;
  const { dimension, topology } = mesh;
  const { count, ofCell } = topology.entities(1);
  const representative = representatives(count, topology.periodicPairs(1));
  const edges = localEntities(dimension, 1);
  const edgesAt = (pairs: Int32Array): Int32Array =>
    range(pairs.length / 2).map((k) => {
      const [from, to] = [pairs[2 * k] % (dimension + 1), pairs[2 * k + 1] % (dimension + 1)];
      const local = edges.findIndex((edge) => edge.includes(from) && edge.includes(to));
      return representative[ofCell[cellOf(mesh, pairs[2 * k]) * edges.length + local]];
    });
  const faceOfEdge = new Int32Array(count).fill(-1);
  for (const [face, edge] of edgesAt(volumes.facePieces().corners).entries()) {
    faceOfEdge[edge] = face;
  }
  return edgesAt(corners).map((edge) => faceOfEdge[edge]);
}
