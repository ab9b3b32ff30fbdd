import { onWarning } from "@weakform/diagnostics";
import { flow } from "@weakform/flow";
import { rectangle } from "@weakform/mesh";
import { expect, test } from "vitest";
import { freeEnergy, oldroydB, semiLagrangian, squareRoot } from "../index.ts";
import { mismatch } from "../testing/channel.ts";

const couette = (scheme, speed = 1) =>
  flow({
    mesh: rectangle({ size: [1, 1], cells: [3, 1], periodic: ["x"] }),
    fluid: oldroydB({ solventViscosity: 1, polymerViscosity: 1, relaxationTime: 1, density: 0 }),
    boundaries: { top: { type: "velocity", value: [speed, 0] } },
    scheme,
  });
const BIASED = [freeEnergy({ form: "lie" }), semiLagrangian(), squareRoot()];

test.each(BIASED)("$name keeps its chosen steps short in a steady shear", async (scheme) => {
  const initial = {
    stress: [
      [2, 1],
      [1, 0],
    ],
  };
  const { state } = await couette(scheme).evolve({ until: 3, maxStep: 1, tolerance: 0.1, initial });
  // τ_xx = 2 η λ γ² and τ_xy = η γ, within the bias that is allowed.
  expect(mismatch(state.stress.at([0.3, 0.4]), initial.stress)).toBeLessThan(0.02);
});

test.each([BIASED[0], BIASED[2]])(
  "$name warns of a long step, and stops at a longer",
  async (scheme) => {
    const warnings = [];
    const restore = onWarning((message) => warnings.push(message));
    const { audit } = await couette(scheme).evolve({ until: 1, step: 0.5 }).finally(restore);
    expect(audit.stepBias).toBeCloseTo(0.5, 9);
    expect(warnings).toEqual([expect.stringMatching(/steady stress.*shorter step/)]);
    await expect(couette(scheme).evolve({ until: 2, step: 2 })).rejects.toThrow(/stepBias = 2/);
  },
);

test("the Lie form takes steps of many relaxation times in a slow flow", async () => {
  const { state } = await couette(BIASED[0], 1e-6).evolve({ until: 500, step: 100 });
  expect(state.stress.at([0.3, 0.4])[0][1] / 1e-6).toBeCloseTo(1, 6);
});
