import { dot, type Field, integrate, normal, position, type Vector } from "@weakform/assembly";
import { type BoundaryPart, boundaryFlux } from "@weakform/study";
import { givenTraction, loadDegree } from "../equations/boundary-terms.ts";
import { balancedStress, type Motion } from "../equations/stresses.ts";
import type { FlowDefinition } from "../model/definition.ts";

/** Fixes the time and the parameters in an expression. */
export type Freeze = (live: Vector) => Vector;

/** Gives a function for the force of the fluid on facets of its boundaries. */
export function forcesOf(
  definition: FlowDefinition,
  motion: Motion,
  residual: Field,
  freeze: Freeze,
): (facets: Int32Array) => number[] {
  const { mesh, regions, wetSides } = definition;
  const parts = partsOf(definition, motion, freeze);
  const offset = motion.pressureOffset && freeze(normal.times(motion.pressureOffset));
  return (facets) => {
    const rim = facets.filter((facet) => wetSides[facet] === 1);
    const options = { side: regions, degree: loadDegree(definition) };
    return boundaryFlux(residual, parts, facets).map((total, axis) => {
      // Radial forces cancel around a body of revolution.
      if (mesh.axisymmetric && axis === 0) return 0;
      return offset ? total + integrate(offset.component(axis).ds(rim, options), { mesh }) : total;
    });
  };
}

/** The outward flux of momentum is −σ n, which is the force on the boundary. */
function partsOf(definition: FlowDefinition, motion: Motion, freeze: Freeze): BoundaryPart[] {
  const push = freeze(dot(balancedStress(definition, motion), normal).neg());
  return definition.boundaries.flatMap((boundary) => {
    const { type, facets, immersed } = boundary;
    const given = givenTraction(definition, boundary, motion);
    const natural = given && freeze(given.neg());
    const degree = loadDegree(definition);
    const parts: BoundaryPart[] = natural
      ? [{ facets, kind: "natural", flux: () => natural, degree }]
      : [];
    if (type === "noSlip" || type === "velocity")
      parts.push({ facets, kind: "fixed", flux: () => (immersed ? position.times(0) : push) });
    if (type === "slip" || type === "navierSlip")
      parts.push({ facets, kind: "partial", flux: () => normal.times(dot(push, normal)) });
    return parts;
  });
}
