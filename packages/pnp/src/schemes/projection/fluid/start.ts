import { div, dot, toKnown, type VectorValue } from "@weakform/assembly";
import {
  type FlowDefinition,
  incompressibility,
  loadDegree,
  velocityConditions,
} from "@weakform/flow";
import { combine, type Formulation } from "@weakform/study";
import { ConstantSystem } from "../constant-system.ts";

/**
 * The solenoidal velocity that meets the boundary conditions and is nearest to the given one, unless
 * the fluid is at rest or has no inertia. A scheme of second order would never damp the difference.
 */
export function admissibleVelocity(
  flow: FlowDefinition,
  moment: number,
  given: VectorValue | undefined,
): Float64Array | undefined {
  const { mesh, regions, elements, density, boundaries } = flow;
  const isDriven = boundaries.some(({ type }) => type === "velocity");
  if (!density || (given === undefined && !isDriven)) return undefined;
  const wanted = toKnown("The initial velocity", "vector", given ?? Array(mesh.dimension).fill(0));
  const nearest: Formulation = {
    elements: { velocity: elements.u },
    conditions: velocityConditions(flow),
    residual({ unknown, test }) {
      const w = test.vector("velocity");
      return dot(unknown.vector("velocity").minus(wanted), w)
        .minus(unknown.scalar("pressure").times(div(w)))
        .dx(regions, { degree: loadDegree(flow) });
    },
  };
  const system = new ConstantSystem(mesh, combine([nearest, incompressibility(flow)]), []);
  system.solveAt(moment);
  return system.unknown.vector("velocity").values;
}
