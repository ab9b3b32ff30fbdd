import { SparseMatrix } from "../matrix/sparse-matrix.ts";

/** A seeded generator of numbers in [0, 1). */
export function randomNumbers(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** Builds a square matrix from the entries that `fill` adds. */
export function build(
  size: number,
  fill: (add: (row: number, column: number, value: number) => void) => void,
): SparseMatrix {
  const rows: number[] = [];
  const columns: number[] = [];
  const values: number[] = [];
  fill((row, column, value) => {
    rows.push(row);
    columns.push(column);
    values.push(value);
  });
  return SparseMatrix.fromTriplets(size, size, rows, columns, values);
}

/** Calls `visit` with every stored entry. */
export function forEachEntry(
  matrix: SparseMatrix,
  visit: (row: number, column: number, value: number) => void,
): void {
  for (let row = 0; row < matrix.rowCount; row++) {
    for (let entry = matrix.rowStart[row]; entry < matrix.rowStart[row + 1]; entry++) {
      visit(row, matrix.columns[entry], matrix.values[entry]);
    }
  }
}

/** Returns diag(rows) A diag(columns). */
export function rescale(
  matrix: SparseMatrix,
  rows: Float64Array,
  columns: Float64Array,
): SparseMatrix {
  return build(matrix.rowCount, (add) =>
    forEachEntry(matrix, (row, column, value) =>
      add(row, column, value * (rows[row] * columns[column])),
    ),
  );
}

/** Calls `visit` with the two ends of each edge of a square grid of side² points. */
export function forEachGridEdge(side: number, visit: (from: number, to: number) => void): void {
  for (let point = 0; point < side * side; point++) {
    if ((point + 1) % side > 0) visit(point, point + 1);
    if (point + side < side * side) visit(point, point + side);
  }
}

/** The five-point diffusion matrix on a grid, grounded along its first row unless `floating`. */
export function diffusion(
  side: number,
  conductance: (from: number, to: number) => number = () => 1,
  floating = false,
): SparseMatrix {
  return build(side * side, (add) => {
    forEachGridEdge(side, (from, to) => {
      const value = conductance(from, to);
      add(from, from, value);
      add(to, to, value);
      add(from, to, -value);
      add(to, from, -value);
    });
    if (!floating)
      for (let point = 0; point < side; point++) add(point, point, conductance(point, point));
  });
}

/**
 * Stokes flow in a closed box on a staggered grid: a velocity on each edge between side² pressure
 * cells, which are numbered last. With `zeroMean`, a multiplier after them fixes the pressure.
 */
export function stokes(side: number, viscosity: number, zeroMean: boolean): SparseMatrix {
  const lineCount = side * (side - 1);
  const pressure = 2 * lineCount;
  const multiplier = pressure + side * side;
  const width = 1 / side;
  return build(multiplier + Number(zeroMean), (add) => {
    const addPair = (row: number, column: number, value: number) => {
      add(row, column, value);
      add(column, row, value);
    };
    for (let velocity = 0; velocity < pressure; velocity++) {
      const across = (velocity % lineCount) % side;
      const along = Math.floor((velocity % lineCount) / side);
      add(velocity, velocity, 4 * viscosity);
      if (across + 1 < side) addPair(velocity, velocity + 1, -viscosity);
      if (along + 2 < side) addPair(velocity, velocity + side, -viscosity);
      const [step, sideways] = velocity < lineCount ? [1, side] : [side, 1];
      const cell = pressure + along * step + across * sideways;
      addPair(velocity, cell, -width);
      addPair(velocity, cell + step, width);
    }
    if (zeroMean)
      for (let cell = pressure; cell < multiplier; cell++) addPair(cell, multiplier, width ** 2);
  });
}

/** The largest difference between two vectors, relative to the largest entry of the second. */
export function relativeError(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  let difference = 0;
  let size = 0;
  for (let index = 0; index < expected.length; index++) {
    difference = Math.max(difference, Math.abs(actual[index] - expected[index]));
    size = Math.max(size, Math.abs(expected[index]));
  }
  return difference / size;
}
