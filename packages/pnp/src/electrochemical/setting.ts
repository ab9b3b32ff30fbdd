import type { Scalar, ScalarValue, Vector } from "@weakform/assembly";
import type { FieldSet, Formulation, Snapshot } from "@weakform/study";
import type { ElectrolyteModel } from "../model/model.ts";
import type { ElectrochemicalPotentials } from "./potentials.ts";

/** The ions' half of the system. Lists follow the species. */
export interface IonFormulation extends Formulation {
  concentrations(fields: FieldSet): readonly Scalar[];
  /** μ, where the concentrations come from it. A flow needs it. */
  electrochemical?(fields: FieldSet): readonly Scalar[];
  /** Whether μ is uniform by construction. */
  readonly isAtRest?: boolean;
  /** Relative to the fluid. */
  fluxes(fields: FieldSet): readonly Vector[];
  outflow(snapshot: Snapshot, ion: number, facets: Int32Array): number;
}

/** What both the transport and the equilibrium of ions are formulated from. */
export interface IonSetting {
  readonly model: ElectrolyteModel;
  readonly potentials: ElectrochemicalPotentials;
  readonly degree: number;
  readonly rule: { readonly degree: number };
  readonly load: ScalarValue;
  /** The concentrations from which a run in time starts. */
  readonly initial?: readonly Scalar[];
}

/** The names of the fields that hold the electrochemical potentials. */
export function electrochemicalNames({ ions }: ElectrolyteModel): string[] {
  return ions.map(({ name }) => `species ${name}`);
}
