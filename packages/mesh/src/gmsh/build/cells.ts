import type { ElementBlock } from "../parse/contents.ts";
import { ascendingOrder } from "../parse/tag-index.ts";
import type { Simplices } from "./split.ts";
import { gatherRows } from "./vertices.ts";

/**
 * The distinct simplices in the order of their elements' tags, and the cell that each simplex
 * became. MSH 1 and 2 repeat an element for each of its groups.
 */
export function distinctCells(
  simplices: Simplices,
  blocks: readonly ElementBlock[],
  width: number,
  vertexCount: number,
): { cells: Simplices; cellOfSimplex: Int32Array } {
  const { vertices, block, element } = simplices;
  const tags = new Float64Array(block.length);
  for (let k = 0; k < tags.length; k++) tags[k] = blocks[block[k]].tags[element[k]];
  const order = ascendingOrder(tags);
  const twins = new TwinFinder(vertices, width, vertexCount);
  const cellOfSimplex = new Int32Array(order.length);
  let count = 0;
  let unchanged = true;
  for (let place = 0; place < order.length; place++) {
    const simplex = order[place];
    const twin = twins.findOrAdd(simplex);
    cellOfSimplex[simplex] = twin < 0 ? count : cellOfSimplex[twin];
    unchanged &&= twin < 0 && simplex === place;
    if (twin < 0) order[count++] = simplex;
  }
  if (unchanged) return { cells: simplices, cellOfSimplex };
  const gather = (table: Int32Array, columns: number): Int32Array =>
    gatherRows(table, columns, order.subarray(0, count), new Int32Array(count * columns));
  return {
    cells: {
      vertices: gather(vertices, width),
      block: gather(block, 1),
      element: gather(element, 1),
    },
    cellOfSimplex,
  };
}

/** Finds simplices with the same vertices in any order, through a list for each highest vertex. */
class TwinFinder {
  readonly #vertices: Int32Array;
  readonly #width: number;
  readonly #first: Int32Array;
  readonly #next: Int32Array;

  constructor(vertices: Int32Array, width: number, vertexCount: number) {
    this.#vertices = vertices;
    this.#width = width;
    this.#first = new Int32Array(vertexCount).fill(-1);
    this.#next = new Int32Array(vertices.length / width);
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
