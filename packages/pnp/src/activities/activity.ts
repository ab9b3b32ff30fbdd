import { exp, type Scalar, type ScalarValue } from "@weakform/assembly";
import type { Ion } from "../model/species.ts";
import type { Units } from "../model/units.ts";

/** What an activity may depend on, besides the concentrations. */
export interface ActivitySetting extends Units {
  readonly ions: readonly Ion[];
}

/** How a solution departs from an ideal one. Lists are in the order of the species. */
export interface Activity {
  readonly name: string;
  /** The excess chemical potentials in kT: the whole one is ln c + excess + valence · φ / (kT/e). */
  excess(concentrations: readonly Scalar[], setting: ActivitySetting): readonly ScalarValue[];
  /** The concentrations at which ln c + excess has the given values. */
  concentrations(levels: readonly Scalar[], setting: ActivitySetting): readonly Scalar[];
}

/** Point ions that feel each other only through the mean potential. */
export const ideal: Activity = {
  name: "an ideal solution",
  excess: (concentrations) => concentrations.map(() => 0),
  concentrations: (levels) => levels.map((level) => exp(level)),
};
