import type { ScalarValue } from "@weakform/assembly";
import type { Material } from "@weakform/study";

/** Gives Δφ, in V/m², or its derivative along the normal that leaves the correlated regions. */
export type ExtraCondition =
  { readonly laplacian: ScalarValue } | { readonly laplacianSlope: ScalarValue };

/** What the fourth-order equation needs beyond Poisson's. */
export interface FourthOrderOptions {
  /** ℓ, in m. Zero gives Poisson's equation. */
  readonly correlationLength: Material;
  /**
   * The second condition on the rim of the correlated regions, by group; "*" is the whole rim, and
   * the later entry holds where groups overlap. Elsewhere ∂Δφ/∂n = 0.
   */
  readonly extraConditions?: Readonly<Record<string, ExtraCondition>>;
}

/** The names in `FourthOrderOptions`. */
export const FOURTH_ORDER_OPTIONS = ["correlationLength", "extraConditions"];
