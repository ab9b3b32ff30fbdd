/** Points and weights on the reference simplex. Rules are shared: never write to their arrays. */
export interface QuadratureRule {
  /** `dimension` reference coordinates per point. */
  readonly points: Float64Array;
  /** They sum to the measure of the reference simplex. */
  readonly weights: Float64Array;
}

/** A fully symmetric rule, in short. */
export interface OrbitTable {
  readonly degree: number;
  /**
   * Each orbit is a fraction of the simplex's measure, followed by barycentric coordinates. Their
   * distinct permutations are the points, and share that fraction equally.
   */
  readonly orbits: readonly (readonly number[])[];
}
