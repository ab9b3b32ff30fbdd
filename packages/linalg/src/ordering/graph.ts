import { Scratch } from "./scratch.ts";

/** An undirected graph without loops, with each edge listed at both ends. Arrays may be too long. */
export interface Graph {
  readonly size: number;
  /** The neighbours of `v` are `neighbours[start[v]]` up to, but not including, `start[v + 1]`. */
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
  /** A positive weight for each vertex. */
  readonly weights: Int32Array;
}

/** Lists of integers, laid out like a graph's neighbours. */
export interface Lists {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/** Returns 0, 1, …, size − 1. */
export function identity(size: number): Int32Array {
  const numbers = new Int32Array(size);
  for (let index = 0; index < size; index++) numbers[index] = index;
  return numbers;
}

/** Returns the position of each number in a permutation. */
export function invertPermutation(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length);
  for (let index = 0; index < order.length; index++) position[order[index]] = index;
  return position;
}

/** Turns counts, stored one place to the right, into the offsets of consecutive lists. */
export function accumulate(start: Int32Array): void {
  for (let index = 1; index < start.length; index++) start[index] += start[index - 1];
}

/** Lists, for each key below `keyCount`, the ascending indices at which `keys` holds it. */
export function groupByKey(keys: Int32Array, keyCount: number): Lists {
  const start = new Int32Array(keyCount + 1);
  for (let index = 0; index < keys.length; index++) start[keys[index] + 1]++;
  accumulate(start);
  const next = start.slice();
  const items = new Int32Array(keys.length);
  for (let index = 0; index < keys.length; index++) items[next[keys[index]]++] = index;
  return { start, items };
}

/** Returns the number of neighbours of each vertex. */
export function degrees({ size, start }: Graph): Int32Array {
  const degree = new Int32Array(size);
  for (let vertex = 0; vertex < size; vertex++) degree[vertex] = start[vertex + 1] - start[vertex];
  return degree;
}

/** Returns the graph on `vertices`, numbered in that order. */
export function subgraph(graph: Graph, vertices: Int32Array, scratch = new Scratch()): Graph {
  const size = vertices.length;
  const numberPlusOne = scratch.take(graph.size).fill(0, 0, graph.size);
  const weights = scratch.take(size);
  let capacity = 0;
  for (let index = 0; index < size; index++) {
    const vertex = vertices[index];
    numberPlusOne[vertex] = index + 1;
    weights[index] = graph.weights[vertex];
    capacity += graph.start[vertex + 1] - graph.start[vertex];
  }
  const start = scratch.take(size + 1).fill(0, 0, 1);
  const neighbours = scratch.take(capacity);
  const source = graph.neighbours;
  let count = 0;
  for (let index = 0; index < size; index++) {
    const end = graph.start[vertices[index] + 1];
    for (let edge = graph.start[vertices[index]]; edge < end; edge++) {
      const number = numberPlusOne[source[edge]];
      if (number > 0) neighbours[count++] = number - 1;
    }
    start[index + 1] = count;
  }
  return { size, start, neighbours, weights };
}
