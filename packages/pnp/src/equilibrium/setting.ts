import {
  abs,
  atTime,
  integrate,
  isUniform,
  type Parameter,
  parameter,
  parametersOf,
  type Scalar,
  scalar,
} from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import { rangeOver } from "@weakform/study";
import { nameOfActivity } from "../activities/activity.ts";
import type { PlacedReservoir } from "../model/boundaries.ts";
import type { ElectrolyteModel } from "../model/model.ts";
import { isAtEquilibrium } from "../schemes/entropy-variables/equilibrium.ts";
import { ElectrochemicalPotentials } from "../schemes/entropy-variables/potentials.ts";
import type { IonSetting } from "../schemes/entropy-variables/transport.ts";
import { refuseUnless } from "../schemes/limits.ts";

/** Electrochemical potentials that differ by less than this many kT count as equal. */
const LEVEL = 1e-10;

/** What a steady solver for ions at rest is formulated from. */
export interface RestSetting extends IonSetting {
  readonly load: Parameter;
}

/** The setting of a new solver, with no load. */
export function restSetting(model: ElectrolyteModel, degree: number): RestSetting {
  const potentials = new RestingPotentials(model);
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
  if (model.flow) return false;
  const potentials = new RestingPotentials(model);
  const [first, ...others] = model.reservoirs.map((reservoir) => potentials.inReservoir(reservoir));
  const agrees = (value: Scalar, ion: number): boolean =>
    Math.abs(rangeOver(value.minus(first[ion]), model.mesh, model.cells)[0]) <= LEVEL;
  return isAtEquilibrium(model, potentials) && others.every((values) => values.every(agrees));
}

/** An activity may vary in space and yet be constant along a reservoir, as Born's energy often is. */
class RestingPotentials extends ElectrochemicalPotentials {
  readonly #model: ElectrolyteModel;

  constructor(model: ElectrolyteModel) {
    super(model);
    this.#model = model;
  }

  override inReservoir(reservoir: PlacedReservoir): Scalar[] {
    const { mesh, regions } = this.#model;
    const along = (value: Scalar): number =>
      integrate(atTime(value, 0).ds(reservoir.facets, { side: regions }), { mesh });
    const mean = (value: Scalar): number => along(value) / along(scalar(1));
    return super.inReservoir(reservoir).map((value) => {
      if (isUniform(value, mesh) || parametersOf([value]).length > 0) return value;
      const typical = mean(value);
      return mean(abs(value.minus(typical))) <= LEVEL ? scalar(typical) : value;
    });
  }
}
