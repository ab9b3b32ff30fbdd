import type { Field, Parameter, Scalar, Space } from "@weakform/assembly";
import type { NamedElements } from "@weakform/study";
import { electrochemicalNames } from "../../electrochemical/setting.ts";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import type { ElectrolyteModel } from "../../model/model.ts";
import type { Flux } from "./sites.ts";

/** A scheme's solution, as expressions that follow its unknowns. Lists follow the species. */
export interface VolumeFields {
  /** The value of `time` in all of these. */
  readonly clock: Parameter;
  readonly potential: Field<"scalar">;
  readonly concentrations: readonly Scalar[];
  readonly fluxes: readonly Flux[];
}

/**
 * What is left of each volume's equations before its site is fixed, by coefficient of `Sites.space`.
 * It is zero but on the boundary of the dual of a mesh, where it is what comes in.
 */
export interface Residuals {
  /** Outward displacement − charge. */
  readonly gauss: Float64Array;
  /** For each species, the rate of storage + outflow − sources. */
  readonly balances: readonly Float64Array[];
}

/** Cuts up the residual of a system with a field for each species and one for the potential. */
export function residualsOf(
  model: ElectrolyteModel,
  space: Space<NamedElements>,
  residual: Float64Array,
): Residuals {
  const rowsOf = (name: string): Float64Array => {
    const { offset, size } = space.layoutOf(name);
    return residual.subarray(offset, offset + size);
  };
  // Ions at rest have no equations of their own.
  const balances = electrochemicalNames(model).filter((name) => name in space.elements);
  return { gauss: rowsOf(POTENTIAL), balances: balances.map(rowsOf) };
}
