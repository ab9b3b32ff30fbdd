import { flagsOf, PointEvaluator, quadratureRule, type Vector } from "@weakform/assembly";
import type { FluidDomain } from "@weakform/flow";
import { CellMap, type ControlVolumes, type Mesh, SegmentTracer } from "@weakform/mesh";

/** A Voronoi face, as a stretch of the perpendicular bisector of its edge. */
interface Face {
  /** A cell on the edge, and the edge's vertices from the inside of the face to its outside. */
  readonly cell: number;
  readonly vertices: readonly number[];
  /** From the middle of the edge to the face's end on its left, then to that on its right. */
  readonly ends: readonly (readonly number[])[];
}

/** Quadrature points on all faces. A normal, of two numbers, is as long as its point's weight. */
interface FaceRule {
  readonly faces: Int32Array;
  readonly cells: Int32Array;
  readonly references: Float64Array;
  readonly normals: Float64Array;
}

/**
 * Compiles ∫ u·n over each face of the dual of a plane mesh. The fluid lies on that mesh or on its
 * barycentric split. Faces are cut where they leave a cell, as they do in an obtuse one, so the
 * integrals of a piecewise polynomial of this degree are exact.
 */
export function faceFluxes(
  volumes: ControlVolumes,
  fluid: FluidDomain,
  velocity: Vector,
  degree: number,
): () => Float64Array {
  const { faces, cells, references, normals } = faceRule(volumes, fluid, degree);
  const evaluator = new PointEvaluator(velocity, fluid.mesh);
  const values = new Float64Array(normals.length);
  return () => {
    evaluator.evaluate(cells, references, values);
    const fluxes = new Float64Array(volumes.distances.length);
    for (let k = 0; k < values.length; k++) fluxes[faces[k >> 1]] += values[k] * normals[k];
    return fluxes;
  };
}

function faceRule(volumes: ControlVolumes, fluid: FluidDomain, degree: number): FaceRule {
  const { mesh } = fluid;
  const [tracer, map] = [new SegmentTracer(mesh), new CellMap(mesh)];
  const isWet = flagsOf(fluid.cells, mesh.cellCount);
  const { points, weights } = quadratureRule(1, degree);
  const [faces, cells, references, normals]: number[][] = [[], [], [], []];
  const [from, to] = [new Float64Array(2), new Float64Array(2)];
  const addPiece = (face: number, sign: number, start: Float64Array): void => {
    const { cell, reference: end } = tracer;
    if (!isWet[cell]) return;
    map.point(cell, start, from);
    map.point(cell, end, to);
    for (const [k, along] of points.entries()) {
      faces.push(face);
      cells.push(cell);
      references.push(...start.map((value, axis) => value + along * (end[axis] - value)));
      normals.push(sign * weights[k] * (to[1] - from[1]), sign * weights[k] * (from[0] - to[0]));
    }
  };
  for (const [index, face] of facesOf(volumes).entries()) {
    const { cell, reference } = middleOfEdge(face, mesh, mesh.cellCount / volumes.mesh.cellCount);
    for (const [side, end] of face.ends.entries())
      tracer.follow(cell, reference, end, (start) => addPiece(index, side === 0 ? 1 : -1, start));
  }
  return {
    faces: Int32Array.from(faces),
    cells: Int32Array.from(cells),
    references: Float64Array.from(references),
    normals: Float64Array.from(normals),
  };
}

/** One end of a face is its cell's circumcentre, half the edge times cot(opposite angle) from the edge. */
function facesOf(volumes: ControlVolumes): Face[] {
  const { cells, coordinates } = volumes.mesh;
  const { corners, transmissibilities } = volumes.facePieces();
  const between = (from: number, to: number): number[] =>
    [0, 1].map((axis) => coordinates[2 * to + axis] - coordinates[2 * from + axis]);
  return Array.from(transmissibilities, (transmissibility, face) => {
    const [first, second] = corners.subarray(2 * face, 2 * face + 2);
    const cell = Math.floor(first / 3);
    const vertices = [cells[first], cells[second]];
    const apex = cells[3 * cell + 3 - (first % 3) - (second % 3)];
    const [a, b] = vertices.map((vertex) => between(apex, vertex));
    const twiceArea = a[0] * b[1] - a[1] * b[0];
    // In lengths of the edge, towards its left, which is where the apex lies if the area is positive.
    const centre = (a[0] * b[0] + a[1] * b[1]) / (2 * twiceArea);
    const left = twiceArea > 0 ? centre : centre + transmissibility;
    const edge = between(vertices[0], vertices[1]);
    const ends = [left, left - transmissibility].map((part) => [-part * edge[1], part * edge[0]]);
    return { cell, vertices, ends };
  });
}

/** The middle of a face's edge, in a mesh that has so many cells in a row for each of the face's mesh. */
function middleOfEdge(
  face: Face,
  { cells }: Mesh,
  children: number,
): { cell: number; reference: number[] } {
  for (let cell = face.cell * children; ; cell++) {
    const corners = Array.from(cells.subarray(3 * cell, 3 * cell + 3));
    if (face.vertices.every((vertex) => corners.includes(vertex))) {
      const weights = corners.map((vertex) => (face.vertices.includes(vertex) ? 0.5 : 0));
      return { cell, reference: weights.slice(1) };
    }
  }
}
