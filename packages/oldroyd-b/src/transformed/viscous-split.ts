import { grad, inner, lagrange, sym, symmetricTensorOf } from "@weakform/assembly";
import { type FlowDefinition, restingViscosity } from "@weakform/flow";
import { type Formulation, rangeOver } from "@weakform/study";
import type { Mode } from "../fluids/mode.ts";

/** Below this part of the polymer's viscosity, the solvent's no longer keeps the velocity smooth. */
const THIN_SOLVENT = 0.25;

/**
 * Continuous stresses do not feel the jumps of the strain rate D, so only the solvent damps them.
 * Where it is thin, DEVSS (Guénette and Fortin 1995) adds the stress 2 η (D − d), in which d is the
 * continuous projection of D. Otherwise there is nothing to add.
 */
export function viscousSplit(definition: FlowDefinition, modes: readonly Mode[]): Formulation[] {
  const { mesh, cells, regions, elements } = definition;
  const viscosity = modes.map((mode) => mode.viscosity).reduce((sum, each) => sum.plus(each));
  const margin = restingViscosity(definition).minus(viscosity.times(THIN_SOLVENT));
  if (rangeOver(margin, mesh, cells)[0] >= 0) return [];
  const element = symmetricTensorOf(lagrange(Math.max(1, elements.p.basis(mesh.dimension).degree)));
  const split: Formulation = {
    elements: { strainRate: regions === undefined ? element : element.on(regions) },
    residual: ({ unknown, test }) => {
      const roughness = sym(grad(unknown.vector("velocity"))).minus(unknown.tensor("strainRate"));
      return inner(roughness.times(viscosity.times(2)), grad(test.vector("velocity")))
        .minus(inner(roughness, test.tensor("strainRate")))
        .dx(regions);
    },
  };
  return [split];
}
