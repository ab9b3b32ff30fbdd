import {
  grad,
  isUniform,
  parametersOf,
  type Scalar,
  scalar,
  sumOfIntegrals,
} from "@weakform/assembly";
import { type FieldSet, type Formulation, rangeOver } from "@weakform/study";
import { isUndriven } from "../../coupling/definition.ts";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import type { ElectrolyteModel } from "../../model/model.ts";
import { keptAmounts, whereClosed } from "./closed-cells.ts";
import type { ElectrochemicalPotentials } from "./potentials.ts";
import { electrochemicalNames, type IonFormulation, type IonSetting } from "./transport.ts";

/** Whether no steady current can flow, whatever the values of the model's parameters. */
export function isAtEquilibrium(
  model: ElectrolyteModel,
  potentials: ElectrochemicalPotentials,
): boolean {
  const { mesh, cells, reservoirs } = model;
  const [first, ...others] = reservoirs.map(({ potential, concentrations }) => [
    potential,
    ...concentrations,
  ]);
  const areEqual = (a: Scalar, b: Scalar): boolean =>
    a === b ||
    (parametersOf([a, b]).length === 0 &&
      rangeOver(a.minus(b), mesh, cells).every((gap) => gap === 0));
  return (
    isUndriven(model) &&
    model.appliedField === undefined &&
    reservoirs.every(({ currentDensity }) => !currentDensity) &&
    model.ions.every(({ source }) => source === undefined) &&
    reservoirs.every((reservoir) =>
      potentials.inReservoir(reservoir).every((value) => isUniform(value, mesh)),
    ) &&
    others.every((data) => data.every((value, k) => areEqual(value, first[k])))
  );
}

/**
 * Ions at rest have uniform electrochemical potentials, which leaves the Poisson-Boltzmann equation.
 * It is smaller than the full system, and stays well conditioned when concentrations span e^±100.
 */
export function equilibrium(setting: IonSetting): IonFormulation {
  const { model, potentials, load } = setting;
  const names = electrochemicalNames(model);
  const hasClosed = model.compartments.isClosed.includes(true);
  const inReservoirs = model.reservoirs
    .slice(0, 1)
    .flatMap((reservoir) => potentials.inReservoir(reservoir));
  const electrochemical = (fields: FieldSet): Scalar[] =>
    names.map((name, ion) => {
      const given = (inReservoirs[ion] ?? scalar(0)).times(load);
      return hasClosed ? whereClosed(model, fields.scalar(name), given) : given;
    });
  const concentrations = (fields: FieldSet): readonly Scalar[] =>
    potentials.concentrations(electrochemical(fields), fields.scalar(POTENTIAL));
  const unknowns: Formulation = hasClosed
    ? {
        ...keptAmounts(setting, names, concentrations),
        tuning: Object.fromEntries(names.map((name) => [name, { scale: 1 }])),
      }
    : { elements: {}, residual: () => sumOfIntegrals("test", []) };
  return {
    ...unknowns,
    concentrations,
    electrochemical,
    isAtRest: true,
    fluxes: () => names.map(() => grad(scalar(0))),
    outflow: () => 0,
  };
}
