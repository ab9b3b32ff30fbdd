import type { Observed } from "@weakform/study";

/** A change of concentration below this part of the usual one needs no accuracy of its own. */
const FAINT = 1e-3;

/**
 * What error control should see of a species: the logarithm of (|c| + usual) / (2 usual). So errors are
 * relative in a crowded layer, absolute in a depleted one, and relative to the signal when it is small.
 */
export function observeConcentration(values: Float64Array, usual: number): Observed {
  const level = (c: number): number => Math.sign(c) * Math.log1p(Math.abs(c) / usual) - Math.LN2;
  return { values: values.map(level), scale: FAINT };
}
