/** A solution at one value of time or of a parameter. */
export interface Sample {
  readonly at: number;
  readonly values: Float64Array;
}

/** Writes into `out` the value at `at` of the polynomial through the samples. */
export function extrapolate(
  samples: readonly Sample[],
  at: number,
  out: Float64Array,
): Float64Array {
  const last = samples[samples.length - 1];
  out.set(last.values);
  // Differences from the last sample, so that what has not changed stays exactly as it is.
  for (const sample of samples.slice(0, -1)) {
    const others = samples.filter((other) => other !== sample);
    const weight = others.reduce(
      (product, other) => (product * (at - other.at)) / (sample.at - other.at),
      1,
    );
    for (let k = 0; k < out.length; k++) out[k] += weight * (sample.values[k] - last.values[k]);
  }
  return out;
}
