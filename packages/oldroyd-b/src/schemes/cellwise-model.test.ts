import { identity, l2Norm, vector, y } from "@weakform/assembly";
import { flow } from "@weakform/flow";
import { box, circle, rectangle, triangulate } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import {
  feneP,
  giesekus,
  materialFunctions,
  oldroydB,
  semiLagrangian,
  squareRoot,
} from "../index.ts";

const solution = { solventViscosity: 0.5, polymerViscosity: 0.5, relaxationTime: 1, density: 1 };
const fluid = oldroydB(solution);
const modes = [
  { polymerViscosity: 0.3, relaxationTime: 1 },
  { polymerViscosity: 0.2, relaxationTime: 0.5 },
];

const fene = feneP({ ...solution, extensibility: 5 });
const blend = giesekus({ solventViscosity: 0.5, density: 1, mobility: 0.3, modes });

test.each([
  ["squareRoot", "FENE-P", squareRoot(), fene],
  ["squareRoot, implicit", "FENE-P", squareRoot({ stepping: "implicit" }), fene],
  ["squareRoot, split", "two Giesekus modes", squareRoot({ stepping: "splitting" }), blend],
  ["semiLagrangian", "FENE-P", semiLagrangian(), fene],
  ["semiLagrangian", "two Giesekus modes", semiLagrangian(), blend],
])("%s finds the stress of %s in the start of shear", async (_scheme, _fluid, scheme, fluid) => {
  const { state, audit } = await flow({
    mesh: rectangle({ size: [1, 1], cells: [3, 1], periodic: ["x"] }),
    fluid,
    boundaries: { top: { type: "velocity", value: [3, 0] } },
    scheme,
  }).evolve({ until: 1, step: 0.025, initial: { velocity: [y.times(3), 0] } });
  const options = { flow: "shear", rates: [3], times: [1], dimension: 2 };
  const [{ viscosity, firstNormalStress }] = await materialFunctions(fluid, options);
  const [[xx], [, yy]] = state.stress.at([0.4, 0.3]);
  // The error is of the order of Δt / λ. An Oldroyd-B fluid's stresses are larger by a tenth or more.
  expect(Math.abs(state.force("bottom")[0] / (3 * viscosity) - 1)).toBeLessThan(0.025);
  expect(Math.abs((xx - yy) / firstNormalStress - 1)).toBeLessThan(0.05);
  expect(audit.guaranteed).not.toContain("traceEnergyGain");
});

describe.each([
  ["squareRoot", squareRoot()],
  ["squareRoot, split", squareRoot({ stepping: "splitting" })],
  ["semiLagrangian", semiLagrangian()],
])("%s", (_, scheme) => {
  test("keeps developed flow in a pipe, and its energy law", async () => {
    const { state, audit } = await flow({
      mesh: rectangle({ size: [1, 0.5], cells: [6, 3], periodic: ["y"], axisymmetric: true }),
      fluid: oldroydB({ ...solution, relaxationTime: 0.2 }),
      bodyForce: [0, 4],
      scheme,
    }).evolve({ until: 1.4, step: 0.02 });
    // u = 1 − r², and the wall bears the force on the volume π/2. The error is of the order of Δt / λ.
    expect(Math.abs(state.velocity.at([0, 0.2])[1] - 1)).toBeLessThan(0.05);
    expect(Math.abs(state.force("right")[1] / (2 * Math.PI) - 1)).toBeLessThan(0.01);
    expect(audit.guaranteed).toContain("traceEnergyGain");
  });

  test("creates no energy along a bent wall that slips", async () => {
    const { audit } = await flow({
      mesh: triangulate({ outline: { wall: circle([0, 0], 1) }, size: 0.5 }),
      fluid: oldroydB({ ...solution, solventViscosity: 1e-3, relaxationTime: 100 }),
      boundaries: { wall: { type: "slip" } },
      scheme,
    }).evolve({
      until: 0.3,
      step: 0.1,
      initial: { velocity: [y.neg(), 0], conformation: identity.times(y.plus(2)) },
    });
    const source = (0.1 * Math.PI * 0.5) / 100 ** 2;
    for (const [k, { traceEnergy }] of audit.history.slice(1).entries())
      expect(traceEnergy).toBeLessThan(audit.history[k].traceEnergy + source);
  });

  test("lets developed flow pass through a channel in space", async () => {
    const shear = y.times(0.2);
    const conformation = [
      [1.08, 0.2, 0],
      [0.2, 1, 0],
      [0, 0, 1],
    ];
    const velocity = vector(shear, 0, 0);
    const { state } = await flow({
      mesh: box({ size: [1, 1, 1], cells: [1, 2, 2] }),
      fluid,
      boundaries: { "*": { type: "velocity", value: velocity }, right: { type: "open" } },
      scheme,
    }).evolve({ until: 0.03, step: 0.01, initial: { velocity, conformation } });
    // Inflow at rest would change the conformation by 1e-3. What is left is of the order of Δt².
    expect(l2Norm(state.conformation.minus(conformation))).toBeLessThan(5e-4);
    expect(l2Norm(state.velocity.minus(velocity))).toBeLessThan(1e-4);
  });
});
