import { x, y } from "@weakform/assembly";
import { flow, newtonian } from "@weakform/flow";
import { unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { sector } from "../../../../mesh/src/testing/index.ts";
import { oldroydB, squareRoot } from "../../index.ts";

const solution = { solventViscosity: 0.05, polymerViscosity: 0.5, relaxationTime: 10, density: 1 };
const mesh = unitSquare(3);

test.each(["semiImplicit", "implicit", "splitting"])(
  "a %s step of many turnovers leaves every eigenvalue above Δt / λ",
  async (stepping) => {
    const { audit } = await flow({
      mesh,
      fluid: oldroydB(solution),
      bodyForce: [y.times(20), 0],
      scheme: squareRoot({ stepping }),
    }).evolve({ until: 15, step: 5 });
    expect(audit.maxTrace).toBeGreaterThan(10);
    expect(audit.minEigenvalue).toBeGreaterThanOrEqual(0.5);
    expect(audit.guaranteed).toEqual(["minEigenvalue", "traceEnergyGain", "stepBias"]);
  },
);

test("the factor turns with a rotated period", async () => {
  const { state } = await flow({
    mesh: sector(0.6, 4, 2),
    fluid: oldroydB({ ...solution, solventViscosity: 1, relaxationTime: 0.2, density: 0 }),
    boundaries: { left: { type: "velocity", value: [y.neg(), x] } },
    scheme: squareRoot(),
  }).evolve({ until: 1, step: 0.02 });
  // Couette flow between cylinders has the Newtonian speed (4/r − r) / 3 at every angle.
  for (const angle of [0.02, 0.3, 0.58]) {
    const speed = Math.hypot(...state.velocity.at([1.5 * Math.cos(angle), 1.5 * Math.sin(angle)]));
    expect(Math.abs(speed / (7 / 18) - 1)).toBeLessThan(0.02);
  }
});

test("what the scheme cannot solve is refused by name", async () => {
  const run = (changes, options = {}, settings = {}) =>
    flow({
      mesh,
      fluid: oldroydB({ ...solution, ...changes }),
      scheme: squareRoot(options),
    }).evolve({
      until: 1,
      ...settings,
    });
  await expect(run({ density: 0 }, { stepping: "splitting" })).rejects.toThrow(
    /splitting.*density/,
  );
  await expect(run({ relaxationTime: 0 })).rejects.toThrow(/squareRoot, relaxationTime/);
  await expect(run({}, {}, { integrator: "bdf2" })).rejects.toThrow(/squareRoot steps by backward/);
  expect(() => squareRoot({ stepping: "explicit" })).toThrow(/stepping/);
  const fluid = newtonian({ viscosity: 1, density: 1 });
  expect(() => flow({ mesh, fluid, scheme: squareRoot() })).toThrow(
    /squareRoot needs a viscoelastic/,
  );
});
