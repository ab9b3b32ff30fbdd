import { type Graph, invertPermutation } from "../ordering/graph.ts";

/** The elimination tree of a graph, in postorder. Steps are positions in `order`. */
export interface EliminationTree {
  /** The vertex of each step. */
  readonly order: Int32Array;
  /** The parent of each step, or -1. */
  readonly parent: Int32Array;
  /** The total weight of the later vertices to which each step is joined when its turn comes. */
  readonly borderWeight: Int32Array;
}

/** Builds the tree for an order of elimination, which it rearranges without changing the fill. */
export function eliminationTree(graph: Graph, givenOrder: Int32Array): EliminationTree {
  const givenParent = findParents(graph, givenOrder);
  const rank = postorderRanks(givenParent);
  const order = new Int32Array(graph.size);
  const parent = new Int32Array(graph.size);
  for (let step = 0; step < graph.size; step++) {
    order[rank[step]] = givenOrder[step];
    parent[rank[step]] = givenParent[step] < 0 ? -1 : rank[givenParent[step]];
  }
  return { order, parent, borderWeight: weighBorders(graph, order, parent) };
}

/** Liu's algorithm (1986), with path compression. */
function findParents({ size, start, neighbours }: Graph, order: Int32Array): Int32Array {
  const stepOf = invertPermutation(order);
  const parent = new Int32Array(size).fill(-1);
  const ancestor = new Int32Array(size).fill(-1);
  for (let step = 0; step < size; step++) {
    for (let edge = start[order[step]], end = start[order[step] + 1]; edge < end; edge++) {
      let earlier = stepOf[neighbours[edge]];
      while (earlier >= 0 && earlier < step) {
        const next = ancestor[earlier];
        ancestor[earlier] = step;
        if (next < 0) parent[earlier] = step;
        earlier = next;
      }
    }
  }
  return parent;
}

/** Each node's place in a postorder of a forest in which parents follow their children. */
function postorderRanks(parent: Int32Array): Int32Array {
  const subtreeSize = new Int32Array(parent.length).fill(1);
  for (let node = 0; node < parent.length; node++) {
    if (parent[node] >= 0) subtreeSize[parent[node]] += subtreeSize[node];
  }
  const rank = new Int32Array(parent.length);
  const lastFree = new Int32Array(parent.length);
  let lastFreeForRoots = parent.length - 1;
  for (let node = parent.length - 1; node >= 0; node--) {
    if (parent[node] < 0) {
      rank[node] = lastFreeForRoots;
      lastFreeForRoots -= subtreeSize[node];
    } else {
      rank[node] = lastFree[parent[node]];
      lastFree[parent[node]] -= subtreeSize[node];
    }
    lastFree[node] = rank[node] - 1;
  }
  return rank;
}

/**
 * Column counts after Gilbert, Ng and Peyton (1994). A row of the factor covers the paths from its
 * earlier neighbours up to itself. Its weight is added where a path starts and taken off where paths
 * meet or end, so that sums over subtrees count it once on each.
 */
function weighBorders(graph: Graph, order: Int32Array, parent: Int32Array): Int32Array {
  const { size, start, neighbours, weights } = graph;
  const stepOf = invertPermutation(order);
  const border = new Int32Array(size);
  const lastNeighbour = new Int32Array(size).fill(-1);
  const link = new Int32Array(size).fill(-1);
  for (let step = 0; step < size; step++) {
    for (let edge = start[order[step]], end = start[order[step] + 1]; edge < end; edge++) {
      const row = stepOf[neighbours[edge]];
      if (row < step) continue;
      const meeting = lastNeighbour[row] < 0 ? row : findRoot(link, lastNeighbour[row]);
      border[step] += weights[neighbours[edge]];
      border[meeting] -= weights[neighbours[edge]];
      lastNeighbour[row] = step;
    }
    link[step] = parent[step];
  }
  for (let step = 0; step < size; step++) {
    if (parent[step] >= 0) border[parent[step]] += border[step];
  }
  return border;
}

function findRoot(link: Int32Array, from: number): number {
  let root = from;
  while (link[root] >= 0) root = link[root];
  for (let node = from; node !== root; ) {
    const next = link[node];
    link[node] = root;
    node = next;
  }
  return root;
}
