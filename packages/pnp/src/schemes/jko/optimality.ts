import {
  bernoulli,
  exp,
  type Integral,
  inside,
  log,
  outside,
  type Scalar,
  sqrt,
  sumOfIntegrals,
} from "@weakform/assembly";
import type { FieldSet, FormContext, Formulation } from "@weakform/study";
import { concentrationsAt, excessOf, levelsOf } from "../../activities/activity.ts";
import type { PlacedReservoir } from "../../model/boundaries.ts";
import type { VolumeGrid } from "../volumes/grid.ts";
import { type IonEnd, type IonLaw, reducedPotential } from "../volumes/laws.ts";
import type { Flux, GivenEnd, TwoPointLaw } from "../volumes/sites.ts";

/** `multiplier` is that of the balance of mass, and `drift` is μ − ln c at the step's start; in kT. */
type Quantity = "concentration" | "multiplier" | "drift";
type End = Readonly<Record<Quantity, Scalar>>;

/** What the minimisation of one step is posed with. */
export interface MovementSetting {
  readonly grid: VolumeGrid;
  /** κ / D. */
  readonly fisher: number;
  readonly step: Scalar;
  readonly initial: readonly Scalar[];
  /** The state at the step's start. It shapes the profiles along the edges, which keeps the problem convex. */
  readonly earlier: { readonly concentrations: readonly Scalar[]; readonly potential: Scalar };
  potentialOf(fields: FieldSet): Scalar;
}

/** The weight of `from` at the middle of the exponential profile: the larger one, if it lies upwind. */
function weightOf(from: End, to: End): Scalar {
  return exp(to.drift.minus(from.drift).over(2)).plus(1).pow(-1);
}

/** The concentration at the middle, times the drop of the multiplier. */
const massFlux: TwoPointLaw<Quantity> = (from, to) =>
  from.concentration
    .times(weightOf(from, to))
    .plus(to.concentration.times(weightOf(to, from)))
    .times(from.multiplier.minus(to.multiplier));

/** The flux in the limit of short steps, where the multiplier is μ. */
export const shortStepFlux: IonLaw = (from, to) => {
  const endOf = ({ concentration, excess, electric }: IonEnd): End => {
    const drift = excess.plus(electric);
    return { concentration, drift, multiplier: log(concentration).plus(drift) };
  };
  return massFlux(endOf(from), endOf(to));
};

/** The derivative of β (c_K − c_L) (ln c_K − ln c_L) by c_K, with β = (a/2) / sinh(a/2) for the drop a. */
const fisherSlope: TwoPointLaw<Quantity> = (from, to) => {
  const drop = from.drift.minus(to.drift);
  const ratio = to.concentration.over(from.concentration);
  return sqrt(bernoulli(drop).times(bernoulli(drop.neg()))).times(
    log(ratio).plus(ratio).minus(1).neg(),
  );
};

/** Newton's method overshoots in an exponential, so long steps are shortened. */
function limitLevel(step: number): number {
  return Math.abs(step) <= 1 ? step : Math.sign(step) * (1 + Math.log(Math.abs(step)));
}

/**
 * The conditions for the least of Σ M² / (T D c_face) + (κ²τ²/D) R + 2τ F, given that the moved masses
 * M lead from the old concentrations to the new. With the multiplier λ of that constraint,
 *
 *     M = τ T D c_face (λ_K − λ_L),
 *     V λ + (τ/2) Σ T D (∂c_face/∂c_K) (λ_K − λ_L)² = V μ + (κ²τ/2D) ∂R/∂c_K.
 *
 * The other unknown of each species is its level, ln c + excess, so c is positive and admissible.
 */
export class Optimality {
  readonly levelNames: readonly string[];
  readonly multiplierNames: readonly string[];
  readonly #setting: MovementSetting;

  constructor(setting: MovementSetting) {
    const { ions } = setting.grid.model;
    this.#setting = setting;
    this.levelNames = ions.map(({ name }) => `level of ${name}`);
    this.multiplierNames = ions.map(({ name }) => `multiplier of ${name}`);
  }

