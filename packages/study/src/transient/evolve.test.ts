import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { conditional, cos, greaterThan, sin, time } from "@weakform/assembly";
import { InputError, SolverError } from "@weakform/diagnostics";
import { afterAll, describe, expect, test } from "vitest";
import { differenceWeights, Ledger } from "./backward-difference.ts";
import { ordinary } from "./testing/ordinary.ts";

const folder = mkdtempSync(join(tmpdir(), "weakform-evolve-"));
afterAll(() => rmSync(folder, { recursive: true }));

const timesIn = (path) =>
  [...readFileSync(path, "utf8").matchAll(/timestep="([^"]+)"/g)].map((match) => Number(match[1]));

// Nonlinear and driven; y = 1 / (2 − sin t).
const riccati = ordinary((y) => y.times(y).times(cos(time)));
const exact = (t) => 1 / (2 - Math.sin(t));
const decay = ordinary((y) => y.neg());

async function errorOf(options) {
  const { state, audit } = await riccati.evolve({ until: 1, initial: 0.5, ...options });
  return { error: Math.abs(state.value - exact(state.time)), steps: audit.history.length - 1 };
}

describe.each([
  ["backwardEuler", 1],
  ["bdf2", 2],
])("%s", (integrator, order) => {
  const rateOf = async (optionsFor) => {
    const coarse = await errorOf({ integrator, ...optionsFor(200) });
    const fine = await errorOf({ integrator, ...optionsFor(400) });
    return Math.log2(coarse.error / fine.error);
  };

  test("has its order with a fixed step", async () => {
    expect(Math.abs((await rateOf((count) => ({ step: 1 / count }))) - order)).toBeLessThan(0.1);
  });

  test("keeps its order when every step is twice or half the last", async () => {
    const uneven = (count) => ({
      step: 1,
      outputTimes: Array.from({ length: count }, (_, k) => (k - (k % 2) / 3) / count),
    });
    expect(Math.abs((await rateOf(uneven)) - order)).toBeLessThan(0.1);
  });

  test("under error control, takes steps that scale with the tolerance", async () => {
    const run = (tolerance) => errorOf({ integrator, tolerance, until: 10, maxStep: 10 });
    const tolerances = [1e-4, 1e-4 / 4 ** (order + 1)];
    const [loose, tight] = [await run(tolerances[0]), await run(tolerances[1])];
    // A local error C hᵖ⁺¹ at the tolerance asks for four times the steps; the first twenty only grow.
    expect((tight.steps - 20) / (loose.steps - 20)).toBeGreaterThan(3);
    expect((tight.steps - 20) / (loose.steps - 20)).toBeLessThan(5);
    expect(loose.error).toBeLessThan(loose.steps * tolerances[0]);
    expect(tight.error).toBeLessThan(tight.steps * tolerances[1]);
  });

  test("a ledger of the supply follows the solution to round-off", async () => {
    const { audit } = await decay.evolve({ until: 1, initial: 1, integrator });
    const ledger = new Ledger(1);
    for (const [k, { step, y }] of audit.history.slice(1).entries()) {
      const weights = differenceWeights(integrator, step, audit.history[k].step || undefined);
      expect(ledger.expect(weights, -y)).toBeCloseTo(y, 11);
      ledger.accept();
    }
  });
});

describe("error control", () => {
  test("steps over a stiff transient and follows the slow solution", async () => {
    const stiff = ordinary((y) => sin(time).minus(y).times(1e9).plus(cos(time)));
    const { state, audit } = await stiff.evolve({ until: 2, initial: 1 });
    expect(state.value).toBeCloseTo(Math.sin(2), 8);
    expect(audit.history.length).toBeLessThan(150);
  });

  test("does not chase a decay to zero", async () => {
    const { state, audit } = await decay.evolve({ until: 1000, initial: 1 });
    expect(Math.abs(state.value)).toBeLessThan(1e-4);
    expect(audit.history.length).toBeLessThan(150);
  });

  test.each(["bdf2", "backwardEuler"])(
    "%s crosses a source that sets a state of rest in motion",
    async (integrator) => {
      const switched = ordinary((y) => conditional(greaterThan(time, 0.37), 1, 0).minus(y));
      const { state } = await switched.evolve({ until: 1, integrator, tolerance: 1e-5 });
      expect(Math.abs(state.value - (1 - Math.exp(-0.63)))).toBeLessThan(1e-3);
    },
  );

  test("says when a solution blows up", async () => {
    const run = ordinary((y) => y.times(y)).evolve({ until: 2, initial: 1 });
    await expect(run).rejects.toThrow(/reached the time 0\.99/);
  });

  test("never exceeds maxStep", async () => {
    const { audit } = await decay.evolve({ until: 1, initial: 1, maxStep: 0.01 });
    expect(Math.max(...audit.history.map(({ step }) => step))).toBeLessThan(0.01 * (1 + 1e-6));
  });
});

