import { type Field, flagsOf } from "@weakform/assembly";
import { floatingOf } from "../model/floating.ts";
import { type ElectrolyteModel, grossChargeOf } from "../model/model.ts";
import { nodesOn } from "./nodes.ts";

/**
 * Gives the part of all charge by which the residual of Gauss's law misses zero. At fixed and floating potentials
 * that residual is the charge on the conductor.
 */
export function gaussMeter(
  model: ElectrolyteModel,
  { layout }: Field,
): (residual: Float64Array, amounts: readonly number[]) => number {
  const held = [...model.fixedPotentials, ...floatingOf(model)];
  const isFixed = flagsOf(nodesOn(layout, held), layout.size);
  return (residual, amounts) => {
    let gross = grossChargeOf(model, amounts);
    let missed = 0;
    for (let node = 0; node < residual.length; node++) {
      gross += Math.abs(residual[node]);
      if (isFixed[node] === 0) missed += Math.abs(residual[node]);
    }
    // Without any charge, the residual is round-off and has nothing to be compared with.
    return missed === gross ? 0 : missed / gross;
  };
}
