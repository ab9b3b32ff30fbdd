import {
  crouzeixRaviartPair,
  l2Norm,
  parameter,
  quadraticBubble,
  sin,
  time,
  x,
  y,
} from "@weakform/assembly";
import { newtonian } from "@weakform/flow";
import { rectangle, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { halved } from "../../../assembly/src/testing/meshes.ts";
import { electrolyte } from "../electrolyte.ts";
import { refuseUnless } from "../schemes/limits.ts";
import { brine, creeping, postInSquare } from "../testing/dimensionless.ts";
import { relativeError, salt, warningsOf, water } from "../testing/water.ts";

const heavy = newtonian({ viscosity: 0.05, density: 1 });
const open = { left: { type: "open" }, right: { type: "open" } };

test("equilibrium drives no flow, even where the permittivity varies", async () => {
  // With a parameter for the bias, the full equations are solved and not only Poisson-Boltzmann's.
  for (const potential of [parameter(0), 0]) {
    const state = await electrolyte({
      mesh: postInSquare(),
      ...brine(y.times(0.04).plus(0.1)),
      boundaries: {
        left: { type: "reservoir" },
        right: { type: "reservoir", potential },
        post: { type: "wall", surfaceCharge: 1 },
      },
      flow: { fluid: creeping, boundaries: open },
    }).steady();
    const { plus, minus } = state.concentration;
    expect(l2Norm(state.velocity)).toBeLessThan(1e-12);
    expect(l2Norm(state.pressure)).toBeGreaterThan(0.1);
    expect(l2Norm(state.pressure.minus(plus).minus(minus).plus(2))).toBeLessThan(1e-10);
  }
});

test.each([
  [{}, {}],
  [{ Ca: { valence: 2, diffusivity: 1.33e-9, bulk: 20 } }, { Ca: 2 }],
])("a salt gradient along a channel 0.1 mm wide drives no flow: %#", async (more, dilute) => {
  const species = { ...salt(100), ...more };
  species.Na.bulk -= 2 * (more.Ca?.bulk ?? 0);
  const concentrations = { Na: species.Na.bulk / 10, Cl: 10, ...dilute };
  const state = await electrolyte({
    mesh: rectangle({ size: [4e-4, 1e-4], cells: [16, 3] }),
    ...water,
    species,
    boundaries: { left: { type: "reservoir" }, right: { type: "reservoir", concentrations } },
    flow: { fluid: newtonian({ viscosity: 1e-3, density: 1e3 }), boundaries: open },
  }).steady();
  // The Péclet number, from the root mean square of the speed.
  expect((l2Norm(state.velocity) / 2e-4) * (1e-4 / 2e-9)).toBeLessThan(1e-2);
});

test("ions also cross a gel, which the fluid does not fill", async () => {
  const state = await electrolyte({
    mesh: halved(2, 4),
    ...brine(0.1),
    boundaries: { left: { type: "reservoir", potential: 1 }, right: { type: "reservoir" } },
    flow: {
      fluid: creeping,
      regions: "west",
      boundaries: { top: { type: "velocity", value: [1, 0] } },
    },
  }).steady();
  expect(state.flux.plus.at([0.8, 0.7])[0]).toBeCloseTo(1, 9);
  expect(state.flux.plus.minus(state.velocity).at([0.2, 0.9])[0]).toBeCloseTo(1, 9);
});

test("stirring leaves a uniform solution uniform", async () => {
  const state = await electrolyte({
    mesh: unitSquare(4),
    ...brine(0.1),
    flow: { fluid: creeping, boundaries: { top: { type: "velocity", value: [20, 0] } } },
  }).steady();
  expect(l2Norm(state.velocity)).toBeGreaterThan(1);
  expect(l2Norm(state.concentration.plus.minus(1))).toBeLessThan(1e-11);
});

test.each([
  ["a closed cell", {}, {}],
  [
    "a driven cell",
    {
      appliedField: [0.5, sin(time.times(3))],
      boundaries: {
        left: { type: "reservoir", potential: 1 },
        right: { type: "reservoir", current: time },
        post: { type: "floating", charge: time.times(2) },
      },
    },
    { boundaries: { ...open, left: { type: "open", pressure: 1 } } },
  ],
])("backward Euler keeps the mass and energy laws in %s", async (_, options, drive) => {
  const problem = electrolyte({
    mesh: postInSquare(0.5),
    ...brine(0.2),
    ...options,
    flow: { fluid: heavy, ...drive },
  });
  const wave = sin(x.times(Math.PI)).times(0.5).plus(1);
  const initial = { concentration: { plus: wave, minus: wave }, velocity: [y, x.neg()] };
  const { audit } = await problem.evolve({
    until: 0.3,
    step: 0.1,
    integrator: "backwardEuler",
    initial,
  });
  expect(audit.history[0].kineticEnergy).toBeGreaterThan(1);
  expect(audit.massDrift).toBeLessThan(1e-9);
  for (const { energyRise } of audit.history.slice(1)) expect(energyRise).toBeLessThan(0);
});

test("the energy law is enforced where it is proved, which is for a pressure-robust flow", async () => {
  const guaranteed = async (choice) => {
    const wall = (potential) => ({ type: "electrode", potential });
    const boundaries = { left: wall(y.times(4)), right: wall(0) };
    const options = { mesh: unitSquare(3), ...brine(0.2), boundaries };
    const problem = electrolyte({ ...options, flow: { fluid: heavy, ...choice } });
    const run = await problem.evolve({ until: 0.2, step: 0.1, integrator: "backwardEuler" });
    return run.audit.guaranteed;
  };
  expect(await guaranteed({ elements: quadraticBubble(), pressureRobust: true })).toContain(
    "energyRise",
  );
  expect(await guaranteed({})).not.toContain("energyRise");
});

test("electro-osmosis starts up as fast as momentum diffuses, under error control", async () => {
  // A uniform charge that fixed charge balances feels a uniform force: Poiseuille flow starts up.
  const { state } = await electrolyte({
    mesh: rectangle({ size: [1, 1], cells: [3, 6], periodic: ["x"] }),
    units: "dimensionless",
    permittivity: 1,
    species: { ion: { valence: 1, diffusivity: 1, bulk: 2 } },
    fixedCharge: -2,
    appliedField: [1, 0],
    flow: { fluid: heavy },
  }).evolve({ until: 2 });
  const lag = (n) => (96 / (n * Math.PI) ** 4) * Math.exp(-0.1 * (n * Math.PI) ** 2);
  expect(relativeError(state.flowRate("right"), (2 / 0.6) * (1 - lag(1) - lag(3)))).toBeLessThan(
    3e-3,
  );
});

test("Onsager's reciprocity holds, and an open circuit builds the streaming potential", async () => {
  const mesh = postInSquare();
  const solve = (bath, pressure) =>
    electrolyte({
      mesh,
      ...brine(0.1),
      boundaries: {
        left: { type: "reservoir", ...bath },
        right: { type: "reservoir" },
        post: { type: "wall", surfaceCharge: -0.5 },
      },
      flow: { fluid: creeping, boundaries: { ...open, left: { type: "open", pressure } } },
    }).steady();
  const small = 1e-5;
  const [byVoltage, byPressure] = [await solve({ potential: small }, 0), await solve({}, small)];
  expect(relativeError(byVoltage.flowRate("right"), byPressure.current("right"))).toBeLessThan(
    1e-4,
  );
  const unplugged = await solve({ current: 0 }, small);
  const streaming = (-small * byPressure.current("right")) / byVoltage.current("right");
  expect(relativeError(unplugged.meanPotential("left"), streaming)).toBeLessThan(1e-4);
  expect(Math.abs(unplugged.current("right") / byPressure.current("right"))).toBeLessThan(1e-6);
  const galvanostatic = await solve({ current: -2 }, 0);
  expect(galvanostatic.current("left")).toBeCloseTo(-2, 9);
  expect(galvanostatic.current("right")).toBeCloseTo(2, 9);
});

const square = { mesh: unitSquare(2), ...brine(1) };

test("an outlet that holds the ions back gets a warning", async () => {
  const make = () => electrolyte({ ...square, flow: { fluid: creeping, boundaries: open } });
  expect((await warningsOf(make))[0]).toMatch(/"left" is open to the fluid but blocks the ions/);
});

test("without a flow, the state says what is missing", async () => {
  const state = await electrolyte(square).steady();
  expect(() => state.velocity).toThrow(/no velocity, because the electrolyte has no flow/);
  await expect(
    electrolyte(square).evolve({ until: 1, initial: { velocity: [1, 0] } }),
  ).rejects.toThrow(/velocity/);
});

const narrow = { method: (model) => refuseUnless("This scheme", model, []) };

test.each([
  [{ flow: creeping }, /flow takes options such as/],
  [{ flow: { fluid: creeping }, scheme: narrow }, /cannot take a flow/],
  [{ appliedField: [1, 0], scheme: narrow }, /cannot take an applied field/],
  [{ flow: { fluid: creeping, elements: crouzeixRaviartPair() } }, /pressureRobust: true/],
  [{ appliedField: [x, 0] }, /must be uniform/],
  [{ appliedField: [1] }, /1 components/],
])("bad options are refused: %#", async (options, message) => {
  await expect(async () => electrolyte({ ...square, ...options }).steady()).rejects.toThrow(
    message,
  );
});
