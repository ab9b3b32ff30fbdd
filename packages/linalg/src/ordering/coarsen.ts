import type { Graph } from "./graph.ts";
import type { Scratch } from "./scratch.ts";

/** A graph with the number of edges of the finest graph for which each of its edges stands. */
export interface Level {
  readonly graph: Graph;
  readonly edgeWeights: Int32Array;
}

/** A partition of a graph's vertices into small connected clusters. */
interface Clusters {
  readonly count: number;
  readonly clusterOf: Int32Array;
  /** All vertices, cluster by cluster. */
  readonly members: Int32Array;
}

/**
 * Contracts clusters of up to `clusterSize` vertices along heavy edges; for pairs, this is the
 * matching of Karypis and Kumar (1998). Vertices are joined only up to `weightLimit`.
 */
export function coarsen(
  fine: Level,
  clusterSize: number,
  weightLimit: number,
  scratch: Scratch,
): { coarse: Level; coarseOf: Int32Array } {
  const clusters = findClusters(fine, clusterSize, weightLimit, scratch);
  return { coarse: contract(fine, clusters, scratch), coarseOf: clusters.clusterOf };
}

function findClusters(
  level: Level,
  clusterSize: number,
  weightLimit: number,
  scratch: Scratch,
): Clusters {
  const { size, start, neighbours, weights } = level.graph;
  const { edgeWeights } = level;
  const clusterOf = scratch.take(size).fill(-1, 0, size);
  const members = scratch.take(size);
  let count = 0;
  let length = 0;
  for (let seed = 0; seed < size; seed++) {
    if (clusterOf[seed] >= 0) continue;
    let room = weightLimit;
    for (let next = seed, taken = 1; next >= 0; taken++) {
      clusterOf[next] = count;
      members[length++] = next;
      room -= weights[next];
      if (taken === clusterSize) break;
      next = -1;
      let bestScore = 0;
      for (let edge = start[seed], end = start[seed + 1]; edge < end; edge++) {
        const other = neighbours[edge];
        if (clusterOf[other] >= 0 || weights[other] > room) continue;
        // Ties are broken by a hash, or a regular numbering would coarsen in one direction only.
        const score = (edgeWeights[edge] << 6) | (Math.imul(edge, 0x9e3779b1) >>> 26);
        if (score <= bestScore) continue;
        next = other;
        bestScore = score;
      }
    }
    count++;
  }
  return { count, clusterOf, members };
}

function contract(
  fine: Level,
  { count: size, clusterOf, members }: Clusters,
  scratch: Scratch,
): Level {
  const {
    size: fineSize,
    start: fineStart,
    neighbours: fineNeighbours,
    weights: fineWeights,
  } = fine.graph;
  const fineEdgeWeights = fine.edgeWeights;
  const start = scratch.take(size + 1).fill(0, 0, 1);
  const weights = scratch.take(size).fill(0, 0, size);
  const neighbours = scratch.take(fineStart[fineSize]);
  const edgeWeights = scratch.take(fineStart[fineSize]);
  const edgeTo = scratch.take(size).fill(-1, 0, size);
  let count = 0;
  for (let index = 0; index < fineSize; index++) {
    const vertex = members[index];
    const cluster = clusterOf[vertex];
    const first = start[cluster];
    weights[cluster] += fineWeights[vertex];
    for (let edge = fineStart[vertex], end = fineStart[vertex + 1]; edge < end; edge++) {
      const other = clusterOf[fineNeighbours[edge]];
      if (other === cluster) continue;
      const known = edgeTo[other];
      if (known >= first) {
        edgeWeights[known] += fineEdgeWeights[edge];
      } else {
        edgeTo[other] = count;
        neighbours[count] = other;
        edgeWeights[count++] = fineEdgeWeights[edge];
      }
    }
    start[cluster + 1] = count;
  }
  return { graph: { size, start, neighbours, weights }, edgeWeights };
}