  /** The multiplier's equation is the balance of mass. */
  formulation(): Formulation {
    const { model, ions } = this.#setting.grid;
    const { levelNames, multiplierNames } = this;
    const fixed = (field: string, valueIn: (reservoir: PlacedReservoir) => Scalar) =>
      ions.conditions(
        field,
        model.reservoirs.map((bath) => ({ facets: bath.facets, value: valueIn(bath) })),
      );
    return {
      elements: Object.fromEntries(
        [...levelNames, ...multiplierNames].map((name) => [name, ions.element]),
      ),
      conditions: model.ions.flatMap((_, ion) => [
        ...fixed(levelNames[ion], (bath) => levelsOf(model, bath.concentrations)[ion]),
        ...fixed(multiplierNames[ion], (bath) => this.#inReservoir(bath, ion).multiplier),
      ]),
      tuning: Object.fromEntries([
        ...levelNames.map((name) => [name, { scale: 1, limit: limitLevel }]),
        ...multiplierNames.map((name) => [name, { scale: 1 }]),
      ]),
      residual: (context) =>
        sumOfIntegrals(
          "test",
          this.#ends(context.unknown).flatMap((end, ion) => [
            this.#balance(context, end, ion),
            this.#stationarity(context, end, ion),
          ]),
        ),
    };
  }

  levels(fields: FieldSet): Scalar[] {
    return this.levelNames.map((name) => fields.scalar(name));
  }

  concentrations(fields: FieldSet): Scalar[] {
    return concentrationsAt(this.#setting.grid.model, this.levels(fields));
  }

  fluxes(fields: FieldSet): Flux[] {
    return this.#ends(fields).map((end, ion) => this.#flux(massFlux, end, ion));
  }

  /** μ less the multiplier, in kT. It is of the order of the step wherever ions move. */
  shifts(fields: FieldSet): Scalar[] {
    return this.multiplierNames.map((name, ion) =>
      this.#electrochemical(fields, ion).minus(fields.scalar(name)),
    );
  }

  #electrochemical(fields: FieldSet, ion: number): Scalar {
    const { grid, potentialOf } = this.#setting;
    const electric = reducedPotential(grid.model, ion, potentialOf(fields));
    return fields.scalar(this.levelNames[ion]).plus(electric);
  }

  #balance({ test, rate }: FormContext, end: End, ion: number): Integral<"test"> {
    const { grid, initial } = this.#setting;
    const v = test.scalar(this.multiplierNames[ion]);
    const storage = rate(end.concentration, initial[ion]).minus(grid.model.ions[ion].source ?? 0);
    return grid.ions
      .dx(storage.times(v))
      .plus(grid.ions.divergence(this.#flux(massFlux, end, ion), v));
  }

  #stationarity({ unknown, test }: FormContext, end: End, ion: number): Integral<"test"> {
    const { grid, fisher, step } = this.#setting;
    const { ions } = grid;
    const v = test.scalar(this.levelNames[ion]);
    const electrochemical = this.#electrochemical(unknown, ion);
    const share: TwoPointLaw<Quantity> = (from, to) => {
      const kinetic = weightOf(from, to).times(from.multiplier.minus(to.multiplier).pow(2));
      const regular = fisher === 0 ? 0 : fisherSlope(from, to).times(fisher ** 2);
      return kinetic.minus(regular).times(step.over(2));
    };
    const own = this.#flux(share, end, ion);
    const opposite = this.#flux((from, to) => share(to, from), end, ion);
    return sumOfIntegrals("test", [
      ions.dx(end.multiplier.minus(electrochemical).times(v)),
      ions.dS(own.inner.times(inside(v)).plus(opposite.inner.times(outside(v)))),
      ...own.outer.map(({ facets, value }) => ions.ds(value.times(v), facets)),
    ]);
  }

  #flux(law: TwoPointLaw<Quantity>, end: End, ion: number): Flux {
    const { model, ions } = this.#setting.grid;
    const given: GivenEnd<Quantity>[] = model.reservoirs.map((reservoir) => ({
      facets: reservoir.facets,
      end: this.#inReservoir(reservoir, ion),
    }));
    return ions.flux(law, model.ions[ion].diffusivity, end, given);
  }

  #ends(fields: FieldSet): End[] {
    const { concentrations, potential } = this.#setting.earlier;
    return this.concentrations(fields).map((concentration, ion) => ({
      concentration,
      multiplier: fields.scalar(this.multiplierNames[ion]),
      drift: this.#drift(concentrations, potential, ion),
    }));
  }

  #inReservoir({ concentrations, potential }: PlacedReservoir, ion: number): End {
    const drift = this.#drift(concentrations, potential, ion);
    const concentration = concentrations[ion];
    return { concentration, multiplier: log(concentration).plus(drift), drift };
  }

  #drift(concentrations: readonly Scalar[], potential: Scalar, ion: number): Scalar {
    const { model } = this.#setting.grid;
    return excessOf(model, concentrations)[ion].plus(reducedPotential(model, ion, potential));
  }
}
