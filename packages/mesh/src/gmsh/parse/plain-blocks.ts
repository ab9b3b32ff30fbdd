/** Tight loops for `Scanner.readAhead` over the blocks of MSH 4.1, which are most of a large file. */
import type { TagIndex } from "./tag-index.ts";

/** Reads a block of nodes without parameters. Gives the bytes used: none if anything is amiss. */
export function readPlainNodes(
  bytes: DataView,
  tags: Float64Array,
  positions: Float64Array,
): number {
  const length = 8 * (tags.length + positions.length);
  if (length > bytes.byteLength) return 0;
  for (let node = 0; node < tags.length; node++) {
    if (bytes.getInt32(8 * node + 4, true) !== 0) return 0;
    tags[node] = bytes.getUint32(8 * node, true);
    for (let k = 3 * node; k < 3 * node + 3; k++) {
      positions[k] = bytes.getFloat64(8 * (tags.length + k), true);
      if (!Number.isFinite(positions[k])) return 0;
    }
  }
  return length;
}

/** Reads binary elements on consecutive node tags, up to the first unusual one. Gives their number. */
export function readPlainElements(
  bytes: DataView,
  { lowest, order }: TagIndex,
  tags: Float64Array,
  nodes: Int32Array,
): number {
  const width = (nodes.length / tags.length) | 0;
  const count = Math.min(tags.length, Math.floor(bytes.byteLength / (8 * (width + 1))));
  const first = lowest | 0;
  if (first !== lowest) return 0;
  const nodeCount = order.length;
  for (let element = 0, at = 0; element < count; element++, at += 8) {
    tags[element] = bytes.getUint32(at, true);
    let highBits = bytes.getInt32(at + 4, true);
    for (let k = element * width; k < (element + 1) * width; k++) {
      at += 8;
      const node = bytes.getUint32(at, true) - first;
      if (node < 0 || node >= nodeCount) return element;
      highBits |= bytes.getInt32(at + 4, true);
      nodes[k] = node;
    }
    if (highBits !== 0) return element;
  }
  return count;
}
