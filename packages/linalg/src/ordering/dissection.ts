import { type Graph, identity, subgraph } from "./graph.ts";
import { MinimumDegree } from "./minimum-degree.ts";
import { SeparatorFinder } from "./separator.ts";
import { SEPARATOR } from "./separator-refiner.ts";

/** Parts up to this size are ordered by minimum degree, which is as good there and faster. */
const LEAF_SIZE = 160;

/** Orders a graph by nested dissection (George, 1973): both halves first, then what parts them. */
export function nestedDissection(graph: Graph): Int32Array {
  const order = identity(graph.size);
  const leaves = new MinimumDegree(graph);
  const separators = new SeparatorFinder(graph.size);

  /** Reorders `vertices`, a stretch of `order` whose graph is `part`, in place. */
  function dissect(part: Graph, vertices: Int32Array): void {
    const { members, ends } = sortBySide(separators.find(part));
    const before = vertices.slice();
    for (let index = 0; index < part.size; index++) vertices[index] = before[members[index]];
    for (let side = 0; side < SEPARATOR; side++) {
      const from = side === 0 ? 0 : ends[0];
      const half = vertices.subarray(from, ends[side]);
      if (half.length <= LEAF_SIZE) leaves.reorder(half);
      else if (half.length < part.size)
        dissect(subgraph(part, members.subarray(from, ends[side])), half);
    }
  }

  if (graph.size <= LEAF_SIZE) leaves.reorder(order);
  else dissect(graph, order);
  return order;
}

function sortBySide(sides: Uint8Array): { members: Int32Array; ends: number[] } {
  const members = new Int32Array(sides.length);
  const ends: number[] = [];
  let count = 0;
  for (let side = 0; side <= SEPARATOR; side++) {
    for (let vertex = 0; vertex < sides.length; vertex++) {
      if (sides[vertex] === side) members[count++] = vertex;
    }
    ends.push(count);
  }
  return { members, ends };
}
