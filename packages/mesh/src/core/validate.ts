import { describe, InputError } from "@weakform/diagnostics";
import { CellMap } from "./cell-map.ts";
import type { Mesh } from "./mesh.ts";
import { latticePoints } from "./shape-functions.ts";
import { oppositeVertex } from "./simplex.ts";
import { adjugate, determinant } from "./small-matrix.ts";

/** The relative error of a coordinate that was computed, or printed with 16 digits. */
const COORDINATE_ERROR = 4 * Number.EPSILON;

/** A vertex may lie left of the axis by this fraction of the largest radius. */
const AXIS_TOLERANCE = 1e-10;

/** Throws an `InputError` that says what is wrong with the mesh, and where. */
export function validateMesh(mesh: Mesh): void {
  requireWholeArrays(mesh);
  requireFiniteCoordinates(mesh);
  requireKnownVertices(mesh);
  requireKnownMembers(mesh);
  if (mesh.axisymmetric) requireHalfPlane(mesh);
  requireNoFold(mesh, mesh.curved ? curvedOrientations(mesh) : straightOrientations(mesh));
}

/** A position as messages show it. */
export function describePoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (value) => Number(value.toPrecision(7))).join(", ")})`;
}

/** The position of a vertex as messages show it. */
export function vertexAt({ dimension, coordinates }: Mesh, vertex: number): string {
  return describePoint(coordinates.subarray(vertex * dimension, (vertex + 1) * dimension));
}

function cellAt(mesh: Mesh, cell: number): string {
  const vertices = mesh.topology.verticesOf(mesh.dimension, cell);
  const corners = Array.from(vertices, (vertex) => vertexAt(mesh, vertex));
  return `${cell}, with corners ${corners.join(", ")}`;
}

function requireWholeArrays({ dimension, vertexCount, cellCount }: Mesh): void {
  if (cellCount === 0) throw new InputError("The mesh has no cells.");
  if (Number.isInteger(vertexCount) && Number.isInteger(cellCount)) return;
  throw new InputError(
    `A mesh of dimension ${dimension} needs ${dimension} coordinates for each vertex and ` +
      `${dimension + 1} vertices for each cell, but some are left over.`,
  );
}

function requireFiniteCoordinates(mesh: Mesh): void {
  const bad = firstNotFinite(mesh.coordinates);
  if (bad >= 0) {
    const vertex = Math.floor(bad / mesh.dimension);
    throw new InputError(
      `Vertex ${vertex} is at ${vertexAt(mesh, vertex)}. Coordinates must be finite numbers.`,
    );
  }
  if (!mesh.curved) return;
  const { nodes } = mesh.curved;
  const badNode = firstNotFinite(nodes);
  if (badNode < 0) return;
  const cell = Math.floor(badNode / (nodes.length / mesh.cellCount));
  throw new InputError(
    `Cell ${cellAt(mesh, cell)}, has a node at ${nodes[badNode]}. Coordinates must be finite numbers.`,
  );
}

function firstNotFinite(values: Float64Array): number {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) return k;
  return -1;
}

function requireKnownVertices(mesh: Mesh): void {
  const { cells, dimension, vertexCount } = mesh;
  const used = new Uint8Array(vertexCount);
  for (let k = 0; k < cells.length; k++) {
    if (cells[k] < 0 || cells[k] >= vertexCount) {
      throw new InputError(
        `Cell ${Math.floor(k / (dimension + 1))} has vertex ${cells[k]}, ` +
          `but vertices are numbered from 0 to ${vertexCount - 1}.`,
      );
    }
    used[cells[k]] = 1;
  }
  const stray = used.indexOf(0);
  if (stray < 0) return;
  throw new InputError(
    `Vertex ${stray}, at ${vertexAt(mesh, stray)}, belongs to no cell. Remove it.`,
  );
}

function requireKnownMembers(mesh: Mesh): void {
  for (const { name, tag, dimension, members } of mesh.groups) {
    const ofCells = dimension === mesh.dimension;
    const count = ofCells ? mesh.cellCount : mesh.vertexCount;
    const bad = members.find((member) => member < 0 || member >= count);
    if (bad === undefined) continue;
    throw new InputError(
      `The group ${describe(name ?? tag)} has ${ofCells ? "cell" : "vertex"} ${bad}, ` +
        `but they are numbered from 0 to ${count - 1}.`,
    );
  }
}

function requireHalfPlane(mesh: Mesh): void {
  const { dimension, coordinates, vertexCount } = mesh;
  if (dimension === 3) {
    throw new InputError(
      "A three-dimensional mesh cannot be axisymmetric. Mesh the half-plane x ≥ 0 instead.",
    );
  }
  let [innermost, largest] = [0, 0];
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const radius = coordinates[vertex * dimension];
    if (radius < coordinates[innermost * dimension]) innermost = vertex;
    largest = Math.max(largest, radius);
  }
  if (coordinates[innermost * dimension] >= -AXIS_TOLERANCE * largest) return;
  throw new InputError(
    `The vertex at ${vertexAt(mesh, innermost)} has a negative radius. ` +
      "In an axisymmetric mesh x is the radius and y runs along the axis: mesh only x ≥ 0.",
  );
}

/** The sign of each cell's determinant. */
function straightOrientations(mesh: Mesh): Int8Array {
  const map = new CellMap(mesh);
  const [jacobian, cofactors] = [new Float64Array(9), new Float64Array(9)];
  const signs = new Int8Array(mesh.cellCount);
  for (let cell = 0; cell < signs.length; cell++) {
    map.straightJacobian(cell, jacobian);
    const volume = determinant(mesh.dimension, jacobian);
    if (!(Math.abs(volume) > doubt(mesh, cell, jacobian, cofactors))) throw degenerate(mesh, cell);
    signs[cell] = Math.sign(volume);
  }
  return signs;
}

/**
 * How far rounding a cell's coordinates can move its determinant. Below this the cell is degenerate,
 * a test that has no scale and lets a cell be as thin as its digits allow.
 */
function doubt(mesh: Mesh, cell: number, jacobian: Float64Array, cofactors: Float64Array): number {
  const { dimension, coordinates, cells } = mesh;
  const origin = cells[cell * (dimension + 1)] * dimension;
  adjugate(dimension, jacobian, cofactors);
  let sum = 0;
  for (let axis = 0; axis < dimension; axis++) {
    for (let k = 0; k < dimension; k++) {
      const size = Math.abs(coordinates[origin + axis]) + Math.abs(jacobian[axis * dimension + k]);
      sum += size * Math.abs(cofactors[k * dimension + axis]);
    }
  }
  return COORDINATE_ERROR * sum;
}

/** The sign of each curved cell's determinant, sampled on a lattice of twice its order. */
function curvedOrientations(mesh: Mesh): Int8Array {
  const { dimension, order, cellCount } = mesh;
  const map = new CellMap(mesh);
  const samples = latticePoints(dimension, 2 * order);
  const [jacobian, cofactors] = [new Float64Array(9), new Float64Array(9)];
  const signs = new Int8Array(cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    let least = Infinity;
    let most = -Infinity;
    for (const sample of samples) {
      map.jacobian(cell, sample, jacobian);
      const volume = determinant(dimension, jacobian);
      least = Math.min(least, volume);
      most = Math.max(most, volume);
    }
    const [peak, trough] = most > -least ? [most, least] : [least, most];
    if (Math.abs(peak) <= samples.length * doubt(mesh, cell, jacobian, cofactors))
      throw degenerate(mesh, cell);
    // A zero is allowed: two edges on one smooth wall meet at a straight angle.
    if (trough / peak < -1e-8) {
      throw new InputError(
        `Cell ${cellAt(mesh, cell)}, is tangled: it curves so much that it folds over itself. ` +
          "Refine the mesh there, or set Mesh.HighOrderOptimize = 2 in gmsh.",
      );
    }
    signs[cell] = Math.sign(peak);
  }
  return signs;
}

function degenerate(mesh: Mesh, cell: number): InputError {
  const measure = ["length", "area", "volume"][mesh.dimension - 1];
  return new InputError(
    `Cell ${cellAt(mesh, cell)}, is degenerate: it has no ${measure}. ` +
      "Merge repeated points, or mesh that part again.",
  );
}

/** The two cells on a facet must lie on opposite sides of it. */
function requireNoFold(mesh: Mesh, signs: Int8Array): void {
  const { dimension } = mesh;
  const sides = mesh.topology.facetSides;
  const cellOf = (side: number): number => Math.floor(side / (dimension + 1));
  // Both cells list the facet's vertices in one order, so the place of the other vertex decides.
  const direction = (side: number): number =>
    signs[cellOf(side)] * (1 - 2 * (oppositeVertex(dimension, side % (dimension + 1)) % 2));
  for (let k = 0; k < sides.length; k += 2) {
    if (sides[k + 1] < 0 || direction(sides[k]) !== direction(sides[k + 1])) continue;
    throw new InputError(
      `The mesh is tangled: cell ${cellAt(mesh, cellOf(sides[k]))}, overlaps ` +
        `cell ${cellAt(mesh, cellOf(sides[k + 1]))}. Mesh that part again.`,
    );
  }
}
