// What schemes ask of an activity. Lists follow the species, and a level is ln c + excess.
import {
  atTime,
  conditional,
  greaterThan,
  log,
  presentValues,
  type Scalar,
  substitute,
} from "@weakform/assembly";
import { named, total, weighted } from "./by-species.ts";
import { inverseFor } from "./combination.ts";
import { energyFor, excessFor, isExternal, levelsFor } from "./excess.ts";
import type { Activity, Solution } from "./interface.ts";
import { excessPressure } from "./inverse.ts";

export { checkActivity } from "./admissibility.ts";
export { nameOf as nameOfActivity } from "./combination.ts";
export type { Activity, ActivitySetting } from "./interface.ts";

/** Point ions that feel each other only through the mean potential. */
export const ideal: Activity = { name: "an ideal solution", excess: () => ({}), isConvex: true };

/** The excess chemical potentials, in kT. */
export function excessOf(model: Solution, concentrations: readonly Scalar[]): Scalar[] {
  return excessFor(model.activity, model, concentrations);
}

/** Whether the excess is the same at all concentrations, as Born's energy is. */
export function hasFixedExcess(model: Solution): boolean {
  return isExternal(model.activity, model);
}

/** ln c + excess. */
export function levelsOf(model: Solution, concentrations: readonly Scalar[]): Scalar[] {
  return levelsFor(model.activity, model, concentrations);
}

/** The concentrations at given levels. They are positive and admissible whatever these are. */
export function concentrationsAt(model: Solution, levels: readonly Scalar[]): Scalar[] {
  return inverseFor(model.activity, model)(levels).concentrations;
}

/**
 * Σ c (ln c − 1) + excess energy: the free energy per volume, over RT. Pass the levels too where
 * they are known, since in a crowded layer the concentrations alone lose it to round-off.
 */
export function freeEnergyDensity(
  model: Solution,
  concentrations: readonly Scalar[],
  levels?: readonly Scalar[],
): Scalar {
  if (levels) {
    const { pressure } = inverseFor(model.activity, model)(levels);
    return weighted(concentrations, levels).minus(pressure());
  }
  const mixing = concentrations.map((c) =>
    conditional(greaterThan(c.times(c), 0), c.times(log(c).minus(1)), 0),
  );
  return total(mixing).plus(energyFor(model.activity, model, concentrations));
}

/** Π = RT (Σ c · level − free energy density), Pa. The levels serve as in `freeEnergyDensity`. */
export function osmoticPressure(
  model: Solution,
  concentrations: readonly Scalar[],
  levels?: readonly Scalar[],
): Scalar {
  const reduced = levels
    ? inverseFor(model.activity, model)(levels).pressure()
    : total(concentrations).plus(excessPressure(model.activity, model, concentrations));
  return reduced.times(model.thermalVoltage).times(model.faraday);
}

/** The activity's further fields, such as a mixture's pressure, at the parameters' present values. */
export function activityFields(
  model: Solution,
  concentrations: readonly Scalar[],
  time: number,
): Readonly<Record<string, Scalar>> {
  const fields = Object.entries(model.activity.fields?.(named(model, concentrations), model) ?? {});
  const frozen = (field: Scalar): Scalar => atTime(substitute(field, presentValues([field])), time);
  return Object.fromEntries(fields.map(([name, field]) => [name, frozen(field)]));
}
