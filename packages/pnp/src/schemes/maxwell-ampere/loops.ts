import { DisjointSets, range } from "@weakform/mesh";
import { type Graph, Walker } from "./graph.ts";

/** Closed paths of which every circulation in a graph is a sum, and a tree that spans it. */
export interface Loops {
  /** Loop k holds the arcs from `starts[k]` up to, but not including, `starts[k + 1]`. */
  readonly starts: Int32Array;
  readonly arcs: Int32Array;
  /** The tree's arcs, each after the one that leads to it. A part's root is its lowest node. */
  readonly tree: Int32Array;
}

/** Links whose resistances lie within this factor count as alike. */
const ALIKE = 16;

/**
 * Adds the links one by one. Each either joins two parts, and so belongs to the tree, or closes its
 * shortest loops through earlier links. These are the cells' faces, and one long loop wherever the
 * graph closes round a hole, a period or a pair of electrodes: no geometry is needed to find them.
 */
export function findLoops(graph: Graph, resistances: Float64Array): Loops {
  const { ends } = graph;
  const [grown, tree] = [new Walker(graph), new Walker(graph)];
  const parts = new DisjointSets(graph.nodeCount);
  const ranks = ranksOf(graph);
  const [starts, arcs]: number[][] = [[0], []];
  for (const link of growthOrder(graph, ranks, resistances)) {
    const back = ranks[ends[2 * link]] > ranks[ends[2 * link + 1]] ? 2 * link : 2 * link + 1;
    if (parts.join(ends[back], ends[back ^ 1])) {
      tree.open(link);
    } else {
      for (const path of shortestPaths(grown, ends, ends[back ^ 1], ends[back])) {
        for (const arc of path) arcs.push(arc);
        starts.push(arcs.push(back));
      }
    }
    grown.open(link);
  }
  tree.searchAll();
  return {
    starts: Int32Array.from(starts),
    arcs: Int32Array.from(arcs),
    tree: tree.order.map((node) => tree.arrivals[node]).filter((arc) => arc >= 0),
  };
}

/** One for each arc by which a shortest path can arrive. */
function shortestPaths(walker: Walker, ends: Int32Array, from: number, to: number): number[][] {
  if (from === to) return [[]];
  walker.search(from, to);
  const { depths } = walker;
  return [...walker.arcsFrom(to)]
    .filter((arc) => depths[ends[arc ^ 1]] === depths[to] - 1)
    .map((arc) => [arc ^ 1, ...walker.pathTo(ends[arc ^ 1])]);
}

/** Each node's place in a search outwards from node 0. */
function ranksOf(graph: Graph): Int32Array {
  const walker = new Walker(graph);
  for (let link = 0; 2 * link < graph.ends.length; link++) walker.open(link);
  walker.searchAll();
  const ranks = new Int32Array(graph.nodeCount);
  for (const [rank, node] of walker.order.entries()) ranks[node] = rank;
  return ranks;
}

/**
 * Like links follow a front, which keeps their loops short. A link with a sliver of a face comes late,
 * so that there is a loop round it: those through it could move hardly any flux.
 */
function growthOrder({ ends }: Graph, ranks: Int32Array, resistances: Float64Array): Int32Array {
  const median = resistances.toSorted()[resistances.length >> 1];
  const classes = resistances.map((value) =>
    Math.round(Math.log(value / median) / Math.log(ALIKE)),
  );
  const links = range(resistances.length);
  const fronts = links.map((link) => Math.max(ranks[ends[2 * link]], ranks[ends[2 * link + 1]]));
  return links.sort((a, b) => classes[a] - classes[b] || fronts[a] - fronts[b] || a - b);
}
