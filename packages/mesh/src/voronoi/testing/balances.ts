import { onWarning } from "@weakform/diagnostics";
import { BarycentricGradients, type GroupSelector, oppositeVertex } from "../../core/index.ts";
import type { ControlVolumes } from "../control-volumes.ts";

/** The sum of some numbers. */
export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** What an action returns, and the warnings that it gives. */
export function withWarnings<Result>(action: () => Result): [Result, string[]] {
  const warnings: string[] = [];
  const restore = onWarning((message) => warnings.push(message));
  try {
    return [action(), warnings];
  } finally {
    restore();
  }
}

/** The least transmissibility of a face within any one region. */
export function leastTransmissibility(volumes: ControlVolumes): number {
  return volumes
    .facePieces("*", { split: true })
    .transmissibilities.reduce((a, b) => Math.min(a, b));
}

/**
 * How far the two-point fluxes of u = slope · x, with the exact flux through the rim of the regions,
 * are from balancing in each volume, as a fraction of the largest flux.
 */
export function affineImbalance(
  volumes: ControlVolumes,
  slope: readonly number[],
  { regions, rim = "*" }: { regions?: GroupSelector; rim?: GroupSelector } = {},
): number {
  const { mesh, volumeOfVertex } = volumes;
  const { dimension, cells, coordinates } = mesh;
  const outflow = new Float64Array(volumes.count);
  let largest = 0;
  const add = (corner: number, flux: number): void => {
    outflow[volumeOfVertex?.[cells[corner]] ?? cells[corner]] += flux;
    largest = Math.max(largest, Math.abs(flux));
  };
  const faces = volumes.facePieces(regions, { split: true });
  for (const [k, transmissibility] of faces.transmissibilities.entries()) {
    const [from, to] = faces.corners.subarray(2 * k, 2 * k + 2);
    const step = (axis: number): number =>
      coordinates[cells[to] * dimension + axis] - coordinates[cells[from] * dimension + axis];
    const flux = transmissibility * sum(slope.map((value, axis) => value * step(axis)));
    add(from, flux);
    add(to, -flux);
  }
  const { corners, facets, measures } = volumes.boundaryPieces(rim, regions);
  const gradients = new BarycentricGradients(mesh);
  for (const [k, corner] of corners.entries()) {
    const first = corner - (corner % (dimension + 1));
    const side = mesh.topology.entities(dimension - 1).ofCell.indexOf(facets[k], first) - first;
    const opposite = oppositeVertex(dimension, side);
    gradients.update(first / (dimension + 1));
    const inward = sum(
      slope.map((value, axis) => value * gradients.values[opposite * dimension + axis]),
    );
    add(corner, (-measures[k] * inward) / Math.sqrt(gradients.product(opposite, opposite)));
  }
  return outflow.reduce((most, value) => Math.max(most, Math.abs(value)), 0) / largest;
}
