import { atTime, quadratureRule, rangeAt, type Tensor, vertexRule } from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import type { FluidQuantities } from "@weakform/flow";
import { cellsOf, type Extent } from "@weakform/study";
import type { Mode } from "../fluids/mode.ts";
import { type Flaw, givenConformations } from "./given.ts";

/** What a scheme cannot hold in a mode's conformation, beyond what no fluid can have. */
export type FurtherFlaws = (conformation: Tensor, mode: Mode) => readonly Flaw[];

/** Each mode's conformation at the start: at rest, or the user's if it is positive definite. */
export function initialConformations(
  extent: Extent,
  modes: readonly Mode[],
  initial: FluidQuantities = {},
  further: FurtherFlaws = () => [],
): Tensor[] {
  const { mesh } = extent;
  const given = givenConformations(modes, mesh, initial, "initial");
  const rules = [vertexRule(mesh.dimension), quadratureRule(mesh.dimension, 4)];
  const points = Float64Array.from(rules.flatMap((rule) => [...rule.points]));
  return modes.map((mode, k) => {
    const { conformation = mode.rest, flaws = [] } = given?.[k] ?? {};
    for (const { indicator, account } of [...flaws, ...further(conformation, mode)]) {
      const [, found] = rangeAt(atTime(indicator, 0), mesh, points, cellsOf(extent));
      if (found > 0) throw new InputError(`initial ${account}.`);
    }
    return conformation;
  });
}
