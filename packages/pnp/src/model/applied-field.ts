import { isUniform, toKnown, type Vector, type VectorValue } from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import type { Mesh } from "@weakform/mesh";
import { rangeOver } from "@weakform/study";

/** The applied field as an expression. It must be uniform, so that its potential is −E·x. */
export function appliedFieldOf(given: VectorValue | undefined, mesh: Mesh): Vector | undefined {
  if (given === undefined) return undefined;
  if (Array.isArray(given) && given.length !== mesh.dimension) {
    throw new InputError(
      `appliedField has ${given.length} components, but the mesh has dimension ${mesh.dimension}.`,
    );
  }
  const field = toKnown("appliedField", "vector", given);
  const components = Array.from({ length: mesh.dimension }, (_, axis) => field.component(axis));
  if (!components.every((component) => isUniform(component, mesh)))
    throw new InputError("appliedField must be uniform. Make any other field with electrodes.");
  const values = components.map((component) => rangeOver(component, mesh, Int32Array.of(0))[0]);
  if (!values.every(Number.isFinite)) throw new InputError("appliedField must be finite.");
  if (mesh.axisymmetric && values[0] !== 0)
    throw new InputError("On an axisymmetric mesh appliedField lies along the axis: [0, field].");
  return field;
}
