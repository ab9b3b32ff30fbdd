import {
  atTime,
  type BoundaryCondition,
  conditional,
  dot,
  exp,
  expm1,
  type Field,
  grad,
  greaterThan,
  type Integral,
  log,
  parameter,
  type Scalar,
  space,
  sqrt,
  sumOfIntegrals,
} from "@weakform/assembly";
import type { FieldSet, Formulation } from "@weakform/study";
import { carriage } from "../../../coupling/carriage.ts";
import { electrochemicalNames } from "../../../electrochemical/setting.ts";
import { POTENTIAL } from "../../../electrostatics/electrostatics.ts";
import { ionicCharge } from "../../../model/model.ts";
import { middleBulk } from "../../../model/species.ts";
import type { IonLevel, LogarithmicIons } from "../ions.ts";
import { beyond } from "../vectors.ts";
import { growthFor, secantExcess } from "./secant.ts";

/** With this weight the barrier makes the step's chemical potential that of its end, as in backward Euler. */
const HIGHEST_BARRIER = 0.5;

/** Exact for an extrapolated concentration times a cubic velocity, on an axis too. */
const RULE = { degree: 5 };

/**
 * The balances of the species and Gauss's law over one step. The unknowns are the electrochemical
 * potentials of the step and the potential at its end, which give the new concentrations node by node.
 */
export class Balances {
  readonly names: readonly string[];
  readonly step = parameter(1);
  readonly midpoint = parameter(0);
  /** The concentrations, extrapolated to the middle of the step. They may be negative. */
  readonly carried: readonly Field<"scalar">[];
  readonly #ions: LogarithmicIons;
  readonly #timeScale: number;
  readonly #barrier = parameter(HIGHEST_BARRIER);
  readonly #usual: readonly number[];
  /** ln c and the potential at the start of the step. */
  readonly #logarithms: readonly Field<"scalar">[];
  readonly #potential: Field<"scalar">;

  constructor(ions: LogarithmicIons, timeScale: number) {
    const { model } = ions;
    this.names = electrochemicalNames(model);
    this.carried = this.names.map(() => ions.space.fields());
    this.#ions = ions;
    this.#timeScale = timeScale;
    this.#usual = middleBulk(model);
    this.#logarithms = this.names.map(() => ions.space.fields());
    this.#potential = space(model.mesh, ions.potential.element).fields();
  }

  /** Sets up a step from the last level. Without one before that, nothing is extrapolated. */
  aim(step: number, last: IonLevel, before: IonLevel = last): void {
    const reach = before === last ? 0 : step / (2 * (last.time - before.time));
    this.step.value = step;
    this.midpoint.value = last.time + step / 2;
    this.#barrier.value = Math.min(step / this.#timeScale, HIGHEST_BARRIER);
    this.#potential.values.set(last.potential);
    for (const [ion, values] of last.logarithms.entries()) {
      const earlier = before.logarithms[ion].map(Math.exp);
      this.#logarithms[ion].values.set(values);
      this.carried[ion].values.set(beyond(values.map(Math.exp), earlier, reach));
    }
  }

  /** The electrochemical potentials at which nothing would change. */
  unchanged(): Scalar[] {
    return this.#logarithms.map((own, ion) => own.plus(this.#ions.electric(ion, this.#potential)));
  }

  /** ln c at the end of the step. */
  logarithms(fields: FieldSet): Scalar[] {
    return this.#logarithms.map((own, ion) => own.plus(this.#growth(ion, fields)));
  }

  /** What is carried by one velocity along the gradient of a level; either may be the test function. */
  carriage(): ReturnType<typeof carriage> | undefined {
    const { flow } = this.#ions.model;
    return flow && carriage(flow, { degree: 1, rule: RULE });
  }

