import { SolverError } from "@weakform/diagnostics";
import { scratchBytes } from "../wasm/kernels.ts";
import { MAXIMUM_BYTES } from "../wasm/workspace.ts";
import type { Supernodes } from "./supernodes.ts";

/** What a factorisation will need if no pivot is delayed. */
export interface Forecast {
  readonly triangles: 1 | 2;
  readonly frontCount: number;
  /** Bytes for the panels of one triangular factor. */
  readonly panelBytes: number;
  /** Bytes for the fronts' indices and inverse pivots. */
  readonly recordBytes: number;
  /** The most bytes that waiting contributions and the current front take together. */
  readonly stackBytes: number;
  /** Floating-point operations, with other work counted as the operations that its time would buy. */
  readonly work: number;
}

/** The addresses of the regions of a factorisation's memory, in ascending order. */
export interface Layout {
  readonly table: number;
  readonly records: number;
  readonly lower: number;
  /** Equal to `lower` for L D Lᵀ. */
  readonly upper: number;
  /** Holds contributions and the current front while factorising, and vectors while solving. */
  readonly stack: number;
  readonly end: number;
}

/** The time of work that is bound by memory, in floating-point operations of the product kernel. */
const WORK = {
  /** Clearing, assembling and storing one entry of a front. */
  frontEntry: 40,
  /** Inspecting, scaling and placing one entry of the matrix. */
  preparedEntry: 400,
  /** One entry of the matrix in a product with a vector. */
  multipliedEntry: 30,
  /** One byte of a factor in a forward and a backward sweep. */
  sweptByte: 2.5,
};

/** An upper bound on the bytes of one panel. */
export function panelBytes(size: number, pivots: number): number {
  return 8 * pivots * size - 4 * pivots * (pivots - 1);
}

/** The bytes of a front's record. */
export function recordBytes(size: number, pivots: number): number {
  return 8 + 8 * size + 16 * pivots;
}

/** The bytes of a contribution, as a multiple of 16. */
export function contributionBytes(order: number, symmetric: boolean): number {
  return 16 * Math.ceil((symmetric ? (order * (order + 1)) / 2 : order * order) / 2);
}

/** The bytes of a front with its spare columns, as a multiple of 16. */
export function frontBytes(size: number): number {
  return 16 * Math.ceil((size * (size + 4) + 4) / 2);
}

/** Predicts the memory and work of L D Lᵀ or of L D U. */
export function forecast(supernodes: Supernodes, symmetric: boolean): Forecast {
  const { count, parent, pivotCount, borderCount } = supernodes;
  const triangles: 1 | 2 = symmetric ? 1 : 2;
  const total = {
    triangles,
    frontCount: count,
    panelBytes: 0,
    recordBytes: 0,
    stackBytes: 0,
    work: 0,
  };
  const fromChildren = new Float64Array(count);
  let waiting = 0;
  for (let front = 0; front < count; front++) {
    const border = borderCount[front];
    const size = pivotCount[front] + border;
    total.panelBytes += panelBytes(size, pivotCount[front]);
    total.recordBytes += recordBytes(size, pivotCount[front]);
    total.work += triangles * ((size ** 3 - border ** 3) / 3 + (WORK.frontEntry * size ** 2) / 2);
    total.stackBytes = Math.max(total.stackBytes, waiting + frontBytes(size) + scratchBytes(size));
    const contribution = contributionBytes(border, symmetric);
    waiting += contribution - fromChildren[front];
    if (parent[front] >= 0) fromChildren[parent[front]] += contribution;
  }
  return total;
}

/** How many preconditioned products with a matrix take as long as factorising it. */
export function costInSolves(needs: Forecast, entryCount: number): number {
  const sweeps = WORK.sweptByte * (needs.panelBytes + needs.recordBytes);
  return (
    (needs.work + WORK.preparedEntry * entryCount + sweeps) /
    (sweeps + WORK.multipliedEntry * entryCount)
  );
}

/** Lays out memory with up to `margin` times the forecast needs, as far as addresses reach. */
export function layOut(needs: Forecast, unknownCount: number, margin: number): Layout {
  const room = Math.min(margin, (MAXIMUM_BYTES - 2 ** 12) / totalBytes(needs, unknownCount));
  const region = (bytes: number): number => 64 * Math.ceil((room * bytes) / 64);
  // Address 0 means "none" to the kernels.
  const table = 64;
  const records = table + region(4 * needs.frontCount);
  const lower = records + region(needs.recordBytes);
  const upper = lower + (needs.triangles - 1) * region(needs.panelBytes);
  const stack = upper + region(needs.panelBytes);
  return {
    table,
    records,
    lower,
    upper,
    stack,
    end: stack + region(stackBytes(needs, unknownCount)),
  };
}

/** Throws if the factors cannot fit in WebAssembly's memory. */
export function requireAddressable(needs: Forecast, unknownCount: number, margin = 1): void {
  const bytes = margin * totalBytes(needs, unknownCount);
  if (bytes <= MAXIMUM_BYTES - 2 ** 12) return;
  throw new SolverError(
    `Factorising this system of ${unknownCount} unknowns needs about ` +
      `${(bytes / 2 ** 30).toFixed(1)} GiB, but WebAssembly can address only 4 GiB. ` +
      "Use a coarser mesh or a lower degree.",
  );
}

function stackBytes(needs: Forecast, unknownCount: number): number {
  const threeVectors = 24 * (unknownCount + 2);
  return Math.max(needs.stackBytes, threeVectors);
}

function totalBytes(needs: Forecast, unknownCount: number): number {
  const factors = needs.triangles * needs.panelBytes + needs.recordBytes + 4 * needs.frontCount;
  return factors + stackBytes(needs, unknownCount);
}
