import { crouzeixRaviartPair, identity, l2Norm, sin, vector, x, y } from "@weakform/assembly";
import { flow, newtonian } from "@weakform/flow";
import { rectangle, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { diffusiveCharacteristics, feneP, freeEnergy, giesekus, oldroydB } from "../index.ts";
import { halfChannel, SOLUTION } from "../testing/channel.ts";

const box = (scheme, options = {}) =>
  flow({ mesh: unitSquare(3), fluid: oldroydB(SOLUTION), scheme, ...options });
const STEP = { until: 0.1, step: 0.1 };

test.each([
  ["freeEnergy", freeEnergy()],
  ["diffusiveCharacteristics", diffusiveCharacteristics({ variant: "vertex", diffusion: 1e-5 })],
])("%s finds the flow through a pipe with open ends", async (_, scheme) => {
  const { state, audit } = await flow({
    mesh: rectangle({ size: [1, 1], cells: [8, 4], axisymmetric: true }),
    fluid: oldroydB({ ...SOLUTION, relaxationTime: 0.5 }),
    boundaries: { bottom: { type: "open", pressure: 4 }, top: { type: "open" } },
    scheme,
  }).evolve({ until: 5, step: 0.25 });
  // u = 1 − r². The polymer's part of the viscosity, 0.41, has an error of the order of h / 2 = 6 %.
  expect(Math.abs(state.flowRate("top") / (Math.PI / 2) - 1)).toBeLessThan(0.025);
  expect(Math.abs(state.force("right")[1] / (4 * Math.PI) - 1)).toBeLessThan(0.025);
  expect(audit.guaranteed).toEqual(["minEigenvalue"]);
});

test("two modes of another law keep the developed state in which they enter", async () => {
  const modes = [1, 0.1].map((relaxationTime) => ({ polymerViscosity: 0.25, relaxationTime }));
  const fluid = feneP({ solventViscosity: 0.5, density: 0, extensibility: 10, modes });
  const exact = (await halfChannel({ fluid }).steady()).force("top")[0];
  const scheme = freeEnergy({ transport: "characteristics" });
  const { state, audit } = await halfChannel({ fluid, scheme }).evolve({ until: 4, step: 0.25 });
  expect(Math.abs(state.force("top")[0] / exact - 1)).toBeLessThan(0.025);
  expect(audit.maxExtension).toBeLessThan(1);
});

test.each([
  ["P1/P1", diffusiveCharacteristics()],
  ["P1/P0", freeEnergy({ pair: "P1/P0" })],
])("gravity does not stir a fluid through the stabilisation of %s", async (_, scheme) => {
  const { state } = await box(scheme, { bodyForce: [0, -1e4] }).evolve(STEP);
  expect(l2Norm(state.velocity)).toBeLessThan(1e-10);
});

test("diffusion damps a wave of ln C at its own rate", async () => {
  const wave = sin(y.minus(0.5).times(Math.PI)).times(1e-4);
  const { state } = await flow({
    mesh: rectangle({ size: [0.1, 1], cells: [1, 16] }),
    fluid: oldroydB({ ...SOLUTION, polymerViscosity: 0 }),
    scheme: diffusiveCharacteristics({ diffusion: 0.5 }),
  }).evolve({ ...STEP, initial: { conformation: identity.times(wave.plus(1)) } });
  const left = (state.conformation.at([0.05, 1])[0][0] - 1) / 1e-4;
  expect(left).toBeCloseTo(1 / (1 + 0.1 * (1 + 0.5 * Math.PI ** 2)), 2);
});

test("a step that loses positive definiteness stops the run, and says so", async () => {
  const run = flow({
    mesh: unitSquare(2),
    fluid: oldroydB({ ...SOLUTION, polymerViscosity: 0 }),
    boundaries: { "*": { type: "velocity", value: vector(x, y.neg()).times(100) } },
    scheme: freeEnergy({ form: "conformation" }),
  }).evolve(STEP);
  await expect(run).rejects.toThrow(/no longer positive definite/);
});

test("the energy law is only reported for a fluid that it is not proved for", async () => {
  const fluid = giesekus({ ...SOLUTION, mobility: 0.2 });
  const { audit } = await box(freeEnergy(), { fluid }).evolve(STEP);
  expect(audit.guaranteed).toEqual(["minEigenvalue"]);
});

test.each([
  [
    /viscoelastic fluid/,
    () => box(freeEnergy(), { fluid: newtonian({ viscosity: 1, density: 1 }) }),
  ],
  [/only steps through time/, () => box(freeEnergy()).steady()],
  [/backward Euler only/, () => box(freeEnergy()).evolve({ ...STEP, integrator: "bdf2" })],
  [/Lie form/, () => freeEnergy({ form: "lie", transport: "upwind" })],
  [/form must be/, () => freeEnergy({ form: "root" })],
  [/discontinuous pressure/, () => box(freeEnergy({ projection: "raviartThomas" }))],
  [
    /Give one of them/,
    () => box(freeEnergy({ pair: "P1/P1" }), { elements: crouzeixRaviartPair() }),
  ],
  [/only with variant/, () => diffusiveCharacteristics({ transport: "upwind" })],
  [/needs no stabil/, () => box(diffusiveCharacteristics({ variant: "vertex", stabilization: 1 }))],
  [/diffusion must be/, () => box(diffusiveCharacteristics({ diffusion: -1 })).evolve(STEP)],
  ...["solventViscosity", "relaxationTime"].map((name) => [
    new RegExp(`For freeEnergy, ${name} must be positive`),
    () => box(freeEnergy(), { fluid: oldroydB({ ...SOLUTION, [name]: 0 }) }).evolve(STEP),
  ]),
])("what cannot be solved is refused: %s", async (message, attempt) => {
  await expect(async () => attempt()).rejects.toThrow(message);
});
