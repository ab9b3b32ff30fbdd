import {
  bilinearForm,
  dot,
  grad,
  lagrange,
  linearForm,
  type Scalar,
  solve,
  space,
} from "@weakform/assembly";
import { type FluidDomain, facetCells } from "@weakform/flow";
import { range } from "@weakform/mesh";
import { verticesOf } from "../model/boundaries.ts";
import { type ElectrolyteModel, whereIons } from "../model/model.ts";
import { widthOf } from "../model/width.ts";

/** A smooth field that is 1 on a body, and 0 on the listed boundaries that do not touch it. */
export function weightAround(
  model: ElectrolyteModel,
  { mesh, regions, wetSides }: FluidDomain,
  body: Int32Array,
): Scalar {
  const onBody = verticesOf(mesh, body);
  const apart = [...model.reservoirs, ...model.electrodes, ...model.conductors, ...model.walls]
    .map(({ facets }) => facets.filter((facet) => wetSides[facet] > 0))
    .filter((facets) => ![...verticesOf(mesh, facets)].some((vertex) => onBody.has(vertex)));
  const V = space(mesh, whereIons(model, lagrange(2)));
  // The screening makes the weight zero in compartments that no condition reaches.
  const screening = widthOf(mesh) ** -2;
  return solve(
    bilinearForm(V, (u, v) => dot(grad(u), grad(v)).plus(u.times(v).times(screening)).dx(regions)),
    linearForm(V, (v) => v.times(0).dx(regions)),
    { dirichlet: [...apart.map((place) => ({ place, value: 0 })), { place: body, value: 1 }] },
  );
}

/** The facets within a domain across which the region changes, so that materials may jump. */
export function regionInterfaces({ mesh, wetSides }: FluidDomain): Int32Array {
  const neighbours = facetCells(mesh);
  const isInterface = new Uint8Array(wetSides.length);
  for (const group of mesh.groups) {
    if (group.dimension !== mesh.dimension) continue;
    const members = new Set(group.members);
    for (const facet of wetSides.keys()) {
      if (members.has(neighbours[2 * facet]) !== members.has(neighbours[2 * facet + 1]))
        isInterface[facet] = 1;
    }
  }
  return range(wetSides.length).filter(
    (facet) => wetSides[facet] === 2 && isInterface[facet] === 1,
  );
}
