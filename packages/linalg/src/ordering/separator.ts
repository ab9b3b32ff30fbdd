import { coarsen } from "./coarsen.ts";
import type { Graph } from "./graph.ts";
import { SEPARATOR, SeparatorRefiner } from "./separator-refiner.ts";

const COARSEST_SIZE = 60;

/** Finds small, balanced vertex separators by the multilevel method. */
export class SeparatorFinder {
  readonly #refiner: SeparatorRefiner;
  #ones = new Int32Array(0);

  /** `capacity` is the size of the largest graph. */
  constructor(capacity: number) {
    this.#refiner = new SeparatorRefiner(capacity);
  }

  /** Returns each vertex's side: 0, 1 or `SEPARATOR`. No edge joins side 0 to side 1. */
  find(graph: Graph): Uint8Array {
    const edgeCount = graph.start[graph.size];
    if (this.#ones.length < edgeCount) this.#ones = new Int32Array(edgeCount).fill(1);
    let totalWeight = 0;
    for (let vertex = 0; vertex < graph.size; vertex++) totalWeight += graph.weights[vertex];
    // The few large separators decide the cost of the factorisation, and deserve the effort.
    const attempts = graph.size > 2000 ? 8 : graph.size > 500 ? 3 : 2;
    return this.#findByLevels(graph, this.#ones, totalWeight, attempts);
  }

  #findByLevels(
    graph: Graph,
    edgeWeights: Int32Array,
    totalWeight: number,
    attempts: number,
  ): Uint8Array {
    if (graph.size <= COARSEST_SIZE) return this.#findDirectly(graph, totalWeight, attempts);
    const coarse = coarsen(graph, edgeWeights, Math.ceil((3 * totalWeight) / COARSEST_SIZE));
    if (coarse.graph.size > 0.9 * graph.size)
      return this.#findDirectly(graph, totalWeight, attempts);
    const coarseSides = this.#findByLevels(coarse.graph, coarse.edgeWeights, totalWeight, attempts);
    const sides = new Uint8Array(graph.size);
    for (let vertex = 0; vertex < graph.size; vertex++) {
      sides[vertex] = coarseSides[coarse.coarseOf[vertex]];
    }
    this.#refiner.refine(graph, sides);
    return sides;
  }

  #findDirectly(graph: Graph, totalWeight: number, attempts: number): Uint8Array {
    let best: Uint8Array = new Uint8Array(0);
    let bestCost = Number.POSITIVE_INFINITY;
    for (let attempt = 0; attempt < attempts; attempt++) {
      const sides = growRegion(graph, Math.floor((attempt * graph.size) / attempts), totalWeight);
      const cost = this.#refiner.refine(graph, sides);
      if (attempt === 0 || cost < bestCost) {
        best = sides;
        bestCost = cost;
      }
    }
    return best;
  }
}

/** Grows side 0 breadth first from `seed` until it balances side 1. Its frontier separates them. */
function growRegion(graph: Graph, seed: number, totalWeight: number): Uint8Array {
  const { size, start, neighbours, weights } = graph;
  const sides = new Uint8Array(size).fill(1);
  const queue: number[] = [];
  let inside = 0;
  let outside = totalWeight;
  let nextSeed = seed;
  const reach = (vertex: number): void => {
    sides[vertex] = SEPARATOR;
    outside -= weights[vertex];
    queue.push(vertex);
  };
  for (let head = 0; inside < outside; head++) {
    if (head === queue.length) {
      while (sides[nextSeed] !== 1) nextSeed = (nextSeed + 1) % size;
      reach(nextSeed);
    }
    const vertex = queue[head];
    sides[vertex] = 0;
    inside += weights[vertex];
    for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) {
      if (sides[neighbours[edge]] === 1) reach(neighbours[edge]);
    }
  }
  return sides;
}
