import { atTime, dependsOn, scalar, time } from "@weakform/assembly";
import { describe, InputError, onWarning, warn } from "@weakform/diagnostics";
import { checkFlow } from "@weakform/flow";
import { brief, rangeOver, requirePositiveOver } from "@weakform/study";
import { checkActivity } from "../activities/activity.ts";
import { poisson } from "../electrostatics/poisson.ts";
import { electrostaticSetting } from "../electrostatics/setting.ts";
import { checkClosedBulk, requireLastingBalance, requireNeutralBulk } from "./balance.ts";
import { cellsAlong } from "./compartments.ts";
import type { ElectrolyteModel } from "./model.ts";
import { bulkOf } from "./species.ts";
import { widthOf } from "./width.ts";

const TRACE =
  "This scheme works in logarithms: give an absent species a trace, such as a millionth of its " +
  "largest concentration, or use the scheme galerkin(), which takes zero.";

/** Throws unless the model's data are physical, at the present values of its parameters and at the `moments`. */
export function checkModel(
  model: ElectrolyteModel,
  { signed = false } = {},
  moments?: readonly number[],
): void {
  const { mesh, isSI } = model;
  if (isSI)
    requirePositiveOver(
      "The thermal voltage kT/e, from the temperature in kelvin,",
      model.thermalVoltage,
      { mesh },
      { moments },
    );
  requirePositiveOver(
    isSI ? "relativePermittivity" : "permittivity",
    model.permittivity.over(model.vacuumPermittivity),
    { mesh },
    { moments },
  );
  for (const { name, diffusivity, bulk } of model.ions) {
    requirePositiveOver(`The diffusivity of ${describe(name)}`, diffusivity, model, { moments });
    if (!signed && rangeOver(bulk, mesh, model.cells).every((value) => value === 0))
      throw new InputError(
        `The bulk concentration of ${describe(name)} must be positive. ${TRACE}`,
      );
    requirePositiveOver(`The bulk concentration of ${describe(name)}`, bulk, model, {
      orZero: signed,
    });
  }
  checkActivity(model, bulkOf(model), { what: "the bulk" });
  checkReservoirs(model, signed, moments);
  if (moments) requireLastingBalance(model, moments);
  if (model.flow) checkFlow(model.flow, moments);
  if (model.reservoirs.length === 0 && model.electrodes.length > 0) checkClosedBulk(model);
}

/** An electrostatics checks its data as it formulates. Its warnings come when the run does that. */
export function checkElectrostatics(model: ElectrolyteModel): void {
  if (model.electrostatics === poisson) return;
  const own = { degree: 2, rule: {}, ionicCharge: () => scalar(0) };
  const restore = onWarning(() => {});
  try {
    model.electrostatics.formulate(electrostaticSetting(model, 1, own));
  } finally {
    restore();
  }
}

function checkReservoirs(
  model: ElectrolyteModel,
  signed: boolean,
  moments: readonly number[] = [0],
): void {
  const { mesh, ions } = model;
  for (const { group, facets, concentrations } of model.reservoirs) {
    const cells = cellsAlong(mesh, facets, model.cells);
    if (cells.length === 0) {
      throw new InputError(
        `The reservoir ${describe(group)} touches no region with ions. Make it an electrode.`,
      );
    }
    const changes = concentrations.some((concentration) => dependsOn(concentration, time));
    for (const moment of changes ? moments : [0]) {
      const what = `the reservoir ${describe(group)}${changes ? ` at the time ${brief(moment)}` : ""}`;
      const present = concentrations.map((concentration) => atTime(concentration, moment));
      const absent = ions.find((_, k) => !(rangeOver(present[k], mesh, cells)[0] > 0));
      if (absent && !signed)
        throw new InputError(
          `The concentration of ${describe(absent.name)} in ${what} must be positive. ${TRACE}`,
        );
      checkActivity(model, present, { what, cells });
    }
    // Concentrations that are spelt out may be charged on purpose, as inside an ion-exchange membrane.
    const isBulk = concentrations.every((concentration, k) => concentration === ions[k].bulk);
    if (isBulk) requireNeutralBulk(model, cells);
  }
}

/** Warns of SI data that are legal but look like a slip of units. Gives whether the mesh's size does. */
export function warnOfUnits(model: ElectrolyteModel): boolean {
  const { mesh, isSI, thermalVoltage, permittivity, vacuumPermittivity, cells } = model;
  if (!isSI) return false;
  // 10 mV is 116 K.
  if (rangeOver(thermalVoltage, mesh, cells)[0] < 0.01)
    warn("The temperature is far below freezing. It must be given in kelvin.");
  if (rangeOver(permittivity.over(vacuumPermittivity), mesh, cells)[1] < 1e-6)
    warn(
      "relativePermittivity looks like a value in F/m. Give it over that of vacuum: 78.5 for water.",
    );
  const width = widthOf(mesh);
  if (width > 1e-11 && width < 0.5) return false;
  warn(
    `The mesh is ${brief(width)} m wide, so its scale was probably ${width < 0.5 ? "applied twice" : "forgotten"}. ` +
      "Lengths are in metres: for a mesh drawn in nanometres, use readGmsh(path, { scale: 1e-9 }).",
  );
  return true;
}
