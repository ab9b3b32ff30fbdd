import { expect, test } from "vitest";
import { manufacturedErrors, relaxBlocks } from "./gao-sun.ts";

test.each([
  // Table 1 as printed. The paper interpolates its data, which costs 1.6 % on the coarsest mesh.
  [0, 32, 0.005, [3.8705, 14.715, 2.2802, 24.086, 7.8863e-2, 0.4772]],
  [2, 4, 0.02, [1.8982, 5.7163, 0.94917, 8.8771, 3.0286e-2, 0.18237]],
  // From an independent code, as the printed rows of this order cannot be reproduced.
  [1, 8, 0.005, [1.917, 6.8709, 1.05, 12.142, 3.4262e-2, 0.20052]],
])("order %i on %i² squares has Gao and Sun's errors", async (order, cells, slack, wanted) => {
  const errors = await manufacturedErrors(order, cells);
  for (const [k, error] of errors.entries())
    expect(Math.abs(error / wanted[k] - 1)).toBeLessThan(slack);
});

test("a long step with concentrations of both signs is not taken for unstable", async () => {
  const [error] = await manufacturedErrors(1, 16, 0.1);
  expect(Math.abs(error - 9.967)).toBeLessThan(0.01);
});

test("two charged blocks relax with every cell in balance", async () => {
  const { massDrift, cellBalance, gaussResidual, energies } = await relaxBlocks(20, 0.02);
  expect(massDrift).toBeLessThan(1e-11);
  expect(cellBalance).toBeLessThan(1e-12);
  expect(gaussResidual).toBeLessThan(1e-9);
  expect(energies).toEqual(energies.toSorted((a, b) => b - a));
  expect(Math.abs(energies[19] / 2.6363e-3 - 1)).toBeLessThan(0.002);
});
