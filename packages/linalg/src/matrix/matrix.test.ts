import { expect, test } from "vitest";
import { invertDense, SingularMatrixError, SparseMatrix } from "../index.ts";
import { relativeError } from "../testing/matrices.ts";

const matrix = SparseMatrix.fromTriplets(3, 4, [2, 0, 2, 0, 2], [3, 3, 3, 1, 0], [1, 2, 3, 5, 7]);

test("triplets are sorted and their repeats summed", () => {
  expect(matrix.toDense()).toEqual([
    [0, 5, 0, 2],
    [0, 0, 0, 0],
    [7, 0, 0, 4],
  ]);
  expect([...matrix.columns]).toEqual([1, 3, 0, 3]);
  expect([matrix.get(2, 3), matrix.get(2, 2), matrix.get(1, 0)]).toEqual([4, 0, 0]);
});

test("a rectangular matrix multiplies from both sides", () => {
  expect([...matrix.multiply(Float64Array.of(1, 2, 3, 4))]).toEqual([18, 0, 23]);
  expect([...matrix.multiplyTransposed(Float64Array.of(1, 2, 3))]).toEqual([21, 5, 0, 14]);
});

test("indices and vectors that do not fit are refused", () => {
  expect(() => SparseMatrix.fromTriplets(2, 2, [2], [0], [1])).toThrow(/Index 2 is outside/);
  expect(() => matrix.multiply(new Float64Array(3))).toThrow(/has 3 entries.*needs 4/);
});

test("the dense inverse pivots past a tiny entry, and refuses a singular matrix", () => {
  expect(
    relativeError(invertDense(Float64Array.of(1e-20, 2, 4, 8), 2), [-1, 0.25, 0.5, 0]),
  ).toBeLessThan(1e-15);
  expect(() => invertDense(Float64Array.of(1, 2, 2, 4), 2)).toThrow(SingularMatrixError);
});
