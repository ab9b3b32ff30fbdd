import { type Parameter, parameter } from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import { nameOfActivity } from "../activities/activity.ts";
import { isAtEquilibrium } from "../electrochemical/equilibrium.ts";
import { ElectrochemicalPotentials } from "../electrochemical/potentials.ts";
import type { IonSetting } from "../electrochemical/setting.ts";
import type { ElectrolyteModel } from "../model/model.ts";
import { refuseUnless } from "../schemes/limits.ts";

/** What a steady solver for ions at rest is formulated from. */
export interface RestSetting extends IonSetting {
  readonly load: Parameter;
}

/** The setting of a new solver, with no load. */
export function restSetting(model: ElectrolyteModel, degree: number): RestSetting {
  const potentials = new ElectrochemicalPotentials(model);
  return { model, degree, rule: { degree: 2 * degree + 2 }, load: parameter(0), potentials };
}

/** Throws unless the model's ions come to rest. */
export function requireEquilibrium(scheme: string, model: ElectrolyteModel): void {
  refuseUnless(scheme, model, [
    "reservoirs",
    "electrodes",
    "conductors",
    "chargedWalls",
    "dielectrics",
    "activity",
    "electrostatics",
    "curved",
    "axisymmetric",
    "periodic",
  ]);
  if (comesToRest(model)) return;
  throw new InputError(
    `${scheme} solves for equilibrium, but the reservoirs can drive a current: they are not all at ` +
      "one potential and composition. Make them alike, or use the default scheme, entropyVariables.",
  );
}

/** Throws if the activity holds at equilibrium only, and the run is one in time or can carry a current. */
export function refuseMotion(
  model: ElectrolyteModel,
  { inTime }: { readonly inTime: boolean },
): void {
  if (!model.activity.isForEquilibriumOnly || (!inTime && comesToRest(model))) return;
  const remedy = inTime ? "Use steady" : "Leave out sources and flow, make all reservoirs alike";
  throw new InputError(
    `The activity, ${nameOfActivity(model.activity)}, holds at equilibrium only. ${remedy}, or use another activity.`,
  );
}

function comesToRest(model: ElectrolyteModel): boolean {
  return !model.flow && isAtEquilibrium(model, new ElectrochemicalPotentials(model));
}
