import { InputError } from "@weakform/diagnostics";
import { NonFiniteError, SingularMatrixError } from "../errors.ts";
import type { SparseMatrix } from "../matrix/sparse-matrix.ts";

/** Entries that differ by this fraction of their rows' absolute sums count as equal. */
const SYMMETRY_TOLERANCE = 1e-14;

/** Throws unless the matrix is square, with the columns of each row ascending and in range. */
export function requireSquarePattern({
  rowCount,
  columnCount,
  rowStart,
  columns,
}: SparseMatrix): void {
  if (rowCount !== columnCount) {
    throw new InputError(
      `Only a square matrix can be solved, and this one is ${rowCount} × ${columnCount}.`,
    );
  }
  for (let row = 0; row < rowCount; row++) {
    let previous = -1;
    for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++) {
      if (!(columns[entry] > previous && columns[entry] < columnCount)) {
        throw new InputError(
          `The columns of row ${row} must ascend, without repeats, from 0 to at most ` +
            `${columnCount - 1}. SparseMatrix.fromTriplets takes entries in any order.`,
        );
      }
      previous = columns[entry];
    }
  }
}

/** Throws on a value that is not finite and on a zero row or column. Tells whether A = Aᵀ. */
export function inspectValues(matrix: SparseMatrix): { symmetric: boolean } {
  const { rowCount, rowStart, columns, values } = matrix;
  const rowSums = new Float64Array(rowCount);
  const isColumnUsed = new Uint8Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    let sum = 0;
    for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++) {
      sum += Math.abs(values[entry]);
      if (values[entry] !== 0) isColumnUsed[columns[entry]] = 1;
    }
    if (!Number.isFinite(sum)) throw new NonFiniteError("The matrix", row);
    rowSums[row] = sum;
  }
  const unused = isColumnUsed.indexOf(0);
  if (unused >= 0) {
    const nullVector = new Float64Array(rowCount);
    nullVector[unused] = 1;
    const message = `The matrix is singular: unknown ${unused} appears in no equation.`;
    throw new SingularMatrixError(message, unused, nullVector);
  }
  const empty = rowSums.indexOf(0);
  if (empty >= 0) {
    throw new SingularMatrixError(
      `The matrix is singular: equation ${empty} holds no unknown.`,
      empty,
    );
  }
  return { symmetric: isSymmetric(matrix, rowSums) };
}

function isSymmetric(matrix: SparseMatrix, rowSums: Float64Array): boolean {
  const { rowCount, rowStart, columns, values } = matrix;
  // Rows are visited in order, so the search for each mirror entry resumes where the last one ended.
  const cursor = rowStart.slice();
  for (let row = 0; row < rowCount; row++) {
    for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++) {
      const column = columns[entry];
      const last = rowStart[column + 1];
      let mirror = cursor[column];
      while (mirror < last && columns[mirror] < row) mirror++;
      cursor[column] = mirror;
      const mirrored = mirror < last && columns[mirror] === row ? values[mirror] : 0;
      const allowed = SYMMETRY_TOLERANCE * Math.min(rowSums[row], rowSums[column]);
      if (Math.abs(values[entry] - mirrored) > allowed) return false;
    }
  }
  return true;
}
