import { expect, test } from "vitest";
import { bent } from "../../packages/assembly/src/testing/meshes.ts";
import { unitSquare } from "../../packages/mesh/src/index.ts";
import { PRINTED, SEVENTH_ORDER, waveError } from "./combined-compact.ts";
import { developedProfile, flowRateAt, microchannel, solveChannel } from "./sheu-channels.ts";
import { chargedVortex } from "./sheu-vortex.ts";

test.each([
  [5, PRINTED],
  [7, SEVENTH_ORDER],
])("combined compact differences are of order %i", (order, coefficients) => {
  expect(Math.log2(waveError(coefficients, 16) / waveError(coefficients, 32))).toBeCloseTo(
    order,
    0,
  );
});

test("the microchannel has the flow rate that compact differences give", async () => {
  const channel = microchannel(0);
  const { state } = await solveChannel(channel, 2);
  expect(flowRateAt(channel, state, 2)).toBeCloseTo(developedProfile(channel).flowRate, 3);
});

test("ions and flow converge at full order on curved cubic cells", async () => {
  const coarse = await chargedVortex(bent(unitSquare(3), 3), 3);
  const fine = await chargedVortex(bent(unitSquare(6), 3), 3);
  for (const name of Object.keys(fine)) {
    const order = Math.log2(coarse[name] / fine[name]);
    expect(Math.abs(order - (name === "p" ? 3 : 4)), `${name}: ${order}`).toBeLessThan(0.4);
  }
});
