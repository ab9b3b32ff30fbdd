import { axisFacets, flagsOf, type Scalar, type ScalarValue, toKnown } from "@weakform/assembly";
import { describe, InputError, requireKnownOptions } from "@weakform/diagnostics";
import { type GroupSelector, range } from "@weakform/mesh";
import type { FacetData } from "@weakform/pnp";
import { vanishesOn } from "@weakform/pnp";
import { cellsOf, type Extent } from "@weakform/study";
import type { ExtraCondition, FourthOrderOptions } from "./options.ts";

/** Where the equation is of fourth order, with the extra conditions around it. */
export interface CorrelatedDomain extends Extent {
  readonly cells: Int32Array;
  /** For each facet, how many of its sides are correlated. An axis of revolution counts as two. */
  readonly sides: Uint8Array;
  readonly laplacians: readonly FacetData[];
  readonly slopes: readonly FacetData[];
}

/** The part of an extent that is left without the regions where the correlation length is zero. */
export function correlatedDomain(
  extent: Extent,
  length: Scalar,
  conditions: FourthOrderOptions["extraConditions"] = {},
): CorrelatedDomain {
  const { mesh } = extent;
  const regions = correlatedRegions(extent, length);
  const cells = cellsOf({ mesh, regions });
  const sides = countSides(extent, cells);
  const placed = placeConditions(extent, sides, conditions);
  const ofKind = (kind: string): FacetData[] =>
    placed.filter((condition) => condition.kind === kind && condition.facets.length > 0);
  return {
    mesh,
    regions,
    cells,
    sides,
    laplacians: ofKind("laplacian"),
    slopes: ofKind("laplacianSlope"),
  };
}

/** The facets with correlations on one side only. */
export function rimOf(sides: Uint8Array): Int32Array {
  return range(sides.length).filter((facet) => sides[facet] === 1);
}

function correlatedRegions(extent: Extent, length: Scalar): GroupSelector | undefined {
  const { mesh, regions } = extent;
  const groups = mesh.groups
    .filter(({ dimension }) => dimension === mesh.dimension)
    .map(({ tag }) => ({ tag, cells: mesh.select(tag, mesh.dimension) }));
  const all = cellsOf(extent);
  const isKept = flagsOf(all, mesh.cellCount);
  for (const { cells } of groups) {
    if (vanishesOn(length, mesh, cells)) for (const cell of cells) isKept[cell] = 0;
  }
  const kept = all.filter((cell) => isKept[cell] === 1);
  if (kept.length === all.length || kept.length === 0) return regions;
  const tags = groups
    .filter(({ cells }) => cells.every((cell) => isKept[cell] === 1))
    .map(({ tag }) => tag);
  if (tags.length > 0 && mesh.select(tags, mesh.dimension).length === kept.length) return tags;
  throw new InputError(
    "correlationLength is zero in some regions, and the other cells do not form regions of their " +
      "own. Give those cells a group in the mesh.",
  );
}

function countSides({ mesh }: Extent, cells: Int32Array): Uint8Array {
  const { facetSides, boundaryFacets } = mesh.topology;
  const isCorrelated = flagsOf(cells, mesh.cellCount);
  const count = (side: number): number =>
    side < 0 ? 0 : isCorrelated[Math.floor(side / (mesh.dimension + 1))];
  const sides = new Uint8Array(facetSides.length / 2).map(
    (_, facet) => count(facetSides[2 * facet]) + count(facetSides[2 * facet + 1]),
  );
  const isOuter = flagsOf(boundaryFacets, sides.length);
  const isPeriodic = (facet: number): boolean => facetSides[2 * facet + 1] < 0 && !isOuter[facet];
  for (const facet of [...axisFacets(mesh), ...range(sides.length).filter(isPeriodic)]) {
    if (sides[facet] === 1) sides[facet] = 2;
  }
  return sides;
}

function placeConditions(
  { mesh }: Extent,
  sides: Uint8Array,
  conditions: Readonly<Record<string, ExtraCondition>>,
): (FacetData & { kind: string })[] {
  requireKnownOptions("extraConditions", conditions, Object.keys(conditions ?? {}));
  const owners = new Int32Array(sides.length).fill(-1);
  const given = Object.entries(conditions).map(([group, condition], k) => {
    const chosen = group === "*" ? rimOf(sides) : mesh.select(group, mesh.dimension - 1);
    const facets = chosen.filter((facet) => sides[facet] === 1);
    if (facets.length === 0 && group !== "*") {
      throw new InputError(
        `The extra condition on ${describe(group)} does not lie on the rim of the regions with ` +
          "ions and a correlation length. Name a wall, an electrode or a dielectric's surface.",
      );
    }
    for (const facet of facets) owners[facet] = k;
    return { facets, ...readCondition(group, condition) };
  });
  return given.map((condition, k) => ({
    ...condition,
    facets: condition.facets.filter((facet) => owners[facet] === k),
  }));
}

function readCondition(group: string, condition: ExtraCondition): { kind: string; value: Scalar } {
  const owner = `The extra condition on ${describe(group)}`;
  requireKnownOptions(owner, condition, ["laplacian", "laplacianSlope"]);
  const entries = Object.entries<ScalarValue>(condition);
  if (entries.length !== 1) {
    throw new InputError(`${owner} takes either laplacian or laplacianSlope: { laplacian: 0 }.`);
  }
  const [[kind, value]] = entries;
  return { kind, value: toKnown(owner, "scalar", value) };
}
