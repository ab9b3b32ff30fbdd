/** Points and weights on the reference simplex. Rules are shared: never write to their arrays. */
export interface QuadratureRule {
  /** `dimension` reference coordinates per point. */
  readonly points: Float64Array;
  /** They sum to the measure of the reference simplex. */
  readonly weights: Float64Array;
}
