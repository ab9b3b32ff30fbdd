import type { SparseMatrix } from "../matrix/sparse-matrix.ts";
import { accumulate, type Graph, type Lists } from "../ordering/graph.ts";
import { matrixGraph } from "../ordering/matrix-graph.ts";
import { fillReducingOrder } from "../ordering/order.ts";
import { eliminationTree } from "./elimination-tree.ts";
import { type Forecast, forecast, requireAddressable } from "./forecast.ts";
import { findBorders, findSupernodes, type Supernodes } from "./supernodes.ts";

/** The plan of a multifrontal factorisation, which depends on the matrix's pattern alone. */
export interface Analysis {
  /** The front that receives each front's contribution, or -1. Fronts are in postorder. */
  readonly parent: Int32Array;
  /** How many of its unknowns each front is meant to eliminate. */
  readonly pivotCount: Int32Array;
  /** The unknowns of each front in their order of elimination, so with its pivots first. */
  readonly unknowns: Lists;
  /** The entries of the matrix that each front assembles. */
  readonly entries: Lists;
  /** For each item of `entries`, its row in the front plus 2¹⁶ times its column. */
  readonly places: Int32Array;
  readonly symmetric: Forecast;
  readonly general: Forecast;
}

/** Orders a square matrix and lays out its fronts. Throws if even L D Lᵀ would not fit in memory. */
export function analyze(matrix: SparseMatrix, nodes?: Int32Array): Analysis {
  const { graph, unknownsOfVertex } = matrixGraph(matrix, nodes);
  const supernodes = findSupernodes(graph, eliminationTree(graph, fillReducingOrder(graph)));
  const symmetric = forecast(supernodes, true);
  requireAddressable(symmetric, matrix.rowCount);
  const { parent, pivotCount } = supernodes;
  const unknowns = listUnknowns(graph, supernodes, unknownsOfVertex);
  return {
    parent,
    pivotCount,
    unknowns,
    ...placeEntries(matrix, unknowns, pivotCount),
    symmetric,
    general: forecast(supernodes, false),
  };
}

function listUnknowns(graph: Graph, supernodes: Supernodes, unknownsOfVertex: Lists): Lists {
  const { count, members, pivotCount, borderCount } = supernodes;
  const start = new Int32Array(count + 1);
  for (let front = 0; front < count; front++)
    start[front + 1] = pivotCount[front] + borderCount[front];
  accumulate(start);
  const items = new Int32Array(start[count]);
  let length = 0;
  const append = (vertices: Int32Array, from: number, to: number): void => {
    for (let index = from; index < to; index++) {
      const end = unknownsOfVertex.start[vertices[index] + 1];
      for (let member = unknownsOfVertex.start[vertices[index]]; member < end; member++) {
        items[length++] = unknownsOfVertex.items[member];
      }
    }
  };
  findBorders(graph, supernodes).forEach((border, front) => {
    append(members.items, members.start[front], members.start[front + 1]);
    append(border, 0, border.length);
  });
  return { start, items };
}

/** Gives each entry to the front that eliminates the earlier of its row and its column. */
function placeEntries(
  matrix: SparseMatrix,
  unknowns: Lists,
  pivotCount: Int32Array,
): Pick<Analysis, "entries" | "places"> {
  const frontOf = new Int32Array(matrix.rowCount);
  pivotCount.forEach((pivots, front) => {
    const first = unknowns.start[front];
    for (let index = first; index < first + pivots; index++) frontOf[unknowns.items[index]] = front;
  });
  const start = countEntries(matrix, frontOf, pivotCount.length);
  const entries = { start, items: new Int32Array(matrix.columns.length) };
  const places = new Int32Array(matrix.columns.length);
  distributeEntries(matrix, frontOf, entries, places);
  const position = new Int32Array(matrix.rowCount);
  for (let front = 0; front < pivotCount.length; front++) {
    const first = unknowns.start[front];
    for (let index = first; index < unknowns.start[front + 1]; index++) {
      position[unknowns.items[index]] = index - first;
    }
    for (let slot = start[front], end = start[front + 1]; slot < end; slot++) {
      places[slot] = position[places[slot]] | (position[matrix.columns[entries.items[slot]]] << 16);
    }
  }
  return { entries, places };
}

function countEntries(matrix: SparseMatrix, frontOf: Int32Array, frontCount: number): Int32Array {
  const { rowCount, rowStart, columns } = matrix;
  const start = new Int32Array(frontCount + 1);
  for (let row = 0; row < rowCount; row++) {
    for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++) {
      start[Math.min(frontOf[row], frontOf[columns[entry]]) + 1]++;
    }
  }
  accumulate(start);
  return start;
}

function distributeEntries(
  matrix: SparseMatrix,
  frontOf: Int32Array,
  entries: Lists,
  rows: Int32Array,
): void {
  const { rowCount, rowStart, columns } = matrix;
  const next = entries.start.slice();
  for (let row = 0; row < rowCount; row++) {
    for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++) {
      const slot = next[Math.min(frontOf[row], frontOf[columns[entry]])]++;
      entries.items[slot] = entry;
      rows[slot] = row;
    }
  }
}
