import { SingularMatrixError } from "../errors.ts";
import { requireLength } from "./sparse-matrix.ts";

/** Inverts a small row-major matrix by Gauss-Jordan elimination with partial pivoting. */
export function invertDense(matrix: Float64Array, size: number): Float64Array {
  requireLength("The array", matrix, size * size);
  const width = 2 * size;
  const augmented = new Float64Array(size * width);
  const rows = Array.from({ length: size }, (_, row) => {
    const entries = augmented.subarray(row * width, (row + 1) * width);
    entries.set(matrix.subarray(row * size, (row + 1) * size));
    entries[size + row] = 1;
    return entries;
  });
  for (let column = 0; column < size; column++) {
    raisePivotRow(rows, column);
    eliminateColumn(rows, column);
  }
  const inverse = new Float64Array(size * size);
  for (let row = 0; row < size; row++) inverse.set(rows[row].subarray(size), row * size);
  return inverse;
}

function raisePivotRow(rows: Float64Array[], column: number): void {
  let best = column;
  for (let row = column + 1; row < rows.length; row++) {
    if (Math.abs(rows[row][column]) > Math.abs(rows[best][column])) best = row;
  }
  if (!(Math.abs(rows[best][column]) > 0)) {
    throw new SingularMatrixError(`The matrix is singular: column ${column} has no pivot.`, column);
  }
  [rows[column], rows[best]] = [rows[best], rows[column]];
}

function eliminateColumn(rows: Float64Array[], column: number): void {
  const pivotRow = rows[column];
  const pivot = pivotRow[column];
  for (let index = column; index < pivotRow.length; index++) pivotRow[index] /= pivot;
  for (const row of rows) {
    const factor = row[column];
    if (row === pivotRow || factor === 0) continue;
    for (let index = column; index < row.length; index++) row[index] -= factor * pivotRow[index];
  }
}
