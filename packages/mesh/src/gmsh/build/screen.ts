import { InputError } from "@weakform/diagnostics";
import { Mesh, type MeshData, validateMesh } from "../../core/index.ts";
import type { EntityFinder } from "./groups.ts";
import { gatherRows } from "./vertices.ts";

/** A triangle's area is beyond doubt when it exceeds this part of its size times its distance from 0. */
const CLEARANCE = 1e-12;

/**
 * Clears a mesh of straight triangles without numbering all its edges, which would take longer than
 * reading it. With every cell turned anticlockwise, each inner edge is run once in each direction.
 * Only where the runs around a vertex do not cancel can cells repeat or fold, so it is enough to
 * validate the cells there: in a sound mesh, those along the rim.
 *
 * Gives a way to find the edges between `wanted` vertices, or nothing if the mesh needs the full check.
 */
export function screenTriangles(data: MeshData, wanted: Int32Array): EntityFinder | undefined {
  const marks = imbalances(data);
  if (!marks) return undefined;
  for (const vertex of wanted) if (vertex >= 0) marks[vertex] = 1;
  const cells = cellsAlong(marks, data.cells);
  const used = Int32Array.from(new Set(cells)).sort();
  const placeOf = new Map(Array.from(used, (vertex, place) => [vertex, place]));
  const local = (vertex: number): number => placeOf.get(vertex) ?? -1;
  const coordinates = gatherRows(data.coordinates, 2, used, new Float64Array(2 * used.length));
  const rim = new Mesh({ ...data, coordinates, cells: cells.map(local), periodic: [] });
  if (!isValid(rim)) return undefined;
  return {
    find(dimension, corners) {
      const ends = Array.from(corners, local);
      return ends.includes(-1) ? -1 : rim.topology.find(dimension, ends);
    },
    verticesOf: (dimension, edge) => rim.topology.verticesOf(dimension, edge).map((k) => used[k]),
  };
}

function isValid(mesh: Mesh): boolean {
  try {
    validateMesh(mesh);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** For each vertex, the hashes of the vertices that it runs to less those that run to it. */
function imbalances({ coordinates, cells }: MeshData): Int32Array | undefined {
  const sums = new Int32Array(coordinates.length / 2);
  for (let base = 0; base < cells.length; base += 3) {
    const a = cells[base];
    const b = cells[base + 1];
    const c = cells[base + 2];
    const sign = orientation(coordinates, a, b, c);
    if (sign === 0) return undefined;
    sums[a] += Math.imul(sign, hash(b) - hash(c));
    sums[b] += Math.imul(sign, hash(c) - hash(a));
    sums[c] += Math.imul(sign, hash(a) - hash(b));
  }
  return sums;
}

/** 1 for an anticlockwise triangle, −1 for a clockwise one, and 0 if it may be degenerate. */
function orientation(coordinates: Float64Array, a: number, b: number, c: number): number {
  const x = coordinates[2 * a];
  const y = coordinates[2 * a + 1];
  const bx = coordinates[2 * b] - x;
  const by = coordinates[2 * b + 1] - y;
  const cx = coordinates[2 * c] - x;
  const cy = coordinates[2 * c + 1] - y;
  const size = Math.abs(bx) + Math.abs(by) + Math.abs(cx) + Math.abs(cy);
  const doubt = CLEARANCE * size * (size + Math.abs(x) + Math.abs(y));
  const area = bx * cy - by * cx;
  return area > doubt ? 1 : area < -doubt ? -1 : 0;
}

/** One-to-one and far from linear, so that the sums of a regular grid do not cancel by accident. */
function hash(vertex: number): number {
  const mixed = Math.imul(vertex ^ (vertex >>> 13), 0x2c1b3c6d);
  return Math.imul(mixed ^ (mixed >>> 15), 0x297a2d39);
}

/** The triangles that have an edge between marked vertices. */
function cellsAlong(marks: Int32Array, cells: Int32Array): Int32Array {
  const found: number[] = [];
  for (let base = 0; base < cells.length; base += 3) {
    let marked = 0;
    for (let k = base; k < base + 3; k++) if (marks[cells[k]] !== 0) marked++;
    if (marked >= 2) found.push(cells[base], cells[base + 1], cells[base + 2]);
  }
  return Int32Array.from(found);
}
