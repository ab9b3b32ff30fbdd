import { accumulate, type Graph, identity, subgraph } from "./graph.ts";
import { MinimumDegree } from "./minimum-degree.ts";
import { Scratch } from "./scratch.ts";
import { SeparatorFinder } from "./separator.ts";
import { SEPARATOR } from "./separator-refiner.ts";

/** Parts up to this size are ordered by minimum degree, which is as good there and faster. */
const LEAF_SIZE = 200;

/** Orders a graph by nested dissection (George, 1973): both halves first, then what parts them. */
export function nestedDissection(graph: Graph): Int32Array {
  const order = identity(graph.size);
  const scratch = new Scratch();
  const leaves = new MinimumDegree(graph);
  const separators = new SeparatorFinder(graph, new Scratch());
  const sides = new Int32Array(graph.size);

  /** Reorders `vertices`, a stretch of `order` whose graph is `part`, in place. */
  function dissect(part: Graph, vertices: Int32Array): void {
    separators.find(part, sides);
    const members = scratch.take(part.size);
    const bounds = sortBySide(sides, vertices, members);
    const { depth } = scratch;
    for (let side = 0; side < SEPARATOR; side++) {
      const half = vertices.subarray(bounds[side], bounds[side + 1]);
      if (half.length <= LEAF_SIZE) {
        leaves.reorder(half);
      } else if (half.length < part.size) {
        dissect(subgraph(part, members.subarray(bounds[side], bounds[side + 1]), scratch), half);
      }
      scratch.depth = depth;
    }
  }

  if (graph.size <= LEAF_SIZE) leaves.reorder(order);
  else dissect(graph, order);
  return order;
}

/** Sorts `vertices`, notes their old places in `members` and returns where each side starts. Spoils `sides`. */
function sortBySide(sides: Int32Array, vertices: Int32Array, members: Int32Array): Int32Array {
  const size = vertices.length;
  const bounds = new Int32Array(SEPARATOR + 2);
  for (let index = 0; index < size; index++) bounds[sides[index] + 1]++;
  accumulate(bounds);
  const next = bounds.slice();
  for (let index = 0; index < size; index++) members[next[sides[index]]++] = index;
  sides.set(vertices);
  for (let index = 0; index < size; index++) vertices[index] = sides[members[index]];
  return bounds;
}
