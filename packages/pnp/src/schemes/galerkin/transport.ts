import { dot, grad, lagrange, type Scalar, sumOfIntegrals, type Vector } from "@weakform/assembly";
import type { FieldSet, Formulation } from "@weakform/study";
import { excessOf } from "../../activities/activity.ts";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { type ElectrolyteModel, whereIons } from "../../model/model.ts";
import { middleBulk } from "../../model/species.ts";
import { sourceRule } from "../plain/accounts.ts";
import { concentrationNames } from "../plain/steady.ts";

/** The concentrations among some fields. */
export function concentrationsIn(
  model: ElectrolyteModel,
  fields: FieldSet,
): ReturnType<FieldSet["scalar"]>[] {
  return concentrationNames(model).map((name) => fields.scalar(name));
}

/** J = −D (∇c + c ∇(excess + valence · φ / (kT/e))). */
export function fluxesOf(model: ElectrolyteModel, fields: FieldSet): Vector[] {
  const concentrations = concentrationsIn(model, fields);
  const excess = excessOf(model, concentrations);
  const potential = fields.scalar(POTENTIAL).over(model.thermalVoltage);
  return model.ions.map(({ valence, diffusivity }, ion) => {
    const c = concentrations[ion];
    const drift = grad(excess[ion].plus(potential.times(valence))).times(c);
    return grad(c).plus(drift).times(diffusivity).neg();
  });
}

/** A Lagrange field for each concentration, with no equation yet. */
function concentrationFields(
  model: ElectrolyteModel,
  degree: number,
): Pick<Formulation, "elements" | "tuning"> {
  const names = concentrationNames(model);
  const usual = middleBulk(model);
  return {
    elements: Object.fromEntries(names.map((name) => [name, whereIons(model, lagrange(degree))])),
    tuning: Object.fromEntries(names.map((name, ion) => [name, { scale: usual[ion] }])),
  };
}

/** ∂c/∂t + ∇·J = source, with no stabilisation or lumping. */
export function transport(model: ElectrolyteModel, degree: number): Formulation {
  const { ions, regions, reservoirs } = model;
  const names = concentrationNames(model);
  return {
    ...concentrationFields(model, degree),
    conditions: reservoirs.flatMap(({ facets, concentrations }) =>
      concentrations.map((value, ion) => ({ field: names[ion], place: facets, value })),
    ),
    residual({ unknown, test, rate }) {
      const fluxes = fluxesOf(model, unknown);
      const terms = ions.flatMap(({ source }, ion) => {
        const v = test.scalar(names[ion]);
        const balance = rate(unknown.scalar(names[ion]))
          .times(v)
          .minus(dot(fluxes[ion], grad(v)));
        const supply = source ? [source.neg().times(v).dx(regions, sourceRule(degree))] : [];
        return [balance.dx(regions), ...supply];
      });
      return sumOfIntegrals("test", terms);
    },
  };
}

/** Makes the concentrations the L² projections of given ones, which keeps their amounts. */
export function projection(
  model: ElectrolyteModel,
  degree: number,
  given: readonly Scalar[],
): Formulation {
  return {
    ...concentrationFields(model, degree),
    residual: ({ unknown, test }) =>
      sumOfIntegrals(
        "test",
        concentrationNames(model).map((name, ion) =>
          unknown
            .scalar(name)
            .minus(given[ion])
            .times(test.scalar(name))
            .dx(model.regions, sourceRule(degree)),
        ),
      ),
  };
}
