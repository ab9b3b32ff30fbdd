import { l2Norm, parameter, sin, time, x } from "@weakform/assembly";
import { LinearSolver } from "@weakform/linalg";
import { interval, Mesh } from "@weakform/mesh";
import { afterEach, expect, test, vi } from "vitest";
import { electrolyte, latticeGas, mixedRaviartThomas } from "../../index.ts";

const salt = (diffusivity = 1) => ({
  p: { valence: 1, diffusivity: 1, bulk: 1 },
  n: { valence: -1, diffusivity, bulk: 1 },
});

/** Charge relaxes in a time of 0.005 here. */
const cell = (options = {}) =>
  electrolyte({
    mesh: interval({ length: 1, cells: 50 }),
    units: "dimensionless",
    permittivity: 0.01,
    species: salt(),
    boundaries: {
      left: { type: "electrode", potential: 0.1 },
      right: { type: "electrode", potential: 0 },
    },
    scheme: mixedRaviartThomas(),
    ...options,
  });

async function safeStepOf(run) {
  const error = await run.catch((caught) => caught);
  expect(error.message).toMatch(/unstable at that step.*drift: "implicit"/);
  return Number(/A safe step is (\S+)\. /.exec(error.message)[1]);
}

afterEach(() => vi.restoreAllMocks());

test.each([
  [1, 2],
  [2, 3],
])("with the diffusivities 1 and %d, a run factorises %i times", async (diffusivity, count) => {
  const factorize = vi.spyOn(LinearSolver.prototype, "factorize");
  await cell({ species: salt(diffusivity) }).evolve({ until: 0.02, step: 0.002 });
  expect(factorize).toHaveBeenCalledTimes(count);
});

test("a diffusivity that changes with time or by a parameter is followed", async () => {
  const factor = parameter(1);
  const { state } = await cell({
    mesh: interval({ length: 2 * Math.PI, cells: 24, periodic: true }),
    boundaries: {},
    species: { s: { valence: 0, diffusivity: time.plus(1).times(factor), bulk: 1 } },
  }).evolve({
    until: 1,
    step: 0.5,
    initial: { concentration: { s: sin(x) } },
    onStep: () => {
      factor.value = 2;
    },
  });
  // Each step of backward Euler divides the wave by 1 + step · D.
  expect(l2Norm(state.concentration.s) / Math.sqrt(Math.PI)).toBeCloseTo(1 / (1.75 * 3), 4);
});

test.each([0.015, 0.1])(
  "a step of %d, well beyond the relaxation time, is refused with one that works",
  async (step) => {
    const safe = await safeStepOf(cell().evolve({ until: 1, step }));
    const [{ state }, steady] = [
      await cell().evolve({ until: 1, step: safe }),
      await cell().steady(),
    ];
    expect(state.charge("left") / steady.charge("left")).toBeCloseTo(1, 6);
  },
);

test("a step of nearly twice that time runs, and the implicit drift takes any", async () => {
  const wanted = (await cell().steady()).charge("left");
  const implicit = cell({ scheme: mixedRaviartThomas({ drift: "implicit" }) });
  for (const [problem, step] of [
    [cell(), 0.009],
    [implicit, 0.1],
  ]) {
    expect((await problem.evolve({ until: 2, step })).state.charge("left") / wanted).toBeCloseTo(
      1,
      6,
    );
  }
});

test("a step that is too long for a fast drift is refused too", async () => {
  const swept = cell({
    mesh: interval({ length: 1, cells: 100 }),
    permittivity: 1e3,
    boundaries: { left: { type: "reservoir", potential: 100 }, right: { type: "reservoir" } },
  });
  const initial = {
    concentration: {
      p: sin(x.times(6 * Math.PI))
        .times(0.1)
        .plus(1),
    },
  };
  const step = await safeStepOf(swept.evolve({ until: 0.03, step: 3e-3, initial }));
  const { state } = await swept.evolve({ until: 0.03, step, initial });
  expect(l2Norm(state.concentration.p.minus(1))).toBeLessThan(1e-4);
});

test("what the scheme cannot take is refused by name", async () => {
  expect(() => mixedRaviartThomas({ order: 3 })).toThrow(/order of mixedRaviartThomas/);
  expect(() => mixedRaviartThomas({ drift: "lagged" })).toThrow(/drift/);
  expect(() => cell({ activity: latticeGas({ siteSize: 0.1 }) })).toThrow(
    /cannot take the activity/,
  );
  await expect(cell().evolve({ until: 1, integrator: "bdf2" })).rejects.toThrow(
    /drift: "implicit"/,
  );
  const line = interval({ length: 1, cells: 50 });
  const gate = { name: "gate", tag: 9, dimension: 0, members: Int32Array.of(25) };
  const mesh = new Mesh({ ...line, groups: [...line.groups, gate] });
  const boundaries = { gate: { type: "electrode", potential: 1 } };
  expect(() => cell({ mesh, boundaries })).toThrow(/"gate", which lies inside the mesh/);
});

test("a source that unbalances a closed cell stops the run", async () => {
  const species = { ...salt(), p: { ...salt().p, source: time.times(100) } };
  await expect(
    cell({ species, boundaries: {} }).evolve({ until: 0.1, step: 0.002 }),
  ).rejects.toThrow(/do not balance/);
});
