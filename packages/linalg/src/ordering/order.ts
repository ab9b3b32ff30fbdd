import { nestedDissection } from "./dissection.ts";
import { degrees, type Graph, groupByKey, identity, subgraph } from "./graph.ts";

/** The units in which a covered vertex's weight is shared among those that cover it. */
const WEIGHT_UNITS = 6;

/** Returns the vertices in an order of elimination that causes little fill. */
export function fillReducingOrder(graph: Graph): Int32Array {
  const degree = degrees(graph);
  const meanDegree = graph.start[graph.size] / graph.size;
  const denseDegree = Math.max(10 * meanDegree, Math.sqrt(graph.size));
  const dense = identity(graph.size).filter((vertex) => degree[vertex] > denseDegree);
  if (dense.length === 0) return orderByCorners(graph);
  // Global unknowns would join every separator, so they come last.
  const sparse = identity(graph.size).filter((vertex) => degree[vertex] <= denseDegree);
  const order = new Int32Array(graph.size);
  order.set(orderByCorners(subgraph(graph, sparse)).map((vertex) => sparse[vertex]));
  order.set(dense, sparse.length);
  return order;
}

/**
 * A vertex covers a neighbour if it is adjacent to all of that neighbour's other neighbours.
 * Eliminating the neighbour just before it then causes no fill that it would not cause itself. So
 * only the corners, which nothing covers, need dissecting. For elements of any degree these are the
 * corners of the cells; of indistinguishable vertices, one remains.
 */
function orderByCorners(graph: Graph): Int32Array {
  const byDegree = groupByKey(degrees(graph), graph.size).items;
  const { corners, covered } = findCorners(graph, byDegree);
  if (corners.length === graph.size) return nestedDissection(graph);
  const weights = shareWeights(graph, corners, covered);
  const cornerOrder = nestedDissection(subgraph({ ...graph, weights }, corners));
  const turn = new Int32Array(graph.size);
  for (let index = cornerOrder.length - 1; index >= 0; index--) {
    const corner = corners[cornerOrder[index]];
    turn[corner] = index;
    for (let edge = graph.start[corner]; edge < graph.start[corner + 1]; edge++) {
      if (covered[edge]) turn[graph.neighbours[edge]] = index;
    }
  }
  const turns = byDegree.map((vertex) => turn[vertex]);
  return groupByKey(turns, corners.length).items.map((index) => byDegree[index]);
}

/** Finds the corners, and flags each edge that leads from a corner to a vertex that it covers. */
function findCorners(
  graph: Graph,
  byDegree: Int32Array,
): { corners: Int32Array; covered: Uint8Array } {
  const { size, start, neighbours } = graph;
  const covered = new Uint8Array(start[size]);
  const isCovered = new Uint8Array(size);
  const adjacentTo = new Int32Array(size).fill(-1);
  for (let rank = size - 1; rank >= 0; rank--) {
    const corner = byDegree[rank];
    if (isCovered[corner]) continue;
    const end = start[corner + 1];
    adjacentTo[corner] = corner;
    for (let edge = start[corner]; edge < end; edge++) adjacentTo[neighbours[edge]] = corner;
    for (let edge = start[corner]; edge < end; edge++) {
      const vertex = neighbours[edge];
      const last = start[vertex + 1];
      let next = start[vertex];
      while (next < last && adjacentTo[neighbours[next]] === corner) next++;
      if (next < last) continue;
      covered[edge] = 1;
      isCovered[vertex] = 1;
    }
  }
  return { corners: identity(size).filter((vertex) => !isCovered[vertex]), covered };
}

function shareWeights(graph: Graph, corners: Int32Array, covered: Uint8Array): Int32Array {
  const { size, start, neighbours, weights } = graph;
  const coverCount = new Int32Array(size);
  for (let edge = 0; edge < covered.length; edge++) coverCount[neighbours[edge]] += covered[edge];
  const shared = new Int32Array(size);
  for (const corner of corners) {
    let weight = weights[corner];
    for (let edge = start[corner]; edge < start[corner + 1]; edge++) {
      if (covered[edge]) weight += weights[neighbours[edge]] / coverCount[neighbours[edge]];
    }
    shared[corner] = Math.round(WEIGHT_UNITS * weight);
  }
  return shared;
}
