import {
  dofsOf,
  entityStencils,
  type Field,
  flagsOf,
  inner,
  linearForm,
  type Rank,
  space,
  sumOfIntegrals,
  type Term,
} from "@weakform/assembly";

/** Facets on which a field's equation has one kind of condition. */
export interface BoundaryPart {
  readonly facets: Int32Array;
  /** "natural": the flux is given, and is a term of the residual. "partial": some components are fixed. */
  readonly kind: "natural" | "partial" | "fixed";
  /** The outward flux: as given where it is natural, else from the fields, in the fixed components. */
  flux(): Term<Rank, "none">;
  /** The quadrature degree of a natural flux in the residual, if one was chosen there. */
  readonly degree?: number;
}

/**
 * The total outward flux through some facets, per copy of a Lagrange field. The residual holds, in the
 * equation of each constrained node, minus the flux through the constrained facets around it. Where
 * those are only partly among the chosen ones, each side takes the flux that the fields give for it
 * and a share of the remainder. So the totals of any partition of the boundary add up to round-off.
 */
export function boundaryFlux(
  residual: Field,
  parts: readonly BoundaryPart[],
  facets: Int32Array,
): number[] {
  const { mesh, layout, values } = residual;
  const isChosen = flagsOf(facets, mesh.topology.entities(mesh.dimension - 1).count);
  const cut = (flag: number, from: readonly BoundaryPart[]): BoundaryPart[] =>
    from
      .map((part) => ({ ...part, facets: part.facets.filter((facet) => isChosen[facet] === flag) }))
      .filter((part) => part.facets.length > 0);
  const constrained = parts.filter(({ kind }) => kind !== "natural");
  const [chosen, others] = [cut(1, constrained), cut(0, constrained)];
  const [ours, theirs] = [chosen, others].map((side) => firmness(residual, side));
  const isShared = ours.some((own, node) => own > 0 && theirs[node] > 0);
  const [ourFlux, theirFlux] = [chosen, others].map((side) =>
    nodalFlux(residual, isShared ? side : []),
  );
  const given = nodalFlux(
    residual,
    cut(
      1,
      parts.filter(({ kind }) => kind === "natural"),
    ),
  );
  const totals = new Array<number>(layout.copies).fill(0);
  for (let k = 0; k < values.length; k++) {
    const node = Math.floor(k / layout.copies);
    const share = ours[node] === 0 ? 0 : (1 + Math.sign(ours[node] - theirs[node])) / 2;
    totals[k % layout.copies] +=
      given[k] + ourFlux[k] - share * (values[k] + ourFlux[k] + theirFlux[k]);
  }
  return totals;
}

/** For each node: 2 if a fixed part touches it, 1 if only a partial one does, else 0. */
function firmness({ layout, mesh }: Field, parts: readonly BoundaryPart[]): Uint8Array {
  const levels = new Uint8Array(layout.dofMap.count);
  for (const { facets, kind } of parts) {
    for (const node of dofsOf(layout, entityStencils(layout, mesh.dimension - 1, facets))) {
      levels[node] = Math.max(levels[node], kind === "fixed" ? 2 : 1);
    }
  }
  return levels;
}

/** ∫ flux · φ over the parts, for each basis function φ. */
function nodalFlux({ mesh, element, values }: Field, parts: readonly BoundaryPart[]): Float64Array {
  if (parts.length === 0) return new Float64Array(values.length);
  const side = element.regions;
  return linearForm(space(mesh, element), (test) =>
    sumOfIntegrals(
      "test",
      parts.map((part) => inner(part.flux(), test).ds(part.facets, { side, degree: part.degree })),
    ),
  ).vector();
}
