import {
  bilinearForm,
  dot,
  linearForm,
  normal,
  raviartThomas,
  space,
  type Vector,
} from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import { type ElectrolyteModel, whereIons } from "../../model/model.ts";
import { rimOfIons } from "../plain/rim.ts";

/** The facets that are among others, or with `keep` false those that are not. */
export function among(facets: Int32Array, others: Iterable<number>, keep = true): Int32Array {
  const known = new Set(others);
  return facets.filter((facet) => known.has(facet) === keep);
}

/** The facets of all the boundaries in a list. */
export function facetsOf(boundaries: readonly { readonly facets: Int32Array }[]): Int32Array {
  return Int32Array.from(boundaries.flatMap(({ facets }) => [...facets]));
}

/** The displacement has one normal component on a facet, so it cannot jump at a sheet of charge. */
export function refuseInnerSheets(model: ElectrolyteModel): void {
  const outer = model.mesh.topology.boundaryFacets;
  const interfaces = model.walls.length > 0 ? rimOfIons(model) : [];
  const inner =
    model.fixedPotentials.find(({ facets }) => among(facets, outer, false).length > 0) ??
    model.walls.find(({ facets }) => among(facets, [...outer, ...interfaces], false).length > 0);
  if (!inner) return;
  throw new InputError(
    `mixedRaviartThomas cannot take the boundary ${describe(inner.group)}, which lies inside the mesh. ` +
      "Only a wall between the electrolyte and a dielectric may. The default scheme, entropyVariables, takes any.",
  );
}

/**
 * For each charged interface, a displacement in the electrolyte's cells along it whose normal
 * component is −σ. Added to a field with continuous normal components, it makes the right jump.
 */
export function interfaceJumps(model: ElectrolyteModel): Vector[] {
  return model.walls.flatMap(({ facets, charge }) => {
    const inner = among(facets, model.mesh.topology.boundaryFacets, false);
    return inner.length > 0 ? [unitOutflow(model, inner).times(charge.neg())] : [];
  });
}

/** The lowest-order field whose normal component is 1 on the given facets and 0 on all others. */
function unitOutflow(model: ElectrolyteModel, facets: Int32Array): Vector {
  const lowest = space(model.mesh, whereIons(model, raviartThomas(0)));
  const side = { side: model.regions };
  const loads = linearForm(lowest, (v) => dot(v, normal).ds(facets, side)).vector();
  const mass = bilinearForm(lowest, (u, v) =>
    dot(u, normal).times(dot(v, normal)).ds(facets, side),
  ).matrix();
  // A basis function of another facet has a normal component of round-off.
  const { ofCell } = model.mesh.topology.entities(model.mesh.dimension - 1);
  const { cellDofs } = lowest.layouts[0].dofMap;
  const chosen = new Set(facets);
  const values = new Float64Array(lowest.size);
  for (const [use, dof] of cellDofs.entries()) {
    if (dof >= 0 && chosen.has(ofCell[use])) values[dof] = loads[dof] / mass.get(dof, dof);
  }
  return lowest.fields(values);
}
