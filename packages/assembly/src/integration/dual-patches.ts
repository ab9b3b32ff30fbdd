import { InputError } from "@weakform/diagnostics";
import type { ControlVolumes, GroupSelector, Mesh } from "@weakform/mesh";
import type { Measure } from "../language/integral.ts";
import { embedPoints, groupByLocalEntity, type Patch } from "./patch.ts";

/** Pieces of control volumes, faces or boundaries, in one shape. */
interface Pieces {
  /** One list per side, of cell · (dimension + 1) + local vertex. */
  readonly corners: readonly Int32Array[];
  readonly measures: Float64Array;
  readonly distances: Float64Array;
  readonly normals: readonly (readonly number[])[];
}

/** The patches of a sum over control volumes. Each side is evaluated at its site. */
export function dualPatches(volumes: ControlVolumes, measure: Measure): Patch[] {
  const { dimension } = volumes.mesh;
  const { corners, measures, distances, normals } = piecesOf(volumes, measure);
  return groupByLocalEntity(corners, dimension + 1).map(({ items, sides }) => ({
    sides: sides.map(({ cells, local }) => ({
      cells,
      points: embedPoints(dimension, 0, local, new Float64Array(0), 1),
    })),
    weights: Float64Array.of(1),
    pieces: {
      indices: items,
      measures: Float64Array.from(items, (item) => measures[item]),
      distances: Float64Array.from(items, (item) => distances[item]),
      normals:
        normals[0]?.map((_, axis) => Float64Array.from(items, (item) => normals[item][axis])) ?? [],
    },
  }));
}

function piecesOf(volumes: ControlVolumes, { entity, place, side, within }: Measure): Pieces {
  if (place instanceof Int32Array || (entity === "interior" && (place ?? side) !== undefined)) {
    throw new InputError(
      "Choose control volumes by group, and their faces with { within: regions }.",
    );
  }
  if (entity === "interior") return facePieces(volumes, within);
  if (entity === "cell") {
    const { corners, measures } = volumes.pieces(place, { split: true });
    return {
      corners: [corners],
      measures,
      distances: new Float64Array(corners.length),
      normals: [],
    };
  }
  const { corners, facets, measures, distances } = volumes.boundaryPieces(place ?? "*", side);
  const normals = Array.from(facets, (facet, k) => outwardNormal(volumes.mesh, facet, corners[k]));
  return { corners: [corners], measures, distances, normals };
}

function facePieces(volumes: ControlVolumes, within: GroupSelector | undefined): Pieces {
  const { mesh } = volumes;
  const { corners, transmissibilities, distances } = volumes.facePieces(within, { split: true });
  const [inside, outside] = [0, 1].map((side) => corners.filter((_, k) => k % 2 === side));
  const normals = Array.from(distances, (distance, k) => {
    const step = difference(mesh, mesh.cells[inside[k]], mesh.cells[outside[k]]);
    return unit(imageAtDistance(mesh, step, distance));
  });
  const measures = transmissibilities.map((transmissibility, k) => transmissibility * distances[k]);
  return { corners: [inside, outside], measures, distances, normals };
}

/** Among a step and its periodic images, the first that has the given length. */
function imageAtDistance(mesh: Mesh, step: number[], distance: number): number[] {
  let images = [step];
  for (const { translation } of mesh.periodic) {
    images = [0, 1, -1].flatMap((shift) =>
      images.map((image) => image.map((part, axis) => part + shift * translation[axis])),
    );
  }
  return images.find((image) => Math.abs(Math.hypot(...image) / distance - 1) < 1e-6) ?? step;
}

/** Gram-Schmidt: what is left of the step from the opposite vertex after the facet's own directions. */
function outwardNormal(mesh: Mesh, facet: number, corner: number): number[] {
  const [first, ...others] = mesh.topology.verticesOf(mesh.dimension - 1, facet);
  const cell = mesh.topology.verticesOf(mesh.dimension, Math.floor(corner / (mesh.dimension + 1)));
  const opposite = cell.filter((vertex) => vertex !== first && !others.includes(vertex));
  const frame: number[][] = [];
  for (const vertex of [...others, ...opposite]) {
    const step = difference(mesh, vertex, first);
    for (const direction of frame) {
      const along = direction.reduce((sum, part, axis) => sum + part * step[axis], 0);
      for (const [axis, part] of direction.entries()) step[axis] -= along * part;
    }
    frame.push(unit(step));
  }
  return frame[mesh.dimension - 1];
}

function difference({ dimension, coordinates }: Mesh, from: number, to: number): number[] {
  return Array.from(
    { length: dimension },
    (_, axis) => coordinates[to * dimension + axis] - coordinates[from * dimension + axis],
  );
}

function unit(vector: number[]): number[] {
  const length = Math.hypot(...vector);
  return vector.map((part) => part / length);
}
