import { abs, atTime, integrate, type Scalar, scalar, sumOfIntegrals } from "@weakform/assembly";
import { describe, InputError, onWarning, warn } from "@weakform/diagnostics";
import { checkFlow } from "@weakform/flow";
import { brief, rangeOver, requirePositiveOver } from "@weakform/study";
import { checkActivity } from "../activities/activity.ts";
import { poisson } from "../electrostatics/poisson.ts";
import { electrostaticSetting } from "../electrostatics/setting.ts";
import { cellsAlong } from "./compartments.ts";
import { type ElectrolyteModel, ionicCharge } from "./model.ts";
import { widthOf } from "./width.ts";

/** Net charge below this part of all charge is taken for rounding in the user's figures. */
const NEUTRAL = 1e-6;

/** Quadrature leaves some net charge when data vary in space. */
const BALANCED = 1e-4;

/** A source that cancels on the true domain may miss this much on a coarse mesh. */
const SOURCES_BALANCED = 0.02;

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
  checkReservoirs(model, signed);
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

function checkReservoirs(model: ElectrolyteModel, signed: boolean): void {
  const { mesh, ions } = model;
  for (const { group, facets, concentrations } of model.reservoirs) {
    const cells = cellsAlong(mesh, facets, model.cells);
    if (cells.length === 0) {
      throw new InputError(
        `The reservoir ${describe(group)} touches no region with ions. Make it an electrode.`,
      );
    }
    const absent = ions.find((_, k) => !(rangeOver(concentrations[k], mesh, cells)[0] > 0));
    if (absent && !signed)
      throw new InputError(
        `The concentration of ${describe(absent.name)} in the reservoir ${describe(group)} must be positive. ${TRACE}`,
      );
    checkActivity(model, concentrations, { what: `the reservoir ${describe(group)}`, cells });
    // Concentrations that are spelt out may be charged on purpose, as inside an ion-exchange membrane.
    const isBulk = concentrations.every((concentration, k) => concentration === ions[k].bulk);
    if (isBulk && !isNeutral(model, cells)) throw notNeutral(model, cells);
  }
}

function checkClosedBulk(model: ElectrolyteModel): void {
  if (isNeutral(model, model.cells) || imbalanceOf(model, bulkOf(model)).part <= BALANCED) return;
  throw notNeutral(model, model.cells);
}

/** Whether the bulk is neutral by itself, or together with the fixed charge. */
function isNeutral(model: ElectrolyteModel, cells: Int32Array): boolean {
  const mobile = ionicCharge(model, bulkOf(model));
  const all = grossCharge(model, bulkOf(model));
  return [mobile, mobile.plus(model.fixedCharge)].some(
    (net) => rangeOver(abs(net).minus(all.times(NEUTRAL)), model.mesh, cells)[1] <= 0,
  );
}

function notNeutral(model: ElectrolyteModel, cells: Int32Array): InputError {
  const [least, greatest] = rangeOver(
    ionicCharge(model, bulkOf(model)).over(model.faraday),
    model.mesh,
    cells,
  );
  const net = -least > greatest ? least : greatest;
  return new InputError(
    `The bulk is not neutral: the sum of valence × bulk is ${brief(net)}, not 0. ` +
      "Correct a valence or a bulk concentration, or add the missing counter-ion.",
  );
}

/** Throws if no boundary fixes the potential and the charges, with these concentrations, do not cancel. */
export function requireBalancedCharges(
  model: ElectrolyteModel,
  concentrations: readonly Scalar[] = bulkOf(model),
): void {
  if (model.fixedPotentials.length > 0) return;
  const { net, part } = imbalanceOf(model, concentrations);
  if (part <= BALANCED) return;
  throw new InputError(
    `The cell is closed and is not neutral: its ions, fixed charge and walls carry a net charge of ${brief(net)}, ` +
      "which cannot balance. Add counter-ions to the bulk, a reservoir or an electrode.",
  );
}

/** Throws if sources fill or drain a closed compartment, which then has no steady state. */
export function requireBalancedSources({
  mesh,
  cells,
  compartments,
  ions,
}: ElectrolyteModel): void {
  for (const [part, isClosed] of compartments.isClosed.entries()) {
    for (const { name, source } of ions) {
      if (!isClosed || !source) continue;
      const within = cells.filter((cell) => compartments.ofCell[cell] === part);
      const total = (density: Scalar): number => integrate(atTime(density, 0).dx(within), { mesh });
      const net = total(source);
      if (Math.abs(net) <= SOURCES_BALANCED * total(abs(source))) continue;
      throw new InputError(
        `The source of ${describe(name)} adds up to ${brief(net)} in a closed compartment, so there ` +
          "is no steady state. Add a reservoir, or use evolve.",
      );
    }
  }
}

function imbalanceOf(
  model: ElectrolyteModel,
  concentrations: readonly Scalar[],
): { net: number; part: number } {
  const { mesh, regions, fixedCharge, walls, conductors } = model;
  const total = (mobile: Scalar, count: (charge: Scalar) => Scalar): number => {
    const onWalls = [...walls, ...conductors].map(({ facets, charge }) => count(charge).ds(facets));
    const all = sumOfIntegrals("none", [mobile.dx(regions), count(fixedCharge).dx(), ...onWalls]);
    return integrate(
      all.mapIntegrands((integrand) => atTime(integrand, 0)),
      { mesh },
    );
  };
  const net = total(ionicCharge(model, concentrations), (charge) => charge);
  return {
    net,
    part: net === 0 ? 0 : Math.abs(net) / total(grossCharge(model, concentrations), abs),
  };
}

function bulkOf({ ions }: ElectrolyteModel): Scalar[] {
  return ions.map(({ bulk }) => bulk);
}

/** F Σ |valence · c|. */
function grossCharge(
  { ions, faraday }: ElectrolyteModel,
  concentrations: readonly Scalar[],
): Scalar {
  return ions.reduce(
    (sum, { valence }, k) => sum.plus(abs(concentrations[k].times(valence * faraday))),
    scalar(0),
  );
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
