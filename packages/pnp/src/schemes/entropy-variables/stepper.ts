import {
  type Field,
  interpolateInto,
  quadratureRule,
  type Scalar,
  samplerOf,
  substitute,
  time,
} from "@weakform/assembly";
import { balanceCheck } from "@weakform/flow";
import {
  type CoupledSystem,
  ImplicitStepper,
  type Stepper,
  type StepperSettings,
} from "@weakform/study";
import { observeConcentration } from "../../audit/observation.ts";
import { energyOf, withFlowMeasures } from "../../coupling/audit.ts";
import { electrochemicalNames, type IonSetting } from "../../electrochemical/setting.ts";
import { coupleIons } from "../../electrochemical/system.ts";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { solveField } from "../../electrostatics/initial-field.ts";
import { initialConcentrations, initialFlow, withTraces } from "../../model/initial.ts";
import type { ElectrolyteInitial } from "../../options.ts";
import type { ElectrolyteState } from "../../state.ts";
import { EntropyAudit } from "./audit.ts";
import { transport } from "./transport.ts";

/** The default scheme in time. The first step starts from the given concentrations exactly. */
export function entropyStepper(
  given: IonSetting,
  settings: StepperSettings<ElectrolyteInitial>,
): Stepper<ElectrolyteState> {
  const { model, potentials } = given;
  const initial = withTraces(model, initialConcentrations(model, settings));
  const setting = { ...given, initial };
  const ions = transport(setting);
  const { system, field, solvent, stateOf } = coupleIons(setting, ions, false, {
    time: settings.start,
    initial: initialFlow(settings.initial),
  });
  const start = { ...solveField(model, initial, settings.start, setting), concentrations: initial };
  setStart(system, setting, start.system);
  const concentrations = ions.concentrations(system.unknown);
  const electrochemical = electrochemicalNames(model).map((name) => system.unknown.scalar(name));
  const levels = potentials.levels(electrochemical, system.unknown.scalar(POTENTIAL));
  const { points } = quadratureRule(model.mesh.dimension, 2);
  const samplers = concentrations.map((c) =>
    samplerOf(substitute(c, [[time, system.clock]]), model.mesh, points, model.cells),
  );
  system.clock.value = settings.start;
  const flow = solvent?.part;
  const account = solvent && energyOf(solvent, system);
  const live = { system, field, concentrations, levels, fluxes: ions.fluxes(system.unknown) };
  const auditor = new EntropyAudit(setting, start, live, settings.integrator ?? "bdf2", account);
  return new ImplicitStepper(system, settings, {
    auditor: account ? withFlowMeasures(auditor, account, flow?.fluidAuditor(system)) : auditor,
    check: model.flow && balanceCheck(model.flow),
    observe: () => [
      ...samplers.map((sampler, ion) => observeConcentration(sampler(), potentials.reference[ion])),
      ...(flow?.observe(system.unknown) ?? []),
    ],
    stateOf,
  });
}

/** Takes over the solved electrostatic fields, and interpolates the electrochemical potentials. */
function setStart(
  system: CoupledSystem,
  setting: IonSetting & { initial: readonly Scalar[] },
  solved: CoupledSystem,
): void {
  const { model, potentials, initial } = setting;
  for (const [name, { values }] of Object.entries<Field>(solved.unknown.all))
    system.unknown.all[name].values.set(values);
  const levels = potentials
    .of(initial, solved.unknown.scalar(POTENTIAL))
    .map((level) => substitute(level, [[time, solved.clock]]));
  const named = electrochemicalNames(model).map((name, ion) => [name, levels[ion]]);
  interpolateInto(system.values, system.space, Object.fromEntries(named));
}
