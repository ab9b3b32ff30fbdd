import {
  average,
  discontinuous,
  dot,
  type Field,
  type Integral,
  inner,
  jump,
  normal,
  symmetricTensorOf,
  type Tensor,
  upwind,
  type Vector,
} from "@weakform/assembly";
import type { FormContext } from "@weakform/study";
import { inflowsOf } from "../../data/inflow.ts";
import { CellTransport } from "../../stepping/cell-transport.ts";
import type { Stage } from "../../stepping/stage.ts";
import { inflowTerms } from "../../transformed/stress-model.ts";
import type { TransformedMode } from "../../transformed/transformed-mode.ts";

/** How the cell means of the modes' unknowns move with the fluid. */
export interface Transport {
  /** For each mode, what the time difference starts from. */
  readonly origins: readonly Tensor[];
  /** λ times the fluxes between cells and through the boundary. */
  fluxes(context: Pick<FormContext, "unknown" | "test">): Integral<"test">[];
  prepare?(): void;
}

/** Each cell takes in the new mean of the one upstream. */
export function upwindTransport(
  stage: Stage,
  parts: readonly TransformedMode[],
  carrier: Vector,
): Transport {
  const { setting } = stage;
  const crossing = dot(average(carrier), normal);
  return {
    origins: previousMeans(stage, parts),
    fluxes: (context) => [
      ...parts.map(({ name, mode }) => {
        const weight = context.test.tensor(name).times(mode.relaxationTime);
        const rise = jump(context.unknown.tensor(name)).times(crossing.neg());
        return inner(rise, upwind(weight, carrier.neg())).dS({ within: setting.regions });
      }),
      ...inflowTerms(setting, parts, context, carrier),
    ],
  };
}

/** Each cell starts from the fluid that has come into it, projected on elements of a degree. */
export function characteristicTransport(
  stage: Stage,
  parts: readonly TransformedMode[],
  carrier: Vector,
  degree: 0 | 1,
): Transport {
  const transport = new CellTransport(stage, carrier);
  const modes = parts.map(({ mode }) => mode);
  const inflows = inflowsOf(stage.setting, modes, stage.velocity);
  const origins = previousMeans(stage, parts).map((previous, k) => {
    const inlets = inflows.map(({ boundary, conformations }) => ({
      facets: boundary.facets,
      value: parts[k].transformation.unknown(conformations[k]),
    }));
    return transport.carry(previous, inlets, degree);
  });
  return { origins, fluxes: () => [], prepare: () => transport.trace() };
}

function previousMeans(stage: Stage, parts: readonly TransformedMode[]): Field<"tensor">[] {
  return parts.map(({ name }) => stage.previous(name, symmetricTensorOf(discontinuous(0))));
}
