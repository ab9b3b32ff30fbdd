import { GainQueue } from "./gain-queue.ts";
import type { Graph } from "./graph.ts";

/** The side of the vertices that part side 0 from side 1. */
export const SEPARATOR = 2;

const MAXIMUM_PASSES = 12;
/** The largest share of the weight that moves may bring to one side. */
const MAXIMUM_SHARE = 0.7;

/**
 * Improves vertex separators in the manner of Fiduccia and Mattheyses (1982). A pass moves separator
 * vertices to one side, each drawing its neighbours on the other side into the separator. It goes on
 * through some losses, and then returns to the best state that it saw.
 */
export class SeparatorRefiner {
  readonly #queue: GainQueue;
  /** The separator as a pass found it, followed by the vertices drawn into it. */
  readonly #members: Int32Array;
  readonly #moved: Int32Array;
  readonly #sideWeights = new Int32Array(3);
  #memberCount = 0;

  constructor(capacity: number) {
    this.#queue = new GainQueue(capacity);
    this.#members = new Int32Array(capacity);
    this.#moved = new Int32Array(capacity);
  }

  /** Improves `sides` in place and returns its cost. */
  refine(graph: Graph, sides: Int32Array): number {
    const sideWeights = this.#sideWeights.fill(0);
    this.#memberCount = 0;
    for (let vertex = 0; vertex < graph.size; vertex++) {
      sideWeights[sides[vertex]] += graph.weights[vertex];
      if (sides[vertex] === SEPARATOR) this.#members[this.#memberCount++] = vertex;
    }
    let target = sideWeights[0] < sideWeights[1] ? 0 : 1;
    for (let pass = 0; pass < MAXIMUM_PASSES; pass++, target = 1 - target) {
      if (!this.#pass(graph, sides, target) && pass > 0) break;
    }
    return this.#cost();
  }

  /** The separator's weight over the product of the sides' weights, which rewards balance. */
  #cost(): number {
    const weights = this.#sideWeights;
    return (weights[SEPARATOR] + 0.5) / ((weights[0] + 0.5) * (weights[1] + 0.5));
  }

  #pass(graph: Graph, sides: Int32Array, target: number): boolean {
    const queue = this.#queue;
    const sideWeights = this.#sideWeights;
    const limit = MAXIMUM_SHARE * (sideWeights[0] + sideWeights[1] + sideWeights[SEPARATOR]);
    const patience = Math.min(this.#memberCount + 10, 300);
    for (let index = 0; index < this.#memberCount; index++) {
      queue.insert(this.#members[index], gain(graph, sides, this.#members[index], 1 - target));
    }
    let bestCost = this.#cost();
    let bestMoves = 0;
    let bestMembers = this.#memberCount;
    let moves = 0;
    while (queue.size > 0 && moves - bestMoves < patience) {
      const vertex = queue.pop();
      if (sideWeights[target] + graph.weights[vertex] > limit) break;
      this.#move(graph, sides, vertex, target);
      this.#moved[moves++] = vertex;
      const cost = this.#cost();
      if (cost < bestCost) {
        bestCost = cost;
        bestMoves = moves;
        bestMembers = this.#memberCount;
      }
    }
    queue.clear();
    while (moves > bestMoves) this.#assign(graph, sides, this.#moved[--moves], SEPARATOR);
    while (this.#memberCount > bestMembers) {
      this.#assign(graph, sides, this.#members[--this.#memberCount], 1 - target);
    }
    this.#dropMovedMembers(sides);
    return bestMoves > 0;
  }

  #move(graph: Graph, sides: Int32Array, vertex: number, target: number): void {
    const { start, neighbours, weights } = graph;
    const opposite = 1 - target;
    this.#assign(graph, sides, vertex, target);
    for (let edge = start[vertex], end = start[vertex + 1]; edge < end; edge++) {
      const drawn = neighbours[edge];
      if (sides[drawn] !== opposite) continue;
      this.#assign(graph, sides, drawn, SEPARATOR);
      this.#members[this.#memberCount++] = drawn;
      let drawnGain = weights[drawn];
      for (let next = start[drawn], last = start[drawn + 1]; next < last; next++) {
        const other = neighbours[next];
        if (sides[other] === opposite) drawnGain -= weights[other];
        else if (sides[other] === SEPARATOR) this.#queue.raise(other, weights[drawn]);
      }
      this.#queue.insert(drawn, drawnGain);
    }
  }

  #assign(graph: Graph, sides: Int32Array, vertex: number, side: number): void {
    this.#sideWeights[sides[vertex]] -= graph.weights[vertex];
    this.#sideWeights[side] += graph.weights[vertex];
    sides[vertex] = side;
  }

  #dropMovedMembers(sides: Int32Array): void {
    const members = this.#members;
    let count = 0;
    for (let index = 0; index < this.#memberCount; index++) {
      if (sides[members[index]] === SEPARATOR) members[count++] = members[index];
    }
    this.#memberCount = count;
  }
}

/** How much lighter the separator gets if `vertex` leaves it, away from the side `opposite`. */
function gain(graph: Graph, sides: Int32Array, vertex: number, opposite: number): number {
  const { start, neighbours, weights } = graph;
  let result = weights[vertex];
  for (let edge = start[vertex], end = start[vertex + 1]; edge < end; edge++) {
    if (sides[neighbours[edge]] === opposite) result -= weights[neighbours[edge]];
  }
  return result;
}
