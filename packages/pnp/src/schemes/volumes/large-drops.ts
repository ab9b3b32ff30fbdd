import { abs, atTime, integrate } from "@weakform/assembly";
import { warn } from "@weakform/diagnostics";
import { isAtEquilibrium } from "../../electrochemical/equilibrium.ts";
import { ElectrochemicalPotentials } from "../../electrochemical/potentials.ts";
import type { ElectrolyteState } from "../../state.ts";
import type { VolumeGrid } from "./grid.ts";
import { endsOf, fittedFlux, type IonLaw, ionFluxes, slotboomFlux } from "./laws.ts";

/** Fluxes that exceed the fitted ones by this part are worth a warning. */
const EXCESS = 0.1;

/** A flux below this part of the traffic in both directions is round-off. */
const FAINT = 1e-6;

const traffic: IonLaw = (from, to) => from.concentration.plus(to.concentration);

/** Warns if central fluxes overstate a lasting current, and gives whether it did. */
export function warnOfLargeDrops(grid: VolumeGrid, state: ElectrolyteState): boolean {
  const { model, ions } = grid;
  if (isAtEquilibrium(model, new ElectrochemicalPotentials(model))) return false;
  const concentrations = model.ions.map(({ name }) => state.concentration[name]);
  const ends = endsOf(model, concentrations, state.potential);
  const [central, fitted, both] = [slotboomFlux, fittedFlux, traffic].map((law) =>
    ionFluxes(grid, law, ends, undefined, { appliedField: model.appliedField }).reduce(
      (sum, { inner }) => sum + integrate(ions.dS(atTime(abs(inner), state.time))),
      0,
    ),
  );
  if (!(central > (1 + EXCESS) * fitted + FAINT * both)) return false;
  warn(
    `slotboom overstates the fluxes by ${Math.round(100 * (central / fitted - 1))} %, since the potential ` +
      "drops by several kT/e between neighbours. Refine the mesh, or use scharfetterGummel.",
  );
  return true;
}
