import { conditional, identity, lessThan, type Scalar, type Tensor } from "@weakform/assembly";
import type { Mode } from "../fluids/mode.ts";
import { stretching } from "../tensors/functions.ts";
import type { Transformation } from "./transformations.ts";

/** The least size of H that errors are compared with: a strain that no flow notices. */
export const NEGLIGIBLE_STRAIN = 1e-6;

/** A mode in terms of its transformed unknown H. Everything holds for a relaxation time of zero too. */
export class TransformedMode {
  readonly mode: Mode;
  readonly transformation: Transformation;
  /** The name of the field H. */
  readonly name: string;

  constructor(mode: Mode, transformation: Transformation) {
    this.mode = mode;
    this.transformation = transformation;
    this.name = `polymer${mode.suffix}`;
  }

  conformation(unknown: Tensor): Tensor {
    return this.transformation.excess(unknown).plus(identity);
  }

  /** λ DH/Dt in a velocity gradient. */
  drive(unknown: Tensor, gradient: Tensor): Tensor {
    const { mode, transformation } = this;
    const conformation = this.conformation(unknown);
    const rate = stretching(gradient, conformation)
      .times(mode.relaxationTime)
      .minus(mode.relaxation(conformation, transformation.excess(unknown)));
    return transformation.change(unknown, rate);
  }

  /** Without a memory the conformation stays at rest, and the stress is its limit, a viscous one. */
  stress(unknown: Tensor, gradient: Tensor): Tensor {
    const { mode, transformation } = this;
    return conditional(
      lessThan(0, mode.relaxationTime),
      mode.stress(this.conformation(unknown), transformation.excess(unknown)),
      stretching(gradient, mode.rest).times(mode.viscosity),
    );
  }

  freeEnergy(unknown: Tensor): Scalar {
    const { mode } = this;
    const energy = mode.freeEnergy(this.conformation(unknown));
    return conditional(lessThan(0, mode.relaxationTime), energy, 0);
  }
}
