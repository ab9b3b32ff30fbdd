import type { Scalar } from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import { rangeOver } from "@weakform/study";
import type { Activity } from "../../activities/activity.ts";
import { combineActivities } from "../../activities/combination.ts";
import type { ElectrolyteModel } from "../../model/model.ts";
import { byIon } from "../../model/species.ts";
import { reducedPotential } from "../volumes/laws.ts";

/**
 * Ions in a given potential move as uncharged species would, with valence · φ / (kT/e) in their
 * excess. Throws at data that only Poisson's equation would read.
 */
export function inGivenPotential(model: ElectrolyteModel, potential: Scalar): ElectrolyteModel {
  requireNoCharges(model);
  const excesses = model.ions.map((_, ion) => reducedPotential(model, ion, potential));
  const field: Activity = {
    name: "a given potential",
    isConvex: true,
    excess: () => byIon(model.ions, excesses),
  };
  return {
    ...model,
    ions: model.ions.map((ion) => ({ ...ion, valence: 0 })),
    activity: combineActivities(model.activity, field),
    fixedPotentials: [],
  };
}

function requireNoCharges(model: ElectrolyteModel): void {
  const { mesh, cells, electrodes, walls, reservoirs, fixedCharge } = model;
  const isSet = (value: Scalar): boolean => rangeOver(value, mesh, cells).some((end) => end !== 0);
  const ignored = [
    electrodes.length > 0 && "electrodes",
    walls.some(({ charge }) => isSet(charge)) && "surface charges",
    reservoirs.some(({ potential }) => isSet(potential)) && "the potentials of reservoirs",
    isSet(fixedCharge) && "fixedCharge",
  ].filter(Boolean);
  if (ignored.length === 0) return;
  throw new InputError(
    `jko has a given potential, on which ${ignored.join(" and ")} would have no effect. ` +
      "Leave out one or the other.",
  );
}
