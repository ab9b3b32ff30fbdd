import {
  dot,
  type Integral,
  Parameter,
  parameter,
  type Scalar,
  sumOfIntegrals,
} from "@weakform/assembly";
import { coupledFlow, type FlowDefinition, type FlowPart, restingViscosity } from "@weakform/flow";
import {
  combine,
  type FieldSet,
  type FormContext,
  type Formulation,
  rangeOver,
} from "@weakform/study";
import { osmoticPressure } from "../activities/activity.ts";
import { POTENTIAL } from "../electrostatics/electrostatics.ts";
import { ionicCharge } from "../model/model.ts";
import { widthOf } from "../model/width.ts";
import type { IonFormulation, IonSetting } from "../schemes/entropy-variables/transport.ts";
import { carriage, carrierOf } from "./carriage.ts";

/** The fluid that ions live in, with their force on it. */
export interface Solvent {
  readonly part: FlowPart;
  readonly formulation: Formulation;
}

/** Newton's method resolves pressures down to its tolerance times this part of the osmotic pressure. */
const FAINT = 1e-3;

/**
 * The Coulomb force ρE is −RT Σ c ∇μ + ∇Π. The gradient goes into the pressure, so the rest, which is
 * the friction of the ions, is exactly zero at equilibrium.
 */
export function solventOf(
  setting: IonSetting,
  flow: FlowDefinition,
  ions: IonFormulation,
  bulk: number,
): Solvent {
  const { load } = setting;
  const { mesh, ...options } = flow.options;
  const part = coupledFlow(options, {
    mesh,
    load: load instanceof Parameter ? load : parameter(1),
    pressureOffset: (fields) => osmoticExcess(setting, ions, fields, bulk),
  });
  const force: Formulation = {
    elements: {},
    tuning: tuningOf(flow, bulk),
    residual: (context) => frictionTerms(setting, flow, ions, context),
  };
  return { part, formulation: combine([part.formulation, force]) };
}

/** The osmotic pressure Π, less that of the bulk. */
export function osmoticExcess(
  setting: IonSetting,
  ions: IonFormulation,
  fields: FieldSet,
  bulk: number,
): Scalar {
  const { model, potentials } = setting;
  const electrochemical = ions.electrochemical?.(fields);
  const levels = electrochemical && potentials.levels(electrochemical, fields.scalar(POTENTIAL));
  return osmoticPressure(model, ions.concentrations(fields), levels).minus(bulk);
}

function frictionTerms(
  setting: IonSetting,
  flow: FlowDefinition,
  ions: IonFormulation,
  { unknown, test }: FormContext,
): Integral<"test"> {
  const { model, load, rule } = setting;
  const electrochemical = ions.electrochemical?.(unknown);
  if (ions.isAtRest || !electrochemical) return sumOfIntegrals("test", []);
  const carried = carriage(flow, setting);
  const concentrations = ions.concentrations(unknown);
  const thermal = model.thermalVoltage.times(model.faraday);
  const w = test.vector("velocity");
  const terms = concentrations.map((c, ion) => carried(c.times(thermal), w, electrochemical[ion]));
  const applied = model.appliedField?.times(load).times(ionicCharge(model, concentrations));
  if (applied) terms.push(dot(applied.neg(), carrierOf(flow, w)).dx(flow.regions, rule));
  return sumOfIntegrals("test", terms);
}

/** A fluid at rest has no size of its own to converge to. */
function tuningOf(flow: FlowDefinition, bulk: number): Formulation["tuning"] {
  const pressure = FAINT * Math.abs(bulk);
  const [, viscosity] = rangeOver(restingViscosity(flow), flow.mesh, flow.cells);
  const speed = viscosity > 0 ? (FAINT * pressure * widthOf(flow.mesh)) / viscosity : undefined;
  return { pressure: { scale: pressure }, velocity: { scale: speed } };
}
