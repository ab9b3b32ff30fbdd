import type { Graph } from "./graph.ts";
import type { Node } from "./node.ts";

/** A small square matrix of nodes, as a list of rows. */
export type Matrix = readonly (readonly Node[])[];

/** The `size` × `size` matrix with the given entries. */
export function matrixOf(size: number, entry: (row: number, column: number) => Node): Node[][] {
  return Array.from({ length: size }, (_, row) =>
    Array.from({ length: size }, (_, column) => entry(row, column)),
  );
}

/** The rows of a matrix that is stored row by row. */
export function rowsOf(entries: readonly Node[]): Node[][] {
  const size = Math.round(Math.sqrt(entries.length));
  return matrixOf(size, (row, column) => entries[row * size + column]);
}

/** Aᵀ. */
export function transposed(matrix: Matrix): Node[][] {
  return matrixOf(matrix.length, (row, column) => matrix[column][row]);
}

/** A v. */
export function applied(graph: Graph, matrix: Matrix, vector: readonly Node[]): Node[] {
  return matrix.map((row) => graph.dot(row, vector));
}

/** A B. */
export function product(graph: Graph, a: Matrix, b: Matrix): Node[][] {
  const columns = transposed(b);
  return matrixOf(a.length, (row, column) => graph.dot(a[row], columns[column]));
}

/** det A, by expansion along the first row. */
export function determinantOf(graph: Graph, matrix: Matrix): Node {
  if (matrix.length === 0) return graph.one;
  return graph.dot(
    matrix[0],
    matrix.map((_, column) => cofactor(graph, matrix, 0, column)),
  );
}

/** A⁻¹, by Cramer's rule. */
export function inverseOf(graph: Graph, matrix: Matrix): Node[][] {
  const scale = graph.divide(graph.one, determinantOf(graph, matrix));
  return matrixOf(matrix.length, (row, column) =>
    graph.multiply(scale, cofactor(graph, matrix, column, row)),
  );
}

function cofactor(graph: Graph, matrix: Matrix, row: number, column: number): Node {
  const rest = matrix.toSpliced(row, 1).map((entries) => entries.toSpliced(column, 1));
  const minor = determinantOf(graph, rest);
  return (row + column) % 2 === 0 ? minor : graph.negate(minor);
}
