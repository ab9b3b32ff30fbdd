import {
  atTime,
  dot,
  type Expression,
  facetIntegrals,
  grad,
  integrate,
  normal,
  presentValues,
  type Rank,
  scalar,
  siteDistance,
  substitute,
  sumOfIntegrals,
  type Vector,
} from "@weakform/assembly";
import { range } from "@weakform/mesh";
import { boundaryFlux } from "@weakform/study";
import { type ElectrolyteSolution, type ElectrolyteState, stateOf } from "../../state.ts";
import type { Residuals, VolumeFields } from "./fields.ts";
import { FluxVectors } from "./flux-vectors.ts";
import { displacementOf } from "./gauss-law.ts";
import type { VolumeGrid } from "./grid.ts";
import { type Flux, type Sites, timedFlux } from "./sites.ts";

/** What a flow adds to a solution. */
export type FlowMembers = Pick<ElectrolyteSolution, "flow" | "osmoticPressure" | "outputs">;

/** Makes a state of the present fields. Later solves do not change it. */
export type StateReader = (residuals: Residuals, flow?: FlowMembers) => ElectrolyteState;

/** The states of a scheme on control volumes. Nothing is compiled until the first is asked for. */
export function stateReader(grid: VolumeGrid, fields: VolumeFields): StateReader {
  let read: StateReader | undefined;
  return (residuals, flow) => {
    read ??= compileReader(grid, fields);
    return read(residuals, flow);
  };
}

function compileReader(grid: VolumeGrid, fields: VolumeFields): StateReader {
  const { model, field, ions } = grid;
  const { clock } = fields;
  const vectors = new FluxVectors(ions);
  const fluxes = fields.fluxes.map((flux) => timedFlux(flux, clock));
  const displacement = timedFlux(displacementOf(grid, fields.potential), clock);
  const compiled = {
    concentrations: fields.concentrations.map((c) => ions.means(atTime(c, clock))),
    fluxes: fluxes.map((flux) => vectors.of(flux)),
    outflows: fluxes.map((flux) => totalsOf(ions, flux, model.reservoirs)),
    // The cells of given points have one region, and a potential with no gradient.
    displacement: field.reachBoundary ? undefined : vectors.of(displacement),
    meanPotential: field.reachBoundary
      ? undefined
      : potentialBeyondGaps(grid, fields, displacement),
    charges: totalsOf(field, displacement, [...model.fixedPotentials, ...model.conductors]),
  };
  return ({ gauss, balances }, flow) => {
    const potential = field.space.fields(fields.potential.values.slice());
    const freeze = <R extends Rank>(live: Expression<R, "none">): Expression<R, "none"> =>
      atTime(substitute(live, presentValues([live])), clock.value);
    const permittivity = freeze(model.permittivity);
    const ofCharges = compiled.displacement?.().over(permittivity) ?? grad(potential).neg();
    const { appliedField } = model;
    const electricField = appliedField ? ofCharges.plus(freeze(appliedField)) : ofCharges;
    const concentrations = compiled.concentrations.map((means) => ions.space.fields(means()));
    const fluxVectors = compiled.fluxes.map((flux) => flux());
    const outflows = compiled.outflows.map((totals, ion) =>
      totals(balances[ion], fluxVectors[ion]),
    );
    const outward = compiled.charges(gauss, electricField.times(permittivity));
    return stateOf(model, {
      ...flow,
      time: clock.value,
      potential,
      electricField,
      concentrations,
      fluxes: fluxVectors,
      outflow: (ion, facets) => outflows[ion](facets),
      charge: (facets) => 0 - outward(facets),
      meanPotential: compiled.meanPotential?.(),
      amount: (ion) => integrate(ions.dx<"none">(concentrations[ion])),
    });
  };
}

/** Records the mean potential on any facets, from the nearest given points and the drop D · gap / ε. */
function potentialBeyondGaps(
  { model, field }: VolumeGrid,
  { potential, clock }: VolumeFields,
  displacement: Flux,
): () => (facets: Int32Array) => number {
  const everywhere = range(model.mesh.topology.entities(model.mesh.dimension - 1).count);
  const resistance = siteDistance.over(atTime(model.permittivity, clock));
  const drops = displacement.outer.map(({ facets, value }) =>
    field.ds(value.times(resistance), facets),
  );
  const integrals = facetIntegrals(
    field.ds<"none">(potential, everywhere).minus(sumOfIntegrals("none", drops)),
  );
  const measures = facetIntegrals(field.ds(scalar(1), everywhere))();
  return () => {
    const shares = integrals();
    return (facets) => sumOver(facets, shares) / sumOver(facets, measures);
  };
}

function sumOver(facets: Int32Array, shares: Float64Array): number {
  return facets.reduce((sum, facet) => sum + shares[facet], 0);
}

/**
 * Records what leaves through any facets: the flux's own terms, and at fixed sites the residual.
 * The vector only serves to share out a site that lies on two groups.
 */
function totalsOf(
  sites: Sites,
  { outer }: Flux,
  fixed: readonly { readonly facets: Int32Array }[],
): (residual: Float64Array | undefined, vector: Vector) => (facets: Int32Array) => number {
  const terms = outer.map(({ facets, value }) => sites.ds(value, facets));
  const byFacet = terms.length > 0 ? facetIntegrals(sumOfIntegrals("none", terms)) : undefined;
  return (residual, vector) => {
    const shares = byFacet?.();
    const left = sites.reachBoundary && residual && sites.space.fields(residual.slice());
    const parts = fixed.map(({ facets }) => ({
      facets,
      kind: "fixed" as const,
      flux: () => dot(vector, normal),
    }));
    return (facets) => {
      const given = shares ? sumOver(facets, shares) : 0;
      return given + (left ? boundaryFlux(left, parts, facets)[0] : 0);
    };
  };
}
