import {
  atTime,
  diametersOf,
  dot,
  extremes,
  type Integral,
  interpolateInto,
  type Parameter,
  type Scalar,
  toExpression,
  type Value,
  type Vector,
} from "@weakform/assembly";
import { InputError, requireKnownOptions } from "@weakform/diagnostics";
import type { GroupSelector, Mesh } from "@weakform/mesh";
import {
  AuditLog,
  type Auditor,
  type CoupledSystem,
  combine,
  type FieldSet,
  type FormContext,
  type Formulation,
  type Observed,
  rangeOver,
  type Snapshot,
  type State,
  type SteadySolver,
} from "@weakform/study";
import { tractionTerms, velocityConditions } from "../equations/boundary-terms.ts";
import { incompressibility } from "../equations/incompressibility.ts";
import { convectionTerms, forceTerms, stressTerms } from "../equations/momentum.ts";
import type { Motion } from "../equations/stresses.ts";
import { checkFlow, restingViscosity } from "../model/checks.ts";
import { defineFlow, type FlowDefinition, type FlowModel } from "../model/definition.ts";
import type { FlowInitial, FlowSetting, StressModel } from "../model/fluid.ts";
import { type FlowState, flowState } from "../state/flow-state.ts";
import { type EnergyAccount, energyAccount } from "./energy.ts";

/** How other physics acts on a flow. Neither function's value is multiplied by the load. */
export interface FlowForcing {
  /** A further force per volume, less the gradient of `pressureOffset`. */
  bodyForce?(context: FormContext): Vector;
  /** The true pressure less the unknown "pressure", such as an osmotic pressure. */
  pressureOffset?(fields: FieldSet): Scalar;
  /** ∫ ρ Du/Dt · v, for a scheme with a formula of its own. */
  inertia?(velocity: Vector, test: Vector<"test">): Integral<"test">;
}

/** Where a flow is coupled to other physics, and how. */
export interface FlowCoupling extends FlowForcing {
  readonly mesh: Mesh;
  /** Where the fluid is, unless the flow's own options say. */
  readonly regions?: GroupSelector;
  /** Multiplies the flow's given velocities, pressures, tractions and forces. */
  readonly load: Parameter;
}

/** Round-off in a pressure p stirs a fluid at about 1e-16 p h / μ; error control looks well above it. */
const STILLNESS = 1e-9;

/** A flow as one part of a coupled system, for one run. Its fields are "velocity", "pressure" and the fluid's. */
export class FlowPart {
  readonly setting: FlowSetting;
  readonly formulation: Formulation;
  /** The part of it for the velocity and the pressure alone. */
  readonly balances: Formulation;
  readonly #model?: StressModel;
  readonly #forcing: FlowForcing;
  #mobility?: number;

