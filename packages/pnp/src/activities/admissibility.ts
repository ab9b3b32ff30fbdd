import { atTime, isUniform, rangeAt, type Scalar, vertexRule } from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import { brief, cellsOf, rangeOver } from "@weakform/study";
import { named } from "./by-species.ts";
import { nameOf, requireActivity } from "./combination.ts";
import { excessFor } from "./excess.ts";
import type { Solution } from "./interface.ts";

/** Whose concentrations are checked, and where. */
export interface CheckedPlace {
  /** As in "the bulk" or "the initial state". */
  readonly what?: string;
  /** Default: all that hold ions. */
  readonly cells?: Int32Array;
}

/** Throws unless the activity's data are physical and it admits these concentrations, at time 0. */
export function checkActivity(
  model: Solution,
  concentrations: readonly Scalar[],
  { what = "the solution", cells = cellsOf(model) }: CheckedPlace = {},
): void {
  const { activity, mesh, ions } = model;
  requireActivity(activity);
  activity.check?.(model);
  const filled = activity.filledFraction?.(named(model, concentrations), model);
  const most = filled ? greatestOver(filled, model, cells) : 0;
  if (most >= 1) {
    throw new InputError(
      `The lattice is overfilled: in ${what}, the species of ${nameOf(activity)} take ${brief(100 * most)}% ` +
        "of the volume. Lower the concentrations or the sizes until that is below 100%.",
    );
  }
  const undefinedAt = excessFor(activity, model, concentrations).findIndex(
    (excess) => !rangeOver(excess, mesh, cells).every(Number.isFinite),
  );
  if (undefinedAt < 0) return;
  throw new InputError(
    `In ${what}, ${nameOf(activity)} gives ${describe(ions[undefinedAt].name)} no finite excess chemical ` +
      "potential. The concentrations lie outside its range, as in an overfilled lattice: lower them.",
  );
}

/** At the centroids and the vertices. */
function greatestOver(value: Scalar, { mesh }: Solution, cells: Int32Array): number {
  const [, inside] = rangeOver(value, mesh, cells);
  if (isUniform(value, mesh)) return inside;
  const [, atVertices] = rangeAt(atTime(value, 0), mesh, vertexRule(mesh.dimension).points, cells);
  return Number.isNaN(atVertices) ? inside : Math.max(inside, atVertices);
}
