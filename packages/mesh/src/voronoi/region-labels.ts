import type { GroupSelector, Mesh } from "../core/index.ts";

/** A number per cell, the same for cells that belong to the same groups. */
export function membershipLabels(mesh: Mesh): Int32Array {
  const labels = new Int32Array(mesh.cellCount);
  let count = 1;
  for (const { dimension, members } of mesh.groups) {
    if (dimension !== mesh.dimension) continue;
    const firstNew = count;
    const renamed = new Int32Array(count);
    for (const cell of members) {
      if (labels[cell] >= firstNew) continue;
      renamed[labels[cell]] ||= count++;
      labels[cell] = renamed[labels[cell]];
    }
  }
  return labels;
}

/** −1 for cells outside the regions; inside, 0 or, if `split`, their `membershipLabels`. */
export function regionLabels(mesh: Mesh, regions: GroupSelector = "*", split = false): Int32Array {
  const inside = split ? membershipLabels(mesh) : new Int32Array(mesh.cellCount);
  const labels = new Int32Array(mesh.cellCount).fill(-1);
  for (const cell of mesh.select(regions, mesh.dimension)) labels[cell] = inside[cell];
  return labels;
}

/** Uses gathered into pieces. */
export interface Gathering {
  /** The piece of each use, or −1. */
  readonly pieceOfUse: Int32Array;
  /** One use of each piece. */
  readonly firstUses: Int32Array;
}

/**
 * Gathers the cells' uses of items (volumes or faces) into one piece per item and label, in the
 * order of the items. Each cell has equally many uses, and those with a negative label are left out.
 */
export function gather(itemOfUse: Int32Array, itemCount: number, labels: Int32Array): Gathering {
  const perCell = itemOfUse.length / labels.length;
  const labelOf = (use: number): number => labels[(use / perCell) | 0];
  const latest = new Int32Array(itemCount).fill(-1);
  const previous = new Int32Array(itemOfUse.length);
  for (let use = itemOfUse.length - 1; use >= 0; use--) {
    if (labelOf(use) < 0) continue;
    previous[use] = latest[itemOfUse[use]];
    latest[itemOfUse[use]] = use;
  }
  const pieceOfUse = new Int32Array(itemOfUse.length).fill(-1);
  const firstUses = new Int32Array(itemOfUse.length);
  let count = 0;
  for (let item = 0; item < itemCount; item++) {
    const start = count;
    for (let use = latest[item]; use >= 0; use = previous[use]) {
      let piece = start;
      while (piece < count && labelOf(firstUses[piece]) !== labelOf(use)) piece++;
      if (piece === count) firstUses[count++] = use;
      pieceOfUse[use] = piece;
    }
  }
  return { pieceOfUse, firstUses: firstUses.slice(0, count) };
}
