import {
  discontinuous,
  div,
  dot,
  type Element,
  type Integral,
  normal,
  raviartThomas,
  type Scalar,
  scalar,
  sumOfIntegrals,
  type Vector,
} from "@weakform/assembly";
import type { GroupSelector } from "@weakform/mesh";
import type { FieldSet } from "@weakform/study";
import { type FacetData, POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { type ElectrolyteModel, whereIons } from "../../model/model.ts";
import { rimOfIons } from "../plain/rim.ts";
import { concentrationNames } from "../plain/steady.ts";
import { among, facetsOf, interfaceJumps } from "./boundaries.ts";

/** A flux with the quantity that it runs down: D and φ, or a species' J and c. */
export interface Pair<Flux, Value> {
  readonly flux: Flux;
  readonly value: Value;
}

/** The test functions of a pair. */
export type Tests = Pair<Vector<"test">, Scalar<"test">>;

/** flux = −conductivity ∇value + drift and div flux = supply, in mixed form. */
export interface Law {
  readonly names: Pair<string, string>;
  readonly elements: Pair<Element<"vector">, Element<"scalar">>;
  readonly regions?: GroupSelector;
  readonly conductivity: Scalar;
  /** Where the value is given, which is a natural condition. */
  readonly values: readonly FacetData[];
  /** Where the outward flux is given, which is an essential one. */
  readonly outflows: readonly FacetData[];
  /** Known fields, with jumps, that add to the flux. */
  readonly jumps: readonly Vector[];
}

/** An electrolyte as mixed laws: Gauss's, and one per species. */
export interface MixedModel {
  readonly model: ElectrolyteModel;
  readonly order: number;
  readonly gauss: Law;
  readonly species: readonly Law[];
}

/** The laws of a model, with Raviart-Thomas elements of one order. */
export function mixedModel(model: ElectrolyteModel, order: number): MixedModel {
  return { model, order, gauss: gaussLawOf(model, order), species: speciesLawsOf(model, order) };
}

function gaussLawOf(model: ElectrolyteModel, order: number): Law {
  const outer = model.mesh.topology.boundaryFacets;
  const uncharged = among(outer, facetsOf([...model.fixedPotentials, ...model.walls]), false);
  return {
    names: { flux: "displacement", value: POTENTIAL },
    elements: { flux: raviartThomas(order), value: discontinuous(order) },
    conductivity: model.permittivity,
    values: model.fixedPotentials.map(({ facets, potential }) => ({ facets, value: potential })),
    outflows: [
      { facets: uncharged, value: scalar(0) },
      ...model.walls.map(({ facets, charge }) => ({
        facets: among(facets, outer),
        value: charge.neg(),
      })),
    ],
    jumps: interfaceJumps(model),
  };
}

function speciesLawsOf(model: ElectrolyteModel, order: number): Law[] {
  const rim = rimOfIons(model);
  const blocked = among(rim, facetsOf(model.reservoirs), false);
  const elements = {
    flux: whereIons(model, raviartThomas(order)),
    value: whereIons(model, discontinuous(order)),
  };
  return concentrationNames(model).map((name, ion) => ({
    names: { flux: `flux of ${model.ions[ion].name}`, value: name },
    elements,
    regions: model.regions,
    conductivity: model.ions[ion].diffusivity,
    values: model.reservoirs.map(({ facets, concentrations }) => ({
      facets: among(facets, rim),
      value: concentrations[ion],
    })),
    outflows: [{ facets: blocked, value: scalar(0) }],
    jumps: [],
  }));
}

/** The elements of some laws by name. A law's two fields stand next to each other. */
export function elementsOf(laws: readonly Law[]): Record<string, Element> {
  return Object.fromEntries<Element>(
    laws.flatMap(({ names, elements }): [string, Element][] => [
      [names.flux, elements.flux],
      [names.value, elements.value],
    ]),
  );
}

/** A law's whole flux. */
export function fluxOf({ names, jumps }: Law, fields: FieldSet): Vector {
  return jumps.reduce((sum, jump) => sum.plus(jump), fields.vector(names.flux));
}

/** E = D / ε. */
export function electricFieldOf({ gauss }: MixedModel, fields: FieldSet): Vector {
  return fluxOf(gauss, fields).over(gauss.conductivity);
}

/** The velocity that the electric field gives a species. */
export function driftVelocity(mixed: MixedModel, ion: number, fields: FieldSet): Vector {
  const { valence, diffusivity } = mixed.model.ions[ion];
  const mobility = diffusivity.times(valence).over(mixed.model.thermalVoltage);
  return electricFieldOf(mixed, fields).times(mobility);
}

/** The part of a species' flux that the electric field drives. */
export function driftOf(mixed: MixedModel, ion: number, fields: FieldSet): Vector {
  return driftVelocity(mixed, ion, fields).times(fields.scalar(mixed.species[ion].names.value));
}

/** (flux / conductivity, χ) − (value, div χ) − (div flux, v), which is symmetric. */
export function operatorOf(
  law: Law,
  unknowns: Pair<Vector<"trial">, Scalar<"trial">>,
  tests: Tests,
): Integral<"both">;
export function operatorOf(
  law: Law,
  unknowns: Pair<Vector, Scalar>,
  tests: Tests,
): Integral<"test">;
export function operatorOf(law: Law, unknowns: Pair<unknown, unknown>, tests: Tests): Integral {
  const { flux, value } = unknowns as Pair<Vector, Scalar>;
  return dot(flux.over(law.conductivity), tests.flux)
    .minus(value.times(div(tests.flux)))
    .minus(div(flux).times(tests.value))
    .dx(law.regions);
}

/** What drives a law: its boundary values and jumps, a drift and a supply. */
export function loadOf(
  law: Law,
  tests: Tests,
  { drift, supply }: { readonly drift?: Vector; readonly supply: Scalar },
): Integral<"test"> {
  const { regions } = law;
  const inflow = dot(tests.flux, normal).neg();
  return sumOfIntegrals("test", [
    supply.neg().times(tests.value).dx(regions),
    ...(drift ? [dot(drift.over(law.conductivity), tests.flux).dx(regions)] : []),
    ...law.values.map(({ facets, value }) => value.times(inflow).ds(facets)),
    ...law.jumps.map((flux) => operatorOf(law, { flux, value: scalar(0) }, tests).neg()),
  ]);
}

/** What drives Gauss's law, with the charge of the ions in their regions. */
export function chargeLoad(
  { model, gauss }: MixedModel,
  tests: Tests,
  ionicCharge: Scalar,
): Integral<"test"> {
  return loadOf(gauss, tests, { supply: model.fixedCharge }).minus(
    ionicCharge.times(tests.value).dx(model.regions),
  );
}
