import { discontinuous, Feet, grad, type Tensor, tensorOf } from "@weakform/assembly";
import type { FlowDefinition } from "@weakform/flow";
import type { FieldSet, Formulation } from "@weakform/study";
import { inflowsOf } from "../../data/inflow.ts";
import { initialConformations } from "../../data/initial.ts";
import type { Mode } from "../../fluids/mode.ts";
import { CellTransport } from "../../stepping/cell-transport.ts";
import { tracedInertia } from "../../stepping/inertia.ts";
import { solenoidalCarrier } from "../../stepping/solenoidal.ts";
import type { StepEquations } from "../../stepping/split-stepper.ts";
import type { Stage } from "../../stepping/stage.ts";
import {
  cellMeans,
  cellwiseAuditor,
  cellwiseModel,
  conformationName,
  conformationsIn,
  SYMMETRIC,
} from "../cellwise-model.ts";
import { congruenceBiasRates, congruentStretching } from "../congruence.ts";
import { type StepStart, traceEnergyAuditor } from "../trace-energy.ts";
import { defectAuditor, strainAuditor } from "./audit.ts";

/** The field that holds the mean of ∇u in each cell. */
const GRADIENT = "mean velocity gradient";

/** The equations of a step, with what the flow has carried to its start. */
export interface TracedStep extends StepEquations {
  readonly carried: StepStart;
}

/** One step. No matrix in it depends on the flow, if the fluid is Oldroyd's. */
export function tracedStep(stage: Stage, modes: readonly Mode[]): TracedStep {
  const { setting } = stage;
  const degree = massDegree(setting);
  const feet = new Feet(setting.mesh, { degree, regions: setting.regions });
  const carrier = solenoidalCarrier(stage);
  const transport = new CellTransport(stage, carrier.velocity);
  const conformations = carriedConformations(stage, modes, transport);
  const carried = { velocity: feet.at(stage.velocity), conformations, degree };
  return {
    ...cellwiseModel(modes),
    carried,
    blocks: [meanGradient(stage), congruences(stage, modes, conformations)],
    inertia: tracedInertia(stage, feet, degree),
    biasRates: (fields) => congruenceBiasRates(modes, fields),
    needsSolenoidalStart: true,
    hasConstantMatrices:
      typeof setting.fluid.viscosity !== "function" && modes.every(({ isHookean }) => isHookean),
    stress: (fields) =>
      conformationsIn(modes, fields)
        .map((conformation, k) => modes[k].stress(conformation))
        .reduce((sum, stress) => sum.plus(stress)),
    start: (initial) => {
      const given = initialConformations(setting, modes, initial);
      return Object.fromEntries(modes.map((mode, k) => [conformationName(mode), given[k]]));
    },
    prepare: () => {
      if (setting.density) feet.trace(stage.velocity, stage.step.value, footRule(setting));
      carrier.update();
      transport.trace();
    },
    auditor: (system) =>
      cellwiseAuditor(stage, modes, system, [
        strainAuditor(stage, system.unknown.tensor(GRADIENT)),
        traceEnergyAuditor(stage, modes, system, carried),
        ...defectAuditor(stage, modes, system, carried),
      ]),
  };
}

/** The rule that integrates the kinetic energy exactly. */
function massDegree({ mesh, elements }: FlowDefinition): number {
  const shape = mesh.dimension * (mesh.order - 1) + Number(mesh.axisymmetric);
  return 2 * elements.u.basis(mesh.dimension).degree + shape;
}

/**
 * In a plane the implicit midpoint rule keeps volumes exactly. Elsewhere it changes them by Δt³ in a
 * step, and Runge and Kutta's rule by Δt⁵.
 */
function footRule({ mesh }: FlowDefinition): { method: "midpoint" | "rungeKutta" } {
  return { method: mesh.dimension === 2 && !mesh.axisymmetric ? "midpoint" : "rungeKutta" };
}

/**
 * The cell means of Cⁿ at the feet. Sampling them at quadrature points would carry nothing once the
 * step is too short for a foot to leave its cell, so they are integrated along the paths.
 */
function carriedConformations(
  stage: Stage,
  modes: readonly Mode[],
  transport: CellTransport,
): Tensor[] {
  const inflows = inflowsOf(stage.setting, modes, stage.velocity);
  return modes.map((mode, k) =>
    transport.carry(
      stage.previous(conformationName(mode), SYMMETRIC),
      inflows.map(({ boundary, conformations }) => ({
        facets: boundary.facets,
        value: conformations[k],
      })),
    ),
  );
}

function meanGradient(stage: Stage): Formulation {
  const value = (unknown: FieldSet): Tensor => grad(unknown.vector("velocity"));
  return cellMeans(stage, [{ name: GRADIENT, element: tensorOf(discontinuous(0)), value }]);
}

/** C + (Δt/λ) P(C) = F C̃ Fᵀ with F = (I − Δt G)⁻¹: a congruence, which keeps C positive definite. */
function congruences(
  stage: Stage,
  modes: readonly Mode[],
  carried: readonly Tensor[],
): Formulation {
  const { step } = stage;
  const fields = modes.map((mode, k) => {
    const name = conformationName(mode);
    const value = (unknown: FieldSet): Tensor => {
      const stretch = congruentStretching(unknown.tensor(GRADIENT), carried[k], step);
      const relaxing = mode.relaxation(unknown.tensor(name)).over(mode.relaxationTime);
      return carried[k].plus(stretch.minus(relaxing).times(step));
    };
    return { name, element: SYMMETRIC, value };
  });
  return cellMeans(stage, fields);
}
