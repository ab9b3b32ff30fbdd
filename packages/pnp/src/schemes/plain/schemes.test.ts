// What every scheme in plain concentrations must do, on problems with known answers.
import { cos, exp, l2Norm, parameter, sin, time, x } from "@weakform/assembly";
import { box, interval, Mesh, rectangle } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import { electrolyte, galerkin, mixedRaviartThomas, movingMesh } from "../../index.ts";
import { relativeError } from "../../testing/water.ts";

/** A salt whose Debye length is 1. */
const SALT = {
  units: "dimensionless",
  permittivity: 2,
  species: {
    p: { valence: 1, diffusivity: 1, bulk: 1 },
    n: { valence: -1, diffusivity: 2, bulk: 1 },
  },
};

const expectNear = (found, wanted, relative) =>
  expect(relativeError(found, wanted)).toBeLessThan(relative);

/** Water on 0 < x < 10, and a dielectric from there to 12. */
function coated() {
  const mesh = rectangle({ size: [12, 0.5], cells: [48, 1] });
  const at = (vertex) => mesh.coordinates[2 * vertex];
  const cells = Int32Array.from({ length: mesh.cellCount }, (_, cell) => cell);
  const isDry = (cell) =>
    mesh.cells.subarray(3 * cell, 3 * cell + 3).some((vertex) => at(vertex) > 10.1);
  const face = Int32Array.from({ length: mesh.vertexCount }, (_, k) => k).filter(
    (k) => Math.abs(at(k) - 10) < 0.1,
  );
  const groups = [
    ...mesh.groups,
    { name: "water", tag: 21, dimension: 2, members: cells.filter((cell) => !isDry(cell)) },
    { name: "oxide", tag: 22, dimension: 2, members: cells.filter(isDry) },
    { name: "face", tag: 23, dimension: 1, members: face },
  ];
  return new Mesh({ ...mesh, groups });
}

const STEADY = {
  mixed: () => mixedRaviartThomas(),
  galerkin: () => galerkin({ degree: 2 }),
  gummel: () => galerkin({ degree: 2, iteration: "gummel" }),
  moving: () => movingMesh({ degree: 2, monitor: "flux" }),
};

describe.each(Object.entries(STEADY))("steady, %s", (_, scheme) => {
  test("an electrode in SI units carries Grahame's charge at each voltage of a sweep", async () => {
    const bias = parameter(0);
    const ion = { diffusivity: 1e-9, bulk: 100 };
    const states = await electrolyte({
      mesh: interval({ length: 15e-9, cells: 60, grading: 50 }),
      temperature: 298.15,
      relativePermittivity: 78.5,
      species: { K: { valence: 1, ...ion }, Cl: { valence: -1, ...ion } },
      boundaries: { left: { type: "electrode", potential: bias }, right: { type: "reservoir" } },
      scheme: scheme(),
    }).sweep(bias, [0.02, 0.12]);
    const size = Math.sqrt(8 * 78.5 * 8.8541878e-12 * 8.3144626 * 298.15 * 100);
    for (const [k, volts] of [0.02, 0.12].entries()) {
      expectNear(states[k].charge("left"), size * Math.sinh(volts / 2 / 0.02569258), 1e-3);
    }
  });

  test("a cylinder between two baths obeys Ohm's law", async () => {
    const state = await electrolyte({
      ...SALT,
      mesh: rectangle({ size: [1, 4], cells: [2, 4], axisymmetric: true }),
      boundaries: { bottom: { type: "reservoir", potential: 2 }, top: { type: "reservoir" } },
      scheme: scheme(),
    }).steady();
    expectNear(state.current("top"), (3 * Math.PI * 2) / 4, 1e-8);
    expectNear(state.current("bottom"), -state.current("top"), 1e-8);
  });
});

const TRANSIENT = {
  "mixed, explicit": () => mixedRaviartThomas(),
  "mixed, implicit": () => mixedRaviartThomas({ drift: "implicit" }),
  galerkin: () => galerkin({ degree: 2 }),
  moving: () => movingMesh({ degree: 2 }),
};

describe.each(Object.entries(TRANSIENT))("in time, %s", (_, scheme) => {
  test("a charged interface shares its charge between the water and a gate", async () => {
    const problem = electrolyte({
      ...SALT,
      // Equal diffusivities leave no slow diffusion of salt to wait for.
      species: { p: { ...SALT.species.n, valence: 1 }, n: SALT.species.n },
      mesh: coated(),
      regions: "water",
      permittivity: { water: 2, oxide: 1 },
      boundaries: {
        left: { type: "reservoir" },
        face: { type: "wall", surfaceCharge: exp(time.neg()).neg().plus(1).times(1e-3) },
        right: { type: "electrode", potential: 0 },
      },
      scheme: scheme(),
    });
    const { state, audit } = await problem.evolve({ until: 60, step: 0.75 });
    // The capacitances of the double layer and of the oxide are 2 and ½, and the face is ½ wide.
    expectNear(state.charge("right"), -0.2 * 0.5e-3, 1e-3);
    expectNear(state.charge("face"), 0.5e-3, 1e-8);
    expect(audit.massDrift).toBeLessThan(1e-10);
    expect(audit.gaussResidual).toBeLessThan(1e-9);
  });

  test("a wave of charge in a periodic cell decays at Debye's rate under error control", async () => {
    const wave = sin(x).times(1e-3);
    const { state } = await electrolyte({
      ...SALT,
      species: { p: SALT.species.p, n: { ...SALT.species.p, valence: -1 } },
      mesh: interval({ length: 2 * Math.PI, cells: 24, periodic: true }),
      scheme: scheme(),
    }).evolve({
      until: 0.5,
      initial: { concentration: { p: wave.plus(1), n: wave.neg().plus(1) } },
    });
    const { p, n } = state.concentration;
    // The rate is D (k² + 1/λ²) = 2. The explicit drift is of first order.
    expectNear(l2Norm(p.minus(n)), 2e-3 * Math.exp(-1) * Math.sqrt(Math.PI), 0.02);
  });

  test("three species in a box account for their source and the electrodes' work", async () => {
    const { state, audit } = await electrolyte({
      ...SALT,
      mesh: box({ size: [2, 1, 1], cells: [3, 1, 1] }),
      species: {
        ...SALT.species,
        s: { valence: 0, diffusivity: 1, bulk: 0.5, source: cos(x).plus(1) },
      },
      boundaries: {
        left: { type: "electrode", potential: 0 },
        right: { type: "electrode", potential: 1 },
      },
      scheme: scheme(),
    }).evolve({ until: 0.2, step: 0.05, integrator: "backwardEuler" });
    expectNear(state.amount("s"), 1 + 0.2 * (2 + Math.sin(2)), 1e-6);
    expectNear(state.charge("left"), -state.charge("right"), 1e-8);
    expect(audit.massDrift).toBeLessThan(1e-10);
    expect(Math.max(...audit.history.slice(1).map(({ energyRise }) => energyRise))).toBeLessThan(0);
  });
});
