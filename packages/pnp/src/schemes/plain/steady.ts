import {
  byRegion,
  type Parameter,
  parameter,
  type Scalar,
  scalar,
  sumOfIntegrals,
} from "@weakform/assembly";
import type { Formulation } from "@weakform/study";
import { perCompartment, whereClosed } from "../../electrochemical/closed-cells.ts";
import type { PlacedElectrode } from "../../model/boundaries.ts";
import { type ElectrolyteModel, fadingBackground } from "../../model/model.ts";
import { middleBulk } from "../../model/species.ts";

/** The names of the fields that hold the concentrations. */
export function concentrationNames({ ions }: ElectrolyteModel): string[] {
  return ions.map(({ name }) => `concentration of ${name}`);
}

/** A model that a parameter takes from rest, at 0, to the problem as posed, at 1. */
export interface Loading {
  readonly model: ElectrolyteModel;
  readonly load: Parameter;
  /** The uniform concentrations at rest, where the potential is zero. */
  readonly rest: readonly number[];
}

/** Puts all that drives a model under one parameter, for continuation. */
export function underLoad(model: ElectrolyteModel): Loading {
  const load = parameter(0);
  const rest = middleBulk(model);
  const fromRest = (value: Scalar, ion: number): Scalar =>
    value.times(load).plus(scalar(1).minus(load).times(rest[ion]));
  const biased = <Boundary extends PlacedElectrode>(boundary: Boundary): Boundary => ({
    ...boundary,
    potential: boundary.potential.times(load),
  });
  const background = fadingBackground(model, load);
  const loaded: ElectrolyteModel = {
    ...model,
    ions: model.ions.map((ion, k) => ({
      ...ion,
      bulk: fromRest(ion.bulk, k),
      source: ion.source?.times(load),
    })),
    fixedCharge: model.fixedCharge.times(load).plus(amongIons(model, background)),
    reservoirs: model.reservoirs.map((reservoir) => ({
      ...biased(reservoir),
      concentrations: reservoir.concentrations.map(fromRest),
    })),
    electrodes: model.electrodes.map(biased),
    fixedPotentials: model.fixedPotentials.map(biased),
    walls: model.walls.map((wall) => ({ ...wall, charge: wall.charge.times(load) })),
  };
  return { model: loaded, load, rest };
}

/** A value in the regions that hold ions, and zero in the others. */
function amongIons({ mesh, cells, regions = [] }: ElectrolyteModel, value: Scalar): Scalar {
  if (cells.length === mesh.cellCount) return value;
  return byRegion(Object.fromEntries([regions].flat().map((region) => [region, value])), 0);
}

/** Steady transport leaves the amounts in a closed compartment open, so multipliers fix them. */
export function keptAmounts(model: ElectrolyteModel): Formulation[] {
  if (!model.compartments.isClosed.includes(true)) return [];
  return concentrationNames(model).map((concentration, ion) => {
    const name = `amount of ${model.ions[ion].name}`;
    return {
      elements: { [name]: perCompartment(model) },
      // A multiplier is zero but for round-off, so it has no size of its own to converge to.
      tuning: { [name]: { scale: Number.MAX_VALUE } },
      residual({ unknown, test }) {
        const surplus = unknown.scalar(concentration).minus(model.ions[ion].bulk);
        const terms = [
          whereClosed(model, surplus, unknown.scalar(name)).times(test.scalar(name)),
          unknown.scalar(name).times(test.scalar(concentration)),
        ];
        return sumOfIntegrals(
          "test",
          terms.map((term) => term.dx(model.regions)),
        );
      },
    };
  });
}
