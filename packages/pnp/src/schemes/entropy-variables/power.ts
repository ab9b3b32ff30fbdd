import {
  dot,
  grad,
  type Integral,
  type Scalar,
  sumOfIntegrals,
  type Vector,
} from "@weakform/assembly";
import type { CoupledSystem } from "@weakform/study";
import { carrierOf } from "../../coupling/carriage.ts";
import { upkeepsOf } from "../../coupling/floating-reservoirs.ts";
import { electrochemicalNames, type IonSetting } from "../../electrochemical/setting.ts";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { ionicCharge } from "../../model/model.ts";

/** The power of the sources, and of fixed and surface charges that change. */
export function givenPower(
  { model, rule, potentials }: IonSetting,
  { unknown, levels }: CoupledSystem,
): Integral<"none"> {
  const potential = unknown.scalar(POTENTIAL);
  const charging = (charge: Scalar): Scalar =>
    potential.times(levels?.rate(unknown.all, charge) ?? 0);
  const upkeeps = upkeepsOf(model, unknown);
  const supplying = electrochemicalNames(model).flatMap((name, ion) => {
    const level = unknown
      .scalar(name)
      .plus(potentials.referenceLevels[ion])
      .times(model.thermalVoltage)
      .times(model.faraday);
    const drains = upkeeps.map(({ facets, fluxes, degree }) =>
      level.times(fluxes[ion].neg()).ds(facets, { side: model.regions, degree }),
    );
    return [level.times(model.ions[ion].source ?? 0).dx(model.regions, rule), ...drains];
  });
  const onWalls = [...model.walls, ...model.conductors, ...upkeeps].map(
    ({ facets, charge, degree }) => charging(charge).ds(facets, { degree }),
  );
  return sumOfIntegrals("none", [...supplying, charging(model.fixedCharge).dx(rule), ...onWalls]);
}

/** The power of an applied field: on the ions, and as it changes on the polarisation. */
export function appliedPower(
  { model, rule }: IonSetting,
  { unknown, levels }: CoupledSystem,
  concentrations: readonly Scalar[],
  fluxes: readonly Vector[],
): Integral<"none"> {
  const { appliedField, permittivity, regions, flow } = model;
  if (!appliedField || !levels) return sumOfIntegrals("none", []);
  const driving = ionicCharge(
    model,
    fluxes.map((flux) => dot(flux, appliedField)),
  );
  const polarising = levels.rate(unknown.all, appliedField.times(permittivity));
  const atRest = driving
    .dx(regions, rule)
    .plus(dot(polarising, grad(unknown.scalar(POTENTIAL))).dx(rule));
  if (!flow) return atRest;
  const along = dot(carrierOf(flow, unknown.vector("velocity")), appliedField);
  return atRest.plus(along.times(ionicCharge(model, concentrations)).dx(flow.regions, rule));
}
