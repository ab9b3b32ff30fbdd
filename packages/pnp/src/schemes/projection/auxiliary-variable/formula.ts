import { type DifferenceWeights, differenceWeights, type Integrator } from "@weakform/study";

/** A backward difference, as rate · (new − base), with the extrapolation of the same order. */
export interface Formula {
  readonly step: number;
  readonly weights: DifferenceWeights;
  readonly rate: number;
  /** base = last + lag · (last − before). */
  readonly lag: number;
  /** The extrapolation is last + reach · (last − before); 0 at first order. */
  readonly reach: number;
}

/** The formula for a step. Without a previous one it is of first order. */
export function formulaOf(integrator: Integrator, step: number, previous?: number): Formula {
  const weights = differenceWeights(integrator, step, previous);
  const { recent, earlier } = weights;
  const reach = earlier === 0 || previous === undefined ? 0 : step / previous;
  return { step, weights, rate: recent, lag: earlier / recent, reach };
}
