// Whichever scheme stands in a problem, the answer is right, refused or flagged.
import { conditional, cos, lessThan, parameter, tanh, time, x } from "@weakform/assembly";
import { interval } from "@weakform/mesh";
import { expect, test } from "vitest";
import {
  auxiliaryVariable,
  bornEnergy,
  electrolyte,
  entropyVariables,
  galerkin,
  jko,
  latticeGas,
  maxwellAmpere,
  mixedRaviartThomas,
  modifiedCrankNicolson,
  movingMesh,
  scharfetterGummel,
  slotboom,
} from "../index.ts";
import {
  FARADAY,
  grahame,
  relativeError,
  salt,
  THERMAL_VOLTAGE,
  warningsOf,
  water,
} from "../testing/water.ts";

const reservoir = (potential = 0) => ({ type: "reservoir", potential });
const electrode = (potential) => ({ type: "electrode", potential });
const brine = (options) => electrolyte({ ...water, species: salt(100), ...options });
const layer = () => interval({ length: 20e-9, cells: 80, grading: 100 });

/** A millimetre of brine between two baths, and the current that Ohm's law gives it. */
const column = (scheme, voltage) =>
  brine({
    mesh: interval({ length: 1e-3, cells: 20 }),
    boundaries: { left: reservoir(voltage), right: reservoir() },
    scheme,
  });
const ohm = (voltage) => (FARADAY * 3.36e-9 * 100 * voltage) / THERMAL_VOLTAGE / 1e-3;

test.each([maxwellAmpere, jko, modifiedCrankNicolson])(
  "%o has steady states, at rest and with a current",
  async (scheme) => {
    const bias = parameter(0);
    const boundaries = { left: electrode(bias), right: reservoir() };
    const [, state] = await brine({ mesh: layer(), boundaries, scheme: scheme() }).sweep(
      bias,
      [0, -0.05],
    );
    // The error of linear elements on this mesh.
    expect(relativeError(state.charge("left"), grahame(salt(100), -0.05))).toBeLessThan(1e-3);
    const driven = await column(scheme(), 0.5).steady();
    expect(relativeError(driven.current("right"), ohm(0.5))).toBeLessThan(1e-8);
  },
);

test("jko keeps a lasting current right under error control, and flags a fixed step that cannot", async () => {
  const { state } = await column(jko(), 0.25).evolve({ until: 8, tolerance: 1, maxStep: 8 });
  // Error control keeps the shift of μ, and so the relative error, near 0.01.
  expect(relativeError(state.current("right"), ohm(0.25))).toBeLessThan(0.02);
  const warnings = await warningsOf(() => column(jko(), 0.25).evolve({ until: 20, step: 10 }));
  expect(warnings).toEqual([expect.stringMatching(/currents will be inaccurate/)]);
});

const oily = (relativePermittivity, scheme, potential = 0) =>
  brine({
    mesh: interval({ length: 20e-9, cells: 100 }),
    relativePermittivity,
    activity: bornEnergy({ radii: 0.2e-9 }),
    boundaries: { left: electrode(potential), right: reservoir() },
    scheme,
  });
const sharp = conditional(lessThan(x, 10.1e-9), 60, 80);

test.each([galerkin, movingMesh])("%o refuses a Born energy that jumps", (scheme) => {
  expect(() => oily(sharp, scheme())).toThrow(/an activity that jumps in space/);
});

test("galerkin takes a smooth Born energy, and partitions the salt by it", async () => {
  const smooth = tanh(x.minus(10e-9).over(1e-9)).times(10).plus(70);
  const state = await oily(smooth, galerkin({ degree: 2 })).steady();
  const energy = ((1 / 60 - 1 / 80) * 1.602176634e-19) / (8 * Math.PI * 0.2e-9 * 8.8541878e-12);
  const wanted = 100 * Math.exp(-energy / THERMAL_VOLTAGE);
  expect(relativeError(state.concentration.Na.at([0]), wanted)).toBeLessThan(1e-4);
});

test.each([entropyVariables, scharfetterGummel])(
  "under %o, ions with Born's energy are exactly at rest against a reservoir",
  async (scheme) => {
    const state = await oily(sharp, scheme(), 0.03).steady();
    expect(state.flux.Cl.at([0.1e-9])[0] ** 2).toBe(0);
  },
);

test("galerkin flags a packed layer that its mesh misses", async () => {
  const problem = brine({
    mesh: interval({ length: 20e-9, cells: 100, grading: 5 }),
    activity: latticeGas({ siteSize: 0.7e-9 }),
    boundaries: { left: electrode(-0.3), right: reservoir() },
    scheme: galerkin(),
  });
  expect(await warningsOf(() => problem.steady())).toEqual([
    expect.stringMatching(/misses a layer/),
  ]);
});

