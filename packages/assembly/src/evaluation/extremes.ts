/** The least and the greatest of some numbers; NaN if one of them is. */
export function extremes(values: Float64Array): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (let k = 0; k < values.length; k++) {
    least = Math.min(least, values[k]);
    greatest = Math.max(greatest, values[k]);
  }
  return [least, greatest];
}
