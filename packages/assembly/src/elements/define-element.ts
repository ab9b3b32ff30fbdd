import { requireInteger } from "@weakform/diagnostics";
import type { GroupSelector, Mesh } from "@weakform/mesh";
import { type Definition, dualBasis } from "./dual-basis.ts";
import type { Basis, Element, Rank } from "./element.ts";

/** The bases of one family of elements, by dimension and degree. */
export type Family = (dimension: number, degree: number) => Basis;

/** A family that builds each basis from its definition once, when it is first asked for. */
export function defineFamily(define: (dimension: number, degree: number) => Definition): Family {
  const bases: Basis[][] = [[], [], [], []];
  return (dimension, degree) => {
    const known = bases[dimension]?.[degree];
    if (known) return known;
    requireInteger("The dimension of an element", dimension, { from: 1, to: 3 });
    bases[dimension][degree] = dualBasis(dimension, define(dimension, degree));
    return bases[dimension][degree];
  };
}

/** An element with these traits, which lives on all cells until `on` says otherwise. */
export function defineElement<R extends Rank>(
  traits: Pick<Element<R>, "name" | "rank" | "continuity" | "regions" | "basis">,
): Element<R> {
  return { ...traits, symmetric: false, on: (regions) => defineElement({ ...traits, regions }) };
}

/** The same element with a check of the mesh, which follows the element onto its regions. */
export function withMeshCheck<R extends Rank>(
  element: Element<R>,
  check: (mesh: Mesh, regions?: GroupSelector) => void,
): Element<R> {
  return {
    ...element,
    checkMesh: (mesh) => check(mesh, element.regions),
    on: (regions) => withMeshCheck(element.on(regions), check),
  };
}
