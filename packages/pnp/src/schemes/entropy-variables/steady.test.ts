import { exp, l2Norm, parameter, x } from "@weakform/assembly";
import { createMesh, interval, rectangle, unitCube } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import { electrolyte, entropyVariables } from "../../index.ts";
import {
  FARADAY,
  grahame,
  PERMITTIVITY,
  relativeError,
  salt,
  THERMAL_VOLTAGE,
  water,
} from "../../testing/water.ts";

const DEBYE = 0.961125e-9;
const binary = {
  p: { valence: 1, diffusivity: 1, bulk: 1 },
  n: { valence: -1, diffusivity: 1, bulk: 1 },
};

function againstBulk(species, potential, mesh) {
  const boundaries = { left: { type: "electrode", potential }, right: { type: "reservoir" } };
  return electrolyte({ ...water, mesh, species, boundaries });
}

describe("a flat double layer", () => {
  test("in SI units has the Gouy-Chapman wall concentrations and charge", async () => {
    const mesh = interval({ length: 20 * DEBYE, cells: 100, grading: 20 });
    const state = await againstBulk(salt(100), 0.025, mesh).steady();
    // The references have six digits.
    expect(relativeError(state.concentration.Cl.at([0]), 264.599)).toBeLessThan(5e-6);
    expect(relativeError(state.concentration.Na.at([0]), 37.7931)).toBeLessThan(5e-6);
    expect(relativeError(state.charge("left"), 0.0187674)).toBeLessThan(5e-6);
  });

  const calcium = { Ca: { valence: 2, diffusivity: 0.79e-9, bulk: 50 }, Cl: salt(100).Cl };
  test.each([
    ["a 1:1 salt at 20 thermal voltages", salt(100), 20, 1e6],
    ["a 1:1 salt at −40 thermal voltages", salt(100), -40, 1e11],
    ["a divalent counter-ion at 20 thermal voltages", calcium, -20, 1e11],
  ])("follows Grahame's equation for %s", async (_, species, voltages, grading) => {
    const mesh = interval({ length: 20 * DEBYE, cells: 300, grading });
    const state = await againstBulk(species, voltages * THERMAL_VOLTAGE, mesh).steady();
    expect(
      relativeError(state.charge("left"), grahame(species, voltages * THERMAL_VOLTAGE)),
    ).toBeLessThan(1e-5);
  });

  test("at a strongly charged wall reaches the potential that Grahame's equation gives", async () => {
    const surfaceCharge = grahame(calcium, -0.12);
    const state = await electrolyte({
      ...water,
      mesh: interval({ length: 20 * DEBYE, cells: 200, grading: 1e4 }),
      species: calcium,
      boundaries: { left: { type: "wall", surfaceCharge }, right: { type: "reservoir" } },
    }).steady();
    expect(relativeError(state.potential.at([0]), -0.12)).toBeLessThan(1e-6);
    expect(relativeError(state.charge("left"), surfaceCharge)).toBeLessThan(1e-14);
  });

  test.each([1, 2, 3])("converges at the order of elements of degree %i", async (degree) => {
    const errorOn = async (cells) => {
      const state = await electrolyte({
        mesh: interval({ length: 20, cells }),
        units: "dimensionless",
        permittivity: 2,
        species: binary,
        boundaries: { left: { type: "electrode", potential: 1 }, right: { type: "reservoir" } },
        scheme: entropyVariables({ degree }),
      }).steady();
      // Gouy-Chapman: exp(φ/2) = (1 + g) / (1 − g), with g = tanh(φ₀/4) exp(−x).
      const g = exp(x.neg()).times(Math.tanh(0.25));
      return l2Norm(state.concentration.n.minus(g.plus(1).over(g.neg().plus(1)).pow(2)));
    };
    const rate = Math.log2((await errorOn(80)) / (await errorOn(160)));
    expect(Math.abs(rate - (degree + 1)), `rate ${rate}`).toBeLessThan(0.1);
  });
});

