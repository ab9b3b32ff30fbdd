import type { Scalar, ScalarValue } from "@weakform/assembly";
import type { GroupSelector, Mesh } from "@weakform/mesh";
import type { Ion } from "../model/species.ts";
import type { Units } from "../model/units.ts";

/** An entry for each species, by its name. */
export type BySpecies<Entry = Scalar> = Readonly<Record<string, Entry>>;

/** What an activity may depend on, besides the concentrations. */
export interface ActivitySetting extends Units {
  readonly mesh: Mesh;
  /** The regions that hold ions, unless all do. */
  readonly regions?: GroupSelector;
  readonly ions: readonly Ion[];
}

/** A solution in which the levels, ln c + excess, have given values. */
export interface Composition {
  readonly concentrations: BySpecies;
  /** The osmotic pressure over RT, for when the concentrations do not give it to full accuracy. */
  readonly pressure?: Scalar;
}

/**
 * How a solution departs from an ideal one. The electrochemical potential of a species is
 * ln c + excess + valence · φ / (kT/e), in kT. Give `excess` or `energy`; all else is optional.
 */
export interface Activity {
  /** For messages. */
  readonly name?: string;
  /** The excess chemical potentials, in kT. Species that are left out have none. */
  excess?(concentrations: BySpecies, setting: ActivitySetting): Partial<BySpecies<ScalarValue>>;
  /** The excess free energy per volume, over RT. Its derivatives are the excess chemical potentials. */
  energy?(concentrations: BySpecies, setting: ActivitySetting): ScalarValue;
  /** The inverse of ln c + excess. Without it, Newton's method finds it at every point. */
  composition?(levels: BySpecies, setting: ActivitySetting): Composition;
  /** The part of the volume that the species fill. Data for which it reaches 1 are refused. */
  filledFraction?(concentrations: BySpecies, setting: ActivitySetting): Scalar;
  /** Further fields for states and their files. */
  fields?(concentrations: BySpecies, setting: ActivitySetting): Readonly<Record<string, Scalar>>;
  /** Throws if the activity's own data are not physical. */
  check?(setting: ActivitySetting): void;
  /** Whether the excess derives from a convex energy, so that energy laws are proved and enforced. */
  readonly isConvex?: boolean;
  /** Whether it holds only where nothing flows. */
  readonly isForEquilibriumOnly?: boolean;
}

/** A setting with its activity: what schemes pass, as their model. */
export interface Solution extends ActivitySetting {
  readonly activity: Activity;
}
