import { linearForm, type Vector, type VectorValue } from "@weakform/assembly";
import { convectionTerms, forceTerms } from "@weakform/flow";
import { ConstantSystem } from "../constant-system.ts";
import type { FluidOutput, Momentum } from "../fluid/momentum.ts";
import { rotationalPressure } from "../fluid/projection.ts";
import { beyond, blend, productOf } from "../vectors.ts";
import type { Formula } from "./formula.ts";
import { sealCheck } from "./seal.ts";

/** The fluid at the end of a step. */
export interface FluidLevel {
  readonly pair: Float64Array;
  readonly output: FluidOutput;
}

/** The velocity u₁ + ξ u₂ of a step, before ξ is known. */
export interface Response {
  /** (w, u₁) and (w, u₂) ≤ 0, for the explicit terms w. */
  readonly given: number;
  readonly induced: number;
  finish(ratio: number): FluidLevel;
}

/** A fluid whose convection and forcing by the ions are explicit, and multiplied by the auxiliary ratio. */
export class ExplicitlyForcedFluid {
  readonly momentum: Momentum;
  readonly #friction: Vector;
  readonly #isRotational: boolean;
  readonly #system: ConstantSystem;
  readonly #explicit: () => Float64Array;
  readonly #rotation?: () => Float64Array;
  readonly #checkSeal: (moment: number) => void;

  constructor(momentum: Momentum, friction: Vector, isRotational: boolean) {
    const { flow, carrier, stage, clock, pairs } = momentum;
    this.momentum = momentum;
    this.#friction = friction;
    this.#isRotational = isRotational;
    this.#system = new ConstantSystem(flow.mesh, momentum.formulation, momentum.coefficients);
    this.#explicit = linearForm(this.#system.space, (tests) => {
      const w = tests.velocity as Vector<"test">;
      return convectionTerms(flow, carrier, carrier, w).minus(forceTerms(flow, friction, w));
    }).vector;
    this.#rotation = pairs.projectedDensity && rotationalPressure(flow, stage.velocity, clock);
    this.#checkSeal = sealCheck(flow);
  }

  /** The initial level, for the live ions. */
  start(moment: number, velocity: VectorValue | undefined): FluidLevel {
    const pair = this.momentum.start(moment, velocity, this.#friction);
    this.#system.unknown.vector("velocity").values.set(this.momentum.carrier.values);
    return { pair, output: this.momentum.output(this.#residual(this.#explicit(), 1)) };
  }

  /** Sets the base and the carrier of a step. */
  aim(moment: number, { rate, lag, reach }: Formula, last: FluidLevel, before: FluidLevel): void {
    const { base, carrier, pairs } = this.momentum;
    this.#checkSeal(moment);
    this.momentum.clock.value = moment;
    this.momentum.rate.value = rate;
    base.values.set(beyond(last.pair, before.pair, lag));
    base.pressure.values.set(pairs.of(last.pair).pressure.values);
    carrier.values.set(beyond(last.output.velocity, before.output.velocity, reach));
  }

  /** Solves for u₁ and u₂, with the live ions. One assembled w serves the solve and both products. */
  respond({ reach }: Formula): Response {
    const system = this.#system;
    const { drive, clock } = this.momentum;
    const explicit = this.#explicit();
    drive.value = 0;
    system.clock.value = clock.value;
    const induced = system.respond(explicit);
    drive.value = 1;
    system.solveAt(clock.value);
    const given = system.values.slice();
    return {
      given: productOf(explicit, given),
      induced: productOf(explicit, induced),
      finish: (ratio) => {
        system.values.set(blend([1, given], [ratio, induced]));
        return this.#finish(this.#residual(explicit, ratio), reach > 0);
      },
    };
  }

  /** At second order the rotational term is always shown, but only the rotational form goes on with it. */
  #finish(residual: Float64Array, isSecondOrder: boolean): FluidLevel {
    const { momentum } = this;
    const pair = momentum.finish(this.#system.unknown);
    const stored = momentum.pairs.of(pair).pressure.values;
    const rotation = isSecondOrder ? this.#rotation?.() : undefined;
    const shown = rotation ? blend([1, stored], [1, rotation]) : stored;
    if (this.#isRotational) stored.set(shown);
    return { pair, output: momentum.output(residual, shown) };
  }

  #residual(explicit: Float64Array, ratio: number): Float64Array {
    const { form, space } = this.#system;
    return space.fields(blend([1, form.vector()], [ratio, explicit])).velocity.values;
  }
}
