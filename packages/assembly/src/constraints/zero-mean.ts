import { describe, InputError, warn } from "@weakform/diagnostics";
import type { SparseMatrix } from "@weakform/linalg";
import { linearForm } from "../assembling/forms.ts";
import type { Element } from "../elements/index.ts";
import type { FieldLayout } from "../spaces/field.ts";
import { Space } from "../spaces/space.ts";

/**
 * A multiplier hides any mismatch between a field's sources and its boundary fluxes. Quadrature and
 * polygonal boundaries cause small ones; these are the fractions at which to warn and to refuse.
 */
const IMBALANCE = { warning: 1e-4, error: 2e-2 };

/** The constraint ∫ u = 0 on one field. */
export class ZeroMean {
  readonly layout: FieldLayout;
  /** The integral of each basis function, among all unknowns of the space. */
  readonly weights: Float64Array;
  readonly #allowedImbalance: number;
  #hasWarned = false;

  constructor(layout: FieldLayout, size: number, allowedImbalance = 0) {
    const single = new Space(layout.mesh, layout.element as Element<"scalar">);
    this.layout = layout;
    this.#allowedImbalance = allowedImbalance;
    this.weights = new Float64Array(size);
    this.weights.set(linearForm(single, (v) => v.dx()).vector(), layout.offset);
  }

  /** Judges the multiplier against the load, which is the residual before anything is solved. */
  checkBalance(
    multiplier: number,
    load: Float64Array,
    matrix: SparseMatrix,
    solution: Float64Array,
  ): void {
    const { name, offset, size } = this.layout;
    let [mismatch, loads, terms] = [0, 0, 0];
    for (let row = offset; row < offset + size; row++) {
      mismatch += multiplier * this.weights[row];
      loads += Math.abs(load[row]);
      for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
        terms += Math.abs(matrix.values[k] * solution[matrix.columns[k]]);
      }
    }
    // A load that is round-off, as that of a tangential lid on the pressure, says nothing.
    const fraction = loads === 0 ? 0 : Math.abs(mismatch) / (loads + 1e-8 * terms);
    if (!(fraction > IMBALANCE.warning) || Math.abs(mismatch) <= this.#allowedImbalance) return;
    const cause =
      `The boundary fluxes and the source in the equation of ${describe(name)} do not balance: ` +
      `they differ by ${Math.abs(mismatch).toPrecision(3)}, or ${Number((100 * fraction).toPrecision(2))} % of their size.`;
    if (fraction < IMBALANCE.error) {
      if (!this.#hasWarned) warn(`${cause} The difference is spread evenly over the domain.`);
      this.#hasWarned = true;
    } else {
      throw new InputError(
        `${cause} With fluxes on the whole boundary there is then no solution. Correct the data; ` +
          "or, if a condition already fixes this field's level, leave out zeroMean.",
      );
    }
  }
}
