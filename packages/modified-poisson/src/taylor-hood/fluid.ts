import { div, isUniform } from "@weakform/assembly";
import { type FlowPart, type FlowSetting, restingViscosity } from "@weakform/flow";
import type { Formulation } from "@weakform/study";
import type { MixedSetting } from "./setting.ts";

/** The fluid's own equations, with what the scheme changes in them. */
export function fluidEquations(setting: MixedSetting, part: FlowPart): Formulation[] {
  const { formulation, setting: flow } = part;
  const tuned = { ...formulation, tuning: { ...formulation.tuning, ...scales(setting, flow) } };
  return takesLaplaceForm(flow) ? [tuned, toLaplaceForm(flow)] : [tuned];
}

/** A fluid at rest has no size of its own to converge to, so it gets that of electro-osmosis. */
function scales({ model, length, sizeOf }: MixedSetting, flow: FlowSetting): Formulation["tuning"] {
  const pressure = sizeOf(model.permittivity.times(model.thermalVoltage.over(length).pow(2)));
  const viscosity = sizeOf(restingViscosity(flow));
  const speed = viscosity > 0 ? (pressure * length) / viscosity : undefined;
  return { pressure: { scale: pressure }, velocity: { scale: speed } };
}

/** Only then is 2μ (D(u), D(v)) = μ (∇u, ∇v) + μ (∇·u, ∇·v). */
function takesLaplaceForm(flow: FlowSetting): boolean {
  return (
    typeof flow.fluid.viscosity !== "function" &&
    isUniform(restingViscosity(flow), flow.mesh) &&
    flow.elements.u.continuity === "continuous" &&
    flow.boundaries.every(({ type }) => type === "noSlip" || type === "velocity")
  );
}

/** He and Sun's viscous term is μ (∇u, ∇v). */
function toLaplaceForm(flow: FlowSetting): Formulation {
  return {
    elements: {},
    residual: ({ unknown, test }) =>
      div(unknown.vector("velocity"))
        .times(restingViscosity(flow).neg())
        .times(div(test.vector("velocity")))
        .dx(flow.regions),
  };
}
