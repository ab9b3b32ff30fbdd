import type { ScalarValue, VectorValue } from "@weakform/assembly";
import type { FlowInitial, FlowModel } from "@weakform/flow";
import type { GroupSelector, Mesh } from "@weakform/mesh";
import type { Material } from "@weakform/study";
import type { Activity } from "./activities/activity.ts";
import type { Electrostatics } from "./electrostatics/electrostatics.ts";
import type { ElectrolyteScheme } from "./schemes/scheme.ts";

/** One kind of ion, or a neutral solute. */
export interface Species {
  /** The charge number. */
  readonly valence: number;
  /** m²/s. */
  readonly diffusivity: Material;
  /** mol/m³: in the reservoirs and at the start. A closed cell holds the amount that this implies. */
  readonly bulk: Material;
  /** mol/(m³ s) that are added in the volume. */
  readonly source?: Material;
}

/** A bath of given composition and potential. */
export interface Reservoir<Name extends string = string> {
  readonly type: "reservoir";
  /** V. Default: 0. */
  readonly potential?: ScalarValue;
  /** A that flow into the bath, in place of a potential, which it then finds. Zero is an open circuit. */
  readonly current?: ScalarValue;
  /** mol/m³, for the species that differ from their bulk values here. */
  readonly concentrations?: Readonly<Partial<Record<Name, ScalarValue>>>;
}

/** An insulator that blocks ions. It may also be the interface with a dielectric region. */
export interface Wall {
  readonly type: "wall";
  /** C/m². Default: 0. */
  readonly surfaceCharge?: ScalarValue;
}

/** A conductor that blocks ions. */
export interface Electrode {
  readonly type: "electrode";
  /** V. */
  readonly potential: ScalarValue;
}

/** A conductor that blocks ions and is connected to nothing, so that it finds its own potential. */
export interface FloatingConductor {
  readonly type: "floating";
  /** C, in all. Default: 0. */
  readonly charge?: ScalarValue;
}

/** The condition on a group of facets. */
export type ElectrolyteBoundary<Name extends string = string> =
  Reservoir<Name> | Wall | Electrode | FloatingConductor;

/** An electrolyte problem. Units are SI unless `units` says otherwise. */
export interface ElectrolyteOptions<Name extends string = string> {
  readonly mesh: Mesh;
  /** "dimensionless" is −∇·(permittivity ∇φ) = Σ valence · c, with φ in thermal voltages. */
  readonly units?: "SI" | "dimensionless";
  /** K. SI only. */
  readonly temperature?: ScalarValue;
  /** SI only. */
  readonly relativePermittivity?: Material;
  /** Dimensionless only. */
  readonly permittivity?: Material;
  readonly species: Readonly<Record<Name, Species>>;
  /** The regions that hold ions; the others are dielectrics. Default: all. */
  readonly regions?: GroupSelector;
  /** C/m³ that do not move. Regions that are left out have none. */
  readonly fixedCharge?: Material;
  /**
   * V/m: a uniform field, as drives a periodic channel. Its potential −E·x is added to all others, so
   * neither those that are given nor the state's include it.
   */
  readonly appliedField?: VectorValue;
  /** By group name or tag; the later entry holds where groups overlap. The rest are uncharged walls. */
  readonly boundaries?: Readonly<Record<string, ElectrolyteBoundary<NoInfer<Name>>>>;
  /** Default: an ideal solution. */
  readonly activity?: Activity;
  /** Default: Poisson's equation. */
  readonly electrostatics?: Electrostatics;
  /** The fluid that carries the ions and is driven by them. Default: it is at rest. */
  readonly flow?: FlowModel;
  /** Default: `entropyVariables()`. */
  readonly scheme?: ElectrolyteScheme;
}

/** The fields at the start of a run in time. With a flow, they include its velocity and the fluid's own. */
export interface ElectrolyteInitial<Name extends string = string>
  extends Pick<FlowInitial, "velocity" | "conformation" | "stress"> {
  /** Species that are left out start from their bulk values. */
  readonly concentration?: Readonly<Partial<Record<Name, Material>>>;
}
