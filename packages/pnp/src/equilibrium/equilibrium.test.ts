import {
  conditional,
  lessThan,
  log1p,
  parameter,
  scalar,
  sin,
  sqrt,
  x,
  y,
} from "@weakform/assembly";
import { interval, rectangle } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import { levelsOf, osmoticPressure } from "../activities/activity.ts";
import {
  bornEnergy,
  combineActivities,
  compressibleMixture,
  differentialCapacitance,
  electrolyte,
  excludedVolume,
  latticeGas,
  lennardJones,
  mixtureEquilibrium,
  poissonBoltzmann,
  screeningLength,
  solvation,
} from "../index.ts";
import { modelOf } from "../model/model.ts";
import {
  FARADAY,
  PERMITTIVITY,
  relativeError,
  salt,
  THERMAL_VOLTAGE,
  water,
} from "../testing/water.ts";

const wet = { ...salt(500), water: { valence: 0, diffusivity: 2e-9, bulk: 54000 } };
const mixture = compressibleMixture({ solvent: "water", bulkModulus: 2.2e9 });
const unequal = latticeGas({ siteSize: 0.3e-9, sizes: { Na: 0.7e-9, Cl: 0.6e-9 } });
const repulsion = lennardJones({ interactions: { Na: { Na: 4e-4, Cl: 1e-4 }, Cl: { Cl: 3e-4 } } });
const DEBYE_LENGTH = Math.sqrt((PERMITTIVITY * THERMAL_VOLTAGE) / (1000 * FARADAY));

function layer(activity, potential, right = { type: "reservoir" }) {
  return {
    mesh: interval({ length: 12e-9, cells: 120, grading: 200 }),
    ...water,
    species: activity === mixture ? wet : salt(500),
    activity,
    boundaries: { left: { type: "electrode", potential }, right },
  };
}

describe.each([
  ["excluded volume", excludedVolume({ volumes: 5e-4 }), 2],
  ["an equal lattice", latticeGas({ siteSize: 0.7e-9 }), 2],
  ["an unequal lattice", unequal, -2],
  ["solvation", solvation({ solventConcentration: 55400, solvationNumbers: { Na: 8, Cl: 3 } }), 1],
  ["a compressible mixture", mixture, 1],
  ["Lennard-Jones repulsion", repulsion, 1],
  ["a lattice with repulsion", combineActivities(unequal, repulsion), 2],
  ["a user's excess", { excess: ({ Cl }) => ({ Cl: log1p(Cl.over(-5000)).neg() }) }, 0.4],
  ["a user's energy", { energy: ({ Cl }) => Cl.times(sqrt(Cl)).times(0.02) }, 0.4],
])("with %s", (_, activity, potential) => {
  // The contact theorem: the field's stress σ²/2ε balances the rise of the osmotic pressure.
  test.each([
    ["a reservoir", { type: "reservoir" }],
    ["a closed cell", { type: "electrode", potential: 0 }],
  ])("the electrode's charge balances the pressure against %s", async (_, right) => {
    const isClosed = right.type === "electrode";
    const options = layer(activity, potential, right);
    const state = await electrolyte(
      isClosed ? { ...options, mesh: interval({ length: 12e-9, cells: 600 }) } : options,
    ).steady();
    const model = modelOf(options);
    const c = model.ions.map(({ name }) => state.concentration[name]);
    const far = [isClosed ? 6e-9 : 12e-9];
    const farLevels = levelsOf(model, c).map((level) => level.at(far));
    const pressureAt = (drop) => {
      const levels = model.ions.map(({ valence }, k) =>
        scalar(farLevels[k] - (valence * drop) / THERMAL_VOLTAGE),
      );
      return osmoticPressure(model, c, levels).at(far);
    };
    const rise = pressureAt(potential - state.potential.at(far)) - pressureAt(0);
    const stress =
      state.charge("left") ** 2 / PERMITTIVITY - PERMITTIVITY * state.electricField.at(far)[0] ** 2;
    expect(relativeError(stress / 2, rise)).toBeLessThan(isClosed ? 1e-3 : 1e-5);
    if (isClosed) expect(relativeError(state.amount("Cl"), 500 * 12e-9)).toBeLessThan(1e-10);
  });
});

test("a state has the mixture's pressure, as it was when the state was found", async () => {
  const bulkModulus = parameter(1);
  const activity = compressibleMixture({ solvent: "water", bulkModulus });
  bulkModulus.value = 5e9;
  const problem = electrolyte({ ...layer(mixture, 0.3), activity });
  for (const state of await problem.sweep(bulkModulus, [2e9, 1e9])) {
    expect(state.fields.pressure).toBe(state.pressure);
    expect(
      relativeError(state.pressure.at([0]), state.charge("left") ** 2 / (2 * PERMITTIVITY)),
    ).toBeLessThan(1e-5);
  }
});

test("the mixture's full system agrees with its reduction against a reservoir, in SI units", async () => {
  const charges = [];
  for (const system of ["full", "reduced"]) {
    const scheme = mixtureEquilibrium({ system, degree: 2, masses: { Na: 23, Cl: 35, water: 18 } });
    charges.push((await electrolyte({ ...layer(mixture, 0.1), scheme }).steady()).charge("left"));
  }
  expect(relativeError(charges[0], charges[1])).toBeLessThan(1e-4);
});

