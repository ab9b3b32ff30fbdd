import {
  dot,
  grad,
  type Integral,
  lagrange,
  sumOfIntegrals,
  type Vector,
} from "@weakform/assembly";
import type { FieldSet, FormContext, Formulation } from "@weakform/study";
import { type ElectrostaticSetting, type Electrostatics, POTENTIAL } from "./electrostatics.ts";

/** The potential with its conditions and Gauss's law, for any displacement. */
export function gaussLaw(
  setting: ElectrostaticSetting,
  displacement: (fields: FieldSet) => Vector,
): Formulation {
  const { potentials, surfaceCharges, fixedCharge, regions, rule } = setting;
  const residual = (context: FormContext): Integral<"test"> => {
    const w = context.test.scalar(POTENTIAL);
    const charges = [
      setting.ionicCharge(context).times(w).dx(regions, rule),
      fixedCharge.times(w).dx(rule),
      ...surfaceCharges.map(({ facets, value }) => value.times(w).ds(facets)),
    ];
    return dot(displacement(context.unknown), grad(w))
      .dx(rule)
      .plus(sumOfIntegrals("test", charges))
      .neg();
  };
  return {
    elements: { [POTENTIAL]: lagrange(setting.degree) },
    conditions: potentials.map(({ facets, value }) => ({ field: POTENTIAL, place: facets, value })),
    zeroMean: potentials.length === 0 ? [POTENTIAL] : [],
    tuning: { [POTENTIAL]: { scale: setting.voltageScale } },
    residual,
  };
}

/** D = −ε∇φ. */
export const poisson: Electrostatics = {
  name: "Poisson's equation",
  formulate(setting) {
    const gradient = (fields: FieldSet): Vector => grad(fields.scalar(POTENTIAL));
    const displacement = (fields: FieldSet): Vector =>
      gradient(fields).times(setting.permittivity).neg();
    return {
      ...gaussLaw(setting, displacement),
      displacement,
      energy: (fields) => dot(displacement(fields), gradient(fields)).times(-0.5),
    };
  },
};
