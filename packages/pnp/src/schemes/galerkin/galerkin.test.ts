import { integrate, interpolate, l2Norm, lagrange, space, x } from "@weakform/assembly";
import { interval } from "@weakform/mesh";
import { expect, test } from "vitest";
import { electrolyte, galerkin, latticeGas, movingMesh } from "../../index.ts";

const mesh = interval({ length: 1, cells: 40 });
const cell = (scheme, options = {}) =>
  electrolyte({
    mesh,
    units: "dimensionless",
    permittivity: 0.01,
    species: {
      p: { valence: 1, diffusivity: 1, bulk: 1 },
      n: { valence: -1, diffusivity: 1, bulk: 1 },
    },
    boundaries: { left: { type: "electrode", potential: 4 }, right: { type: "reservoir" } },
    scheme,
    ...options,
  });

test("ions of finite size carry Bikerman's charge", async () => {
  const state = await cell(movingMesh({ degree: 2 }), {
    activity: latticeGas({ siteSize: 0.5 }),
  }).steady();
  const filled = 2 * 0.5 ** 3;
  const wanted = Math.sqrt(((4 * 0.01) / filled) * Math.log(1 + 2 * filled * Math.sinh(2) ** 2));
  expect(state.charge("left") / wanted).toBeCloseTo(1, 3);
});

test("each state keeps its own mesh, and the user's stays as it was", async () => {
  const nodes = mesh.coordinates.slice();
  const seen = [];
  await cell(movingMesh()).evolve({
    until: 0.05,
    step: 0.005,
    onStep: ({ state }) =>
      seen.push({
        state,
        nodes: state.mesh.coordinates.slice(),
        value: state.potential.at([0.03]),
      }),
  });
  expect(mesh.coordinates).toEqual(nodes);
  expect(seen.at(-1).nodes[1]).toBeLessThan(nodes[1] / 2);
  for (const { state, nodes: own, value } of seen) {
    expect(state.mesh.coordinates).toEqual(own);
    expect(state.potential.at([0.03])).toBe(value);
  }
});

test("a solution at rest moves no node", async () => {
  for (const monitor of ["gradient", "flux"]) {
    const { state } = await cell(movingMesh({ monitor }), { boundaries: {} }).evolve({
      until: 1,
      step: 0.25,
    });
    expect(state.mesh.coordinates).toEqual(mesh.coordinates);
  }
});

test("between charged walls the potential has zero mean on the moved mesh", async () => {
  const wall = (surfaceCharge) => ({ type: "wall", surfaceCharge });
  const state = await cell(movingMesh(), {
    boundaries: { left: wall(0.2), right: wall(0.3) },
    fixedCharge: -0.5,
  }).steady();
  expect(state.mesh.coordinates[1]).toBeLessThan(mesh.coordinates[1] / 2);
  expect(integrate(state.potential.dx())).toBeCloseTo(0, 12);
  expect(state.amount("p")).toBeCloseTo(1, 9);
});

test("a run can start from a field", async () => {
  const p = interpolate(space(mesh, lagrange(1)), x.plus(1));
  const { state } = await cell(movingMesh(), { boundaries: {} }).evolve({
    until: 1e-9,
    step: 1e-9,
    initial: { concentration: { p, n: p } },
  });
  expect(l2Norm(state.concentration.n.minus(x).minus(1))).toBeLessThan(1e-6);
});

test("bad options and data that cannot move are refused by name", () => {
  expect(() => galerkin({ monitor: "flux" })).toThrow(/monitor/);
  expect(() => galerkin({ relaxation: 0.5 })).toThrow(/iteration: "gummel"/);
  expect(() => galerkin({ iteration: "gummel", relaxation: 2 })).toThrow(/at most 1/);
  expect(() => movingMesh({ monitor: "hessian" })).toThrow(/gradient/);
  const permittivity = interpolate(space(mesh, lagrange(1)), x.plus(1));
  expect(() => cell(movingMesh(), { permittivity })).toThrow(/data that hold a field/);
});