const bath = (rate) => {
  const level = time.times(rate).plus(100);
  return { right: { type: "reservoir", concentrations: { Na: level, Cl: level } } };
};

test.each([
  ["overfills the lattice", bath(1e10), /overfilled: in the reservoir "right" at the time 7\.5/],
  ["runs out", bath(-2e9), /"Na" in the reservoir "right" at the time 5.* must be positive/],
  [
    "gains a charge",
    { left: { type: "wall", surfaceCharge: time.times(1e5) } },
    /gained a net charge/,
  ],
])("a boundary that %s later is refused before the first step", async (_, boundaries, message) => {
  const activity = latticeGas({ siteSize: 1e-9 });
  const problem = brine({ mesh: layer(), activity, boundaries });
  const onStep = () => expect.unreachable();
  await expect(problem.evolve({ until: 1e-7, onStep })).rejects.toThrow(message);
});

test.each([entropyVariables, mixedRaviartThomas, scharfetterGummel, maxwellAmpere, jko])(
  "under %o, salts that are neutral but for rounding diffuse in a cell with no electrode",
  async (scheme) => {
    const ion = (valence, bulk) => ({ valence, diffusivity: 1e-9, bulk });
    const species = { Ca: ion(2, 0.1), Na: ion(1, 0.7), Cl: ion(-1, 0.9000001) };
    const wave = cos(x.times(Math.PI / 1e-7))
      .times(0.5)
      .plus(1);
    const concentration = { Ca: wave.times(0.1), Na: wave.times(0.7), Cl: wave.times(0.9000001) };
    const mesh = interval({ length: 1e-7, cells: 20 });
    const { state } = await brine({ mesh, species, scheme: scheme() }).evolve({
      until: 1e-6,
      step: 2e-8,
      initial: { concentration },
    });
    // Fifty steps of first order leave 1 % of the wave.
    const height = state.concentration.Cl.at([0]) / 0.9 - 1;
    expect(relativeError(height, 0.5 * Math.exp(-0.1 * Math.PI ** 2))).toBeLessThan(0.02);
  },
);

test("a wall's charge needs counter-ions, however large the closed cell is", async () => {
  const boundaries = { left: { type: "wall", surfaceCharge: -0.05 } };
  const mesh = interval({ length: 1e-4, cells: 60, grading: 1e5 });
  await expect(brine({ mesh, boundaries }).steady()).rejects.toThrow(/closed and is not neutral/);
});

test("auxiliaryVariable finds the steady state of a closed cell", async () => {
  const mesh = interval({ length: 10e-9, cells: 40 });
  const boundaries = { left: electrode(1e-4), right: electrode(-1e-4) };
  const state = await brine({ mesh, boundaries, scheme: auxiliaryVariable() }).steady();
  // The layers of ten Debye lengths' width overlap by coth(5.2) − 1 = 6e-5.
  expect(relativeError(state.charge("left"), grahame(salt(100), 1e-4))).toBeLessThan(2e-4);
});

test("slotboom says by how much large drops overstate its current", async () => {
  expect(await warningsOf(() => column(slotboom(), 0.25).steady())).toEqual([]);
  // A drop of δ = 3.89 per cell gives sinh(δ/2) / (δ/2) = 1.76.
  const warnings = await warningsOf(() => column(slotboom(), 2).steady());
  expect(warnings).toEqual([expect.stringMatching(/overstates the fluxes by 76 %/)]);
});

test("error control keeps modifiedCrankNicolson from ringing in a diffusion potential", async () => {
  const wave = cos(x.times(Math.PI / 1e-4))
    .times(50)
    .plus(100);
  const mesh = interval({ length: 1e-4, cells: 8 });
  const { state } = await brine({ mesh, scheme: modifiedCrankNicolson() }).evolve({
    until: 0.02,
    tolerance: 1e-3,
    initial: { concentration: { Na: wave, Cl: wave } },
  });
  // Henderson's junction potential, (D₋ − D₊) / (D₋ + D₊) · kT/e · ln(c₁ / c₂).
  const ratio = state.concentration.Na.at([0]) / state.concentration.Na.at([1e-4]);
  const drop = state.potential.at([0]) - state.potential.at([1e-4]);
  expect(relativeError(drop, (0.7 / 3.36) * THERMAL_VOLTAGE * Math.log(ratio))).toBeLessThan(0.02);
});

test("opposite walls that cancel to a thousandth are taken for neutral in much salt", async () => {
  const wall = (surfaceCharge) => ({ type: "wall", surfaceCharge });
  const mesh = interval({ length: 50e-9, cells: 100 });
  const state = await brine({
    mesh,
    boundaries: { left: wall(1e-3), right: wall(-1.001e-3) },
  }).steady();
  const drop = state.potential.at([0]) - state.potential.at([25e-9]);
  expect(relativeError(grahame(salt(100), drop), 1e-3)).toBeLessThan(2e-3);
});
