import { type Scalar, scalar } from "@weakform/assembly";
import { carrierOf } from "../../coupling/carriage.ts";
import { bulkPressure } from "../../coupling/ionic-stress.ts";
import { type ElectrolyteSolution, type ElectrolyteState, stateOf } from "../../state.ts";
import type { FluidOutput, Momentum } from "./fluid/momentum.ts";
import type { IonLevel, LogarithmicIons } from "./ions.ts";

/** RT Σ c, less that of the bulk. The friction of the ions lacks its gradient, so the pressure lacks it. */
export function osmoticExcess(ions: LogarithmicIons, concentrations: readonly Scalar[]): Scalar {
  const total = concentrations.reduce((sum, c) => sum.plus(c), scalar(0));
  return total.times(ions.thermalEnergy).minus(bulkPressure(ions.model));
}

/** The state that users see of a level. */
export function projectedState(
  ions: LogarithmicIons,
  level: IonLevel,
  own: Pick<ElectrolyteSolution, "concentrations" | "outflow">,
  fluid?: { readonly momentum: Momentum; readonly output: FluidOutput },
): ElectrolyteState {
  const { model } = ions;
  const { potential, drifts, charge } = ions.show(level);
  const osmoticPressure = osmoticExcess(ions, own.concentrations);
  const flow = fluid?.momentum.state(level.time, fluid.output, osmoticPressure);
  const carrier = flow && model.flow && carrierOf(model.flow, flow.velocity);
  return stateOf(model, {
    ...own,
    time: level.time,
    potential,
    fluxes: drifts.map((drift, ion) =>
      (carrier ? drift.plus(carrier) : drift).times(own.concentrations[ion]),
    ),
    amount: (ion) => level.holdings.amounts[ion],
    charge,
    osmoticPressure,
    flow,
  });
}
