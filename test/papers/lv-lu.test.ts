import { expect, test } from "vitest";
import { rectangle } from "weakform";
import { galerkin, movingMesh } from "weakform/pnp";
import {
  atCathode,
  blockingCell,
  crossingRidges,
  grandEnergy,
  manufacturedError,
  strip,
  WALL_CONCENTRATION,
} from "./lv-lu.ts";

const charge = (scheme, cells, step, until) =>
  blockingCell(strip(cells), scheme).evolve({ until, step, integrator: "backwardEuler" });

test("Gummel's iteration needs a short step or relaxation, and then agrees with Newton's", async () => {
  const plain = galerkin({ iteration: "gummel" });
  await expect(charge(plain, 80, 0.002, 0.002)).rejects.toThrow(/did not converge.*relaxation/);
  await charge(plain, 80, 0.001, 0.002);
  for (const scheme of [galerkin({ iteration: "gummel", relaxation: 0.5 }), galerkin()]) {
    // From an independent code on a line; the strip's triangles differ from it a little.
    expect(grandEnergy((await charge(scheme, 80, 0.002, 0.01)).state)).toBeCloseTo(8.05167, 3);
  }
});

test.each(["gradient", "flux"])(
  "the %s monitor more than halves the error in a thin layer",
  async (monitor) => {
    const error = (state) => Math.abs(atCathode(state) - WALL_CONCENTRATION);
    const fixed = error(await blockingCell(strip(40), galerkin()).steady());
    const { state, audit } = await charge(movingMesh({ monitor }), 40, 0.01, 0.5);
    expect(error(state)).toBeLessThan(fixed / 2);
    expect(audit.massDrift).toBeLessThan(1e-10);
    expect(error(await blockingCell(strip(40), movingMesh({ monitor })).steady())).toBeLessThan(
      fixed / 2,
    );
  },
);

test("a moving mesh follows two ridges better than a fixed one", async () => {
  const mesh = rectangle({ size: [1, 1], cells: [20, 20] });
  const fixed = await manufacturedError(crossingRidges, mesh, galerkin(), 2);
  expect(await manufacturedError(crossingRidges, mesh, movingMesh(), 2)).toBeLessThan(fixed);
});
