import { range, representatives } from "@weakform/mesh";
import type { PlacedBoundary } from "./boundaries.ts";
import { type FluidDomain, facetCells } from "./domain.ts";

/** A connected body of fluid. */
export interface Chamber {
  readonly cells: Int32Array;
  /** The conditions on its rim. */
  readonly boundaries: readonly PlacedBoundary[];
  /** No boundary fixes the level of its pressure, and what enters it must be given to leave. */
  readonly closed: boolean;
}

/** Splits the fluid into the bodies that no facet connects. */
export function findChambers(
  { mesh, cells, wetSides }: FluidDomain,
  boundaries: readonly PlacedBoundary[],
): Chamber[] {
  const neighbours = facetCells(mesh);
  const inner = range(wetSides.length).filter((facet) => wetSides[facet] === 2);
  const [source, image] = [0, 1].map((side) => inner.map((facet) => neighbours[2 * facet + side]));
  const bodies = representatives(mesh.cellCount, [{ source, image }]);
  const roots = new Set(cells.map((cell) => bodies[cell]));
  return [...roots].map((root) => {
    const holds = (cell: number): boolean => bodies[cell] === root;
    const touches = (facet: number): boolean =>
      holds(neighbours[2 * facet]) || holds(neighbours[2 * facet + 1]);
    const own = boundaries
      .map((boundary) => ({ ...boundary, facets: boundary.facets.filter(touches) }))
      .filter(({ facets, immersed }) => facets.length > 0 && !immersed);
    const closed = !own.some(({ type }) => type === "open" || type === "traction");
    return { cells: cells.filter(holds), boundaries: own, closed };
  });
}
