import {
  conditional,
  cos,
  crouzeixRaviartPair,
  greaterThan,
  l2Norm,
  mini,
  quadraticBubble,
  sin,
  taylorHood,
  time,
  vector,
  x,
  y,
} from "@weakform/assembly";
import { rectangle, unitSquare } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import { flow, newtonian } from "./index.ts";

const slit = rectangle({ size: [0.25, 1], cells: [3, 12], periodic: ["x"] });
const fluid = newtonian({ viscosity: 1, density: 1 });
const [sx, cx, sy, cy] = [x, y].flatMap((s) => [sin(s.times(Math.PI)), cos(s.times(Math.PI))]);
const vortex = vector(sx.times(cy), cx.times(sy).neg());

const series = (term) => Array.from({ length: 50 }, (_, n) => term(n)).reduce((a, b) => a + b);

test("channel flow starts as its Fourier series says, and the wall feels it", async () => {
  const { state } = await flow({
    mesh: slit,
    fluid,
    bodyForce: [3, 0],
    boundaries: { bottom: { type: "slip" } },
  }).evolve({ until: 0.3, tolerance: 1e-5 });
  const mode = (n, power) => {
    const wave = (n + 0.5) * Math.PI;
    return (6 * Math.exp(-0.3 * wave ** 2)) / wave ** power;
  };
  expect(state.velocity.at([0.1, 0])[0]).toBeCloseTo(
    1.5 - series((n) => (-1) ** n * mode(n, 3)),
    3,
  );
  expect(state.force("top")[0] / 0.25).toBeCloseTo(3 - series((n) => mode(n, 2)), 3);
});

test("error control crosses the moment at which a wall is set moving", async () => {
  const value = [conditional(greaterThan(time, 0.13), 1, 0), 0];
  const { state } = await flow({
    mesh: slit,
    fluid,
    boundaries: { top: { type: "velocity", value } },
  }).evolve({ until: 0.23 });
  const mode = (k) => (2 * Math.sin(k / 2) * Math.exp(-0.1 * k ** 2)) / k;
  const exact = 0.5 - series((n) => mode((n + 1) * Math.PI));
  expect(Math.abs(state.velocity.at([0.1, 0.5])[0] - exact)).toBeLessThan(1e-3);
});

test("a vortex between slip walls loses its energy at Taylor and Green's rate", async () => {
  const { audit } = await flow({
    mesh: unitSquare(8),
    fluid: newtonian({ viscosity: 0.1, density: 2 }),
    boundaries: { "*": { type: "slip" } },
  }).evolve({ until: 0.5, step: 0.02, initial: { velocity: vortex } });
  expect(audit.kineticEnergy / (0.5 * Math.exp(-0.1 * Math.PI ** 2))).toBeCloseTo(1, 2);
  expect(audit.guaranteed).toEqual([]);
});

describe("backward Euler", () => {
  const integrator = "backwardEuler";

  test.each([
    ["taylorHood(2)", taylorHood(2)],
    ["mini", mini()],
    ["quadraticBubble", quadraticBubble()],
    ["crouzeixRaviartPair", crouzeixRaviartPair()],
  ])("with %s, convection neither makes nor takes energy", async (_, elements) => {
    const states = [];
    const velocity = vortex.plus(vector(sx.times(y.pow(2)), sy.times(x)));
    const { audit } = await flow({
      mesh: unitSquare(3),
      fluid: newtonian({ viscosity: 1e-14, density: 1 }),
      elements,
      boundaries: { left: { type: "slip" } },
    }).evolve({
      until: 0.1,
      step: 0.05,
      integrator,
      initial: { velocity },
      onStep: ({ state }) => states.push(state),
    });
    // All that is lost is the integrator's own ½ ‖uⁿ⁺¹ − uⁿ‖².
    const loss = audit.history[1].kineticEnergy - audit.history[2].kineticEnergy;
    expect(loss).toBeCloseTo(l2Norm(states[1].velocity.minus(states[0].velocity)) ** 2 / 2, 10);
  });

  test("the audit counts the work of every kind of boundary", async () => {
    const states = [];
    const { audit } = await flow({
      mesh: unitSquare(4),
      fluid: newtonian({ viscosity: 1e-2, density: 1 }),
      bodyForce: [sy, time],
      boundaries: {
        left: { type: "velocity", value: [sy.times(time), 0] },
        right: { type: "open", pressure: -1 },
        top: { type: "navierSlip", friction: 1, wallVelocity: [2, 0] },
        bottom: { type: "traction", value: [0.1, 0.2] },
      },
    }).evolve({ until: 0.5, step: 0.05, integrator, onStep: ({ state }) => states.push(state) });
    expect(audit.guaranteed).toEqual(["energyGain"]);
    expect(audit.kineticEnergy).toBeGreaterThan(0.01);
    for (const { energyGain } of audit.history.slice(1)) expect(energyGain).toBeLessThan(0);
  });

  test("a viscosity that is negative at high shear rates breaks the guarantee", async () => {
    const run = flow({
      mesh: unitSquare(3),
      fluid: { viscosity: (shearRate) => shearRate.times(-0.01).plus(0.001), density: 1 },
      boundaries: { "*": { type: "slip" } },
    }).evolve({ until: 0.1, step: 0.002, integrator, initial: { velocity: vortex } });
    await expect(run).rejects.toThrow(/energyGain.*created energy/);
  });
});

describe.each([
  ["nanometres", 1e-8, 1e-9],
  ["metres", 1, 100],
])("water at rest under 1 bar, in %s,", (_, size, until) => {
  const pressure = y.times(-9810).plus(1e5);
  const tank = flow({
    mesh: rectangle({ size: [size, size], cells: [8, 8] }),
    fluid: newtonian({ viscosity: 1e-3, density: 1000 }),
    bodyForce: [0, -9810],
    boundaries: { top: { type: "open", pressure }, left: { type: "open", pressure } },
  });
  const expectRest = (state) => {
    // Round-off in the pressure moves the fluid at about 1e-16 p L / μ.
    expect(l2Norm(state.velocity) / size).toBeLessThan((1e-15 * 1e5 * size) / 1e-3);
    expect(state.force("bottom")[1] / size / -1e5).toBeCloseTo(1, 10);
  };

  test("is a steady state", async () => expectRest(await tank.steady()));

  test.each(["bdf2", "backwardEuler"])("stays so under %s, in few steps", async (integrator) => {
    const { state, audit } = await tank.evolve({ until, integrator });
    expectRest(state);
    expect(audit.history.length).toBeLessThan(60);
  });
});

test("an unknown initial field is refused", async () => {
  const run = flow({ mesh: slit, fluid }).evolve({ until: 1, initial: { speed: [1, 0] } });
  await expect(run).rejects.toThrow(/initial has no option "speed"/);
});
