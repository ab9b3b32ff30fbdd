import { magnitude } from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import { cellsOf, type Extent, rangeOver, requirePositiveOver, toMaterial } from "@weakform/study";
import type { Mode } from "./mode.ts";
import { modesOf, type PlacedFluid, type ViscoelasticFluid } from "./polymer.ts";

/** What round-off may leave of a law's value at rest. */
const AT_REST = 1e-10;

/** Throws if a polymer's data are not valid at their parameters' present values. */
export function checkModes(placed: PlacedFluid, owner: string): void {
  const modes = modesOf(placed, owner);
  for (const mode of (placed.fluid as ViscoelasticFluid).modes) mode.check?.(placed);
  for (const mode of modes) {
    requirePositiveOver("polymerViscosity", mode.viscosity, placed, { orZero: true });
    requirePositiveOver("relaxationTime", mode.relaxationTime, placed, { orZero: true });
    requireRest(mode, placed);
  }
  const { viscosity } = placed.fluid;
  if (typeof viscosity === "function") return;
  const solvent = toMaterial("solventViscosity", viscosity, placed);
  requirePositiveOver("solventViscosity", solvent, placed, { orZero: true });
  const total = modes.reduce((sum, mode) => sum.plus(mode.viscosity), solvent);
  requirePositiveOver("The sum of solventViscosity and polymerViscosity", total, placed);
}

function requireRest(mode: Mode, extent: Extent): void {
  const unrest = magnitude(mode.relaxation(mode.rest)).plus(magnitude(mode.tension(mode.rest)));
  if (rangeOver(unrest, extent.mesh, cellsOf(extent))[1] < AT_REST) return;
  throw new InputError(
    "The polymer is not at rest where its law says. Its relaxation and stress must be zero when " +
      "the conformation is rest times the identity, and rest is 1 unless the law gives it.",
  );
}
