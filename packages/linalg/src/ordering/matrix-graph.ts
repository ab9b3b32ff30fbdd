import { InputError } from "@weakform/diagnostics";
import { requireLength, type SparseMatrix } from "../matrix/sparse-matrix.ts";
import { accumulate, type Graph, groupByKey, identity, type Lists } from "./graph.ts";

/** The graph of A + Aᵀ, in which a vertex stands for all unknowns of one node. */
export interface MatrixGraph {
  readonly graph: Graph;
  readonly unknownsOfVertex: Lists;
}

/** Builds the graph of a square matrix. Without `nodes`, each unknown is a vertex. */
export function matrixGraph(matrix: SparseMatrix, nodes?: Int32Array): MatrixGraph {
  if (nodes) requireLength("hints.nodes", nodes, matrix.rowCount);
  const vertexOf = nodes ? closeGaps(nodes) : identity(matrix.rowCount);
  const size = vertexOf.reduce((count, vertex) => Math.max(count, vertex + 1), 0);
  const unknownsOfVertex = groupByKey(vertexOf, size);
  const outgoing = mergeRows(matrix, vertexOf, unknownsOfVertex);
  const { start, items } = unite(outgoing, transpose(outgoing));
  const weights = new Int32Array(size);
  for (let unknown = 0; unknown < vertexOf.length; unknown++) weights[vertexOf[unknown]]++;
  return { graph: { size, start, neighbours: items, weights }, unknownsOfVertex };
}

/** Renumbers nodes from zero in order of appearance. */
function closeGaps(nodes: Int32Array): Int32Array {
  const numbers = new Map<number, number>();
  return nodes.map((node) => {
    if (node < 0) throw new InputError(`hints.nodes holds ${node}: use numbers from 0 up.`);
    const known = numbers.get(node);
    if (known !== undefined) return known;
    numbers.set(node, numbers.size);
    return numbers.size - 1;
  });
}

function mergeRows(matrix: SparseMatrix, vertexOf: Int32Array, unknowns: Lists): Lists {
  const { rowStart, columns } = matrix;
  const size = unknowns.start.length - 1;
  const start = new Int32Array(size + 1);
  const items = new Int32Array(columns.length);
  const seenFrom = new Int32Array(size).fill(-1);
  let count = 0;
  for (let vertex = 0; vertex < size; vertex++) {
    seenFrom[vertex] = vertex;
    for (let member = unknowns.start[vertex]; member < unknowns.start[vertex + 1]; member++) {
      const row = unknowns.items[member];
      for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++) {
        const other = vertexOf[columns[entry]];
        if (seenFrom[other] === vertex) continue;
        seenFrom[other] = vertex;
        items[count++] = other;
      }
    }
    start[vertex + 1] = count;
  }
  return { start, items: items.subarray(0, count) };
}

function transpose(lists: Lists): Lists {
  const start = new Int32Array(lists.start.length);
  for (let index = 0; index < lists.items.length; index++) start[lists.items[index] + 1]++;
  accumulate(start);
  const next = start.slice();
  const items = new Int32Array(lists.items.length);
  for (let list = 0; list + 1 < start.length; list++) {
    for (let index = lists.start[list], end = lists.start[list + 1]; index < end; index++) {
      items[next[lists.items[index]]++] = list;
    }
  }
  return { start, items };
}

/** Whether `second` holds every item of `first`, list by list. */
function contains(second: Lists, first: Lists): boolean {
  const seenFrom = new Int32Array(first.start.length).fill(-1);
  for (let list = 0; list + 1 < first.start.length; list++) {
    for (let index = second.start[list], end = second.start[list + 1]; index < end; index++) {
      seenFrom[second.items[index]] = list;
    }
    for (let index = first.start[list], end = first.start[list + 1]; index < end; index++) {
      if (seenFrom[first.items[index]] !== list) return false;
    }
  }
  return true;
}

function unite(first: Lists, second: Lists): Lists {
  if (contains(second, first)) return second;
  const size = first.start.length - 1;
  const start = new Int32Array(size + 1);
  const items = new Int32Array(first.items.length + second.items.length);
  const seenFrom = new Int32Array(size).fill(-1);
  let count = 0;
  for (let list = 0; list < size; list++) {
    for (let index = second.start[list], end = second.start[list + 1]; index < end; index++) {
      seenFrom[second.items[index]] = list;
      items[count++] = second.items[index];
    }
    for (let index = first.start[list], end = first.start[list + 1]; index < end; index++) {
      if (seenFrom[first.items[index]] !== list) items[count++] = first.items[index];
    }
    start[list + 1] = count;
  }
  return { start, items: items.subarray(0, count) };
}
