import { parameter, time } from "@weakform/assembly";
import { onWarning } from "@weakform/diagnostics";
import { unitSquare } from "@weakform/mesh";
import { expect, onTestFinished, test } from "vitest";
import { flow, newtonian } from "../index.ts";

const driven = { left: { type: "open", pressure: 12 }, right: { type: "open" } };
const channel = (viscosity, boundaries = driven) =>
  flow({ mesh: unitSquare(2), fluid: newtonian({ viscosity, density: 0 }), boundaries });

test("a viscosity in time is checked over the run, wherever that starts", async () => {
  await expect(channel(time.neg().plus(0.5)).evolve({ until: 1, step: 0.2 })).rejects.toThrow(
    /viscosity must be positive, but is 0 at the time 0.5/,
  );
  const { state } = await channel(time).evolve({ start: 1, until: 2, step: 1 });
  expect(state.flowRate("right")).toBeCloseTo(1 / 2, 9);
});

test("a sweep takes a typed array", async () => {
  const viscosity = parameter(1);
  const states = await channel(viscosity).sweep(viscosity, Float64Array.of(1, 4));
  expect(states[1].flowRate("right")).toBeCloseTo(1 / 4, 9);
});

test("a condition that a later one hides gets a warning", () => {
  const warnings = [];
  onTestFinished(onWarning((message) => warnings.push(message)));
  channel(1, { top: { type: "slip" }, boundary: { type: "noSlip" } });
  expect(warnings).toEqual([expect.stringMatching(/"top" has no effect.*"boundary"/)]);
});

test("runs at the same time cannot give each other their parameter's value", async () => {
  const viscosity = parameter(1);
  const problem = channel(viscosity);
  const first = problem.steady();
  viscosity.value = 4;
  const second = problem.steady();
  await expect(first).rejects.toThrow(/changed while it was being solved/);
  expect((await second).flowRate("right")).toBeCloseTo(1 / 4, 9);
});

test("sweeps of different parameters may run at the same time", async () => {
  const runs = [2, 5].map((value) => {
    const viscosity = parameter(1);
    return channel(viscosity).sweep(viscosity, [1, value]);
  });
  const rates = (await Promise.all(runs)).map((states) => states[1].flowRate("right"));
  expect(rates).toEqual([expect.closeTo(1 / 2, 9), expect.closeTo(1 / 5, 9)]);
});
