import { expect, test } from "vitest";
import { distancesFromTables, drivenCavity, lowestPoint, REYNOLDS } from "./testing/cavity.ts";
import {
  cylinderInChannel,
  loadsOf,
  recirculationLength,
  vortexStreet,
} from "./testing/cylinder.ts";
import { pipeFlow } from "./testing/pipe.ts";

const deviation = (value, reference) => Math.abs(value / reference - 1);

test("Hagen-Poiseuille flow is exact on an axisymmetric mesh", async () => {
  const { comparisons, error } = await pipeFlow(3);
  expect(error).toBeLessThan(1e-12);
  for (const [quantity, [value, reference]] of Object.entries(comparisons))
    expect(deviation(value, reference), quantity).toBeLessThan(1e-12);
});

test("steady flow past a cylinder has Nabh's values (1998)", async () => {
  const state = await cylinderInChannel(0.2, { degree: 3, size: 0.01 }).steady();
  const { drag, lift, pressureDrop } = loadsOf(state, 0.2);
  expect(Math.abs(drag - 5.57953523384)).toBeLessThan(0.01);
  expect(Math.abs(lift - 0.010618948146)).toBeLessThan(3e-4);
  // The middles and half-widths of Schäfer and Turek's intervals.
  expect(Math.abs(pressureDrop - 0.1174)).toBeLessThan(2e-4);
  expect(Math.abs(recirculationLength(state) - 0.0847)).toBeLessThan(5e-4);
});

test("a cylinder sheds vortices as in Schäfer and Turek (1996)", async () => {
  const street = await vortexStreet(
    { degree: 3, size: 0.02, order: 2 },
    { settled: 3.5, until: 4.3, step: 0.0125 },
  );
  // With 27 steps in a period and 16 edges round the cylinder, expect a few per cent, and of the
  // lift, which is still growing, a quarter.
  expect(deviation(street.drag, 3.23)).toBeLessThan(0.05);
  expect(deviation(street.strouhal, 0.3)).toBeLessThan(0.05);
  expect(deviation(street.pressureDrop, 2.48)).toBeLessThan(0.05);
  expect(deviation(street.lift, 1)).toBeLessThan(0.25);
});

test("the driven cavity meets Ghia, Ghia and Shin (1982), and Botella and Peyret (1998)", async () => {
  const states = await drivenCavity(3, 0.1);
  for (const [k, reynolds] of REYNOLDS.entries()) {
    const distance = Math.max(...distancesFromTables(states[k], reynolds));
    // The tables' own accuracy.
    expect(distance).toBeLessThan(reynolds < 1000 ? 0.01 : 0.02);
  }
  expect(deviation(lowestPoint(states[2].streamFunction()).value, -0.1189366)).toBeLessThan(0.005);
});
