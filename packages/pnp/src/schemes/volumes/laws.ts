// Two-point laws for J = −D c ∇μ, with μ = ln c + excess + valence · φ / (kT/e). Each gives no flux
// between ends of equal μ, and otherwise a flux towards the lower one.
import {
  bernoulli,
  dot,
  exp,
  log,
  normal,
  type Scalar,
  siteDistance,
  type Vector,
} from "@weakform/assembly";
import { excessOf } from "../../activities/activity.ts";
import type { PlacedReservoir } from "../../model/boundaries.ts";
import type { ElectrolyteModel } from "../../model/model.ts";
import type { VolumeGrid } from "./grid.ts";
import { type Flux, type GivenEnd, onFace, type TwoPointLaw } from "./sites.ts";

/** What a species' flux depends on at each end. The last two are parts of μ, in kT. */
type IonQuantity = "concentration" | "excess" | "electric";

/** A species at one point. */
export type IonEnd = Readonly<Record<IonQuantity, Scalar>>;

/** A two-point law for a species. One that takes a flow gets its Péclet number u h / D too. */
export type IonLaw = (from: IonEnd, to: IonEnd, carried?: Scalar) => Scalar;

/** What moves ions across the faces of the dual of a mesh, besides their own potentials. */
export interface FaceDrift {
  readonly appliedField?: Vector;
  /** The mean normal velocity of the fluid on each face. */
  readonly velocity?: Scalar;
}

/** β (B(−P) a_K − B(P) a_L), with the activity a = c / β, the mean of β = e^−excess, and the Péclet number P. */
export const fittedFlux: IonLaw = (from, to, carried) => {
  const peclet = from.electric.minus(to.electric).plus(carried ?? 0);
  // β a at each end, formed from the difference alone, which stays small in a crowded layer.
  const ratio = exp(from.excess.minus(to.excess));
  const forward = from.concentration.times(ratio.plus(1)).times(bernoulli(peclet.neg()));
  const backward = to.concentration.times(ratio.pow(-1).plus(1)).times(bernoulli(peclet));
  return forward.minus(backward).times(0.5);
};

/** c_K e^(δ/2) − c_L e^(−δ/2), where δ is the drop of μ − ln c. A flow weighs the terms by B(∓P). */
export const slotboomFlux: IonLaw = (from, to, carried) => {
  const half = driftBetween(from, to).times(0.5);
  const forward = from.concentration.times(exp(half));
  const backward = to.concentration.times(exp(half.neg()));
  if (!carried) return forward.minus(backward);
  return forward.times(bernoulli(carried.neg())).minus(backward.times(bernoulli(carried)));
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
  drift: FaceDrift = {},
): Flux[] {
  return ends.map((end, ion) =>
    ions.flux(withDrift(model, ion, law, drift), model.ions[ion].diffusivity, end, given[ion]),
  );
}

function withDrift(
  model: ElectrolyteModel,
  ion: number,
  law: IonLaw,
  { appliedField, velocity }: FaceDrift,
): TwoPointLaw<IonQuantity> {
  const { valence, diffusivity } = model.ions[ion];
  const carried = velocity?.times(siteDistance).over(onFace(diffusivity));
  if (!appliedField) return (from, to) => law(from, to, carried);
  const voltage = dot(appliedField, normal).times(siteDistance);
  const drop = voltage.times(valence).over(onFace(model.thermalVoltage));
  return (from, to) => law({ ...from, electric: from.electric.plus(drop) }, to, carried);
}
