import { flagsOf } from "@weakform/assembly";
import { describe, InputError, warn } from "@weakform/diagnostics";
import type { Mesh } from "@weakform/mesh";
import type { Boundaries } from "./boundaries.ts";
import { sidesAlong } from "./compartments.ts";

/** Checks the conditions that have electrolyte on both sides, where the fields cannot jump. */
export function checkInnerBoundaries(mesh: Mesh, boundaries: Boundaries, cells: Int32Array): void {
  const { reservoirs, electrodes, walls, conductors } = boundaries;
  const blocking = [...electrodes, ...walls, ...conductors];
  refuseTwoOnOnePeriod(mesh, [...reservoirs, ...blocking]);
  const { facetSides, boundaryFacets } = mesh.topology;
  const isOuter = flagsOf(boundaryFacets, facetSides.length / 2);
  const isPeriodic = (facet: number): boolean => !isOuter[facet] && facetSides[2 * facet + 1] < 0;
  for (const { group, facets } of blocking) {
    const inner = facets.filter((facet) => facetSides[2 * facet + 1] >= 0);
    const isImmersed = sidesAlong(mesh, inner, cells).length > inner.length;
    if (!isImmersed && !facets.some(isPeriodic)) continue;
    warn(
      `The boundary ${describe(group)} has electrolyte on both sides, so ions pass through it. To ` +
        "block them, give it a thickness: a hole in the mesh, or a region that is not in regions.",
    );
  }
}

function refuseTwoOnOnePeriod(
  mesh: Mesh,
  listed: readonly { readonly group: string; readonly facets: Int32Array }[],
): void {
  if (mesh.periodic.length === 0) return;
  const owners = new Map(
    listed.flatMap(({ group, facets }) => Array.from(facets, (facet) => [facet, group] as const)),
  );
  for (const { source, image } of mesh.topology.periodicPairs(mesh.dimension - 1)) {
    for (const [k, facet] of source.entries()) {
      const [one, other] = [owners.get(facet), owners.get(image[k])];
      if (one === undefined || other === undefined || one === other) continue;
      throw new InputError(
        `The boundaries ${describe(one)} and ${describe(other)} are joined by a period, so they cannot ` +
          "each have a condition. Use a mesh without it, or drive the ions with appliedField.",
      );
    }
  }
}
