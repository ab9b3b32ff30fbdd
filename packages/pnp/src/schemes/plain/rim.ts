import { flagsOf } from "@weakform/assembly";
import { range } from "@weakform/mesh";
import type { ElectrolyteModel } from "../../model/model.ts";

/** The facets where the electrolyte ends: on the mesh's boundary, and against dielectrics. */
export function rimOfIons({ mesh, compartments }: ElectrolyteModel): Int32Array {
  const { facetSides, boundaryFacets } = mesh.topology;
  const count = facetSides.length / 2;
  const isOuter = flagsOf(boundaryFacets, count);
  const isWet = (side: number): boolean =>
    side >= 0 && compartments.ofCell[Math.floor(side / (mesh.dimension + 1))] >= 0;
  return range(count).filter((facet) => {
    const [first, second] = [facetSides[2 * facet], facetSides[2 * facet + 1]];
    return (second >= 0 || isOuter[facet] === 1) && isWet(first) !== isWet(second);
  });
}
