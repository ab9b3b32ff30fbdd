import {
  dot,
  exp,
  grad,
  lagrange,
  log,
  type Scalar,
  scalar,
  sumOfIntegrals,
  type Vector,
} from "@weakform/assembly";
import type { FieldSet } from "@weakform/study";
import { total, weighted } from "../activities/by-species.ts";
import type { Mixture } from "../activities/compressible-mixture.ts";
import { electrochemicalNames, type IonFormulation } from "../electrochemical/setting.ts";
import { POTENTIAL } from "../electrostatics/electrostatics.ts";
import { whereIons } from "../model/model.ts";
import type { RestSetting } from "./setting.ts";

/** The mole fraction of each solute and, in the solvent's place, the density n / n_ref. */
export function mixtureVariables(mixture: Mixture, concentrations: readonly Scalar[]): Scalar[] {
  const all = total(concentrations);
  return concentrations.map((c, k) =>
    k === mixture.solvent ? all.over(mixture.reference) : c.over(all),
  );
}

/** A mixture at a point. The fractions include the solvent's. */
interface Local {
  readonly fractions: readonly Scalar[];
  readonly density: Scalar;
}

/**
 * The balances div J = 0 of the solutes and div G = 0 of the forces, by Ankur, Jiwari and Singh
 * (2024). The unknowns are the `mixtureVariables`, less those of the reference solution.
 */
export function mixtureBalances(
  setting: RestSetting,
  mixture: Mixture,
  masses: readonly Scalar[],
): IonFormulation {
  const { model, degree, rule, load, potentials } = setting;
  const names = electrochemicalNames(model);
  const atRest = mixtureVariables(mixture, potentials.reference.map(scalar));
  const localOf = (fields: FieldSet): Local => {
    const variables = names.map((name, k) => fields.scalar(name).plus(atRest[k]));
    const solutes = total(variables.filter((_, k) => k !== mixture.solvent));
    return {
      fractions: variables.with(mixture.solvent, solutes.neg().plus(1)).map(onlyPositive),
      density: onlyPositive(variables[mixture.solvent]),
    };
  };
  return {
    elements: Object.fromEntries(names.map((name) => [name, whereIons(model, lagrange(degree))])),
    conditions: model.reservoirs.flatMap(({ facets, concentrations }) =>
      mixtureVariables(mixture, concentrations).map((value, k) => ({
        field: names[k],
        place: facets,
        value: value.minus(atRest[k]).times(load),
      })),
    ),
    tuning: Object.fromEntries(names.map((name) => [name, { scale: 1 }])),
    residual({ unknown, test }) {
      const field = grad(unknown.scalar(POTENTIAL)).over(model.thermalVoltage);
      const valences = model.ions.map(({ valence }) => valence);
      const fluxes = fluxesOf(localOf(unknown), field, { ...mixture, valences, masses });
      return sumOfIntegrals(
        "test",
        fluxes.map((flux, k) =>
          dot(flux, grad(test.scalar(names[k])))
            .neg()
            .dx(model.regions, rule),
        ),
      );
    },
    concentrations(fields) {
      const { fractions, density } = localOf(fields);
      return fractions.map((y) => y.times(density).times(mixture.reference));
    },
    fluxes: () => names.map(() => grad(scalar(0))),
    outflow: () => 0,
  };
}

/**
 * J = −∇y/(M y) + ∇y₀/y₀ + ((1/M − 1) q − z/M) ∇ψ for each solute, and in the solvent's place
 * −G = −∇n − q n ∇ψ / stiffness, with q = Σ z y, ψ in thermal voltages and masses M over the solvent's.
 */
function fluxesOf(
  { fractions, density }: Local,
  field: Vector,
  data: Mixture & { readonly valences: readonly number[]; readonly masses: readonly Scalar[] },
): Vector[] {
  const { solvent, stiffness, valences, masses } = data;
  const charge = weighted(fractions, valences);
  const drives = fractions.map((y, k) =>
    grad(y)
      .over(y)
      .plus(field.times(charge.neg().plus(valences[k]))),
  );
  const force = grad(density).plus(field.times(charge.times(density).over(stiffness)));
  return drives.map((drive, k) =>
    k === solvent
      ? force.neg()
      : drives[solvent].minus(drive.times(masses[solvent]).over(masses[k])),
  );
}

/** The value where it is positive, and NaN elsewhere, from which Newton's line search backs off. */
function onlyPositive(value: Scalar): Scalar {
  return exp(log(value));
}
