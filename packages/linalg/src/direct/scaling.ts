import type { SparseMatrix } from "../matrix/sparse-matrix.ts";
import type { ScalingStart } from "./scaling-starts.ts";

/** Positive factors that bring the entries rows[i] · A[i][j] · columns[j] to a common size. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

const MAXIMUM_SWEEPS = 100;
/** Sweeps end when the columns' factors change by less than these ratios, at most and on average. */
const SETTLED_WORST = 2;
const SETTLED_MEAN = 1.1;
/** Factors beyond this are on their way to overflow, as they are for a structurally singular matrix. */
const RUNAWAY = 1e140;

/**
 * Scales the absolute sums of all rows and columns to about 1 (Sinkhorn and Knopp, 1967). Unlike
 * scaling by largest entries, this cannot settle with one block of a saddle point dwarfing another.
 * The matrix must have no zero row or column.
 */
export function equilibrate(
  matrix: SparseMatrix,
  symmetric: boolean,
  start: ScalingStart,
): Scaling {
  const size = matrix.rowCount;
  const rows = new Float64Array(size);
  const columns = start(matrix);
  const columnSums = new Float64Array(size);
  for (let sweep = 0; sweep < MAXIMUM_SWEEPS; sweep++) {
    normalizeRows(matrix, rows, columns, columnSums.fill(0));
    if (normalizeColumns(columns, columnSums)) break;
  }
  if (!symmetric) return { rows, columns };
  for (let index = 0; index < size; index++) {
    rows[index] = Math.sqrt(rows[index]) * Math.sqrt(columns[index]);
  }
  return { rows, columns: rows };
}

function normalizeRows(
  matrix: SparseMatrix,
  rowScale: Float64Array,
  columnScale: Float64Array,
  columnSums: Float64Array,
): void {
  const { rowCount, rowStart, columns, values } = matrix;
  for (let row = 0; row < rowCount; row++) {
    const first = rowStart[row];
    const end = rowStart[row + 1];
    let sum = 0;
    for (let entry = first; entry < end; entry++)
      sum += Math.abs(values[entry]) * columnScale[columns[entry]];
    const factor = Math.min(1 / sum, Number.MAX_VALUE);
    rowScale[row] = factor;
    for (let entry = first; entry < end; entry++)
      columnSums[columns[entry]] += Math.abs(values[entry]) * factor;
  }
}

/** Returns whether to stop. */
function normalizeColumns(columnScale: Float64Array, columnSums: Float64Array): boolean {
  let worst = 1;
  let total = 0;
  let runaway = false;
  for (let column = 0; column < columnScale.length; column++) {
    const sum = columnScale[column] * columnSums[column];
    const change = Math.max(sum, 1 / sum);
    worst = Math.max(worst, change);
    total += change;
    if (columnSums[column] > RUNAWAY || columnSums[column] < 1 / RUNAWAY) runaway = true;
    columnScale[column] = Math.min(1 / columnSums[column], Number.MAX_VALUE);
  }
  return runaway || (worst < SETTLED_WORST && total <= SETTLED_MEAN * columnScale.length);
}
