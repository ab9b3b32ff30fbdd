import {
  dot,
  type Element,
  type Fields,
  functional,
  grad,
  type Scalar,
  type Space,
  space,
  type Vector,
} from "@weakform/assembly";
import { type FlowDefinition, loadDegree } from "@weakform/flow";

/** The fields of a fluid at one time. The velocity proper is the pair `velocity` − ∇`impulse` / ρ. */
export type PairElements = {
  readonly velocity: Element<"vector">;
  readonly impulse: Element<"scalar">;
  readonly pressure: Element<"scalar">;
};

/** One vector of coefficients, with its fields. */
export type Pair = Fields<PairElements> & { readonly values: Float64Array };

/**
 * Velocities that are kept as pairs. A projected velocity jumps between cells, and only in this form is
 * it orthogonal to all pressure gradients. Without a projection the impulse is zero.
 */
export class Pairs {
  readonly space: Space<PairElements>;
  /** ρ, if the pressure is projected. */
  readonly projectedDensity?: Scalar;
  readonly #scratch: Pair;
  readonly #kineticEnergy: () => number;
  readonly #pressureNorm: () => number;

  constructor(flow: FlowDefinition, isProjected: boolean) {
    const { mesh, regions, elements, density } = flow;
    const total = (integrand: Scalar | undefined): (() => number) =>
      integrand ? functional(integrand.dx(regions, { degree: loadDegree(flow) }), mesh) : () => 0;
    this.space = space(mesh, { velocity: elements.u, impulse: elements.p, pressure: elements.p });
    this.projectedDensity = isProjected ? density : undefined;
    this.#scratch = this.of();
    const [u, slope] = [this.velocityOf(this.#scratch), grad(this.#scratch.pressure)];
    this.#kineticEnergy = total(density?.times(dot(u, u)).times(0.5));
    this.#pressureNorm = total(this.projectedDensity?.pow(-1).times(dot(slope, slope)));
  }

  /** The fields of some coefficients, which are shared. */
  of(values: Float64Array = new Float64Array(this.space.size)): Pair {
    return { ...this.space.fields(values), values };
  }

  /** The velocity proper. */
  velocityOf({ velocity, impulse }: Pair): Vector {
    const density = this.projectedDensity;
    return density ? velocity.minus(grad(impulse).over(density)) : velocity;
  }

  /** ½ ∫ ρ |u|². */
  kineticEnergy(values: Float64Array): number {
    this.#scratch.values.set(values);
    return this.#kineticEnergy();
  }

  /** ∫ |∇p|² / ρ, which a projection adds to the energy, times a multiple of the squared step. */
  pressureNorm(values: Float64Array): number {
    this.#scratch.values.set(values);
    return this.#pressureNorm();
  }
}