  constructor(setting: FlowSetting, model: StressModel | undefined, forcing: FlowForcing = {}) {
    this.setting = setting;
    this.#model = model;
    this.#forcing = forcing;
    this.balances = combine([this.#momentum(), incompressibility(setting)]);
    this.formulation = model ? combine([this.balances, model.formulation]) : this.balances;
  }

  /** Throws if the data are not valid at the parameters' present values. */
  check(): void {
    checkFlow(this.setting);
  }

  /** The values of the fields, for `interpolateInto`: at rest, or as a user gave them. */
  start(initial: FlowInitial = {}): Readonly<Record<string, Value>> {
    requireKnownOptions("initial", initial, initialNames(this.setting));
    const { velocity } = initial;
    return { ...(velocity === undefined ? {} : { velocity }), ...this.#model?.start(initial) };
  }

  /** Puts those values into a system that holds this part. Its other fields keep theirs. */
  setStart(system: CoupledSystem, moment: number, initial?: FlowInitial): void {
    const values = Object.entries(this.start(initial)).map(([name, value]) => [
      name,
      atTime(toExpression(value), moment) as Value,
    ]);
    interpolateInto(system.values, system.space, Object.fromEntries(values));
  }

  /** What error control watches. */
  observe(fields: FieldSet): readonly Observed[] {
    const own = this.#model?.observe(fields) ?? [];
    if (!this.setting.density) return own;
    this.#mobility ??= mobilityOf(this.setting);
    const [least, greatest] = extremes(fields.scalar("pressure").values);
    const scale = STILLNESS * this.#mobility * Math.max(-least, greatest);
    return [{ values: fields.vector("velocity").values, scale }, ...own];
  }

  /** The flow's part of an energy balance. The work of the coupling's force is not in it. */
  energy(system: CoupledSystem): EnergyAccount {
    return energyAccount(this.setting, this.#model, this.#motion(system.unknown), system);
  }

  /** Measures what the fluid's stress model should preserve, if it has one. */
  fluidAuditor(system: CoupledSystem): Auditor | undefined {
    return this.#model?.auditor?.(system);
  }

  /** A steady solver that accepts no state which breaks a guarantee of the fluid, and can say how far it got. */
  guard<S extends State>(system: CoupledSystem, solver: SteadySolver<S>): SteadySolver<S> {
    const auditor = this.fluidAuditor(system);
    let account: string | undefined;
    return {
      ...solver,
      account: () => account,
      solve: (options) => {
        const result = solver.solve(options);
        if (auditor) new AuditLog(auditor.properties).check(auditor.measure(undefined));
        account = this.#model?.account?.();
        return result;
      },
    };
  }

  /** The flow's fields and totals in a snapshot that has just been taken at full load. */
  stateOf(snapshot: Snapshot): FlowState {
    const { time, fields } = snapshot;
    return flowState(this.setting, {
      ...this.#motion(fields),
      time,
      velocity: fields.vector("velocity"),
      residual: snapshot.residualOf("velocity"),
      outputs: this.#model?.outputs(fields),
    });
  }

  #motion(fields: FieldSet): Motion {
    return {
      velocity: fields.vector("velocity"),
      pressure: fields.scalar("pressure"),
      pressureOffset: this.#forcing.pressureOffset?.(fields),
      extraStress: this.#model?.stress(fields),
    };
  }

  #momentum(): Formulation {
    const { setting } = this;
    const { elements, regions, density, bodyForce, load } = setting;
    return {
      elements: { velocity: elements.u },
      conditions: velocityConditions(setting, load),
      residual: (context) => {
        const motion = this.#motion(context.unknown);
        const [u, v] = [motion.velocity, context.test.vector("velocity")] as const;
        const inertia = density && this.#forcing.inertia?.(u, v);
        const balance = stressTerms(setting, motion, v)
          .plus(inertia ?? convectionTerms(setting, u, u, v))
          .minus(tractionTerms(setting, motion, v, load))
          .minus(forceTerms(setting, bodyForce?.times(load), v))
          .minus(forceTerms(setting, this.#forcing.bodyForce?.(context), v));
        if (!density || inertia || context.steady) return balance;
        return balance.plus(dot(context.rate(u).times(density), v).dx(regions));
      },
    };
  }
}

/** The keys of `initial` that belong to a flow. */
export function initialNames({ fluid }: Pick<FlowDefinition, "fluid">): string[] {
  return ["velocity", ...(fluid.quantities ?? [])];
}

/** The speed at which a unit of pressure moves the fluid in the largest cell. */
function mobilityOf(definition: FlowDefinition): number {
  const [, viscosity] = rangeOver(restingViscosity(definition), definition.mesh, definition.cells);
  const [, size] = extremes(diametersOf(definition.mesh).values);
  return viscosity > 0 ? size / viscosity : 0;
}

/** A flow of any fluid, to be solved with other physics by `combine`. Make one for each run. */
export function coupledFlow(model: FlowModel, coupling: FlowCoupling): FlowPart {
  if (typeof model !== "object" || model === null || "mesh" in model)
    throw new InputError(
      "A coupled flow takes options such as { fluid, boundaries }, without a mesh.",
    );
  const { mesh, load } = coupling;
  const { fluid, scheme, regions = coupling.regions } = model;
  const setting = { ...defineFlow({ ...model, mesh, regions }), load };
  if (scheme && !scheme.stressModel) {
    throw new InputError(
      `${scheme.name} has its own time steps, so it cannot be coupled. Leave out the flow's scheme.`,
    );
  }
  return new FlowPart(setting, (scheme ?? fluid).stressModel?.(setting), coupling);
}