describe("output", () => {
  test.each([
    [{ outputInterval: 0.1, until: 0.35 }, [0, 0.1, 0.2, 0.3, 0.35]],
    [{ outputTimes: [0.5, 1e-7, 0.5], until: 1 }, [1e-7, 0.5]],
    [{ step: 0.25, start: 1, until: 2 }, [1, 1.25, 1.5, 1.75, 2]],
    [{ step: 0.3, outputInterval: 0.5, until: 1 }, [0, 0.5, 1]],
  ])("%j has frames at %j", async (options, times) => {
    const output = join(folder, "frames.pvd");
    const { state } = await decay.evolve({ ...options, initial: 1, output });
    expect(timesIn(output)).toEqual(times);
    expect(state.time).toBe(options.until);
  });

  test("a step that divides the run is taken exactly, with no sliver at the end", async () => {
    const { audit } = await decay.evolve({ until: 0.7, step: 0.1, initial: 1 });
    expect(audit.history.map(({ step }) => step)).toEqual([0, ...new Array(7).fill(0.1)]);
  });
});

describe("onStep", () => {
  test("is awaited after every step, and its states stay as they were", async () => {
    const reports = [];
    const onStep = async ({ time, step, state, audit }) => {
      await new Promise((resolve) => setTimeout(resolve));
      reports.push({ time, step, state, audit });
    };
    await decay.evolve({ until: 2, step: 1, initial: 1, integrator: "backwardEuler", onStep });
    expect(reports.map(({ time, step, audit }) => [time, step, audit.y])).toEqual([
      [1, 1, 0.5],
      [2, 1, 0.25],
    ]);
    expect(reports.map(({ state }) => state.fields.y.at([0.5]))).toEqual([0.5, 0.25]);
  });

  test("a state that is asked for too late is refused", async () => {
    const reports = [];
    await decay.evolve({ until: 2, step: 1, onStep: (report) => reports.push(report) });
    expect(() => reports[0].state).toThrow(/within onStep/);
  });
});

describe("cancellation", () => {
  test("rejects with the reason, and keeps the frames so far", async () => {
    const [controller, output] = [new AbortController(), join(folder, "cancelled.pvd")];
    const onStep = ({ time }) => time === 2 && controller.abort(new Error("enough"));
    const run = decay.evolve({ until: 9, step: 1, output, onStep, signal: controller.signal });
    await expect(run).rejects.toThrow("enough");
    expect(timesIn(output)).toEqual([0, 1, 2]);
  });

  test("lets a timer through to a run that would take hours", async () => {
    const run = decay.evolve({ until: 1e9, step: 1, signal: AbortSignal.timeout(20) });
    await expect(run).rejects.toMatchObject({ name: "TimeoutError" });
  });

  test("progress rises to 1", async () => {
    const fractions = [];
    await decay.evolve({ until: 4, step: 1, onProgress: (now) => fractions.push(now.fraction) });
    expect(fractions).toEqual([0, 0.25, 0.5, 0.75, 1]);
  });
});

describe("the audit", () => {
  const positive = { holds: (y) => y > 0, breach: "It must stay positive." };
  // BDF2 gives 1, 1/11, then (4/11 − 1) / 23 < 0.
  const long = { until: 20, step: 10, initial: 1 };

  test("only reports what is not guaranteed", async () => {
    const { audit } = await decay.evolve(long);
    expect(audit.y).toBeCloseTo(-7 / 253, 12);
    expect(audit.guaranteed).toEqual([]);
  });

  test("stops a run of fixed steps at a broken guarantee, with the cause", async () => {
    const run = ordinary((y) => y.neg(), positive).evolve(long);
    await expect(run).rejects.toThrow(SolverError);
    await expect(run).rejects.toThrow(/reached the time 10.*y = -0\.0276.*must stay positive/);
  });

  test("under error control, rejects the step and takes a shorter one", async () => {
    const options = { until: 30, initial: 1, tolerance: 0.1 };
    expect((await decay.evolve(options)).audit.y).toBeLessThan(0);
    const { audit } = await ordinary((y) => y.neg(), positive).evolve(options);
    expect(audit.y).toBeGreaterThan(0);
    expect(audit.guaranteed).toEqual(["y"]);
  });
});

test("a fixed step that is too long for Newton's method alone is still taken", async () => {
  // Backward Euler: y − 1 = −1e18 y⁹, whose root Newton's method nears by only a ninth per iteration.
  const steep = ordinary((y) => y.pow(9).times(-1e18));
  const { state } = await steep.evolve({ until: 1, step: 1, initial: 1 });
  expect(state.value + 1e18 * state.value ** 9).toBeCloseTo(1, 8);
});

test.each([
  [{}, /until must be a finite number/],
  [{ until: 1, start: 1 }, /later than the start/],
  [{ until: 1, step: 0 }, /step must be positive/],
  [{ until: 1, step: 1e-20 }, /lost in the round-off/],
  [{ until: 1, step: 0.1, tolerance: 1e-3 }, /for error control/],
  [{ until: 1, integrator: "bdf" }, /"bdf2"/],
  [{ until: 1, outputTimes: [2] }, /from 0 to 1/],
  [{ until: 1, outputTimes: [1], outputInterval: 1 }, /not both/],
  [{ until: 1, onStep: true }, /must be a function/],
  [{ until: 1, dt: 0.1 }, /no option "dt"/],
])("%j is refused", async (options, message) => {
  const run = decay.evolve(options);
  await expect(run).rejects.toThrow(InputError);
  await expect(run).rejects.toThrow(message);
});
