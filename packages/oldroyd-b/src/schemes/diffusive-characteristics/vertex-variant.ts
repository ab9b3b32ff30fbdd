import {
  advection,
  assemble,
  bilinearForm,
  dot,
  Feet,
  grad,
  inner,
  isUniform,
  lagrange,
  type Scalar,
  space,
  type Tensor,
  tensorOf,
} from "@weakform/assembly";
import type { FlowDefinition } from "@weakform/flow";
import type { Formulation } from "@weakform/study";
import { admitsEnergyLaw, hasSlip } from "../../stepping/energy-law.ts";
import { convectedInertia } from "../../stepping/inertia.ts";
import type { StepEquations } from "../../stepping/split-stepper.ts";
import type { Stage } from "../../stepping/stage.ts";
import { EdgeUpwinding } from "./edge-upwinding.ts";
import { LUMPED, NodalPolymer } from "./nodal-polymer.ts";

const GRADIENT = "nodal gradient";

/** The weight of an edge that faces two right angles is zero but for this much round-off. */
const ROUND_OFF = 1e-10;

/**
 * A balance of ψ at each vertex, in the mean velocity gradient under its hat function. That mean is
 * the adjoint of the interpolated stress in the momentum equation, so their work cancels exactly.
 */
export function vertexEquations(
  stage: Stage,
  diffusion: Scalar | undefined,
  transport: "characteristics" | "upwind",
): StepEquations {
  const { setting, step } = stage;
  const polymer = new NodalPolymer(stage, diffusion);
  const { parts } = polymer;
  const { change, prepare } = (transport === "upwind" ? alongEdges : alongFeet)(stage, polymer);
  const balance = polymer.balance((index, { unknown, test }) => {
    const part = parts[index];
    const logarithm = unknown.tensor(part.name);
    const rate = change(index, logarithm).times(part.mode.relaxationTime.over(step));
    const defect = rate.minus(part.drive(logarithm, unknown.tensor(GRADIENT)));
    return inner(defect, test.tensor(part.name)).dx(setting.regions, LUMPED);
  });
  const modes = parts.map(({ mode }) => mode);
  const dissipative =
    transport === "upwind" &&
    admitsEnergyLaw(setting, modes) &&
    conservesByVertex(setting) &&
    (!diffusion || isMonotone(stage, diffusion));
  return {
    ...polymer.model(),
    blocks: [nodalGradient(stage), balance, polymer.tensions()],
    inertia: convectedInertia(stage),
    energyRule: LUMPED,
    dissipative,
    needsSolenoidalStart: dissipative,
    prepare,
  };
}

interface VertexTransport {
  /** Δt Dψ/Dt of a mode, at the vertices. */
  change(index: number, logarithm: Tensor): Tensor;
  prepare(): void;
}

function alongFeet({ setting, step, velocity }: Stage, polymer: NodalPolymer): VertexTransport {
  const feet = new Feet(setting.mesh, { nodes: lagrange(1), regions: setting.regions });
  const carried = polymer.previous.map((previous) => feet.at(previous));
  return {
    change: (index, logarithm) => logarithm.minus(carried[index]),
    prepare: () => feet.trace(velocity, step.value, { method: "euler" }),
  };
}

function alongEdges(stage: Stage, { previous }: NodalPolymer): VertexTransport {
  const upwinding = new EdgeUpwinding(stage);
  const reach = upwinding.velocity.times(stage.step);
  return {
    change: (index, logarithm) =>
      logarithm.minus(previous[index]).plus(advection(reach, logarithm)),
    prepare: () => upwinding.update(),
  };
}

function nodalGradient(stage: Stage): Formulation {
  const { regions } = stage.setting;
  return {
    elements: { [GRADIENT]: stage.placed(tensorOf(lagrange(1))) },
    // It is linear in the velocity, whose convergence is tested.
    tuning: { [GRADIENT]: { scale: Number.MAX_VALUE } },
    residual: ({ unknown, test }) =>
      inner(unknown.tensor(GRADIENT), test.tensor(GRADIENT))
        .dx(regions, LUMPED)
        .minus(inner(grad(unknown.vector("velocity")), test.tensor(GRADIENT)).dx(regions)),
  };
}

/** Whether the fluxes out of each vertex sum to zero: its hat function must be one of the pressures. */
function conservesByVertex(definition: FlowDefinition): boolean {
  const { elements, mesh } = definition;
  return elements.p.basis(mesh.dimension).degree >= 1 && !hasSlip(definition);
}

/** Whether diffusion only mixes the values at the vertices, as on a Delaunay mesh without an axis. */
function isMonotone(stage: Stage, diffusion: Scalar): boolean {
  const { mesh, regions } = stage.setting;
  if (mesh.axisymmetric || !isUniform(diffusion, mesh)) return false;
  const hats = space(mesh, stage.placed(lagrange(1)));
  const stiffness = assemble(bilinearForm(hats, (a, b) => dot(grad(a), grad(b)).dx(regions)));
  const { rowStart, columns, values, rowCount } = stiffness;
  for (let row = 0; row < rowCount; row++) {
    const slack = ROUND_OFF * stiffness.get(row, row);
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
      if (columns[k] !== row && values[k] > slack) return false;
  }
  return true;
}
