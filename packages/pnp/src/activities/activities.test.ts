import {
  cosh,
  derivative,
  log,
  log1p,
  parameter,
  sample,
  scalar,
  sqrt,
  x,
} from "@weakform/assembly";
import { interval } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import { modelOf } from "../model/model.ts";
import {
  concentrationsAt,
  excessOf,
  freeEnergyDensity,
  ideal,
  levelsOf,
  osmoticPressure,
} from "./activity.ts";
import { bornEnergy } from "./born-energy.ts";
import { combineActivities } from "./combination.ts";
import { compressibleMixture } from "./compressible-mixture.ts";
import { excludedVolume } from "./excluded-volume.ts";
import { latticeGas } from "./lattice-gas.ts";
import { lennardJones } from "./lennard-jones.ts";
import { solvation } from "./solvation.ts";

const mesh = interval({ length: 1, cells: 1 });
const valuesOf = (terms) => sample(terms, mesh, Float64Array.of(0.5)).map(([value]) => value);

function modelWith(activity) {
  const species = (valence, bulk) => ({ valence, diffusivity: 1, bulk });
  return modelOf({
    mesh,
    units: "dimensionless",
    permittivity: x.plus(0.1),
    species: { a: species(2, 0.1), b: species(-1, 0.2), c: species(0, 0.3) },
    activity,
  });
}

function expectClose(found, wanted, tolerance) {
  const expected = valuesOf(wanted);
  for (const [k, value] of valuesOf(found).entries()) {
    expect(Math.abs(value - expected[k]), `entry ${k}`).toBeLessThan(
      tolerance * (1 + Math.abs(expected[k])),
    );
  }
}

const unequal = latticeGas({ siteSize: 0.8, sizes: { a: 1.1, b: 0.7, c: 0 } });
const repulsion = lennardJones({
  interactions: { a: { a: 3, b: 1 }, b: { b: 2, c: -0.5 }, c: { c: 1 } },
});
const solvated = { solventConcentration: 5, solvationNumbers: { a: 6, b: 2, c: 0 } };

/** Each is the gradient of an energy. */
const ACTIVITIES = {
  ideal,
  "excluded volume": excludedVolume({ volumes: { a: 4, b: 0, c: x } }),
  "equal lattice": latticeGas({ siteSize: 0.9 }),
  "unequal lattice": unequal,
  "mole fractions": solvation(solvated),
  "solvent ratios": solvation({ ...solvated, solvationNumbers: 3, closure: "solventRatio" }),
  mixture: compressibleMixture({ solvent: "c", bulkModulus: 7 }),
  "Lennard-Jones": repulsion,
  Born: bornEnergy({ radii: 0.05 }),
  "lattice, Born and Lennard-Jones": combineActivities(
    bornEnergy({ radii: 0.05 }),
    combineActivities(unequal, repulsion),
  ),
  "only an energy": { energy: ({ a, b }) => a.times(4).plus(b).pow(1.5).times(x).over(-10) },
  "only an excess": {
    excess({ a, b }) {
      const crowding = log1p(a.plus(b).neg()).neg();
      return { a: crowding, b: crowding.plus(sqrt(b)) };
    },
  },
};

describe.each(Object.entries(ACTIVITIES))("%s", (_, activity) => {
  const model = modelWith(activity);
  const c = [0.25, 0.4, 0.15].map((value) => parameter(value));
  const levels = valuesOf(levelsOf(model, c)).map((value) => parameter(value));

  test("the levels give the concentrations back", () => {
    expectClose(concentrationsAt(model, levels), c, 1e-13);
  });

  test("the levels are the derivatives of the free energy", () => {
    const energy = freeEnergyDensity(model, c);
    // An energy that is found by quadrature has about ten digits.
    expectClose(
      c.map((own) => derivative(energy, own)),
      levels,
      1e-9,
    );
  });

  test("energy and pressure are the same from the levels as from the concentrations", () => {
    expectClose(
      [freeEnergyDensity(model, c, levels), osmoticPressure(model, c, levels)],
      [freeEnergyDensity(model, c), osmoticPressure(model, c)],
      1e-12,
    );
  });

  test("the concentrations are the derivatives of the pressure (Gibbs and Duhem)", () => {
    const pressure = osmoticPressure(model, concentrationsAt(model, levels), levels);
    expectClose(
      levels.map((level) => derivative(pressure, level)),
      c,
      1e-9,
    );
  });

  test("the inverse has the derivative of an inverse, also along the mesh", () => {
    const back = levelsOf(model, concentrationsAt(model, levels));
    const changes = [levels[0], x].flatMap((variable) =>
      back.map((level) => derivative(level, variable)),
    );
    expectClose(changes, [1, 0, 0, 0, 0, 0].map(scalar), 1e-12);
  });
});

