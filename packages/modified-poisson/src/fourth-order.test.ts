import { conditional, cos, l2Norm, lessThan, parameter, x } from "@weakform/assembly";
import { newtonian } from "@weakform/flow";
import { interval, rectangle } from "@weakform/mesh";
import { electrolyte, latticeGas } from "@weakform/pnp";
import { describe, expect, test } from "vitest";
import { fourthOrder } from "./fourth-order.ts";
import { modifiedPoisson } from "./modified-poisson.ts";
import { KAPPA, layer, RATES, salt, twoMaterials } from "./testing/layers.ts";

/** Potentials this small keep a 1:1 salt linear to eight digits. */
const FAINT = 1e-4;
const dimensionless = { units: "dimensionless", permittivity: 1, species: salt() };
const reservoir = { type: "reservoir" };

test("a crowded, correlated layer in SI units agrees with a collocation solution", async () => {
  const ion = { diffusivity: 1e-9, bulk: 1000 };
  const state = await electrolyte({
    mesh: interval({ length: 20e-9, cells: 400, grading: 200 }),
    temperature: 298.15,
    relativePermittivity: 78.5,
    species: { cation: { valence: 1, ...ion }, anion: { valence: -1, ...ion } },
    activity: latticeGas({ siteSize: 0.7e-9 }),
    electrostatics: fourthOrder({ correlationLength: 1e-9 }),
    boundaries: { left: { type: "electrode", potential: 0.1 }, right: reservoir },
  }).steady();
  expect(state.charge("left")).toBeCloseTo(0.13424361, 7);
  expect(state.potential.at([2e-9])).toBeCloseTo(-0.0066002759, 7);
});

describe.each([
  ["∂Δφ/∂n = 0", 3, () => ({})],
  ["Δφ = 0", 2, (group) => ({ [group]: { laplacian: 0 } })],
])("with %s, the linear layer is exact", (_, derivative, conditionsOn) => {
  const exact = layer(derivative);
  const expectLayer = (state, level, rest = []) => {
    for (const place of [0, 1, 4]) {
      expect(state.potential.at([place, ...rest]) / level).toBeCloseTo(exact.at(place), 4);
    }
  };

  test.each([
    ["an electrode", { type: "electrode", potential: FAINT }],
    ["a wall", { type: "wall", surfaceCharge: FAINT * exact.charge }],
    ["a floating conductor", { type: "floating", charge: FAINT * exact.charge }],
  ])("at %s", async (_, left) => {
    const state = await electrolyte({
      ...dimensionless,
      mesh: interval({ length: 40, cells: 80, grading: 20 }),
      electrostatics: fourthOrder({ correlationLength: 1, extraConditions: conditionsOn("left") }),
      boundaries: { left, right: reservoir },
    }).steady();
    expectLayer(state, FAINT);
    expect(state.charge("left") / FAINT).toBeCloseTo(exact.charge, 5);
  });

  test("at a charged dielectric over an electrode, in a strip", async () => {
    const state = await electrolyte({
      ...dimensionless,
      mesh: twoMaterials({ from: -1, to: 29, cells: 120, dimension: 2 }),
      regions: "water",
      permittivity: { glass: 0.1, water: 1 },
      electrostatics: fourthOrder({
        correlationLength: 1,
        extraConditions: conditionsOn("surface"),
      }),
      boundaries: {
        left: { type: "electrode", potential: FAINT },
        surface: { type: "wall", surfaceCharge: 0.2 * FAINT },
        right: reservoir,
      },
    }).steady();
    // The layer holds the surface's charge and the electrode's, which is 0.1 (V − φ(0)).
    const level = (0.3 * FAINT) / (exact.charge + 0.1);
    expectLayer(state, level, [0.5]);
    expect(state.charge("left") / (FAINT - level)).toBeCloseTo(0.1, 5);
  });
});

test("a length that is swept to zero gives Poisson's result, with a current", async () => {
  const cell = {
    ...dimensionless,
    mesh: interval({ length: 10, cells: 20 }),
    activity: latticeGas({ siteSize: 1 }),
    fixedCharge: x.times(0.01),
    boundaries: { left: { type: "reservoir", potential: 2 }, right: reservoir },
  };
  const classical = await electrolyte(cell).steady();
  const correlationLength = parameter(1);
  const electrostatics = fourthOrder({ correlationLength });
  const states = await electrolyte({ ...cell, electrostatics }).sweep(correlationLength, [0, 2, 0]);
  const gaps = states.map(({ potential }) => l2Norm(potential.minus(classical.potential)));
  expect(gaps[1]).toBeGreaterThan(0.01);
  expect(Math.max(gaps[0], gaps[2])).toBeLessThan(1e-9);
  expect(states[2].current("right")).toBeCloseTo(classical.current("right"), 10);
});

test("a wave of charge decays at the rate k² + κ²/(1 + ℓ²k²), under an energy law", async () => {
  const problem = electrolyte({
    ...dimensionless,
    mesh: interval({ length: Math.PI, cells: 16 }),
    species: salt(2),
    electrostatics: fourthOrder({ correlationLength: 1 }),
  });
  const wave = cos(x).times(FAINT);
  const initial = { concentration: { cation: wave.plus(2), anion: wave.neg().plus(2) } };
  const { state } = await problem.evolve({ until: 0.5, step: 0.005, initial });
  // BDF2 with these steps is good to about 1e-4.
  expect(state.potential.at([0]) / FAINT).toBeCloseTo(Math.exp(-3 * 0.5), 3);
  const { audit } = await problem.evolve({
    until: 1,
    step: 0.5,
    initial,
    integrator: "backwardEuler",
  });
  expect(audit.guaranteed).toContain("energyRise");
});

