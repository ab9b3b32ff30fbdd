import { describe, InputError } from "@weakform/diagnostics";
import { Program } from "../compiler/program.ts";
import { extremes } from "../evaluation/extremes.ts";
import { sampler } from "../evaluation/sample.ts";
import type { Measure } from "../language/integral.ts";
import { type Carrier, type Node, reachable } from "../symbolic/node.ts";
import type { Patch } from "./patch.ts";

/** The two views of a facet agree far better than this, relative to the integrand's size. */
const ROUND_OFF = 1e-8;

/**
 * With no side stated, the inside of an interface changes from facet to facet. Throws if that would
 * matter, which is found by evaluating the integrand from both sides, for arbitrary fields.
 */
export function requireSideOrSymmetry(
  { entity, place, side }: Measure,
  integrand: Node,
  carriers: readonly Carrier[],
  patches: readonly Patch[],
): void {
  const isNamed = place !== undefined && !(place instanceof Int32Array);
  if (entity !== "interior" || !isNamed || side !== undefined) return;
  // A pointwise function need not be defined for arbitrary values.
  if (reachable([integrand]).some(({ operator }) => operator === "call")) return;
  const program = new Program([integrand]);
  const standIns = new Map(carriers.map((carrier, seed) => [carrier, arbitrary(carrier, seed)]));
  for (const patch of patches.filter(({ rotation }) => !rotation)) {
    const [seen, reversed] = [patch.sides, patch.sides.toReversed()].map((sides) =>
      sampler(program, [integrand], { ...patch, sides }, standIns)(),
    );
    const [, size] = extremes(seen.map(Math.abs));
    if (!seen.some((value, k) => Math.abs(value - reversed[k]) > ROUND_OFF * size)) continue;
    throw new InputError(
      `This integrand depends on which side of ${describe(place)} is the inside. ` +
        `State a region, as in dS(${describe(place)}, { side: "fluid" }).`,
    );
  }
}

/** The carrier with coefficients scattered between 1/4 and 3/4, where most functions are defined. */
function arbitrary(carrier: Carrier, seed: number): Carrier {
  const count = carrier.cellDofs.reduce((most, dof) => Math.max(most, dof + 1), 0);
  const values = new Float64Array(count * carrier.copies);
  return { ...carrier, values: values.map((_, k) => 0.5 + 0.25 * Math.sin(k * k + seed)) };
}
