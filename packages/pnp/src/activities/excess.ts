import {
  dependsOn,
  derivative,
  log,
  parameter,
  quadratureRule,
  type Scalar,
  toKnown,
} from "@weakform/assembly";
import { listed, named, total, weighted } from "./by-species.ts";
import type { Activity, ActivitySetting } from "./interface.ts";

/** The excess chemical potentials: the activity's own, or the derivatives of its energy. */
export function excessFor(
  activity: Activity,
  setting: ActivitySetting,
  concentrations: readonly Scalar[],
): Scalar[] {
  if (activity.excess) {
    const excess = activity.excess(named(setting, concentrations), setting);
    return listed("The excess of an activity", excess, setting, 0);
  }
  // Copies, since two species may share one expression.
  const variables = concentrations.map((concentration) => concentration.times(1));
  const energy = energyFor(activity, setting, variables);
  return variables.map((variable) => derivative(energy, variable));
}

/** The excess free energy density: the activity's own, or the work ∫₀¹ Σ c · excess(t c) dt. */
export function energyFor(
  activity: Activity,
  setting: ActivitySetting,
  concentrations: readonly Scalar[],
): Scalar {
  if (activity.energy) {
    const energy = activity.energy(named(setting, concentrations), setting);
    return toKnown("The energy of an activity", "scalar", energy);
  }
  const work = (part: number): Scalar => {
    const diluted = concentrations.map((concentration) => concentration.times(part));
    return weighted(concentrations, excessFor(activity, setting, diluted));
  };
  if (isExternal(activity, setting)) return work(1);
  // t = 3u² − 2u³ crowds the points at both ends, where √c and ln(1 − Σ v c) are not smooth.
  const { points, weights } = quadratureRule(1, 29);
  return total(
    Array.from(points, (u, k) => work(u * u * (3 - 2 * u)).times(6 * u * (1 - u) * weights[k])),
  );
}

/** ln c + excess. */
export function levelsFor(
  activity: Activity,
  setting: ActivitySetting,
  concentrations: readonly Scalar[],
): Scalar[] {
  return excessFor(activity, setting, concentrations).map((excess, k) =>
    log(concentrations[k]).plus(excess),
  );
}

/** Whether the excess is a given potential, the same at all concentrations. */
export function isExternal(activity: Activity, setting: ActivitySetting): boolean {
  const probes = setting.ions.map(() => parameter(1));
  return excessFor(activity, setting, probes).every((excess) =>
    probes.every((probe) => !dependsOn(excess, probe)),
  );
}
