import { describe, InputError } from "@weakform/diagnostics";
import { CellMap, describePoint, type Mesh, representatives } from "../core/index.ts";
import { determinant } from "../core/small-matrix.ts";

/**
 * Says where cells should be small: a positive number, or a symmetric positive definite matrix as a
 * list of rows, whose large eigenvalues shorten the cells along their eigenvectors.
 */
export type Monitor = (point: readonly number[]) => number | readonly (readonly number[])[];

/** The monitor's mean over each cell, as a matrix, by the symmetric rule of degree 2. */
export function sampleMonitor(mesh: Mesh, monitor: Monitor): Float64Array {
  const { dimension, cellCount } = mesh;
  const corners = dimension + 1;
  const low = (1 - 1 / Math.sqrt(dimension + 2)) / corners;
  const map = new CellMap(mesh);
  const [reference, position] = [new Float64Array(dimension), new Float64Array(dimension)];
  const matrix = new Float64Array(dimension * dimension);
  const means = new Float64Array(cellCount * matrix.length);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let corner = 0; corner < corners; corner++) {
      for (let k = 0; k < dimension; k++) reference[k] = k === corner ? 1 - dimension * low : low;
      map.point(cell, reference, position);
      const point: number[] = [];
      for (let axis = 0; axis < dimension; axis++) point.push(position[axis]);
      const value = monitor(point);
      if (!readMatrix(value, dimension, matrix)) throw badValue(value, position);
      for (let k = 0; k < matrix.length; k++)
        means[cell * matrix.length + k] += matrix[k] / corners;
    }
  }
  return means;
}

/** Averages cell values onto the vertices and back, this many times. Each pass reaches one cell on. */
export function smoothMonitor(mesh: Mesh, monitor: Float64Array, passes: number): Float64Array {
  if (passes === 0) return monitor;
  const corners = mesh.dimension + 1;
  const width = monitor.length / mesh.cellCount;
  const representative = representatives(mesh.vertexCount, mesh.periodic);
  const vertices = mesh.cells.map((vertex) => representative[vertex]);
  const counts = new Int32Array(mesh.vertexCount);
  for (const vertex of vertices) counts[vertex]++;
  const values = monitor.slice();
  const sums = new Float64Array(mesh.vertexCount * width);
  for (let pass = 0; pass < passes; pass++) {
    sums.fill(0);
    for (let use = 0; use < vertices.length; use++) {
      const row = Math.floor(use / corners) * width;
      for (let k = 0; k < width; k++) sums[vertices[use] * width + k] += values[row + k];
    }
    values.fill(0);
    for (let use = 0; use < vertices.length; use++) {
      const row = Math.floor(use / corners) * width;
      const share = 1 / (counts[vertices[use]] * corners);
      for (let k = 0; k < width; k++) values[row + k] += share * sums[vertices[use] * width + k];
    }
  }
  return values;
}

/** Throws unless each cell has one positive number or one symmetric positive definite matrix. */
export function requireCellMonitor({ dimension, cellCount }: Mesh, monitor: Float64Array): void {
  const size = Math.sqrt(monitor.length / cellCount);
  if (size !== 1 && size !== dimension) {
    throw new InputError(
      `A monitor needs 1 or ${dimension ** 2} numbers for each of ${cellCount} cells, ` +
        `but has ${monitor.length} in all.`,
    );
  }
  const matrix = new Float64Array(size * size);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let k = 0; k < matrix.length; k++) matrix[k] = monitor[cell * matrix.length + k];
    if (isSymmetricPositiveDefinite(size, matrix)) continue;
    throw new InputError(
      `The monitor must be positive definite, but is ${describe([...matrix])} in cell ${cell}.`,
    );
  }
}

function readMatrix(value: unknown, size: number, out: Float64Array): boolean {
  if (typeof value === "number") {
    for (let k = 0; k < out.length; k++) out[k] = k % (size + 1) === 0 ? value : 0;
    return value > 0 && value < Infinity;
  }
  if (!Array.isArray(value) || value.length !== size) return false;
  for (let row = 0; row < size; row++) {
    if (value[row]?.length !== size) return false;
    for (let k = 0; k < size; k++) out[row * size + k] = value[row][k];
  }
  return isSymmetricPositiveDefinite(size, out);
}

/** Sylvester's criterion: the leading minors are positive. NaN and infinity fail. */
function isSymmetricPositiveDefinite(size: number, m: Float64Array): boolean {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const scale = m[i * size + i] + m[j * size + j];
      if (!(Math.abs(m[i * size + j] - m[j * size + i]) <= 1e-10 * scale)) return false;
    }
  }
  return m[0] > 0 && determinant(size, m) > 0 && (size < 3 || m[0] * m[4] > m[1] * m[3]);
}

function badValue(value: unknown, position: Float64Array): InputError {
  const size = position.length;
  return new InputError(
    `The monitor is ${describe(value)} at ${describePoint(position)}. It must be a positive ` +
      `number, or a symmetric positive definite ${size} × ${size} matrix as a list of rows.`,
  );
}
