import { describe, InputError } from "@weakform/diagnostics";
import type { Mesh } from "@weakform/mesh";
import { type Boundaries, verticesOf } from "./boundaries.ts";
import { type Compartments, cellsAlong } from "./compartments.ts";

/** The conductors and reservoirs that find their own potential. */
export function floatingOf({
  conductors,
  reservoirs,
}: Boundaries): { readonly group: string; readonly facets: Int32Array }[] {
  return [...conductors, ...reservoirs.filter(({ currentDensity }) => currentDensity)];
}

/** Throws if a floating boundary is short-circuited, or if a given current has no way back. */
export function checkFloating(mesh: Mesh, boundaries: Boundaries, { ofCell }: Compartments): void {
  const floating = floatingOf(boundaries);
  for (const own of floating) {
    const vertices = verticesOf(mesh, own.facets);
    const touched = [...boundaries.fixedPotentials, ...floating].find(
      (other) => other !== own && [...verticesOf(mesh, other.facets)].some((v) => vertices.has(v)),
    );
    if (!touched) continue;
    throw new InputError(
      `The boundary ${describe(own.group)} is to find its own potential, but touches ` +
        `${describe(touched.group)}. Put a wall between them, or make them one group.`,
    );
  }
  const partsAlong = ({ facets }: { facets: Int32Array }): number[] =>
    Array.from(cellsAlong(mesh, facets), (cell) => ofCell[cell]).filter((part) => part >= 0);
  const { reservoirs } = boundaries;
  const held = new Set(reservoirs.filter((one) => !one.currentDensity).flatMap(partsAlong));
  const loose = reservoirs.find(
    (one) => one.currentDensity && !partsAlong(one).some((part) => held.has(part)),
  );
  if (!loose) return;
  throw new InputError(
    `The reservoir ${describe(loose.group)} has a given current, so its electrolyte must also ` +
      "touch a reservoir with a given potential.",
  );
}
