import { time, x } from "@weakform/assembly";
import { circle, interval, triangulate, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { electrolyte } from "../electrolyte.ts";
import { poissonBoltzmann } from "../equilibrium/poisson-boltzmann.ts";
import { brine } from "../testing/dimensionless.ts";
import { grahame, relativeError, salt, water } from "../testing/water.ts";

test.each([undefined, poissonBoltzmann(), poissonBoltzmann({ algorithm: "fixedPoint" })])(
  "a charged conductor finds the potential of Grahame's equation: %#",
  async (scheme) => {
    const charge = grahame(salt(100), 0.04);
    const state = await electrolyte({
      mesh: interval({ length: 12e-9, cells: 60, grading: 50 }),
      ...water,
      species: salt(100),
      boundaries: { left: { type: "floating", charge }, right: { type: "reservoir" } },
      scheme,
    }).steady();
    expect(relativeError(state.meanPotential("left"), 0.04)).toBeLessThan(1e-5);
    expect(relativeError(state.charge("left"), charge)).toBeLessThan(1e-10);
  },
);

const ring = triangulate({
  outline: { bath: circle([0, 0], 2) },
  holes: [{ wire: circle([0, 0], 1) }],
  size: 0.4,
  order: 2,
});

test("a wire in a field polarises at once, and stays an equipotential with its charge", async () => {
  const problem = electrolyte({
    mesh: ring,
    ...brine(0.2),
    boundaries: {
      bath: { type: "reservoir", potential: x.neg().plus(3) },
      wire: { type: "floating", charge: time },
    },
  });
  // Before ions move, φ = 3 − (4/3) (r − 1/r) cos θ.
  const early = (await problem.evolve({ until: 1e-7, step: 1e-7 })).state;
  expect(early.potential.at([1.5, 0])).toBeCloseTo(3 - (4 / 3) * (1.5 - 1 / 1.5), 2);
  const { state, audit } = await problem.evolve({
    until: 0.4,
    step: 0.2,
    integrator: "backwardEuler",
  });
  expect(state.potential.at([1, 0])).toBeCloseTo(state.potential.at([-1, 0]), 3);
  expect(state.charge("wire")).toBeCloseTo(0.4, 9);
  expect(audit.guaranteed).toContain("energyRise");
});

test("a conductor cancels an applied field along itself", async () => {
  const state = await electrolyte({
    mesh: ring,
    ...brine(0.2),
    appliedField: [1, 0],
    boundaries: { bath: { type: "reservoir" }, wire: { type: "floating" } },
  }).steady();
  const same = await electrolyte({
    mesh: ring,
    ...brine(0.2),
    boundaries: { bath: { type: "reservoir", potential: x.neg() }, wire: { type: "floating" } },
  }).steady();
  const point = [1.2, 0.3];
  expect(state.potential.minus(x).at(point)).toBeCloseTo(same.potential.at(point), 8);
  expect(state.concentration.plus.at(point)).toBeCloseTo(same.concentration.plus.at(point), 8);
  expect(Math.abs(same.concentration.plus.at(point) - 1)).toBeGreaterThan(0.1);
});

test.each([
  [{ left: { type: "floating" }, top: { type: "reservoir" } }, /touches "top"/],
  [{ left: { type: "floating", charge: 1 } }, /closed and is not neutral/],
  [{ left: { type: "floating", charge: x } }, /cannot vary in space/],
  [{ left: { type: "reservoir", current: 0 } }, /reservoir with a given potential/],
  [{ left: { type: "reservoir", current: 0, potential: 0 } }, /not both/],
])("boundaries that cannot float are refused: %#", async (boundaries, message) => {
  const solve = async () => electrolyte({ mesh: unitSquare(2), ...brine(1), boundaries }).steady();
  await expect(solve).rejects.toThrow(message);
});
