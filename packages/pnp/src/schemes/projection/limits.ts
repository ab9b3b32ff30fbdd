import { dependsOn, time } from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import type { FlowDefinition } from "@weakform/flow";
import { type ElectrolyteModel, hasFixedMaterials } from "../../model/model.ts";
import { refuseUnless, type SchemeLimits } from "../limits.ts";

const SHARED: SchemeLimits = [
  "electrodes",
  "conductors",
  "chargedWalls",
  "sources",
  "dielectrics",
  "flow",
  "curved",
  "axisymmetric",
  "periodic",
];

/** Throws, naming it, at what neither projection scheme takes, unless it is among `further`. */
export function checkLimits(
  scheme: string,
  model: ElectrolyteModel,
  further: SchemeLimits = [],
): void {
  refuseUnless(scheme, model, [...SHARED, ...further]);
  const refused = !hasFixedMaterials(model)
    ? "a permittivity or temperature that changes in time"
    : model.flow && refusedOf(model.flow, model);
  if (!refused) return;
  throw new InputError(
    `${scheme} cannot take ${refused}. The default scheme, entropyVariables, can.`,
  );
}

function refusedOf(flow: FlowDefinition, { cells }: ElectrolyteModel): string | undefined {
  const { fluid, density, elements, options } = flow;
  if (fluid.stressModel || typeof fluid.viscosity === "function")
    return "a fluid that is not Newtonian";
  if (options.scheme) return "a flow with a scheme of its own";
  if (density && dependsOn(density, time)) return "a density that changes in time";
  if (elements.u.continuity !== "continuous") return "a nonconforming velocity";
  return flow.cells.length < cells.length ? "ions outside the fluid" : undefined;
}
