import type { Graph } from "./graph.ts";

const ELIMINATED = 2 ** 30;

/**
 * Orders small parts of a graph by exact minimum degree, with each vertex's neighbours as a bit set.
 * Neighbours outside the part count too, which keeps vertices next to a separator for last.
 */
export class MinimumDegree {
  readonly #graph: Graph;
  /** The bit of each vertex of the current part and its halo; -1 for all others. */
  readonly #bitOf: Int32Array;
  /** The vertex of each bit. */
  readonly #vertexOf: Int32Array;

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#bitOf = new Int32Array(graph.size).fill(-1);
    this.#vertexOf = new Int32Array(graph.size);
  }

  /** Puts `vertices` into their order of elimination. */
  reorder(vertices: Int32Array): void {
    const size = vertices.length;
    const bitCount = this.#assignBits(vertices);
    const words = (bitCount + 31) >> 5;
    const sets = new Int32Array(size * words);
    const degree = new Int32Array(size);
    const { start, neighbours } = this.#graph;
    for (let index = 0; index < size; index++) {
      const vertex = vertices[index];
      degree[index] = start[vertex + 1] - start[vertex];
      for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) {
        const bit = this.#bitOf[neighbours[edge]];
        sets[index * words + (bit >> 5)] |= 1 << bit;
      }
    }
    for (let step = 0; step < size; step++) {
      const pivot = indexOfSmallest(degree);
      vertices[step] = this.#vertexOf[pivot];
      eliminate(sets, words, degree, pivot);
    }
    for (let bit = 0; bit < bitCount; bit++) this.#bitOf[this.#vertexOf[bit]] = -1;
  }

  #assignBits(vertices: Int32Array): number {
    const { start, neighbours } = this.#graph;
    const bitOf = this.#bitOf;
    let count = vertices.length;
    this.#vertexOf.set(vertices);
    for (let index = 0; index < vertices.length; index++) bitOf[vertices[index]] = index;
    for (let index = 0; index < vertices.length; index++) {
      for (let edge = start[vertices[index]]; edge < start[vertices[index] + 1]; edge++) {
        if (bitOf[neighbours[edge]] >= 0) continue;
        this.#vertexOf[count] = neighbours[edge];
        bitOf[neighbours[edge]] = count++;
      }
    }
    return count;
  }
}

function indexOfSmallest(values: Int32Array): number {
  let best = 0;
  let smallest = values[0];
  for (let index = 1; index < values.length; index++) {
    if (values[index] < smallest) {
      best = index;
      smallest = values[index];
    }
  }
  return best;
}

/** Joins the pivot's neighbours to one another. */
function eliminate(sets: Int32Array, words: number, degree: Int32Array, pivot: number): void {
  degree[pivot] = ELIMINATED;
  for (let word = 0; 32 * word < degree.length; word++) {
    for (let bits = sets[pivot * words + word]; bits !== 0; bits &= bits - 1) {
      const neighbour = 32 * word + 31 - Math.clz32(bits & -bits);
      if (neighbour >= degree.length) return;
      const set = neighbour * words;
      // The union gains the neighbour itself and still holds the pivot.
      let count = degree[neighbour] - 2;
      for (let index = 0; index < words; index++) {
        const added = sets[pivot * words + index] & ~sets[set + index];
        if (added === 0) continue;
        sets[set + index] |= added;
        count += countBits(added);
      }
      sets[set + word] &= ~(1 << neighbour);
      sets[set + (pivot >> 5)] &= ~(1 << pivot);
      degree[neighbour] = count;
    }
  }
}

function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
