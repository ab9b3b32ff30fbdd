import type { FlowDefinition } from "@weakform/flow";
import type { Formulation } from "@weakform/study";
import { bulkPressure } from "../../../coupling/ionic-stress.ts";
import { tuningOf } from "../../../coupling/solvent.ts";
import type { ElectrolyteModel } from "../../../model/model.ts";

/** The pressure and speed with which errors are compared in a fluid that is nearly at rest. */
export function restingScales(
  model: ElectrolyteModel,
  flow: FlowDefinition,
): NonNullable<Formulation["tuning"]> {
  return tuningOf(flow, bulkPressure(model)) ?? {};
}
