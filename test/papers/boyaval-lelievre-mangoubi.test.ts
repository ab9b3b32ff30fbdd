import { expect, test } from "vitest";
import { freeEnergy } from "weakform/oldroyd-b";
import {
  decay,
  distance,
  lieBounds,
  linearAgainstConstant,
  PAIRS,
  RELAXED,
  relaxation,
  SHEARED,
  sheared,
  worstBalance,
} from "./boyaval-lelievre-mangoubi.ts";

const VORTEX = { pairName: "Taylor-Hood", weissenberg: 5, step: 0.01, steps: 3, cells: 4 } as const;

test.each(Object.keys(SHEARED))("the %s form follows its cell equation in shear", async (form) => {
  const found = await sheared(freeEnergy({ form }), 1);
  expect(distance(found, SHEARED[form].tenSteps)).toBeLessThan(1e-7);
});

test.each(Object.keys(RELAXED))(
  "a uniform stretch relaxes at rest in the %s form",
  async (form) => {
    const { speed, first, last } = await relaxation(form);
    expect(speed).toBeLessThan(1e-11);
    expect(distance([first, last], [0.5625, RELAXED[form]])).toBeLessThan(1e-7);
  },
);

test.each(Object.keys(PAIRS))("%s dissipates the free energy", async (pairName) => {
  const run = await decay({ ...VORTEX, pairName, form: "conformation" });
  expect(run.audit.guaranteed).toContain("energyGain");
  expect(worstBalance(run, VORTEX.weissenberg)).toBeLessThan(1e-10);
});

test("the logarithm dissipates it at a step that sweeps cannot take", async () => {
  const run = await decay({ ...VORTEX, weissenberg: 0.5, step: 5 });
  expect(worstBalance(run, 0.5)).toBeLessThan(1e-10);
});

test("a linear stress has slopes, and changes neither the means nor the velocity", async () => {
  const { gap, slope } = await linearAgainstConstant({ ...VORTEX, form: "conformation" });
  expect(gap).toBeLessThan(1e-9);
  expect(slope).toBeGreaterThan(1e-3);
});

test("the Lie form keeps its bounds on the eigenvalues and the trace", async () => {
  const { margin, excess } = await lieBounds({ ...VORTEX, weissenberg: 0.5, step: 0.1 });
  expect(margin).toBeGreaterThan(1);
  expect(excess).toBeLessThan(0);
});
