import {
  discontinuous,
  dot,
  identity,
  inverse,
  type Scalar,
  type Tensor,
  tensorOf,
  transpose,
} from "@weakform/assembly";
import type { FieldSet } from "@weakform/study";
import type { Mode } from "../../fluids/mode.ts";
import type { Stage } from "../../stepping/stage.ts";
import { conformationName, SYMMETRIC } from "../cellwise-model.ts";

/** L B is neither symmetric nor triangular, and either space would lose a part of it. */
export const FULL = tensorOf(discontinuous(0));

/** A mode at one moment. */
export interface Level {
  readonly factor: Tensor;
  readonly conformation: Tensor;
}

/**
 * A mode in terms of a factor B of its conformation. With the relaxation written P(C) = K C − I,
 *
 *     DB/Dt = L B − K B / (2λ) + B⁻ᵀ / (2λ).
 *
 * A step leaves out the last term, and adds its effect afterwards: C = B Bᵀ + (Δt/λ) I.
 */
export class Factor {
  readonly mode: Mode;
  /** Of its fields: B, C, and the stress that acts on the flow. */
  readonly names: Readonly<Record<"factor" | "conformation" | "stress", string>>;
  /** At the start of the step. */
  readonly previous: Level;
  readonly #step: Scalar;

  constructor(mode: Mode, stage: Stage) {
    const { suffix } = mode;
    this.mode = mode;
    this.names = {
      factor: `factor${suffix}`,
      conformation: conformationName(mode),
      stress: `stress${suffix}`,
    };
    this.previous = {
      factor: stage.previous(this.names.factor, FULL),
      conformation: stage.previous(this.names.conformation, SYMMETRIC),
    };
    this.#step = stage.step;
  }

  level(fields: FieldSet): Level {
    const { factor, conformation } = this.names;
    return { factor: fields.tensor(factor), conformation: fields.tensor(conformation) };
  }

  /** B Bᵀ + (Δt/λ) I, or the same with another factor on the right. */
  conformation(factor: Tensor, right: Tensor = factor): Tensor {
    const gain = this.#step.over(this.mode.relaxationTime);
    return dot(factor, transpose(right)).plus(identity.times(gain));
  }

  /** K / (2λ). It commutes with C, since the law is isotropic. */
  decay(conformation: Tensor): Tensor {
    const { mode } = this;
    const speed = mode.isHookean
      ? identity
      : dot(mode.relaxation(conformation).plus(identity), inverse(conformation));
    return speed.over(mode.relaxationTime.times(2));
  }

  /**
   * The Hookean stress of B B₀ᵀ, whose power cancels that of the stretching L B₀, and what the law
   * adds to a Hookean stress at C₀.
   */
  stress(factor: Tensor, lagged: Level): Tensor {
    const { mode } = this;
    const change = this.conformation(factor, lagged.factor).minus(lagged.conformation);
    return mode.stress(lagged.conformation).plus(change.times(mode.modulus));
  }
}
