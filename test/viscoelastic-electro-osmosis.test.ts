import { expect, test } from "vitest";
import { rectangle } from "weakform";
import { phanThienTanner } from "weakform/oldroyd-b";
import { electrolyte } from "weakform/pnp";

// Counter-ions alone in the slit |y| < 1 have c = 2 / cos² y, so a field E gives the shear stress
// τ = −2 E tan y. A linear Phan-Thien-Tanner melt of unit viscosity shears at τ (1 + 2 ε λ² τ²).
const [FIELD, EPSILON, RELAXATION] = [1, 0.25, 0.8];
const CHARGE = 2 * Math.tan(1);

function speedAt(height) {
  const logarithm = Math.log(Math.cos(height) / Math.cos(1));
  const cubic = (Math.tan(1) ** 2 - Math.tan(height) ** 2) / 2 - logarithm;
  return 2 * FIELD * logarithm + 16 * EPSILON * RELAXATION ** 2 * FIELD ** 3 * cubic;
}

test("electro-osmosis of a Phan-Thien-Tanner fluid in a slit is within 1 % of its closed form", async () => {
  const wall = { type: "wall", surfaceCharge: -CHARGE };
  const melt = { solventViscosity: 0, polymerViscosity: 1, density: 0 };
  const state = await electrolyte({
    mesh: rectangle({ size: [0.5, 2], origin: [0, -1], cells: [3, 32], periodic: ["x"] }),
    units: "dimensionless",
    permittivity: 1,
    species: { ion: { valence: 1, diffusivity: 1, bulk: CHARGE } },
    appliedField: [FIELD, 0],
    boundaries: { bottom: wall, top: wall },
    flow: { fluid: phanThienTanner({ ...melt, relaxationTime: RELAXATION, epsilon: EPSILON }) },
  }).steady();
  // Thinning more than doubles the Newtonian speed.
  for (const height of [0, 0.4, 0.8])
    expect(Math.abs(state.velocity.at([0.2, height])[0] / speedAt(height) - 1)).toBeLessThan(0.01);
  const shear = -2 * FIELD * Math.tan(0.75);
  const [[normal, found]] = state.stress.at([0.2, 0.75]);
  expect(Math.abs(found / shear - 1)).toBeLessThan(0.01);
  expect(Math.abs(normal / (2 * RELAXATION * shear ** 2) - 1)).toBeLessThan(0.01);
});
