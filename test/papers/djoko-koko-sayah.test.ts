import { expect, test } from "vitest";
import { energyIdentity, SHEARED, STEPPINGS, sheared, slippingSquare } from "./djoko-koko-sayah.ts";

// The references are those of an independent code, to eight decimals.
const near = (values) => values.map((value) => expect.closeTo(value, 7));

// A triangular factor would give no shear stress along x, and a symmetric one too much along both.
test.each(STEPPINGS)("the %s step shears alike along both axes", async (stepping) => {
  for (const along of [0, 1])
    expect(await sheared(stepping, along)).toEqual(near(SHEARED[stepping]));
});

test.each([
  ["semiImplicit", 1.14970524],
  ["splitting", 1.14921959],
])("under the %s step a uniform stretch relaxes and moves no fluid", async (stepping, energy) => {
  const found = await slippingSquare("none", { stepping, cells: 2, step: 0.005, until: 1 });
  expect(found.energy).toBeCloseTo(energy, 7);
  expect(found.topSpeed).toBeLessThan(1e-11);
});

test.each([
  ["semiImplicit", 0.02],
  ["semiImplicit", 1],
  ["implicit", 0.02],
  ["implicit", 1],
])("the %s step of %f keeps the energy identity", async (stepping, step) => {
  const { residual, margin } = await energyIdentity({ stepping, cells: 4, step, until: 3 * step });
  expect(residual).toBeLessThan(1e-11);
  expect(margin).toBeGreaterThanOrEqual(1);
});

test("a traction on the lid drives the flow that an independent code finds", async () => {
  const { energy, speed, lidSpeed } = await slippingSquare("lid", {
    cells: 8,
    step: 0.02,
    until: 1,
  });
  // The same scheme on the same mesh, so all printed digits agree.
  expect(energy).toBeCloseTo(1.1751, 4);
  expect(speed).toBeCloseTo(-0.01731, 5);
  expect(lidSpeed).toBeCloseTo(0.1526, 4);
});
