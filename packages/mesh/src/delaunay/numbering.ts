import { range } from "../core/index.ts";
import type { Triangulation } from "./triangulation.ts";

/** The vertices and triangles that go into a mesh, in their new order. */
export interface Numbering {
  readonly vertices: Int32Array;
  readonly triangles: Int32Array;
}

/** Everything, in the order that it has. */
export function presentNumbering({ vertexCount, triangleCount }: Triangulation): Numbering {
  return { vertices: range(vertexCount), triangles: range(triangleCount) };
}

/** The domain along a Z curve (Morton, 1966), so that neighbours lie close together in memory. */
export function localNumbering(mesh: Triangulation): Numbering {
  const { origins, labels } = mesh;
  const inside = range(mesh.triangleCount).filter((triangle) => labels[triangle] >= 0);
  const isUsed = new Uint8Array(mesh.vertexCount);
  for (const triangle of inside) for (let k = 0; k < 3; k++) isUsed[origins[3 * triangle + k]] = 1;
  const used = range(mesh.vertexCount).filter((vertex) => isUsed[vertex] === 1);
  const codes = mortonCodes(mesh, used);
  const byLowBits = sortedBy(used, 2 ** 15, (vertex) => codes[vertex] & 0x7fff);
  const vertices = sortedBy(byLowBits, 2 ** 15, (vertex) => codes[vertex] >> 15);
  const rank = inverse(vertices, mesh.vertexCount);
  const triangles = sortedBy(inside, vertices.length, (t) =>
    Math.min(rank[origins[3 * t]], rank[origins[3 * t + 1]], rank[origins[3 * t + 2]]),
  );
  return { vertices, triangles };
}

/** The place of each of `count` items in a list of some of them. */
export function inverse(list: Int32Array, count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  for (let place = 0; place < list.length; place++) places[list[place]] = place;
  return places;
}

/** Fifteen bits of x and of y, interleaved. */
function mortonCodes({ points, vertexCount }: Triangulation, used: Int32Array): Int32Array {
  const [low, high] = [Float64Array.of(Infinity, Infinity), Float64Array.of(-Infinity, -Infinity)];
  for (const vertex of used) {
    for (let axis = 0; axis < 2; axis++) {
      low[axis] = Math.min(low[axis], points[2 * vertex + axis]);
      high[axis] = Math.max(high[axis], points[2 * vertex + axis]);
    }
  }
  const scale = 0x7fff / Math.max(high[0] - low[0], high[1] - low[1]);
  const codes = new Int32Array(vertexCount);
  for (const vertex of used) {
    for (let axis = 0; axis < 2; axis++) {
      const whole = ((points[2 * vertex + axis] - low[axis]) * scale) | 0;
      for (let bit = 0; bit < 15; bit++) codes[vertex] |= (whole & (1 << bit)) << (bit + axis);
    }
  }
  return codes;
}

/** A stable counting sort by keys from 0 to `keyCount` − 1. */
function sortedBy(items: Int32Array, keyCount: number, key: (item: number) => number): Int32Array {
  const keys = items.map(key);
  const places = new Int32Array(keyCount + 1);
  for (const value of keys) places[value + 1]++;
  for (let value = 0; value < keyCount; value++) places[value + 1] += places[value];
  const sorted = new Int32Array(items.length);
  for (let k = 0; k < items.length; k++) sorted[places[keys[k]]++] = items[k];
  return sorted;
}
