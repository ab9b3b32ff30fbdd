import {
  div,
  dot,
  type Field,
  type Integral,
  lagrange,
  normal,
  type Scalar,
  sumOfIntegrals,
  type Vector,
  vectorOf,
} from "@weakform/assembly";
import { concentrationNames, middleBulk, sourceRule } from "@weakform/pnp";
import type { FieldSet, FormContext, Formulation } from "@weakform/study";
import { electricFieldOf } from "./field.ts";
import { boundaryBesides } from "./limits.ts";
import type { MixedSetting } from "./setting.ts";

/**
 * One species, with its flux N and concentration c as unknowns. The flux law is
 * R = N/D − (valence E e/kT + u/D) c + ∇c = 0.
 */
export class Transport {
  readonly names: { readonly flux: string; readonly concentration: string };
  readonly #setting: MixedSetting;
  readonly #ion: number;

  constructor(setting: MixedSetting, ion: number) {
    const { model } = setting;
    this.#setting = setting;
    this.#ion = ion;
    this.names = {
      flux: `flux of ${model.ions[ion].name}`,
      concentration: concentrationNames(model)[ion],
    };
  }

  /**
   * R + τ ∂R/∂t = 0 with τ = Λ²/D, and ∂c/∂t + ∇·N = source. Putting the second into the first gives
   * the term τ (∇·N, ∇·v), which makes Taylor-Hood elements stable here.
   */
  inMotion(velocity: (fields: FieldSet) => Vector | undefined): Formulation {
    const { model, degree, rule, length, sizeOf } = this.#setting;
    const { diffusivity, source } = model.ions[this.#ion];
    const delay = length ** 2 / sizeOf(diffusivity);
    return this.#formulate(({ unknown, test, rate }) => {
      const [flux, c] = [this.flux(unknown), this.concentration(unknown)] as const;
      const [v, w] = [test.vector(this.names.flux), test.scalar(this.names.concentration)] as const;
      const friction = this.#friction(unknown, velocity(unknown));
      const weight = w.plus(div(v).times(delay));
      const inCells = dot(friction.plus(rate(friction).times(delay)), v)
        .minus(c.times(div(v)))
        .plus(rate(c).times(w))
        .plus(div(flux).times(weight));
      const made = source ? [source.times(weight).dx(sourceRule(degree))] : [];
      return inCells
        .dx(rule)
        .plus(this.#reservoirTerms(v, (given) => given.plus(rate(given).times(delay))))
        .minus(sumOfIntegrals("test", made));
    });
  }

  /** The projection of a given concentration, with the flux that makes R zero. */
  atStart(given: Scalar, velocity: Vector | undefined): Formulation {
    const { degree, rule } = this.#setting;
    return this.#formulate(({ unknown, test }) => {
      const c = this.concentration(unknown);
      const [v, w] = [test.vector(this.names.flux), test.scalar(this.names.concentration)] as const;
      return dot(this.#friction(unknown, velocity), v)
        .minus(c.times(div(v)))
        .dx(rule)
        .plus(this.#reservoirTerms(v, (value) => value))
        .plus(c.minus(given).times(w).dx(sourceRule(degree)));
    });
  }

  flux(fields: FieldSet): Vector {
    return fields.vector(this.names.flux);
  }

  concentration(fields: FieldSet): Field<"scalar"> {
    return fields.scalar(this.names.concentration);
  }

  /** R less ∇c. */
  #friction(fields: FieldSet, velocity: Vector | undefined): Vector {
    const { ions, thermalVoltage } = this.#setting.model;
    const { valence, diffusivity } = ions[this.#ion];
    const [flux, c] = [this.flux(fields), this.concentration(fields)] as const;
    const relative = velocity ? flux.minus(velocity.times(c)) : flux;
    const pull = electricFieldOf(fields).times(c.times(valence).over(thermalVoltage));
    return relative.over(diffusivity).minus(pull);
  }

  #reservoirTerms(v: Vector<"test">, datum: (given: Scalar) => Scalar): Integral<"test"> {
    const terms = this.#setting.model.reservoirs.map(({ facets, concentrations }) =>
      datum(concentrations[this.#ion]).times(dot(v, normal)).ds(facets),
    );
    return sumOfIntegrals("test", terms);
  }

  #formulate(residual: (context: FormContext) => Integral<"test">): Formulation {
    const { model, degree, length, sizeOf } = this.#setting;
    const { flux, concentration } = this.names;
    const usual = middleBulk(model)[this.#ion];
    const walls = boundaryBesides(model, model.reservoirs);
    return {
      elements: { [flux]: vectorOf(lagrange(degree + 1)), [concentration]: lagrange(degree) },
      conditions: [{ field: flux, place: walls, value: { normal: 0 } }],
      tuning: {
        [flux]: { scale: (sizeOf(model.ions[this.#ion].diffusivity) * usual) / length },
        [concentration]: { scale: usual },
      },
      residual,
    };
  }
}
