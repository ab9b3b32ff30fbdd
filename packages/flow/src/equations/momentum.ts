import {
  advection,
  average,
  cellSize,
  div,
  dot,
  grad,
  type Integral,
  inner,
  jump,
  normal,
  reconstruct,
  sumOfIntegrals,
  sym,
  type Vector,
} from "@weakform/assembly";
import { isPermeable } from "../model/boundaries.ts";
import type { FlowDefinition } from "../model/definition.ts";
import { loadDegree } from "./boundary-terms.ts";
import { balancedStress, type Motion } from "./stresses.ts";

/** Any positive factor restores Korn's inequality; a large one would stiffen the element. */
const JUMP_PENALTY = 2;

/**
 * ∫ σ : ∇v. A nonconforming velocity has motions without strain that are not rigid, so its jumps are
 * penalised (Hansbo and Larson 2003).
 */
export function stressTerms(
  definition: FlowDefinition,
  motion: Motion,
  test: Vector<"test">,
): Integral<"test"> {
  const { regions, elements } = definition;
  const bulk = inner(balancedStress(definition, motion), grad(test)).dx(regions);
  if (elements.u.continuity === "continuous") return bulk;
  const stiffness = average(definition.viscosity(sym(grad(motion.velocity))).over(cellSize));
  const jumps = dot(jump(motion.velocity), jump(test)).times(stiffness.times(JUMP_PENALTY));
  return bulk.plus(jumps.dS({ within: regions }));
}

/**
 * ∫ ρ ((w·∇) u + ½ (∇·w) u) · v (Temam 1968), with the facet terms of Di Pietro and Ern (2010) where
 * w jumps or leaks. At uniform density it does no work on u, but for what w carries out of the domain.
 */
export function convectionTerms(
  { density, regions, elements, boundaries }: FlowDefinition,
  carrier: Vector,
  velocity: Vector,
  test: Vector<"test">,
): Integral<"test"> {
  if (!density) return sumOfIntegrals("test", []);
  const isConforming = elements.u.continuity === "continuous";
  const acceleration = advection(carrier, velocity).plus(velocity.times(div(carrier).times(0.5)));
  const halfProduct = dot(velocity, test).times(0.5);
  const leak = halfProduct.times(dot(carrier, normal).times(density));
  const leaks = boundaries
    .filter((boundary) => !isPermeable(boundary) && !boundary.immersed)
    .filter(({ type }) => !isConforming || type !== "noSlip")
    .map(({ facets }) => leak.ds(facets, { side: regions }));
  const terms = dot(acceleration.times(density), test)
    .dx(regions)
    .minus(sumOfIntegrals("test", leaks));
  if (isConforming) return terms;
  const across = dot(jump(velocity), average(test))
    .times(dot(average(carrier), normal))
    .plus(average(halfProduct).times(dot(jump(carrier), normal)));
  return terms.minus(across.times(average(density)).dS({ within: regions }));
}

/** ∫ f · v, with v reconstructed if the flow is to be pressure-robust. */
export function forceTerms<A extends "none" | "test">(
  definition: FlowDefinition,
  force: Vector | undefined,
  test: Vector<A>,
): Integral<A> {
  if (!force) return sumOfIntegrals(test.args, []);
  const { regions, reconstruction } = definition;
  const weight = reconstruction === undefined ? test : reconstruct(test, reconstruction);
  return dot(force, weight).dx(regions, { degree: loadDegree(definition) });
}
