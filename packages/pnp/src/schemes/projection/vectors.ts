/** Σ weight · values, as a new vector. */
export function blend(...terms: readonly (readonly [number, Float64Array])[]): Float64Array {
  const sum = new Float64Array(terms[0][1].length);
  for (const [weight, values] of terms) {
    for (let k = 0; k < sum.length; k++) sum[k] += weight * values[k];
  }
  return sum;
}

/** last + reach · (last − before). */
export function beyond(last: Float64Array, before: Float64Array, reach: number): Float64Array {
  return last.map((value, k) => value + reach * (value - before[k]));
}

/** The scalar product, over the length of the first. */
export function productOf(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** The sum of the entries. */
export function sumOf(values: Float64Array | readonly number[]): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}
