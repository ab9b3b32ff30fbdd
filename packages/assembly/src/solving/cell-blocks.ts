import type { SparseMatrix } from "@weakform/linalg";

/** Unknowns of one cell that can be eliminated together, with the inverse of their block. */
export interface CellBlock {
  readonly unknowns: Int32Array;
  /** Row by row. */
  readonly inverse: Float64Array;
}

/** A pivot below this share of its unknown's `scaleOf` would cost too many digits, or is zero. */
const LEAST_PIVOT = 1e-7;

/** The first pivot that is this share of the best is taken, so that near ties fall the same way. */
const GOOD_PIVOT = 0.3;

/**
 * Groups by cell the unknowns that are coupled to those of no other cell. `cells` has the cell that
 * owns each unknown, or −1.
 */
export function localUnknowns(
  { rowStart, columns }: SparseMatrix,
  cells: Int32Array,
): Int32Array[] {
  const isCoupled = new Uint8Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    for (let k = rowStart[row]; cells[row] >= 0 && k < rowStart[row + 1]; k++) {
      if (cells[columns[k]] < 0 || cells[columns[k]] === cells[row]) continue;
      isCoupled[row] = 1;
      isCoupled[columns[k]] = 1;
    }
  }
  const groups = new Map<number, number[]>();
  for (const [unknown, cell] of cells.entries()) {
    if (cell < 0 || isCoupled[unknown] === 1) continue;
    const group = groups.get(cell);
    if (group) group.push(unknown);
    else groups.set(cell, [unknown]);
  }
  return Array.from(groups.values(), (group) => Int32Array.from(group));
}

/**
 * Inverts as much of a group's block as diagonal pivots allow. Of a pressure that only bubbles act on,
 * this leaves one value, which stands for the cell's mean.
 */
export function invertiblePart(
  matrix: SparseMatrix,
  diagonal: Float64Array,
  group: Int32Array,
): CellBlock {
  const size = group.length;
  const block = new Float64Array(size * size);
  for (let k = 0; k < block.length; k++)
    block[k] = matrix.get(group[Math.floor(k / size)], group[k % size]);
  const scales = Array.from(group, (unknown) => scaleOf(matrix, diagonal, unknown));
  const taken: number[] = [];
  for (;;) {
    const merits = scales.map((scale, k) =>
      taken.includes(k) ? 0 : Math.abs(block[k * size + k]) / scale || 0,
    );
    const best = Math.max(...merits);
    if (!(best > LEAST_PIVOT)) break;
    const pivot = merits.findIndex((merit) => merit >= GOOD_PIVOT * best);
    exchange(block, size, pivot);
    taken.push(pivot);
  }
  const count = taken.sort((a, b) => a - b).length;
  return {
    unknowns: Int32Array.from(taken, (k) => group[k]),
    inverse: new Float64Array(count * count).map(
      (_, k) => block[taken[Math.floor(k / count)] * size + taken[k % count]],
    ),
  };
}

/** |aᵢᵢ| + Σ |aᵢⱼ aⱼᵢ / aⱼⱼ|: the size of a pivot that is no round-off, whatever the fields' units. */
function scaleOf(matrix: SparseMatrix, diagonal: Float64Array, unknown: number): number {
  const { rowStart, columns, values } = matrix;
  let scale = 0;
  for (let k = rowStart[unknown]; k < rowStart[unknown + 1]; k++) {
    const other = columns[k];
    if (diagonal[other] !== 0)
      scale += Math.abs((values[k] / diagonal[other]) * matrix.get(other, unknown));
  }
  return scale;
}

/** One Gauss-Jordan step in place. After several, the block of their pivots holds its inverse. */
function exchange(block: Float64Array, size: number, pivot: number): void {
  const start = pivot * size;
  const reciprocal = 1 / block[start + pivot];
  block[start + pivot] = 1;
  for (let column = 0; column < size; column++) block[start + column] *= reciprocal;
  for (let row = 0; row < size; row++) {
    if (row === pivot) continue;
    const factor = block[row * size + pivot];
    block[row * size + pivot] = 0;
    for (let column = 0; column < size; column++)
      block[row * size + column] -= factor * block[start + column];
  }
}