test("at electrodes, only Δφ = 0 has an energy law", async () => {
  const charge = async (extraConditions) => {
    const { audit } = await electrolyte({
      ...dimensionless,
      mesh: interval({ length: 4, cells: 20 }),
      species: salt(2),
      activity: latticeGas({ siteSize: 0.5 }),
      electrostatics: fourthOrder({ correlationLength: 1, extraConditions }),
      boundaries: {
        left: { type: "electrode", potential: 3 },
        right: { type: "electrode", potential: -3 },
      },
    }).evolve({ until: 20, step: 0.5, integrator: "backwardEuler" });
    return audit;
  };
  const [held, free] = [await charge({ "*": { laplacian: 0 } }), await charge({})];
  expect(held.guaranteed).toContain("energyRise");
  expect(held.energyRise).toBeLessThan(1e-10);
  expect(free.guaranteed).not.toContain("energyRise");
  expect(free.energyRise).toBeGreaterThan(1e-6);
  expect(free.massDrift).toBeLessThan(1e-9);
});

test("two plates repel with ½ε(κ²φ² − ℓ²φ″²), taken midway", async () => {
  const state = await electrolyte({
    ...dimensionless,
    mesh: rectangle({ origin: [-1, 0], size: [2, 1], cells: [16, 1] }),
    electrostatics: fourthOrder({ correlationLength: 1 }),
    boundaries: { left: boltzmann(0.01), right: boltzmann(0.01) },
  }).steady();
  // φ = Σ A cosh(k x), with φ‴ = 0 on the plates.
  const weights = RATES.map((k, mode) => (mode === 0 ? 1 : -1) / (k ** 3 * Math.sinh(k)));
  const sum = (term) => weights[0] * term(RATES[0]) + weights[1] * term(RATES[1]);
  const [middle, curvature] = [sum(() => 1), sum((k) => k ** 2)].map(
    (value) => (0.01 * value) / sum(Math.cosh),
  );
  const pressure = ((KAPPA * middle) ** 2 - curvature ** 2) / 2;
  // Nonlinear terms are about 1e-5 of it.
  expect(state.totalForce("right")[0] / pressure).toBeCloseTo(1, 4);
});

test("in a medium that varies, the total force on a wall is the stress there", async () => {
  const medium = {
    mesh: interval({ length: 12, cells: 48, grading: 10 }),
    permittivity: x.times(0.5).plus(1),
    boundaries: {
      left: { type: "electrode", potential: FAINT },
      right: { type: "electrode", potential: 0 },
    },
  };
  const correlationLength = x.times(0.5).plus(1);
  const { stress } = await modifiedPoisson({
    ...medium,
    degree: 4,
    correlationLength,
    charge: (potential) => potential.times(-4),
  }).steady();
  const state = await electrolyte({
    ...dimensionless,
    ...medium,
    species: salt(2),
    electrostatics: fourthOrder({ correlationLength }),
    boundaries: { ...medium.boundaries, right: reservoir },
  }).steady();
  // Less the osmotic excess, ½κ²φ².
  const atWall = stress.at([0])[0][0] - 2 * FAINT ** 2;
  expect(state.totalForce("left")[0] / atWall).toBeCloseTo(1, 3);
});

/** A reservoir at a potential, in equilibrium with the bulk at zero. */
function boltzmann(potential) {
  const { bulk } = salt().cation;
  const concentrations = { cation: bulk * Math.exp(-potential), anion: bulk * Math.exp(potential) };
  return { type: "reservoir", potential, concentrations };
}

test("electro-osmosis along a wall has the slip −ε(φ − ℓ²φ″)E/μ", async () => {
  const state = await electrolyte({
    ...dimensionless,
    mesh: rectangle({ size: [30, 1], cells: [60, 2], grading: [20, 1], periodic: ["y"] }),
    electrostatics: fourthOrder({ correlationLength: 1 }),
    appliedField: [0, 0.1],
    boundaries: {
      left: { type: "wall", surfaceCharge: FAINT * layer(3).charge },
      right: reservoir,
    },
    flow: {
      fluid: newtonian({ viscosity: 2, density: 0 }),
      boundaries: { right: { type: "slip" } },
    },
  }).steady();
  // Far from the wall u = −(E/μ) ∫ D dx, and D = Σ A (k − k³) exp(−k x).
  const [slow, fast] = RATES;
  const moment =
    (fast ** 3 * (1 - slow ** 2) - slow ** 3 * (1 - fast ** 2)) / (fast ** 3 - slow ** 3);
  expect(state.velocity.at([30, 0.5])[1] / (-0.05 * FAINT * moment)).toBeCloseTo(1, 3);
});

test("a permittivity that jumps within a region is refused, since no term would see the jump", async () => {
  const problem = electrolyte({
    ...dimensionless,
    mesh: interval({ length: 4, cells: 8 }),
    permittivity: conditional(lessThan(x, 1.2), 1, 2),
    electrostatics: fourthOrder({ correlationLength: 1 }),
  });
  await expect(problem.steady()).rejects.toThrow(/may jump only between regions/);
});
