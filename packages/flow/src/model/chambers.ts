import { range } from "@weakform/mesh";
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

/** Numbers 0 … count − 1 in sets that can be joined. */
export class Partition {
  readonly #parents: Int32Array;

  constructor(count: number) {
    this.#parents = range(count);
  }

  /** The member that stands for the set of this one. */
  find(member: number): number {
    const parents = this.#parents;
    let root = member;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }

  join(first: number, second: number): void {
    this.#parents[this.find(first)] = this.find(second);
  }
}

/** Splits the fluid into the bodies that no facet connects. */
export function findChambers(
  { mesh, cells, wetSides }: FluidDomain,
  boundaries: readonly PlacedBoundary[],
): Chamber[] {
  const neighbours = facetCells(mesh);
  const bodies = new Partition(mesh.cellCount);
  for (const [facet, sides] of wetSides.entries())
    if (sides === 2) bodies.join(neighbours[2 * facet], neighbours[2 * facet + 1]);
  const roots = new Set(cells.map((cell) => bodies.find(cell)));
  return [...roots].map((root) => {
    const holds = (cell: number): boolean => cell >= 0 && bodies.find(cell) === root;
    const touches = (facet: number): boolean =>
      holds(neighbours[2 * facet]) || holds(neighbours[2 * facet + 1]);
    const own = boundaries
      .map((boundary) => ({ ...boundary, facets: boundary.facets.filter(touches) }))
      .filter(({ facets, immersed }) => facets.length > 0 && !immersed);
    const closed = !own.some(({ type }) => type === "open" || type === "traction");
    return { cells: cells.filter(holds), boundaries: own, closed };
  });
}
