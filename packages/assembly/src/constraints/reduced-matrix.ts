import type { SparseMatrix } from "@weakform/linalg";
import { PatternBuilder } from "../assembling/sparsity.ts";
import type { Combination } from "./ties.ts";

/** The matrix P that gives all unknowns from the free ones. */
export interface Prolongation {
  /** The free unknowns, ascending. */
  readonly free: Int32Array;
  /** Each unknown's place among the free ones, or −1. */
  readonly places: Int32Array;
  /** Each tied unknown, by the places of free ones. */
  readonly tied: ReadonlyMap<number, Combination>;
}

/** An entry that is a weighted share of one of the full matrix, or with no source a constant. */
interface Share {
  readonly column: number;
  readonly source: number;
  readonly weight: number;
  target: number;
}

/** Pᵀ A P, bordered by a dense row and column for each multiplier. */
export class ReducedMatrix {
  readonly matrix: SparseMatrix;
  readonly #full: SparseMatrix;
  /** For each entry of the full matrix between free unknowns, its place here; otherwise −1. */
  readonly #targets: Int32Array;
  readonly #shares: Share[] = [];

  constructor(full: SparseMatrix, prolongation: Prolongation, borders: readonly Float64Array[]) {
    const { free, places } = prolongation;
    const { rowStart, columns } = full;
    const size = free.length + borders.length;
    const sharesByRow = sharesOf(full, prolongation, borders);
    const pattern = new PatternBuilder(size, size, columns.length + 2 * size * borders.length);
    this.#full = full;
    this.#targets = new Int32Array(columns.length).fill(-1);
    for (let row = 0; row < size; row++) {
      const start = row < free.length ? rowStart[free[row]] : 0;
      const end = row < free.length ? rowStart[free[row] + 1] : 0;
      const shares = sharesByRow.get(row) ?? [];
      for (let k = start; k < end; k++)
        if (places[columns[k]] >= 0) pattern.offer(places[columns[k]]);
      for (const { column } of shares) pattern.offer(column);
      pattern.finishRow();
      for (let k = start; k < end; k++)
        if (places[columns[k]] >= 0) this.#targets[k] = pattern.places[places[columns[k]]];
      for (const share of shares) {
        share.target = pattern.places[share.column];
        this.#shares.push(share);
      }
    }
    this.matrix = pattern.matrix();
  }

  /** Takes over the full matrix's present values. */
  update(): SparseMatrix {
    const [targets, from, to] = [this.#targets, this.#full.values, this.matrix.values];
    for (const { target } of this.#shares) to[target] = 0;
    for (let k = 0; k < targets.length; k++) if (targets[k] >= 0) to[targets[k]] = from[k];
    for (const { target, source, weight } of this.#shares)
      to[target] += source < 0 ? weight : weight * from[source];
    return this.matrix;
  }
}

function sharesOf(
  full: SparseMatrix,
  { free, places, tied }: Prolongation,
  borders: readonly Float64Array[],
): Map<number, Share[]> {
  const byRow = new Map<number, Share[]>();
  const add = (row: number, column: number, source: number, weight: number): void => {
    const shares = byRow.get(row) ?? [];
    byRow.set(row, shares);
    shares.push({ column, source, weight, target: -1 });
  };
  const spread = (unknown: number): Iterable<[number, number]> =>
    places[unknown] >= 0 ? [[places[unknown], 1]] : (tied.get(unknown) ?? []);
  for (let i = 0; tied.size > 0 && i < full.rowCount; i++) {
    for (let k = full.rowStart[i]; k < full.rowStart[i + 1]; k++) {
      if (places[i] >= 0 && places[full.columns[k]] >= 0) continue;
      for (const [row, left] of spread(i)) {
        for (const [column, right] of spread(full.columns[k])) add(row, column, k, left * right);
      }
    }
  }
  for (const [k, border] of borders.entries()) {
    for (const [place, weight] of border.entries()) {
      if (weight === 0) continue;
      add(place, free.length + k, -1, weight);
      add(free.length + k, place, -1, weight);
    }
  }
  return byRow;
}
