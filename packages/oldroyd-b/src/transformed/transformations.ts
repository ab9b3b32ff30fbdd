import { identity, type Scalar, type Tensor } from "@weakform/assembly";
import { tensorExpm1, tensorLog, tensorLogistic } from "../tensors/functions.ts";

/** A change of unknown, from the conformation C to a symmetric tensor H. */
export interface Transformation {
  /** C − I. */
  excess(unknown: Tensor): Tensor;
  /** H. */
  unknown(conformation: Tensor): Tensor;
  /** The change of H that goes with a change of C. */
  change(unknown: Tensor, change: Tensor): Tensor;
  /** What the eigenvalues of C must stay below. */
  readonly bound?: Scalar;
}

/** H = C − I. */
export const PLAIN: Transformation = {
  excess: (unknown) => unknown,
  unknown: (conformation) => conformation.minus(identity),
  change: (_, change) => change,
};

/** H = ln C (Fattal and Kupferman 2004). */
export const LOGARITHM: Transformation = {
  excess: tensorExpm1,
  unknown: tensorLog,
  change: tensorExpm1.inverseChange,
};

/** C = bound (I + tanh H) / 2 (Jafari, Chitsaz, Nouri and Phillips 2018). */
export function hyperbolicTangent(bound: Scalar): Transformation {
  return {
    bound,
    excess: (unknown) => tensorLogistic(unknown).times(bound).minus(identity),
    unknown: (conformation) =>
      tensorLog(conformation)
        .minus(tensorLog(identity.times(bound).minus(conformation)))
        .times(0.5),
    change: (unknown, change) => tensorLogistic.inverseChange(unknown, change).over(bound),
  };
}
