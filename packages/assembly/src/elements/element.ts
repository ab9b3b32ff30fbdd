import type { GroupSelector, Mesh } from "@weakform/mesh";

/** Whether a quantity is a number, a vector or a matrix at each point. */
export type Rank = "scalar" | "vector" | "tensor";

/**
 * The basis functions of an element on one reference simplex. They are numbered by the entity that
 * owns them: vertices first, then edges, faces and the cell, each in the order of `localEntities`.
 * An entity's functionals depend only on its own vertices, taken in ascending local order. Meshes
 * sort the vertices of every cell, so neighbours agree on them without signs or permutations.
 */
export interface Basis {
  readonly dimension: number;
  /** The highest polynomial degree among the functions. */
  readonly degree: number;
  /** The number of functions. */
  readonly size: number;
  /** Components of each function: 1, or `dimension` under the Piola map. */
  readonly valueSize: number;
  /** The Piola map is v = J v̂ / det J, with the sign of the determinant kept. */
  readonly mapping: "identity" | "contravariantPiola";
  /** How many functions each vertex, edge, face and cell owns; `dimension + 1` entries. */
  readonly dofsPerEntity: readonly number[];
  /**
   * The functionals, as weighted sums of values at reference points:
   * dof i = Σ weights[(i · pointCount + point) · valueSize + component] · v̂[point][component].
   * Under the identity map they are point values: point i belongs to dof i.
   */
  readonly interpolation: { readonly points: Float64Array; readonly weights: Float64Array };
  /**
   * One component of every function at reference points (`dimension` numbers each), laid out
   * [point][function], after `derivative[axis]` derivatives along each reference axis. With `out`
   * given, repeated calls allocate nothing.
   */
  tabulate(
    points: Float64Array,
    derivative: readonly number[],
    component: number,
    out?: Float64Array,
  ): Float64Array;
}

/** A finite element, before it meets a mesh. */
export interface Element<R extends Rank = Rank> {
  /** How a user would write it, for messages: "lagrange(2)". */
  readonly name: string;
  /** A vector or tensor element whose basis is scalar holds one copy of it per component. */
  readonly rank: R;
  /** Only the components on and above the diagonal are unknowns. */
  readonly symmetric: boolean;
  /** What neighbouring cells share. "global" is one value for all of them. */
  readonly continuity: "continuous" | "normal" | "facetMean" | "none" | "global";
  /** The cells that carry the field, when not all do. */
  readonly regions?: GroupSelector;
  /** The same object for the same family, degree and dimension, so that tables can be shared. */
  basis(dimension: number): Basis;
  /** Throws or warns when the element does not suit the mesh. */
  checkMesh?(mesh: Mesh): void;
  /** The same element, living on these regions only. */
  on(regions: GroupSelector): Element<R>;
}

/** Velocity and pressure elements that are stable together. */
export type StokesPair = { readonly u: Element<"vector">; readonly p: Element<"scalar"> };
