import { identity, type Scalar, scalar, type Tensor } from "@weakform/assembly";
import { type Extent, type Material, toMaterial } from "@weakform/study";
import { stretching } from "../tensors/functions.ts";
import { HOOKEAN, hookeanEnergy, type RelaxationLaw } from "./laws.ts";

/** One mode of a polymer, as it was given. */
export interface ModeDefinition {
  readonly polymerViscosity: Material;
  readonly relaxationTime: Material;
  readonly law: RelaxationLaw;
  /** Throws if the law's own data are not valid. */
  check?(extent: Extent): void;
}

/** One mode of a polymer on a mesh. Where `excess` is asked for, it is C − I if that is known better. */
export class Mode {
  readonly law: RelaxationLaw;
  /** η. */
  readonly viscosity: Scalar;
  /** λ. */
  readonly relaxationTime: Scalar;
  /** η / λ. */
  readonly modulus: Scalar;
  /** The conformation at rest. */
  readonly rest: Tensor;
  readonly traceBound?: Scalar;
  /** What ends the names of its fields: nothing for a single mode, otherwise its number from 1. */
  readonly suffix: string;

  constructor(
    { polymerViscosity, relaxationTime, law }: ModeDefinition,
    extent: Extent,
    suffix = "",
  ) {
    this.law = law;
    this.viscosity = toMaterial("polymerViscosity", polymerViscosity, extent);
    this.relaxationTime = toMaterial("relaxationTime", relaxationTime, extent);
    this.modulus = this.viscosity.over(this.relaxationTime);
    this.rest = identity.times(law.rest ?? 1);
    this.traceBound = law.traceBound === undefined ? undefined : scalar(law.traceBound);
    this.suffix = suffix;
  }

  /** Whether it is a mode of an Oldroyd-B fluid. */
  get isHookean(): boolean {
    return this.law === HOOKEAN;
  }

  /** The law's relaxation, which is still to be divided by λ. */
  relaxation(conformation: Tensor, excess: Tensor = conformation.minus(identity)): Tensor {
    return this.law.relaxation(conformation, excess);
  }

  /** DC/Dt in a velocity gradient ∂uᵢ/∂xⱼ. */
  rate(conformation: Tensor, gradient: Tensor): Tensor {
    const relaxing = this.relaxation(conformation).over(this.relaxationTime);
    return stretching(gradient, conformation).minus(relaxing);
  }

  /** The stress in units of the modulus. */
  tension(conformation: Tensor, excess: Tensor = conformation.minus(identity)): Tensor {
    return this.law.stress?.(conformation, excess) ?? excess;
  }

  /** The polymer's stress, which is zero at rest. */
  stress(conformation: Tensor, excess?: Tensor): Tensor {
    return this.tension(conformation, excess).times(this.modulus);
  }

  /** Per volume, and zero at rest. */
  freeEnergy(conformation: Tensor): Scalar {
    return (this.law.freeEnergy?.(conformation) ?? hookeanEnergy(conformation)).times(this.modulus);
  }
}
