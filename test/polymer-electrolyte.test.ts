import { expect, test } from "vitest";
import { rectangle } from "weakform";
import { oldroydB } from "weakform/oldroyd-b";
import { electrolyte } from "weakform/pnp";

test("electro-osmosis of an Oldroyd-B fluid has Smoluchowski's speed, and stretches the polymer", async () => {
  const ion = { diffusivity: 1, bulk: 1 };
  const polymer = { solventViscosity: 0.4, polymerViscosity: 0.6, relaxationTime: 0.2, density: 0 };
  const state = await electrolyte({
    mesh: rectangle({ size: [1, 16], cells: [3, 30], grading: [1, 40], periodic: ["x"] }),
    units: "dimensionless",
    permittivity: 2,
    species: { plus: { ...ion, valence: 1 }, minus: { ...ion, valence: -1 } },
    appliedField: [1, 0],
    boundaries: { bottom: { type: "electrode", potential: -1 }, top: { type: "reservoir" } },
    flow: { fluid: oldroydB(polymer), boundaries: { top: { type: "slip" } } },
  }).steady();
  expect(state.velocity.at([0.5, 16])[0]).toBeCloseTo(2, 3);
  // The shear rate at the wall is σ E / μ, with Grahame's σ = 4 sinh ½.
  const weissenberg = 0.2 * 4 * Math.sinh(0.5);
  expect(state.conformation.at([0.5, 0])[0][0]).toBeCloseTo(1 + 2 * weissenberg ** 2, 2);
});
