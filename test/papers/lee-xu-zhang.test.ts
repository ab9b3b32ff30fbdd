import { expect, test } from "vitest";
import { vector, x, y } from "weakform";
import { bumpDrift, decayingVortex, homogeneous, radiusDrift, relaxation } from "./lee-xu-zhang.ts";

// The references follow from the equation of one cell, and have eight decimals.
const near = (values) => values.map((value) => expect.closeTo(value, 7));

test("shear starts and settles as in the equation of one cell", async () => {
  expect(await homogeneous(vector(y, 0), 10)).toEqual(near([1.51927251, 0.61445671, 1]));
  expect(await homogeneous(vector(y, 0), 250)).toEqual(near([3.1, 1, 1]));
});

test("extension deforms by the inverse of I − Δt G", async () => {
  const entries = await homogeneous(vector(x, y.neg()).times(0.25), 450);
  expect(entries).toEqual(near([2.08071135, 0, 0.67482939]));
});

test("a uniform stretch relaxes and moves no fluid", async () => {
  const { entries, topSpeed } = await relaxation();
  expect(entries).toEqual(near([2.15662987, 0, 0.71084253]));
  expect(topSpeed).toBeLessThan(1e-11);
});

test.each([0.5, 50])("a vortex at Wi = %f keeps the scheme's invariants", async (weissenberg) => {
  const { residual, divergence, margin, audit } = await decayingVortex(weissenberg, 4, 4);
  expect(residual).toBeLessThan(1e-9);
  expect(divergence).toBeLessThan(1e-10);
  expect(margin).toBeGreaterThan(-1e-13);
  // Errors of quadrature: present, and small beside the tenth of its energy that a step dissipates.
  for (const defect of [audit.kineticDefect, audit.traceDefect]) {
    expect(defect).toBeGreaterThan(0);
    expect(defect).toBeLessThan(0.01);
  }
});

test("the feet of a rotation keep their radius", () => {
  expect(radiusDrift()).toBeLessThan(1e-12);
});

test("a bump is carried at steps too short for any foot to leave its cell", async () => {
  // It moves by one cell, a fiftieth of it in each step.
  expect(await bumpDrift(8, 50, 0.5)).toBeLessThan(0.25);
});