describe("between two reservoirs", () => {
  const ends = {
    left: { type: "reservoir", potential: 0 },
    right: { type: "reservoir", potential: 1 },
  };
  test.each([
    ["a line", interval({ length: 1, cells: 8 })],
    ["a cube", unitCube(2)],
  ])("a uniform electrolyte on %s conducts by Ohm's law", async (_, mesh) => {
    const options = {
      mesh,
      units: "dimensionless",
      permittivity: 1,
      species: binary,
      boundaries: ends,
    };
    const state = await electrolyte(options).steady();
    const point = [0.3, 0.4, 0.6].slice(0, mesh.dimension);
    expect(l2Norm(state.potential.minus(x))).toBeLessThan(1e-10);
    expect(l2Norm(state.concentration.p.minus(1))).toBeLessThan(1e-10);
    expect(state.flux.p.at(point)[0]).toBeCloseTo(-1, 9);
    expect(state.flux.n.at(point)[0]).toBeCloseTo(1, 9);
    expect(state.current("left")).toBeCloseTo(2, 9);
    expect(state.current("right", "n")).toBeCloseTo(-1, 9);
    expect(state.current("*")).toBeCloseTo(0, 10);
  });

  test("a cylinder carries the current of its whole cross-section", async () => {
    const state = await electrolyte({
      ...water,
      mesh: rectangle({ size: [5e-9, 20e-9], cells: [2, 4], axisymmetric: true }),
      species: salt(100),
      boundaries: { bottom: { type: "reservoir" }, top: { type: "reservoir", potential: 0.1 } },
    }).steady();
    const conductivity = (FARADAY * 100 * (1.33e-9 + 2.03e-9)) / THERMAL_VOLTAGE;
    expect(
      relativeError(state.current("bottom"), (conductivity * Math.PI * 25e-18 * 0.1) / 20e-9),
    ).toBeLessThan(1e-9);
    expect(state.current("right")).toBe(0);
  });

  test("a salt gradient carries no current at Planck's junction potential", async () => {
    const potential = ((2.03 - 1.33) / (2.03 + 1.33)) * THERMAL_VOLTAGE * Math.log(10 / 100);
    const state = await electrolyte({
      ...water,
      mesh: interval({ length: 1e-4, cells: 100 }),
      species: salt(100),
      boundaries: {
        left: { type: "reservoir" },
        right: { type: "reservoir", potential, concentrations: { Na: 10, Cl: 10 } },
      },
    }).steady();
    const ambipolar = (2 * 1.33e-9 * 2.03e-9) / (1.33e-9 + 2.03e-9);
    expect(relativeError(state.outflow("right", "Na"), (ambipolar * 90) / 1e-4)).toBeLessThan(1e-5);
    expect(Math.abs(state.current("right") / state.current("right", "Na"))).toBeLessThan(1e-5);
  });

  test("the currents of reservoirs that meet in a corner balance", async () => {
    const potential = x.times(x);
    const state = await electrolyte({
      mesh: rectangle({ size: [1, 1], cells: [6, 6] }),
      units: "dimensionless",
      permittivity: 0.1,
      species: binary,
      boundaries: {
        top: { type: "reservoir", potential },
        left: { type: "reservoir", potential },
        right: { type: "wall", surfaceCharge: 0.2 },
      },
    }).steady();
    expect(Math.abs(state.current("left"))).toBeGreaterThan(0.1);
    expect(state.current("left") + state.current("top")).toBeCloseTo(0, 10);
    const ions = state.amount("p") - state.amount("n");
    expect(state.charge("left") + state.charge("top") + state.charge("right") + ions).toBeCloseTo(
      0,
      8,
    );
  });

  test("tens of thermal voltages at a gate electrode leave the currents balanced", async () => {
    const state = await electrolyte({
      ...water,
      mesh: rectangle({ size: [10e-9, 5e-9], cells: [24, 30], grading: [1, 1e4] }),
      species: salt(100),
      boundaries: {
        left: { type: "reservoir" },
        right: { type: "reservoir", potential: 0.05 },
        bottom: {
          type: "electrode",
          potential: x
            .times(x.minus(10e-9))
            .times(-0.5 / 25e-18)
            .plus(x.times(0.05 / 10e-9)),
        },
      },
    }).steady();
    expect(relativeError(state.current("left"), -state.current("right"))).toBeLessThan(1e-6);
  });
});

