import type { Graph } from "./graph.ts";

/** A graph whose vertices are single vertices or pairs of a finer one. */
export interface Coarsening {
  readonly graph: Graph;
  /** How many edges of the finest graph each edge stands for. */
  readonly edgeWeights: Int32Array;
  /** The coarse vertex of each fine one. */
  readonly coarseOf: Int32Array;
}

/** Contracts a heavy-edge matching (Karypis and Kumar, 1998). No pair outweighs `weightLimit`. */
export function coarsen(graph: Graph, edgeWeights: Int32Array, weightLimit: number): Coarsening {
  const mate = matchHeavyEdges(graph, edgeWeights, weightLimit);
  const coarseOf = new Int32Array(graph.size);
  let size = 0;
  for (let vertex = 0; vertex < graph.size; vertex++) {
    coarseOf[vertex] = mate[vertex] < vertex ? coarseOf[mate[vertex]] : size++;
  }
  return contract(graph, edgeWeights, mate, coarseOf, size);
}

function matchHeavyEdges(graph: Graph, edgeWeights: Int32Array, weightLimit: number): Int32Array {
  const { size, start, neighbours, weights } = graph;
  const mate = new Int32Array(size).fill(-1);
  for (let vertex = 0; vertex < size; vertex++) {
    if (mate[vertex] >= 0) continue;
    const room = weightLimit - weights[vertex];
    let best = vertex;
    let bestScore = 0;
    for (let edge = start[vertex], end = start[vertex + 1]; edge < end; edge++) {
      const other = neighbours[edge];
      if (mate[other] >= 0 || weights[other] > room) continue;
      // Ties are broken by a hash, or a regular numbering would coarsen in one direction only.
      const score = (edgeWeights[edge] << 6) | (Math.imul(edge, 0x9e3779b1) >>> 26);
      if (score > bestScore) {
        best = other;
        bestScore = score;
      }
    }
    mate[vertex] = best;
    mate[best] = vertex;
  }
  return mate;
}

function contract(
  fine: Graph,
  fineEdgeWeights: Int32Array,
  mate: Int32Array,
  coarseOf: Int32Array,
  size: number,
): Coarsening {
  const { start: fineStart, neighbours: fineNeighbours } = fine;
  const start = new Int32Array(size + 1);
  const weights = new Int32Array(size);
  const neighbours = new Int32Array(fineStart[fine.size]);
  const edgeWeights = new Int32Array(neighbours.length);
  const edgeTo = new Int32Array(size).fill(-1);
  let count = 0;
  for (let vertex = 0; vertex < fine.size; vertex++) {
    if (mate[vertex] < vertex) continue;
    const coarse = coarseOf[vertex];
    const first = count;
    for (let member = vertex; ; member = mate[vertex]) {
      weights[coarse] += fine.weights[member];
      for (let edge = fineStart[member], end = fineStart[member + 1]; edge < end; edge++) {
        const other = coarseOf[fineNeighbours[edge]];
        if (other === coarse) continue;
        if (edgeTo[other] < first) {
          edgeTo[other] = count;
          neighbours[count++] = other;
        }
        edgeWeights[edgeTo[other]] += fineEdgeWeights[edge];
      }
      if (member === mate[vertex]) break;
    }
    start[coarse + 1] = count;
  }
  return { graph: { size, start, neighbours, weights }, edgeWeights, coarseOf };
}
