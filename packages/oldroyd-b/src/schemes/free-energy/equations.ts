import { quadratureRule } from "@weakform/assembly";
import { modesOf } from "../../fluids/polymer.ts";
import { admitsEnergyLaw, hasSlip } from "../../stepping/energy-law.ts";
import { convectedInertia } from "../../stepping/inertia.ts";
import type { StepEquations } from "../../stepping/split-stepper.ts";
import { pressureStabilization, STABILIZATION } from "../../stepping/stabilized-pairs.ts";
import type { Stage } from "../../stepping/stage.ts";
import { transformedFields } from "../../transformed/stress-model.ts";
import { LOGARITHM, PLAIN } from "../../transformed/transformations.ts";
import { TransformedMode } from "../../transformed/transformed-mode.ts";
import { congruenceBiasRates } from "../congruence.ts";
import { carrierOf, isSolenoidal } from "./carrier.ts";
import { constantStress, lieStress, linearOutputs, linearStress } from "./cell-equations.ts";
import type { FreeEnergyOptions } from "./scheme.ts";
import { characteristicTransport, upwindTransport } from "./transport.ts";

/** The options, with those filled in whose defaults do not depend on the flow. */
export type Variant = FreeEnergyOptions &
  Required<Pick<FreeEnergyOptions, "form" | "transport" | "stress">>;

/** One step of a variant. */
export function freeEnergyEquations(stage: Stage, variant: Variant): StepEquations {
  const { setting } = stage;
  const { mesh, elements } = setting;
  const modes = modesOf(setting, "freeEnergy");
  const transformation = variant.form === "log" ? LOGARITHM : PLAIN;
  const parts = modes.map((mode) => new TransformedMode(mode, transformation));
  const isUpwind = variant.transport === "upwind";
  const isLinear = variant.stress === "linear";
  const { projection = isUpwind && isSolenoidal(setting) ? undefined : "solenoidal" } = variant;
  const carrier = carrierOf(stage, projection);
  const transport = isUpwind
    ? upwindTransport(stage, parts, carrier.velocity)
    : characteristicTransport(stage, parts, carrier.velocity, isLinear ? 1 : 0);
  const write = variant.form === "lie" ? lieStress : isLinear ? linearStress : constantStress;
  const fields = transformedFields(setting, parts, quadratureRule(mesh.dimension, 1).points);
  const isRepaired = projection === "solenoidal";
  const dissipative =
    isUpwind && admitsEnergyLaw(setting, modes) && (isRepaired || !hasSlip(setting));
  const isConforming = elements.u.continuity === "continuous";
  return {
    ...fields,
    outputs: (unknown) => ({
      ...fields.outputs(unknown),
      ...(isLinear ? linearOutputs(parts, unknown) : {}),
    }),
    blocks: [write(stage, parts, transport)],
    flowTerms: variant.pair ? [pressureStabilization(setting, modes, STABILIZATION)] : [],
    inertia: convectedInertia(stage, isConforming ? stage.velocity : carrier.velocity),
    energyRule: { degree: 2 * mesh.order - 1 },
    biasRates:
      variant.form === "lie" ? (unknown) => congruenceBiasRates(modes, unknown) : undefined,
    dissipative,
    needsSolenoidalStart: dissipative && !isRepaired,
    prepare: () => {
      carrier.update();
      transport.prepare?.();
    },
  };
}