describe("a closed cell", () => {
  test("keeps its amounts, and reaches the equilibrium that Lv and Lu's fourth example has", async () => {
    const bulk = 3.5;
    const state = await electrolyte({
      mesh: interval({ length: 1, cells: 200 }),
      units: "dimensionless",
      permittivity: 0.01,
      species: { p: { ...binary.p, bulk }, n: { ...binary.n, bulk } },
      boundaries: {
        left: { type: "electrode", potential: 0 },
        right: { type: "electrode", potential: 4 },
      },
    }).steady();
    expect(relativeError(state.amount("p"), bulk)).toBeLessThan(1e-9);
    // From an independent solution of εu″ = 2A sinh u with mean concentration 3.5.
    expect(relativeError(state.concentration.p.at([0]), 23.82368)).toBeLessThan(1e-5);
    expect(relativeError(state.charge("right"), 0.596853)).toBeLessThan(1e-5);
  });

  test("gives up all its ions to electrodes at 80 thermal voltages", async () => {
    const state = await electrolyte({
      ...water,
      mesh: interval({ length: 10e-9, cells: 400 }),
      species: salt(1),
      boundaries: {
        left: { type: "electrode", potential: 1 },
        right: { type: "electrode", potential: -1 },
      },
    }).steady();
    expect(relativeError(state.amount("Na"), 10e-9)).toBeLessThan(1e-9);
    // The ions lie within kT/(eE) of the electrodes, so they raise the charge by their own, less 2/80 of it.
    const extra = state.charge("left") - (PERMITTIVITY * 2) / 10e-9;
    expect(relativeError(extra, FARADAY * 10e-9 * (1 - THERMAL_VOLTAGE))).toBeLessThan(1e-3);
  });

  test("of counter-ions between charged walls has the secant-squared profile", async () => {
    // c = 2k² / cos²(k(x − 1)) has the wall charge −2k tan k and the mean 2k tan k.
    const mean = 2 * Math.tan(1);
    const wall = { type: "wall", surfaceCharge: -mean };
    const state = await electrolyte({
      mesh: interval({ length: 2, cells: 100 }),
      units: "dimensionless",
      permittivity: 1,
      species: { p: { ...binary.p, bulk: mean } },
      boundaries: { left: wall, right: wall },
    }).steady();
    expect(relativeError(state.concentration.p.at([1]), 2)).toBeLessThan(1e-6);
  });

  test("with a source and a sink carries a flux, and keeps its amount", async () => {
    const state = await electrolyte({
      mesh: interval({ length: 1, cells: 40 }),
      units: "dimensionless",
      permittivity: 1,
      species: { sugar: { valence: 0, diffusivity: 1, bulk: 2, source: x.times(-12).plus(6) } },
    }).steady();
    // −c″ = 6 − 12x with no flux at the ends and mean 2.
    expect(
      l2Norm(state.concentration.sugar.minus(x.pow(3).times(2).minus(x.pow(2).times(3)).plus(2.5))),
    ).toBeLessThan(1e-5);
  });
});

describe("with regions", () => {
  function layers(names) {
    const line = interval({ length: names.length, cells: 60 * names.length });
    const cellsOf = (name) =>
      [...Array(line.cellCount).keys()].filter((cell) => names[Math.floor(cell / 60)] === name);
    const regions = [...new Set(names)].map((name) => ({
      name,
      dimension: 1,
      members: cellsOf(name),
    }));
    const ends = [
      { name: "left", dimension: 0, members: [0] },
      { name: "right", dimension: 0, members: [line.cellCount] },
    ];
    return createMesh({
      dimension: 1,
      coordinates: line.coordinates,
      cells: line.cells,
      groups: [...regions, ...ends],
    });
  }

  test("a fixed charge sets up the Donnan potential", async () => {
    const state = await electrolyte({
      mesh: layers(["bath", "gel"]),
      units: "dimensionless",
      permittivity: 0.004,
      species: binary,
      fixedCharge: { gel: -3 },
      boundaries: { left: { type: "reservoir" } },
    }).steady();
    expect(state.potential.at([2])).toBeCloseTo(Math.asinh(-1.5), 8);
  });

  test("a membrane is a capacitor in series, and the chamber behind it keeps its ions", async () => {
    const state = await electrolyte({
      mesh: layers(["water", "lipid", "water"]),
      units: "dimensionless",
      permittivity: { water: 0.02, lipid: 0.1 },
      regions: "water",
      species: binary,
      boundaries: { left: { type: "reservoir" }, right: { type: "electrode", potential: 1e-3 } },
    }).steady();
    // Three linear double layers of capacitance ε / λ = 0.2 and the membrane's 0.1; λ = 0.1 is a tenth of a chamber.
    expect(relativeError(state.charge("right"), 1e-3 / (3 / 0.2 + 1 / 0.1))).toBeLessThan(1e-4);
    expect(() => state.concentration.p.at([1.5])).toThrow(/regions/);
  });
});

test("a state keeps the parameter values that it was solved with", async () => {
  const diffusivity = parameter(1);
  const states = await electrolyte({
    mesh: interval({ length: 1, cells: 4 }),
    units: "dimensionless",
    permittivity: 1,
    species: { ...binary, p: { ...binary.p, diffusivity } },
    boundaries: { left: { type: "reservoir" }, right: { type: "reservoir", potential: 1 } },
  }).sweep(diffusivity, [2, 3]);
  expect(diffusivity.value).toBe(1);
  expect(states.map((state) => state.flux.p.at([0.5])[0])).toEqual([
    expect.closeTo(-2, 9),
    expect.closeTo(-3, 9),
  ]);
  expect(states.map((state) => state.current("left"))).toEqual([
    expect.closeTo(3, 9),
    expect.closeTo(4, 9),
  ]);
});
