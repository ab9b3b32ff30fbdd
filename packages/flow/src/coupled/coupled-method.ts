import { parameter } from "@weakform/assembly";
import { CoupledSystem, ImplicitStepper, type Method } from "@weakform/study";
import { balanceCheck } from "../model/balance.ts";
import type { FlowDefinition } from "../model/definition.ts";
import type { FlowInitial, FlowSetting, StressModel } from "../model/fluid.ts";
import type { FlowState } from "../state/flow-state.ts";
import { flowAuditor } from "./audit.ts";
import { FlowPart } from "./flow-part.ts";

/** The options of `coupledMethod`. */
export interface CoupledOptions {
  /** The scheme's name, for messages. */
  readonly name?: string;
  /** Default: the fluid's own, if it has one. */
  stressModel?(setting: FlowSetting): StressModel;
}

/** Solves for velocity, pressure and a stress model's fields at once, by Newton's method. */
export function coupledMethod(
  definition: FlowDefinition,
  options: CoupledOptions = {},
): Method<FlowState, FlowInitial> {
  const makePart = (): FlowPart => {
    const setting = { ...definition, load: parameter(1) };
    const owner = options.stressModel ? options : definition.fluid;
    return new FlowPart(setting, owner.stressModel?.(setting));
  };
  const startOf = (part: FlowPart, steady: boolean, moment: number, initial?: FlowInitial) => {
    const system = new CoupledSystem(definition.mesh, part.formulation, { steady });
    part.setStart(system, moment, initial);
    return system;
  };
  return {
    name: options.name ?? "The coupled scheme",
    steady: () => {
      const part = makePart();
      const system = startOf(part, true, 0);
      const solver = system.steadySolver(part.setting.load, (snapshot) => part.stateOf(snapshot));
      return part.guard(system, solver);
    },
    stepper: (settings) => {
      const part = makePart();
      const system = startOf(part, false, settings.start, settings.initial);
      return new ImplicitStepper(system, settings, {
        auditor: flowAuditor(part.energy(system), settings.integrator, part.fluidAuditor(system)),
        check: balanceCheck(definition),
        observe: () => part.observe(system.unknown),
        stateOf: (snapshot) => part.stateOf(snapshot),
      });
    },
  };
}
