import { type MeshData, range } from "../../core/index.ts";
import type { ElementBlock } from "../parse/contents.ts";
import { ascendingOrder, ascends } from "../parse/tag-index.ts";
import type { SplitBlocks } from "./split.ts";
import { gatherRows } from "./vertices.ts";

/** The cells of a mesh, and how they relate to the simplices that the elements gave. */
export interface Cells {
  readonly vertices: Int32Array;
  readonly cellOfSimplex: Int32Array;
  /** For each cell, the first simplex that became it. */
  readonly simplexOfCell: Int32Array;
}

/** For each cell or simplex, the place of its block in the list, and of its element in the block. */
export interface Parents {
  readonly block: Int32Array;
  readonly element: Int32Array;
}

/**
 * Numbers the simplices in the order of their elements' tags. Twins, if they are looked for, become
 * one cell: MSH 1 and 2 repeat an element for each of its groups.
 */
export function numberCells(
  simplices: SplitBlocks,
  blocks: readonly ElementBlock[],
  twins?: TwinFinder,
): Cells {
  const width = blocks[0].type.shape.dimension + 1;
  const all = range(simplices.vertices.length / width);
  if (!twins && tagsAscend(blocks)) {
    return { vertices: simplices.vertices, cellOfSimplex: all, simplexOfCell: all };
  }
  const { block, element } = parentsOf(simplices, all);
  const tags = new Float64Array(all.length);
  for (let k = 0; k < tags.length; k++) tags[k] = blocks[block[k]].tags[element[k]];
  const order = ascendingOrder(tags);
  const cellOfSimplex = new Int32Array(order.length);
  let count = 0;
  for (let place = 0; place < order.length; place++) {
    const simplex = order[place];
    const twin = twins?.findOrAdd(simplex) ?? -1;
    cellOfSimplex[simplex] = twin < 0 ? count : cellOfSimplex[twin];
    if (twin < 0) order[count++] = simplex;
  }
  const simplexOfCell = order.subarray(0, count);
  const vertices = gatherRows(
    simplices.vertices,
    width,
    simplexOfCell,
    new Int32Array(count * width),
  );
  return { vertices, cellOfSimplex, simplexOfCell };
}

/** The elements that the chosen simplices come from. */
export function parentsOf({ starts, parents }: SplitBlocks, chosen: Int32Array): Parents {
  const blockOf = new Int32Array(starts[parents.length]);
  for (const place of parents.keys()) blockOf.fill(place, starts[place], starts[place + 1]);
  const block = gatherRows(blockOf, 1, chosen, new Int32Array(chosen.length));
  const element = new Int32Array(chosen.length);
  for (let k = 0; k < chosen.length; k++) {
    const offset = chosen[k] - starts[block[k]];
    element[k] = parents[block[k]]?.[offset] ?? offset;
  }
  return { block, element };
}

function tagsAscend(blocks: readonly ElementBlock[]): boolean {
  return blocks.every(
    ({ tags }, k) => ascends(tags) && (k === 0 || tags[0] > (blocks[k - 1].tags.at(-1) ?? 0)),
  );
}

/** Finds simplices with the same vertices in any order, through a list for each highest vertex. */
export class TwinFinder {
  readonly #vertices: Int32Array;
  readonly #width: number;
  readonly #first: Int32Array;
  readonly #next: Int32Array;

  constructor({ dimension, coordinates, cells }: MeshData) {
    this.#vertices = cells;
    this.#width = dimension + 1;
    this.#first = new Int32Array(coordinates.length / dimension).fill(-1);
    this.#next = new Int32Array(cells.length / this.#width);
  }

  /** An earlier simplex with the same vertices, or −1 once this one is added. */
  findOrAdd(simplex: number): number {
    let highest = 0;
    for (let k = 0; k < this.#width; k++) {
      highest = Math.max(highest, this.#vertices[simplex * this.#width + k]);
    }
    for (let other = this.#first[highest]; other >= 0; other = this.#next[other]) {
      if (this.#covers(simplex, other) && this.#covers(other, simplex)) return other;
    }
    this.#next[simplex] = this.#first[highest];
    this.#first[highest] = simplex;
    return -1;
  }

  #covers(simplex: number, other: number): boolean {
    const vertices = this.#vertices;
    const width = this.#width;
    for (let i = other * width; i < (other + 1) * width; i++) {
      let j = 0;
      while (j < width && vertices[simplex * width + j] !== vertices[i]) j++;
      if (j === width) return false;
    }
    return true;
  }
}