  /** The source of a species at the middle of the step, times a weight. */
  source<A extends "none" | "test">(ion: number, weight: Scalar<A>): Integral<A> {
    const { ions, regions } = this.#ions.model;
    const { source } = ions[ion];
    const terms = source ? [weight.times(atTime(source, this.midpoint)).dx(regions, RULE)] : [];
    return sumOfIntegrals(weight.args, terms as Integral<A>[]);
  }

  /** The energy that diffusion and the barrier take in the step. */
  dissipation(fields: FieldSet): Integral<"none"> {
    const { model, rule, thermalEnergy } = this.#ions;
    const losses = this.names.map((name, ion) => {
      const slope = grad(fields.scalar(name));
      const friction = this.#mobility(ion).times(dot(slope, slope)).times(this.step);
      const growth = this.#growth(ion, fields);
      const damping = this.#gain(ion, growth).times(growth).times(this.#barrier);
      return friction.plus(damping).times(thermalEnergy).dx(model.regions, rule);
    });
    return sumOfIntegrals("none", losses);
  }

  /** The equations, with `time` at the end of the step. */
  formulations(): Formulation[] {
    const { model, setting, space: logarithmic } = this.#ions;
    const field = model.electrostatics.formulate({
      ...setting,
      ionicCharge: ({ unknown }) =>
        ionicCharge(
          model,
          this.logarithms(unknown).map((logarithm) => exp(logarithm)),
        ),
    });
    const species = this.names.map(
      (name, ion): Formulation => ({
        elements: { [name]: logarithmic.elements },
        conditions: this.#conditions(ion),
        tuning: { [name]: { scale: 1 } },
        residual: ({ unknown, test }) => this.#balance(ion, unknown, test.scalar(name)),
      }),
    );
    return [field, ...species];
  }

  #balance(ion: number, fields: FieldSet, test: Scalar<"test">): Integral<"test"> {
    const { model, rule } = this.#ions;
    const storage = this.#gain(ion, this.#growth(ion, fields)).over(this.step);
    const diffusion = grad(fields.scalar(this.names[ion])).times(this.#mobility(ion));
    const balance = storage
      .times(test)
      .plus(dot(diffusion, grad(test)))
      .dx(model.regions, rule)
      .minus(this.source(ion, test));
    const convection = this.carriage()?.(this.carried[ion], fields.vector("velocity"), test);
    return convection ? balance.minus(convection) : balance;
  }

  /** In a reservoir, the electrochemical potential that ends the step at the given concentration. */
  #conditions(ion: number): BoundaryCondition[] {
    const last = this.#logarithms[ion];
    return this.#ions.model.reservoirs.map(({ facets, concentrations, potential }) => ({
      field: this.names[ion],
      place: facets,
      value: last
        .plus(secantExcess(log(concentrations[ion]).minus(last), this.#barrier))
        .plus(this.#electric(ion, potential)),
    }));
  }

  #electric(ion: number, final: Scalar): Scalar {
    return this.#ions.electric(ion, final.plus(this.#potential).times(0.5));
  }

  #growth(ion: number, fields: FieldSet): Scalar {
    const chemical = fields
      .scalar(this.names[ion])
      .minus(this.#electric(ion, fields.scalar(POTENTIAL)));
    return growthFor(chemical.minus(this.#logarithms[ion]), this.#barrier);
  }

  /** cⁿ⁺¹ − cⁿ. */
  #gain(ion: number, growth: Scalar): Scalar {
    return exp(this.#logarithms[ion]).times(expm1(growth));
  }

  /** D c, with an extrapolated c that is not positive replaced by √(c² + barrier⁸ bulk²). */
  #mobility(ion: number): Scalar {
    const c = this.carried[ion];
    const floor = this.#barrier.pow(4).times(this.#usual[ion]);
    const positive = conditional(greaterThan(c, 0), c, sqrt(c.times(c).plus(floor.times(floor))));
    return atTime(this.#ions.model.ions[ion].diffusivity, this.midpoint).times(positive);
  }
}