test.each([
  "equal lattice",
  "unequal lattice",
  "mole fractions",
  "solvent ratios",
  "excluded volume",
  "lattice, Born and Lennard-Jones",
])("%s stays finite at a thousand kT", (name) => {
  const model = modelWith(ACTIVITIES[name]);
  const levels = [1000, -500, 0].map((level) => parameter(level));
  const c = concentrationsAt(model, levels);
  const pressure = osmoticPressure(model, c, levels);
  expect(valuesOf([...c, freeEnergyDensity(model, c, levels)]).every(Number.isFinite)).toBe(true);
  expectClose([derivative(pressure, levels[0])], [c[0]], 1e-9);
});

test("a lattice that is given by its excess alone is inverted as it fills, with two ions competing", () => {
  const lattice = latticeGas({ siteSize: 0.8, sizes: { a: 1.1, b: 0.9, c: 0.5 } });
  const [closed, general] = [modelWith(lattice), modelWith({ excess: lattice.excess })];
  for (const height of [-40, 0, 5, 10, 15, 20, 25]) {
    const levels = [2.6 * height, 1.42 * height, -Math.abs(height)].map((level) =>
      parameter(level),
    );
    const [found, wanted] = [general, closed].map((model) =>
      concentrationsAt(model, levels).map((c) => log(c)),
    );
    expectClose(found, wanted, 1e-7);
  }
});

test("the solvent ratio with unequal shells is c / c₀, and claims no energy law", () => {
  const activity = solvation({ ...solvated, closure: "solventRatio" });
  const c = [0.25, 0.4, 0.15];
  const free = 5 - 7 * c[0] - 3 * c[1] - c[2];
  const levels = c.map((own) => scalar(Math.log((5 * own) / free)));
  expectClose(concentrationsAt(modelWith(activity), levels), c.map(scalar), 1e-14);
  expect(activity.isConvex).toBe(false);
});

test("Lennard-Jones interactions are convex only where their matrix is semidefinite", () => {
  const convex = (cross) =>
    lennardJones({ interactions: { a: { a: 1, b: cross }, b: { b: 4 } } }).isConvex;
  expect([convex(1), convex(2), convex(-2.1), convex(parameter(0))]).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test("Born's energy in water is −(1 − 1/ε) z² l / 2a, with the Bjerrum length l of vacuum", () => {
  const model = modelOf({
    mesh,
    temperature: 298.15,
    relativePermittivity: 80,
    species: { Mg: { valence: 2, diffusivity: 1, bulk: 1 } },
    activity: bornEnergy({ radii: 0.2e-9 }),
  });
  // l = e² / (4π ε₀ kT) = 1.4399645 eV nm / 25.692579 meV.
  const wanted = (-(79 / 80) * 4 * (1.4399645 / 0.025692579)) / 0.4;
  expectClose(excessOf(model, [scalar(1)]), [scalar(wanted)], 1e-7);
});

test("a user's lattice is inverted at every level up to 30 kT, where round-off fills the residual", () => {
  const crowding = ({ a, b }) => log1p(a.plus(b).neg()).neg();
  const model = modelWith({ excess: (c) => ({ a: crowding(c), b: crowding(c) }) });
  const level = x.times(30);
  const [coion] = concentrationsAt(model, [level.neg(), level, scalar(0)]);
  const wanted = level.plus(log1p(cosh(level).times(2))).neg();
  const points = Float64Array.from({ length: 500 }, (_, k) => k / 499);
  const [gaps] = sample([log(coion).minus(wanted)], mesh, points);
  expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(1e-8);
});
