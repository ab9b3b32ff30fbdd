import { type Graph, groupByKey, invertPermutation, type Lists } from "../ordering/graph.ts";
import type { EliminationTree } from "./elimination-tree.ts";

/** Groups of vertices that are eliminated together in one dense front, in postorder. */
export interface Supernodes {
  readonly count: number;
  /** The vertices that each supernode eliminates. */
  readonly members: Lists;
  /** The supernode that receives each one's contribution, or -1. */
  readonly parent: Int32Array;
  /** The number of unknowns that each eliminates. */
  readonly pivotCount: Int32Array;
  /** The number of later unknowns in each front. */
  readonly borderCount: Int32Array;
}

/** Merges steps of the tree into relaxed supernodes (Ashcraft and Grimes, 1989). */
export function findSupernodes(graph: Graph, tree: EliminationTree): Supernodes {
  const pivots = tree.order.map((vertex) => graph.weights[vertex]);
  const isMerged = chooseMerges(tree, pivots);
  const count = graph.size - isMerged.reduce((sum, flag) => sum + flag, 0);
  const supernodeOf = new Int32Array(graph.size);
  const parent = new Int32Array(count);
  const pivotCount = new Int32Array(count);
  const borderCount = new Int32Array(count);
  for (let step = graph.size - 1, next = count; step >= 0; step--) {
    const above = tree.parent[step] < 0 ? -1 : supernodeOf[tree.parent[step]];
    supernodeOf[step] = isMerged[step] ? above : --next;
    if (isMerged[step]) continue;
    parent[next] = above;
    pivotCount[next] = pivots[step];
    borderCount[next] = tree.borderWeight[step];
  }
  const { start, items } = groupByKey(supernodeOf, count);
  const members = { start, items: items.map((step) => tree.order[step]) };
  return { count, members, parent, pivotCount, borderCount };
}

/** Flags the steps that join their parent, whose entry in `pivots` grows by theirs. */
function chooseMerges({ parent, borderWeight }: EliminationTree, pivots: Int32Array): Uint8Array {
  const isMerged = new Uint8Array(parent.length);
  const widestChild = new Int32Array(parent.length).fill(-1);
  const nextSibling = new Int32Array(parent.length).fill(-1);
  for (let step = 0; step < parent.length; step++) {
    for (let child = widestChild[step]; child >= 0; child = nextSibling[child]) {
      if (!mergePays(pivots[child], borderWeight[child], pivots[step] + borderWeight[step]))
        continue;
      isMerged[child] = 1;
      pivots[step] += pivots[child];
    }
    if (parent[step] < 0) continue;
    const widest = widestChild[parent[step]];
    if (widest < 0 || borderWeight[step] >= borderWeight[widest]) {
      nextSibling[step] = widest;
      widestChild[parent[step]] = step;
    } else {
      nextSibling[step] = nextSibling[widest];
      nextSibling[widest] = step;
    }
  }
  return isMerged;
}

/**
 * Merging stores zeros, which cost arithmetic and time in every solve. It saves passing the child's
 * contribution on, and a front's overhead. The unit is the cost of passing on one entry.
 */
function mergePays(pivots: number, border: number, parentSize: number): boolean {
  const zeros = pivots * (parentSize - border);
  return zeros * (12 + parentSize / 8) <= border * (border + 20) + 150;
}

/** Lists the later vertices in each supernode's front, in their order of elimination. */
export function findBorders(graph: Graph, { count, members, parent }: Supernodes): Int32Array[] {
  const stepOf = invertPermutation(members.items);
  const seenBy = new Int32Array(graph.size).fill(-1);
  const steps = new Int32Array(graph.size);
  const borders: Int32Array[] = [];
  const waiting: number[] = [];
  for (let supernode = 0; supernode < count; supernode++) {
    const end = members.start[supernode + 1];
    let length = 0;
    const include = (vertices: Int32Array, from: number, to: number): void => {
      for (let index = from; index < to; index++) {
        const step = stepOf[vertices[index]];
        if (step < end || seenBy[step] === supernode) continue;
        seenBy[step] = supernode;
        steps[length++] = step;
      }
    };
    while (waiting.length > 0 && parent[waiting[waiting.length - 1]] === supernode) {
      const child = borders[waiting.pop() as number];
      include(child, 0, child.length);
    }
    for (let step = members.start[supernode]; step < end; step++) {
      const vertex = members.items[step];
      include(graph.neighbours, graph.start[vertex], graph.start[vertex + 1]);
    }
    const border = steps.slice(0, length).sort();
    for (let index = 0; index < length; index++) border[index] = members.items[border[index]];
    borders.push(border);
    waiting.push(supernode);
  }
  return borders;
}
