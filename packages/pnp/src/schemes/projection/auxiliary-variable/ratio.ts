import { SolverError, warn } from "@weakform/diagnostics";
import { brief } from "@weakform/study";
import { middleBulk } from "../../../model/species.ts";
import type { IonLevel, LogarithmicIons } from "../ions.ts";
import { sumOf } from "../vectors.ts";

/** The default offset over the size of the energy. It gives about the 100 of Zhou and Xu for their data. */
const MARGIN = 10;

/** The ratio scales the forces, so their error is at least its distance from 1. */
const DRIFT = 0.01;

/** A C₀ that keeps the free energy plus C₀ well above zero, in any units. */
export function defaultOffset({ model, thermalEnergy }: LogarithmicIons, start: IonLevel): number {
  const { amounts, freeEnergy } = start.holdings;
  const sizes = middleBulk(model).map((c, ion) => amounts[ion] * (1 + Math.abs(Math.log(c))));
  return MARGIN * Math.max(thermalEnergy * sumOf(sizes), Math.abs(freeEnergy));
}

/** √(E + C₀), which the auxiliary variable follows. */
export function rootOf({ holdings }: IonLevel, offset: number): number {
  if (holdings.freeEnergy + offset > 0) return Math.sqrt(holdings.freeEnergy + offset);
  throw new SolverError(
    `The free energy, ${brief(holdings.freeEnergy)}, plus energyOffset, ${brief(offset)}, must be positive. Raise energyOffset.`,
  );
}

/** Warns if the auxiliary ratio is far from 1, and gives whether it did. */
export function warnOfDrift(ratio: number, moment: number): boolean {
  if (Math.abs(ratio - 1) <= DRIFT) return false;
  warn(
    `At the time ${brief(moment)} the auxiliary ratio has drifted from 1 to ${brief(ratio)}, so the results are ` +
      "inaccurate although the modified energy is stable. Drift and convection are explicit: shorten the " +
      "step to below the Debye length squared over the diffusivity, and the cell size over the speed.",
  );
  return true;
}
