import type { Scalar } from "@weakform/assembly";
import { debyeLength, type ElectrolyteModel, widthOf } from "@weakform/pnp";
import { rangeOver } from "@weakform/study";

/** A model with the scheme's choices. */
export interface MixedSetting {
  readonly model: ElectrolyteModel;
  /** Of the scalars. Vectors have one more. */
  readonly degree: number;
  readonly rule: { readonly degree: number };
  /** The stabilising terms hide a unit of length. It is the scale on which the fields vary. */
  readonly length: number;
  /** The greatest value of a material, at the start. */
  sizeOf(value: Scalar): number;
}

/** The length is the Debye length, or the width of the mesh if that is less. */
export function mixedSetting(model: ElectrolyteModel, degree: number): MixedSetting {
  const { mesh, cells } = model;
  return {
    model,
    degree,
    rule: { degree: 3 * degree + 2 * mesh.order },
    length: Math.min(widthOf(mesh), rangeOver(debyeLength(model), mesh, cells)[0]),
    sizeOf: (value) => rangeOver(value, mesh, cells)[1],
  };
}