test.each([undefined, poissonBoltzmann()])(
  "Born's energy partitions a salt between two solvents",
  async (scheme) => {
    const state = await electrolyte({
      mesh: interval({ length: 4e-9, cells: 8 }),
      temperature: 298.15,
      relativePermittivity: conditional(lessThan(x, 2e-9), 40, 80),
      species: salt(100),
      activity: bornEnergy({ radii: 0.2e-9 }),
      boundaries: { right: { type: "reservoir" } },
      scheme,
    }).steady();
    // The Bjerrum length of vacuum is 56.04593 nm.
    const barrier = (56.04593 / 0.4) * (1 / 40 - 1 / 80);
    expect(relativeError(state.concentration.Na.at([1e-9]), 100 * Math.exp(-barrier))).toBeLessThan(
      1e-6,
    );
  },
);

describe.each(["fixedPoint", "augmentedLagrangian"])("the algorithm %s", (algorithm) => {
  const periodic = {
    mesh: rectangle({ size: [1, 1], cells: [6, 6], periodic: ["x", "y"] }),
    units: "dimensionless",
    permittivity: 0.01,
    species: {
      Na: { valence: 2, diffusivity: 1, bulk: 0.5 },
      Cl: { valence: -1, diffusivity: 1, bulk: 1.2 },
      sugar: { valence: 0, diffusivity: 1, bulk: 0.5 },
    },
    fixedCharge: sin(x.times(2 * Math.PI))
      .times(sin(y.times(2 * Math.PI)))
      .times(3)
      .plus(0.2),
    activity: latticeGas({ siteSize: 0.5, sizes: { Na: 0.7, Cl: 0.6, sugar: 0.5 } }),
  };

  test.each([
    ["against a reservoir", layer(unequal, 0.3), [0.3e-9], undefined],
    [
      "between electrodes",
      layer(undefined, 0.1, { type: "electrode", potential: 0 }),
      [0.3e-9],
      undefined,
    ],
    ["in a periodic cell", periodic, [0.2, 0.3], undefined],
    ["with plain relaxation", periodic, [0.2, 0.3], 0.8],
  ])("finds Newton's solution %s", async (_, options, point, relaxation) => {
    const newton = await electrolyte(options).steady();
    const state = await electrolyte({
      ...options,
      scheme: poissonBoltzmann({ algorithm, relaxation }),
    }).steady();
    expect(
      relativeError(state.concentration.Cl.at(point), newton.concentration.Cl.at(point)),
    ).toBeLessThan(1e-7);
    expect(relativeError(state.amount("Na"), newton.amount("Na"))).toBeLessThan(1e-7);
  });
});

test("equilibrium schemes refuse currents, time and bad options", async () => {
  const biased = {
    ...layer(undefined, 0),
    boundaries: { left: { type: "reservoir", potential: 0.1 }, right: { type: "reservoir" } },
  };
  expect(() => electrolyte({ ...biased, scheme: poissonBoltzmann() })).toThrow(
    /can drive a current/,
  );
  const resting = electrolyte({ ...layer(undefined, 0), scheme: poissonBoltzmann() });
  await expect(resting.evolve({ until: 1 })).rejects.toThrow(/steady states only/);
  expect(() => poissonBoltzmann({ relaxation: 0.5 })).toThrow(/relaxation is for/);
  expect(() => poissonBoltzmann({ algorithm: "fixedPoint", relaxation: 1 })).toThrow(/below 1/);
  expect(() => electrolyte({ ...layer(unequal, 0), scheme: mixtureEquilibrium() })).toThrow(
    /needs the activity compressibleMixture/,
  );
  const options = { electrode: "right", potentials: [0] };
  await expect(differentialCapacitance(layer(undefined, 0), options)).rejects.toThrow(
    /of type "electrode"/,
  );
});

test("the capacitance of point ions is Gouy and Chapman's", async () => {
  const curve = await differentialCapacitance(layer(undefined, 0), {
    electrode: "left",
    potentials: [-0.1, 0, 0.05],
  });
  for (const { potential, charge, capacitance } of curve) {
    const half = potential / THERMAL_VOLTAGE / 2;
    const [inCapacitance, inCharge] = [capacitance, charge / (2 * THERMAL_VOLTAGE)].map(
      (value) => (value * DEBYE_LENGTH) / PERMITTIVITY,
    );
    expect(inCapacitance).toBeCloseTo(Math.cosh(half), 5);
    expect(inCharge).toBeCloseTo(Math.sinh(half), 5);
  }
});

test("the screening length is Debye's, stretched by excluded volume", () => {
  expect(relativeError(screeningLength(layer(undefined, 0)), DEBYE_LENGTH)).toBeLessThan(1e-12);
  const crowded = layer(excludedVolume({ volumes: 6e-3 }), 0);
  expect(relativeError(screeningLength(crowded), 2 * DEBYE_LENGTH)).toBeLessThan(1e-12);
});
