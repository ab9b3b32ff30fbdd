import { type FlowDefinition, restingViscosity } from "@weakform/flow";
import { rangeOver } from "@weakform/study";
import { bulkPressure } from "../../../coupling/ionic-stress.ts";
import type { ElectrolyteModel } from "../../../model/model.ts";
import { widthOf } from "../../../model/width.ts";

/** A pressure below this part of the osmotic one needs no accuracy of its own. */
const FAINT = 1e-3;

/** The pressure and speed with which errors are compared in a fluid that is nearly at rest. */
export function restingScales(
  model: ElectrolyteModel,
  flow: FlowDefinition,
): Record<"pressure" | "velocity", { scale: number }> {
  const pressure = FAINT * bulkPressure(model);
  const [, viscosity] = rangeOver(restingViscosity(flow), flow.mesh, flow.cells);
  const speed = (FAINT * pressure * widthOf(flow.mesh)) / viscosity;
  return { pressure: { scale: pressure }, velocity: { scale: speed } };
}
