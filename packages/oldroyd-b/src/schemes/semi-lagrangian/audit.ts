import {
  dot,
  functional,
  quadratureRule,
  type Scalar,
  sqrt,
  type Tensor,
  transpose,
} from "@weakform/assembly";
import { isPermeable } from "@weakform/flow";
import type { Auditor, CoupledSystem } from "@weakform/study";
import { type Watch, watchAuditor } from "../../audit.ts";
import type { Mode } from "../../fluids/mode.ts";
import type { Stage } from "../../stepping/stage.ts";
import { greatestEigenvalue } from "../../tensors/functions.ts";
import { conformationName, SYMMETRIC } from "../cellwise-model.ts";
import { type StepStart, weightedTrace } from "../trace-energy.ts";

/** The bound of Lee, Xu and Zhang. At twice this, I − Δt G may be singular. */
const LARGEST_STRAIN = 0.5;

/** `stepStrain` = Δt ‖G‖. A step that is too long leaves C positive definite, so only this reveals it. */
export function strainAuditor({ setting, step }: Stage, gradient: Tensor): Auditor {
  const watch: Watch = {
    name: "stepStrain",
    summary: "largest",
    values: [sqrt(greatestEigenvalue(dot(transpose(gradient), gradient))).times(step)],
    guarantee: {
      holds: (strain) => strain <= LARGEST_STRAIN,
      breach: `semiLagrangian needs the step times the velocity gradient to stay below ${LARGEST_STRAIN}. Give a shorter step, or none to have it chosen.`,
    },
  };
  return watchAuditor(setting, [watch], quadratureRule(setting.mesh.dimension, 1).points);
}

/**
 * `kineticDefect` and `traceDefect`: by what part the transport has changed ∫ ρ |u|² and ∫ Σ (η/λ) tr C.
 * Between walls, exact integration would change neither. Other flows get no auditor.
 */
export function defectAuditor(
  stage: Stage,
  modes: readonly Mode[],
  system: CoupledSystem,
  { velocity, conformations, degree }: StepStart,
): Auditor[] {
  const { mesh, regions, boundaries, density } = stage.setting;
  if (boundaries.some(isPermeable)) return [];
  const defect = (...densities: [Scalar, Scalar]): (() => number) => {
    const [before, after] = densities.map((each) =>
      functional(system.timed(each.dx(regions, { degree })), mesh),
    );
    return () => {
      const total = before();
      return total === 0 ? 0 : Math.abs(after() / total - 1);
    };
  };
  const [old, traced] = [stage.velocity, velocity].map((u) => dot(u, u).times(density ?? 0));
  const previous = modes.map((mode) => stage.previous(conformationName(mode), SYMMETRIC));
  const kinetic = defect(old, traced);
  const elastic = defect(weightedTrace(modes, previous), weightedTrace(modes, conformations));
  const auditor: Auditor = {
    properties: ["kineticDefect", "traceDefect"].map((name) => ({ name, summary: "largest" })),
    measure: (trial) => ({
      kineticDefect: trial ? kinetic() : 0,
      traceDefect: trial ? elastic() : 0,
    }),
  };
  return [auditor];
}
