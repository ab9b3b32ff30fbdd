import { atTime } from "@weakform/assembly";
import { levelsOf } from "../../../activities/activity.ts";
import { volumeGrid } from "../../volumes/grid.ts";
import { endsOf, ionFluxes, reservoirEnds } from "../../volumes/laws.ts";
import { OneStepper } from "../../volumes/one-step.ts";
import { DRIFT_LAWS } from "../transport.ts";

/** The same lagged upwind step, with a Poisson solve in place of the displacement and its loops. */
export function poissonBased(options = {}) {
  const name = "poissonBased";
  return {
    method(model) {
      const grid = volumeGrid(name, model, options);
      const formulate = (before) => (now) => {
        const ends = endsOf(model, now.concentrations, before.potential, before.excesses);
        const given = reservoirEnds(model, ({ concentrations, potential }) =>
          endsOf(model, concentrations, atTime(potential, before.clock)),
        );
        return {
          fluxes: ionFluxes(grid, DRIFT_LAWS.upwind, ends, given),
          levels: levelsOf(model, now.concentrations),
          sources: model.ions.map(({ source }) => source),
        };
      };
      const scheme = {
        name,
        needsPositive: true,
        hasFixedMatrix: false,
        hasEnergyLaw: false,
        formulate,
      };
      return { name, stepper: (settings) => new OneStepper(grid, scheme, settings) };
    },
  };
}
