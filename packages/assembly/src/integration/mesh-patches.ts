import { describe, InputError } from "@weakform/diagnostics";
import type { GroupSelector, Mesh } from "@weakform/mesh";
import type { Measure } from "../language/integral.ts";
import { indicatorOf } from "../lowering/mesh-carriers.ts";
import type { QuadratureRule } from "../quadrature/index.ts";
import type { Carrier } from "../symbolic/node.ts";
import { inLocalOrder } from "./cell-order.ts";
import { embedPoints, groupByLocalEntity, type Patch } from "./patch.ts";
import { entitiesAt, flagsOf } from "./places.ts";

/** What decides the side from which an inner facet is seen, when the user has not said. */
export interface SideHints {
  readonly carriers: readonly Carrier[];
  /** The integrand is the same from both sides. */
  readonly singleValued: boolean;
}

/** The patches of a measure on the cells or facets of a mesh. */
export function meshPatches(
  mesh: Mesh,
  measure: Measure,
  rule: QuadratureRule,
  hints: SideHints,
): Patch[] {
  const { entity, place } = measure;
  if (entity === "facet") return facetPatches(mesh, [chooseSides(mesh, measure, hints)], rule);
  if (entity === "interior") return interiorPatches(mesh, measure, rule);
  const cells = inLocalOrder(
    mesh,
    place === undefined ? undefined : entitiesAt(mesh, place, mesh.dimension),
  );
  return [{ sides: [{ cells, points: rule.points }], weights: rule.weights }];
}

/** Patches for facets, given on each side as cell · (dimension + 1) + local facet. */
export function facetPatches(
  mesh: Mesh,
  uses: readonly ArrayLike<number>[],
  rule: QuadratureRule,
): Patch[] {
  const { dimension } = mesh;
  return groupByLocalEntity(uses, dimension + 1).map(({ sides }) => ({
    sides: sides.map(({ cells, local }) => ({
      cells,
      facet: local,
      points: embedPoints(dimension, dimension - 1, local, rule.points, rule.weights.length),
    })),
    weights: rule.weights,
  }));
}

/** Tells whether the cell of a facet's side lies in the regions. */
function regionTest(mesh: Mesh, regions: GroupSelector): (use: number) => boolean {
  const { values } = indicatorOf(mesh, regions);
  return (use) => use >= 0 && values[Math.floor(use / (mesh.dimension + 1))] === 1;
}

function chooseSides(mesh: Mesh, { place = "*", side }: Measure, hints: SideHints): Int32Array {
  const { facetSides } = mesh.topology;
  const facets = entitiesAt(mesh, place, mesh.dimension - 1);
  if (side === undefined) {
    return facets.map((facet) =>
      likelySide(mesh, facetSides[2 * facet], facetSides[2 * facet + 1], hints),
    );
  }
  const isWithin = regionTest(mesh, side);
  const uses = facets.map((facet) => {
    const seen = facetSides.subarray(2 * facet, 2 * facet + 2).filter(isWithin);
    if (seen.length === 2) throw ambiguousSide(side);
    return seen[0] ?? -1;
  });
  if (facets.length === 0 || uses.some((use) => use >= 0)) return uses.filter((use) => use >= 0);
  throw new InputError(
    `The region ${describe(side)} does not touch the facets ${describe(place)}.`,
  );
}

/** The side on which the integrand's fields live. */
export function likelySide(mesh: Mesh, first: number, second: number, hints: SideHints): number {
  if (second < 0) return first;
  const lives = ({ cellDofs, basis }: Carrier, use: number): boolean =>
    cellDofs[Math.floor(use / (mesh.dimension + 1)) * basis.size] >= 0;
  const needs = (use: number, other: number): boolean =>
    hints.carriers.some((carrier) => lives(carrier, use) && !lives(carrier, other));
  const [needsFirst, needsSecond] = [needs(first, second), needs(second, first)];
  if (needsFirst && needsSecond) {
    throw new InputError(
      "This integrand of ds holds fields that live on opposite sides of an interface. Join them " +
        'with dS, as in inside(a).times(outside(b)).dS("interface", { side: "region of a" }).',
    );
  }
  if (needsSecond) return second;
  if (needsFirst || hints.singleValued) return first;
  throw new InputError(
    "These facets lie inside the mesh, and the integrand differs between their sides (it holds the " +
      'normal, a gradient or a discontinuous field). State a region, as in ds("interface", { side: "fluid" }).',
  );
}

