import type { ElementBlock, MshContents } from "../parse/contents.ts";
import { ascends } from "../parse/tag-index.ts";

/** The corners of the cells, numbered in the order of their tags. */
export interface Vertices {
  /** The vertex at each node of the file, or −1. */
  readonly ofNode: Int32Array;
  /** The node at each vertex. */
  readonly nodes: Int32Array;
  /** Vertex k is node k, and there are no other nodes. */
  readonly nodesAreVertices: boolean;
}

/** The nodes that the elements use, or only their corners, in the order of their tags. */
export function usedNodes(
  contents: MshContents,
  blocks: readonly ElementBlock[],
  which: "corners" | "all",
): Int32Array {
  const used = new Uint8Array(contents.nodeTags.length);
  for (const { type, nodes } of blocks) {
    const width = type.nodes.length;
    const count = which === "all" ? width : type.shape.corners.length;
    for (let base = 0; base < nodes.length; base += width) {
      for (let k = 0; k < count; k++) used[nodes[base + k]] = 1;
    }
  }
  const { order } = contents.nodeIndex;
  const found = new Int32Array(order.length);
  let count = 0;
  for (let k = 0; k < order.length; k++) if (used[order[k]]) found[count++] = order[k];
  return found.subarray(0, count);
}

/** Numbers the corners of the elements. */
export function numberVertices(contents: MshContents, blocks: readonly ElementBlock[]): Vertices {
  const nodes = usedNodes(contents, blocks, "corners");
  if (nodes.length === contents.nodeTags.length && ascends(nodes)) {
    return { ofNode: nodes, nodes, nodesAreVertices: true };
  }
  const ofNode = new Int32Array(contents.nodeTags.length).fill(-1);
  for (let vertex = 0; vertex < nodes.length; vertex++) ofNode[nodes[vertex]] = vertex;
  return { ofNode, nodes, nodesAreVertices: false };
}

/** Copies the chosen rows of a table with `width` numbers to a row into `out`. */
export function gatherRows<Table extends Float64Array | Int32Array>(
  table: Table,
  width: number,
  rows: Int32Array,
  out: Table,
): Table {
  for (let row = 0; row < rows.length; row++) {
    for (let k = 0; k < width; k++) out[row * width + k] = table[rows[row] * width + k];
  }
  return out;
}
