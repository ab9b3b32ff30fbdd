import { axisFacets } from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import {
  type ElectrolyteModel,
  type FacetData,
  hidesJump,
  jumpsWithin,
  poisson,
  refuseUnless,
} from "@weakform/pnp";
import { toMaterial } from "@weakform/study";
import { correlatedDomain } from "../correlation/domain.ts";
import type { FourthOrderOptions } from "../correlation/options.ts";
import { FourthOrder } from "../fourth-order.ts";

/** The scheme's name, for messages. */
export const NAME = "mixedTaylorHood";

type Placed = Pick<FacetData, "facets">;

function refusal(feature: string): InputError {
  return new InputError(
    `${NAME} cannot take ${feature}. The default scheme, entropyVariables, can.`,
  );
}

/** The model's electrostatics as a fourth-order law; Poisson's equation is that of no length. */
export function correlationsOf({ electrostatics }: ElectrolyteModel): FourthOrderOptions {
  if (electrostatics instanceof FourthOrder) return electrostatics.options;
  if (electrostatics === poisson) return { correlationLength: 0 };
  throw refusal(`the electrostatics ${electrostatics.name}`);
}

/** The outer facets that are in none of some boundaries. An axis of revolution is no boundary. */
export function boundaryBesides({ mesh }: ElectrolyteModel, parts: readonly Placed[]): Int32Array {
  const taken = new Set([...axisFacets(mesh), ...parts.flatMap(({ facets }) => [...facets])]);
  return mesh.topology.boundaryFacets.filter((facet) => !taken.has(facet));
}

/** Throws, naming it, at whatever would make the electric field jump, or is not in the scheme. */
export function refuseUnsupported(model: ElectrolyteModel): void {
  refuseUnless(NAME, model, [
    "reservoirs",
    "electrodes",
    "chargedWalls",
    "sources",
    "electrostatics",
    "flow",
    "curved",
    "axisymmetric",
    "periodic",
  ]);
  if (jumpsWithin(model.permittivity, model) || hidesJump(model.permittivity, model))
    throw refusal("a permittivity that jumps");
  const outer = new Set(model.mesh.topology.boundaryFacets);
  const inner = [...model.fixedPotentials, ...model.walls].find(({ facets }) =>
    facets.some((facet) => !outer.has(facet)),
  );
  if (inner) throw refusal(`the boundary ${describe(inner.group)}, which lies inside the mesh`);
  refuseExtraConditions(model);
}

function refuseExtraConditions(model: ElectrolyteModel): void {
  const { correlationLength, extraConditions } = correlationsOf(model);
  const length = toMaterial("correlationLength", correlationLength, model);
  const { cells, laplacians, slopes } = correlatedDomain(model, length, extraConditions);
  if (cells.length < model.cells.length) throw refusal("regions without correlations");
  if (laplacians.length > 0) throw refusal("a given laplacian");
  const walls = new Set(boundaryBesides(model, model.fixedPotentials));
  if (slopes.some(({ facets }) => facets.some((facet) => walls.has(facet)))) {
    throw refusal("a laplacianSlope on a wall");
  }
}
