import { meshOf, project, type Scalar, space, transfer } from "@weakform/assembly";
import type { Mesh } from "@weakform/mesh";
import { CoupledSystem, combine } from "@weakform/study";
import type { GalerkinSystem } from "./system.ts";
import { concentrationsIn, projection } from "./transport.ts";

/**
 * Gives a function that puts the initial state into a system: the projected concentrations and their
 * field. `mesh` is the user's, from which the system's may be a copy.
 */
export function starter(
  galerkin: GalerkinSystem,
  mesh: Mesh,
  initial: readonly Scalar[],
  moment: number,
): () => void {
  const { model, system, field, degree } = galerkin;
  const [{ element }] = concentrationsIn(model, system.unknown);
  const given = initial.map((value) => {
    const own = meshOf([value]) ?? model.mesh;
    if (own === model.mesh) return value;
    const projected = project(space(own, element), value);
    const { values } = own === mesh ? projected : transfer(projected, mesh);
    return space(model.mesh, element).fields(values);
  });
  const equations = combine([field, projection(model, degree, given)]);
  const start = new CoupledSystem(model.mesh, equations, { steady: true });
  start.clock.value = moment;
  system.clock.value = moment;
  return () => {
    start.solve({});
    system.values.set(start.values);
  };
}
