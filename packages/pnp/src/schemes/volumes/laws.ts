// Two-point laws for J = −D c ∇μ, with μ = ln c + excess + valence · φ / (kT/e). Each gives no flux
// between ends of equal μ, and otherwise a flux towards the lower one.
import { bernoulli, exp, log, type Scalar } from "@weakform/assembly";
import { excessOf } from "../../activities/activity.ts";
import type { PlacedReservoir } from "../../model/boundaries.ts";
import type { ElectrolyteModel } from "../../model/model.ts";
import type { VolumeGrid } from "./grid.ts";
import type { Flux, GivenEnd, TwoPointLaw } from "./sites.ts";

/** What a species' flux depends on at each end. The last two are parts of μ, in kT. */
type IonQuantity = "concentration" | "excess" | "electric";

/** A species at one point. */
export type IonEnd = Readonly<Record<IonQuantity, Scalar>>;

/** A law for the flux of a species. */
export type IonLaw = TwoPointLaw<IonQuantity>;

/** β (B(−P) a_K − B(P) a_L), with the activity a = c / β, the mean of β = e^−excess, and the Péclet number P. */
export const fittedFlux: IonLaw = (from, to) => {
  const peclet = from.electric.minus(to.electric);
  // β a at each end, formed from the difference alone, which stays small in a crowded layer.
  const ratio = exp(from.excess.minus(to.excess));
  const forward = from.concentration.times(ratio.plus(1)).times(bernoulli(peclet.neg()));
  const backward = to.concentration.times(ratio.pow(-1).plus(1)).times(bernoulli(peclet));
  return forward.minus(backward).times(0.5);
};

/** c_K e^(δ/2) − c_L e^(−δ/2), where δ is the drop of μ − ln c. */
export const slotboomFlux: IonLaw = (from, to) => {
  const half = driftBetween(from, to).times(0.5);
  return from.concentration.times(exp(half)).minus(to.concentration.times(exp(half.neg())));
};

/** ½ (c_K + c_L) (μ_K − μ_L). */
export const meanMobilityFlux: IonLaw = (from, to) => {
  const drop = log(from.concentration.over(to.concentration)).plus(driftBetween(from, to));
  return from.concentration.plus(to.concentration).times(0.5).times(drop);
};

/** The drop of μ − ln c. */
export function driftBetween(from: IonEnd, to: IonEnd): Scalar {
  return from.excess.minus(to.excess).plus(from.electric.minus(to.electric));
}

/** valence · φ / (kT/e). */
export function reducedPotential(
  { ions, thermalVoltage }: ElectrolyteModel,
  ion: number,
  potential: Scalar,
): Scalar {
  return potential.times(ions[ion].valence).over(thermalVoltage);
}

/** Every species, for given concentrations and potential. */
export function endsOf(
  model: ElectrolyteModel,
  concentrations: readonly Scalar[],
  potential: Scalar,
  excesses: readonly Scalar[] = excessOf(model, concentrations),
): IonEnd[] {
  return concentrations.map((concentration, ion) => ({
    concentration,
    excess: excesses[ion],
    electric: reducedPotential(model, ion, potential),
  }));
}

/** For each species, its state in every reservoir. */
export function reservoirEnds(
  model: ElectrolyteModel,
  endsIn: (reservoir: PlacedReservoir) => IonEnd[] = ({ concentrations, potential }) =>
    endsOf(model, concentrations, potential),
): GivenEnd<IonQuantity>[][] {
  const baths = model.reservoirs.map((reservoir) => ({
    facets: reservoir.facets,
    ends: endsIn(reservoir),
  }));
  return model.ions.map((_, ion) => baths.map(({ facets, ends }) => ({ facets, end: ends[ion] })));
}

/** The flux of every species by one law. */
export function ionFluxes(
  { model, ions }: VolumeGrid,
  law: IonLaw,
  ends: readonly IonEnd[],
  given: readonly GivenEnd<IonQuantity>[][] = reservoirEnds(model),
): Flux[] {
  return ends.map((end, ion) => ions.flux(law, model.ions[ion].diffusivity, end, given[ion]));
}
