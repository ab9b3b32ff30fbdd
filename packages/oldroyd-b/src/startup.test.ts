import { y } from "@weakform/assembly";
import { flow } from "@weakform/flow";
import { unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { oldroydB } from "./index.ts";
import { SOLUTION } from "./testing/channel.ts";
import { SCHEMES } from "./testing/schemes.ts";
import { startupSpeeds, watersKing } from "./testing/startup.ts";

test("the series gives the tabulated speeds", () => {
  expect(watersKing(1 / 2, 1)).toBeCloseTo(1.817219, 6);
  expect(watersKing(1 / 9, 2)).toBeCloseTo(2.057954, 6);
});

// The gate is 1 % at a step of 0.005, which is 8 % at first order here. The polymer adds a third
// to the Newtonian speed of 1.37, so a scheme that mistreats it is far outside either bound.
const TOLERANCE = { 1: 0.04, 2: 0.002 };

test.each(SCHEMES)("$name overshoots in start-up flow as Waters and King found", async (scheme) => {
  const run = { solventShare: 0.5, cells: 8, step: 0.04, times: [1] };
  const [speed] = await startupSpeeds(scheme, run);
  expect(Math.abs(speed / watersKing(0.5, 1) - 1)).toBeLessThan(TOLERANCE[scheme.order]);
});

test("the energy of a fluid that hardly moves is not judged by its round-off", async () => {
  const { audit } = await flow({
    mesh: unitSquare(2),
    fluid: oldroydB({ ...SOLUTION, density: 1 }),
    bodyForce: [y.times(1e-7), 0],
  }).evolve({ until: 1, step: 0.1 });
  // Viscosity only takes energy away.
  expect(audit.energyGain).toBeLessThan(1e-8);
});
