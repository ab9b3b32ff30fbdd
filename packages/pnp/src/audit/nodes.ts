import { dofsOf, entityStencils, type Field } from "@weakform/assembly";

type Layout = Field["layout"];

/** The nodes of a field that lie on some boundaries. */
export function nodesOn(
  layout: Layout,
  boundaries: readonly { readonly facets: Int32Array }[],
): Int32Array {
  const facets = Int32Array.from(boundaries.flatMap((boundary) => [...boundary.facets]));
  return dofsOf(layout, entityStencils(layout, layout.mesh.dimension - 1, facets));
}

/** One field's stretch of a vector over all unknowns of its system. */
export function rowsOf({ layout: { offset, size } }: Field, vector: Float64Array): Float64Array {
  return vector.subarray(offset, offset + size);
}

/** Σ φ · (the charge that has been added), from the residuals of Gauss's law before and after a step. */
export function electricWork(potential: Field, before: Float64Array, after: Float64Array): number {
  return potential.values.reduce((sum, phi, node) => sum + phi * (after[node] - before[node]), 0);
}
