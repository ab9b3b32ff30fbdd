import { dofsOf, entityStencils, type Field, flagsOf } from "@weakform/assembly";
import { floatingOf } from "../model/floating.ts";
import type { ElectrolyteModel } from "../model/model.ts";

/**
 * Gives the part of all charge by which the residual of Gauss's law misses zero. At fixed and floating potentials
 * that residual is the charge on the conductor.
 */
export function gaussMeter(
  model: ElectrolyteModel,
  { layout, mesh }: Field,
): (residual: Float64Array, amounts: readonly number[]) => number {
  const held = [...model.fixedPotentials, ...floatingOf(model)];
  const facets = Int32Array.from(held.flatMap((boundary) => [...boundary.facets]));
  const isFixed = flagsOf(
    dofsOf(layout, entityStencils(layout, mesh.dimension - 1, facets)),
    layout.size,
  );
  return (residual, amounts) => {
    let gross = model.ions.reduce(
      (sum, { valence }, ion) => sum + model.faraday * Math.abs(valence * amounts[ion]),
      0,
    );
    let missed = 0;
    for (let node = 0; node < residual.length; node++) {
      gross += Math.abs(residual[node]);
      if (isFixed[node] === 0) missed += Math.abs(residual[node]);
    }
    // Without any charge, the residual is round-off and has nothing to be compared with.
    return missed === gross ? 0 : missed / gross;
  };
}
