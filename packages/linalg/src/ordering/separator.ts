import { coarsen, type Level } from "./coarsen.ts";
import type { Graph } from "./graph.ts";
import type { Scratch } from "./scratch.ts";
import { SEPARATOR, SeparatorRefiner } from "./separator-refiner.ts";

const COARSEST_SIZE = 60;
/** Larger graphs are coarsened by fours, which is faster than by pairs and no worse. */
const PAIRING_SIZE = 200;
/** How many starting points the first separator gets. */
const MOST_ATTEMPTS = 16;

/** Finds small, balanced vertex separators in the parts of one graph, by the multilevel method. */
export class SeparatorFinder {
  readonly #whole: Graph;
  readonly #scratch: Scratch;
  readonly #refiner: SeparatorRefiner;
  readonly #ones: Int32Array;

  constructor(whole: Graph, scratch: Scratch) {
    this.#whole = whole;
    this.#scratch = scratch;
    this.#refiner = new SeparatorRefiner(whole.size);
    this.#ones = new Int32Array(whole.start[whole.size]).fill(1);
  }

  /** Sets each vertex's side to 0, 1 or `SEPARATOR`, so that no edge joins side 0 to side 1. */
  find(graph: Graph, sides: Int32Array): void {
    let totalWeight = 0;
    for (let vertex = 0; vertex < graph.size; vertex++) totalWeight += graph.weights[vertex];
    // The few large separators decide the cost of the factorisation, and deserve the effort.
    const attempts = Math.ceil(MOST_ATTEMPTS * Math.sqrt(graph.size / this.#whole.size));
    this.#findByLevels({ graph, edgeWeights: this.#ones }, sides, totalWeight, attempts);
  }

  #findByLevels(level: Level, sides: Int32Array, totalWeight: number, attempts: number): void {
    const { graph } = level;
    const scratch = this.#scratch;
    const { depth } = scratch;
    const weightLimit = Math.ceil((3 * totalWeight) / COARSEST_SIZE);
    const clusterSize = graph.size > PAIRING_SIZE ? 4 : 2;
    const next = graph.size > COARSEST_SIZE && coarsen(level, clusterSize, weightLimit, scratch);
    if (next && next.coarse.graph.size < 0.9 * graph.size) {
      const coarseSides = scratch.take(next.coarse.graph.size);
      this.#findByLevels(next.coarse, coarseSides, totalWeight, attempts);
      project(coarseSides, next.coarseOf, sides, graph.size);
      this.#refiner.refine(graph, sides);
    } else {
      this.#findDirectly(graph, sides, totalWeight, attempts);
    }
    scratch.depth = depth;
  }

  #findDirectly(graph: Graph, sides: Int32Array, totalWeight: number, attempts: number): void {
    const trial = this.#scratch.take(graph.size);
    let bestCost = Number.POSITIVE_INFINITY;
    for (let attempt = 0; attempt < attempts; attempt++) {
      growRegion(graph, trial, Math.floor((attempt * graph.size) / attempts), totalWeight);
      const cost = this.#refiner.refine(graph, trial);
      if (cost >= bestCost) continue;
      sides.set(trial.subarray(0, graph.size));
      bestCost = cost;
    }
  }
}

function project(
  coarseSides: Int32Array,
  coarseOf: Int32Array,
  sides: Int32Array,
  size: number,
): void {
  for (let vertex = 0; vertex < size; vertex++) sides[vertex] = coarseSides[coarseOf[vertex]];
}

/** Grows side 0 breadth first from `seed` until it balances side 1. Its frontier separates them. */
function growRegion(graph: Graph, sides: Int32Array, seed: number, totalWeight: number): void {
  const { size, start, neighbours, weights } = graph;
  sides.fill(1, 0, size);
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
}
