import { BarycentricGradients, type Mesh, range } from "../core/index.ts";
import { VolumePolynomial } from "./volume-polynomial.ts";

/** A cell is crushed when it has shrunk to this share of what the cells around it have. */
const CRUSHED = 0.25;

/**
 * Stops the vertices of crushed cells that the motion would turn over, by zeroing their motion.
 * The harmonic map can fold, at a re-entrant corner or a layer that the mesh cannot follow, and one
 * such cell would otherwise shrink without end and halt the whole mesh. Returns the vertices.
 */
export function holdCrushedCells(
  mesh: Mesh,
  reference: Mesh,
  representative: Int32Array,
  motion: Float64Array,
): Int32Array {
  const { dimension, topology } = mesh;
  const volumes = new VolumePolynomial(mesh, motion);
  const crushed = crushedCells(mesh, reference);
  const isHeld = new Uint8Array(mesh.vertexCount);
  for (;;) {
    const folding = crushed.filter((cell) => volumes.firstCollapse(cell, 1) < 1);
    if (folding.length === 0) return range(isHeld.length).filter((vertex) => isHeld[vertex]);
    for (const cell of folding) {
      for (const vertex of topology.verticesOf(dimension, cell)) isHeld[representative[vertex]] = 1;
    }
    for (let vertex = 0; vertex < isHeld.length; vertex++) {
      isHeld[vertex] = isHeld[representative[vertex]];
      if (isHeld[vertex]) motion.fill(0, vertex * dimension, (vertex + 1) * dimension);
    }
  }
}

function crushedCells(mesh: Mesh, reference: Mesh): number[] {
  const { dimension, cells, cellCount } = mesh;
  const [now, before] = [cellVolumes(mesh), cellVolumes(reference)];
  const [patchNow, patchBefore] = [patchSums(mesh, now), patchSums(mesh, before)];
  const crushed: number[] = [];
  for (let cell = 0; cell < cellCount; cell++) {
    let around = Infinity;
    for (let corner = 0; corner <= dimension; corner++) {
      const vertex = cells[cell * (dimension + 1) + corner];
      around = Math.min(around, patchNow[vertex] / patchBefore[vertex]);
    }
    if (now[cell] / before[cell] < CRUSHED * around) crushed.push(cell);
  }
  return crushed;
}

function cellVolumes(mesh: Mesh): Float64Array {
  const gradients = new BarycentricGradients(mesh);
  return new Float64Array(mesh.cellCount).map((_, cell) => Math.abs(gradients.update(cell)));
}

function patchSums({ dimension, cells, vertexCount }: Mesh, values: Float64Array): Float64Array {
  const sums = new Float64Array(vertexCount);
  for (let use = 0; use < cells.length; use++) {
    sums[cells[use]] += values[Math.floor(use / (dimension + 1))];
  }
  return sums;
}