function ambiguousSide(side: GroupSelector): InputError {
  return new InputError(
    `The side ${describe(side)} must lie on exactly one side of every facet of the interface.`,
  );
}

function interiorPatches(mesh: Mesh, measure: Measure, rule: QuadratureRule): Patch[] {
  const { facetSides } = mesh.topology;
  const isChosen = facetTest(mesh, measure);
  const inner = new FacetPairs(mesh, measure);
  for (let facet = 0; 2 * facet < facetSides.length; facet++) {
    if (facetSides[2 * facet + 1] < 0 || !isChosen(facet)) continue;
    inner.add(facetSides[2 * facet], facetSides[2 * facet + 1]);
  }
  const periodic = mesh.topology
    .periodicPairs(mesh.dimension - 1)
    .flatMap(({ link, source, image }) => {
      const pairs = new FacetPairs(mesh, measure);
      for (const [k, facet] of source.entries()) {
        if (isChosen(facet) || isChosen(image[k]))
          pairs.add(facetSides[2 * facet], facetSides[2 * image[k]]);
      }
      return pairs.patches(rule, link.rotation);
    });
  return [...inner.patches(rule), ...periodic];
}

function facetTest(mesh: Mesh, { place }: Measure): (facet: number) => boolean {
  if (place === undefined) return () => true;
  const count = mesh.topology.facetSides.length / 2;
  const chosen = flagsOf(entitiesAt(mesh, place, mesh.dimension - 1), count);
  if (mesh.topology.boundaryFacets.some((facet) => chosen[facet] === 1)) {
    throw new InputError(
      `The facets ${describe(place)} lie on the boundary and have one side. Use ds.`,
    );
  }
  return (facet) => chosen[facet] === 1;
}

/** Collects the two sides of facets, with the stated side inside. */
class FacetPairs {
  readonly #mesh: Mesh;
  readonly #side: GroupSelector | undefined;
  readonly #isWithin: (use: number) => boolean;
  readonly #isInside: (use: number) => boolean;
  readonly #kept: number[][] = [[], []];
  readonly #swapped: number[][] = [[], []];

  constructor(mesh: Mesh, { side, within }: Measure) {
    this.#mesh = mesh;
    this.#side = side;
    this.#isWithin = within === undefined ? () => true : regionTest(mesh, within);
    this.#isInside = side === undefined ? () => true : regionTest(mesh, side);
  }

  add(first: number, second: number): void {
    if (!this.#isWithin(first) || !this.#isWithin(second)) return;
    const keeps = this.#isInside(first);
    if (this.#side !== undefined && keeps === this.#isInside(second))
      throw ambiguousSide(this.#side);
    const [inside, outside] = keeps ? this.#kept : this.#swapped;
    inside.push(keeps ? first : second);
    outside.push(keeps ? second : first);
  }

  patches(rule: QuadratureRule, rotation?: Float64Array): Patch[] {
    const size = this.#mesh.dimension;
    const back = rotation?.map((_, k) => rotation[(k % size) * size + Math.floor(k / size)]);
    return [
      ...facetPatches(this.#mesh, this.#kept, rule).map((patch) => ({ ...patch, rotation })),
      ...facetPatches(this.#mesh, this.#swapped, rule).map((patch) => ({
        ...patch,
        rotation: back,
      })),
    ];
  }
}
