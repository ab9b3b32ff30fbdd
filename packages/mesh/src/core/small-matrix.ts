/** Square matrices of size 1 to 3, stored row by row. */

/** The determinant of a matrix of size 1 to 3. */
export function determinant(size: number, m: Float64Array): number {
  if (size === 1) return m[0];
  if (size === 2) return m[0] * m[3] - m[1] * m[2];
  return (
    m[0] * (m[4] * m[8] - m[5] * m[7]) +
    m[1] * (m[5] * m[6] - m[3] * m[8]) +
    m[2] * (m[3] * m[7] - m[4] * m[6])
  );
}

/** Writes the inverse times the determinant into `out`, which must not be `m`. */
export function adjugate(size: number, m: Float64Array, out: Float64Array): void {
  if (size === 1) {
    out[0] = 1;
  } else if (size === 2) {
    out[0] = m[3];
    out[1] = -m[1];
    out[2] = -m[2];
    out[3] = m[0];
  } else {
    out[0] = m[4] * m[8] - m[5] * m[7];
    out[1] = m[2] * m[7] - m[1] * m[8];
    out[2] = m[1] * m[5] - m[2] * m[4];
    out[3] = m[5] * m[6] - m[3] * m[8];
    out[4] = m[0] * m[8] - m[2] * m[6];
    out[5] = m[2] * m[3] - m[0] * m[5];
    out[6] = m[3] * m[7] - m[4] * m[6];
    out[7] = m[1] * m[6] - m[0] * m[7];
    out[8] = m[0] * m[4] - m[1] * m[3];
  }
}

/** Writes the inverse into `out`, which must not be `m`, and returns the determinant of `m`. */
export function invert(size: number, m: Float64Array, out: Float64Array): number {
  const volume = determinant(size, m);
  adjugate(size, m, out);
  for (let k = 0; k < size * size; k++) out[k] /= volume;
  return volume;
}

/** Writes the product of a matrix and a vector into `out`, which must not be `vector`. */
export function multiply(
  size: number,
  m: Float64Array,
  vector: ArrayLike<number>,
  out: Float64Array,
): void {
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let column = 0; column < size; column++) sum += m[row * size + column] * vector[column];
    out[row] = sum;
  }
}

/** The scalar product of the first `size` entries. */
export function dot(size: number, a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < size; k++) sum += a[k] * b[k];
  return sum;
}

/** Writes the product of two matrices into `out`, which must be neither of them. */
export function product(size: number, a: Float64Array, b: Float64Array, out: Float64Array): void {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      let sum = 0;
      for (let k = 0; k < size; k++) sum += a[row * size + k] * b[k * size + column];
      out[row * size + column] = sum;
    }
  }
}

/** A new matrix, the transpose of `m`. */
export function transposed(size: number, m: Float64Array): Float64Array {
  return m.map((_, place) => m[(place % size) * size + Math.floor(place / size)]);
}

/** A new identity matrix. */
export function identity(size: number): Float64Array {
  return new Float64Array(size * size).map((_, place) => (place % (size + 1) === 0 ? 1 : 0));
}
