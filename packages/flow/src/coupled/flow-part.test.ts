import {
  discontinuous,
  dot,
  exp,
  grad,
  inner,
  l2Norm,
  lagrange,
  parameter,
  sym,
  symmetricTensorOf,
  vector,
  x,
  y,
} from "@weakform/assembly";
import { rectangle } from "@weakform/mesh";
import { CoupledSystem, combine, Problem } from "@weakform/study";
import { describe, expect, test } from "vitest";
import { coupledFlow, coupledMethod, flow, newtonian } from "../index.ts";

const near = (values) => values.map((value) => expect.closeTo(value, 9));
const channel = rectangle({ size: [2, 2], origin: [0, -1], cells: [3, 4] });
const parabola = vector(y.pow(2).times(-1.5).plus(1.5), 0);

/** The linear Jeffreys fluid, λ τ′ + τ = 2 η D with λ = 1 and η = 0.75, beside a solvent of 0.25. */
const jeffreys = {
  density: 1,
  viscosity: 0.25,
  quantities: ["stress"],
  stressModel: ({ regions }) => ({
    formulation: {
      elements: { tau: symmetricTensorOf(discontinuous(1)) },
      residual: ({ unknown, test, rate }) => {
        const tau = unknown.tensor("tau");
        const source = sym(grad(unknown.vector("velocity"))).times(1.5);
        return inner(rate(tau).plus(tau).minus(source), test.tensor("tau")).dx(regions);
      },
    },
    stress: (fields) => fields.tensor("tau"),
    start: ({ stress }) => (stress ? { tau: stress } : {}),
    outputs: (fields) => ({ stress: fields.tensor("tau") }),
    observe: (fields) => [{ values: fields.tensor("tau").values }],
    freeEnergy: (fields) => inner(fields.tensor("tau"), fields.tensor("tau")).over(3),
    dissipative: true,
    auditor: ({ unknown }) => ({
      properties: [{ name: "peak", summary: "largest" }],
      measure: () => ({ peak: Math.max(...unknown.tensor("tau").values) }),
    }),
  }),
};

describe("a fluid with fields of its own", () => {
  const boundaries = { left: { type: "velocity", value: parabola }, right: { type: "open" } };

  test("passes an open outlet undisturbed, and its stress counts in the forces", async () => {
    const state = await flow({ mesh: channel, fluid: jeffreys, boundaries }).steady();
    expect(l2Norm(state.velocity.minus(parabola))).toBeLessThan(1e-11);
    expect(state.force("top")).toEqual(near([6, 6]));
    expect(state.wallShearStress.at([1, 1])).toEqual(near([3, 0]));
    expect(state.stress.at([1, 1])[0][1]).toBeCloseTo(-2.25, 9);
    expect(Object.keys(state.fields)).toEqual(["velocity", "pressure", "stress"]);
  });

  test("starts from the user's values, and joins the audit", async () => {
    const stress = [
      [2, 1],
      [1, 0],
    ];
    const { state, audit } = await flow({ mesh: channel, fluid: jeffreys }).evolve({
      until: 2,
      step: 1,
      integrator: "backwardEuler",
      initial: { stress },
    });
    expect(state.stress.at([1, 0])).toEqual([near([0.5, 0.25]), near([0.25, 0])]);
    expect(audit.history.map(({ freeEnergy }) => freeEnergy)).toEqual(near([8, 2, 0.5]));
    expect(audit.peak).toBe(2);
    expect(audit.guaranteed).toEqual(["energyGain"]);
  });

  test("is told what enters", () => {
    const left = {
      type: "open",
      stress: [
        [1, 0],
        [0, 0],
      ],
    };
    const scheme = {
      name: "a scheme",
      method: (definition) => {
        expect(definition.boundaries.at(-1).inflow).toEqual({ stress: left.stress });
        return coupledMethod(definition);
      },
    };
    flow({ mesh: channel, fluid: jeffreys, boundaries: { left }, scheme });
    expect.assertions(1);
  });

  test("takes the stress model of a scheme in place of its own", async () => {
    const fluid = { ...jeffreys, stressModel: () => expect.unreachable() };
    const { stressModel } = jeffreys;
    const scheme = { name: "other", method: (given) => coupledMethod(given, { stressModel }) };
    const state = await flow({ mesh: channel, fluid, boundaries, scheme }).steady();
    expect(state.pressure.at([0, 0])).toBeCloseTo(6, 9);
  });
});

describe("a coupled flow", () => {
  const [LENGTH, OSMOTIC] = [1e-8, 2e5];
  const mesh = rectangle({ size: [LENGTH, LENGTH], cells: [6, 6] });
  const water = newtonian({ viscosity: 1e-3, density: 1000 });

  /** A harmonic potential that is given on the boundary, and whose gradient pushes the fluid. */
  function solveWith(model, potential, offsetOf) {
    const load = parameter(1);
    const part = coupledFlow(model, {
      mesh,
      load,
      bodyForce: ({ unknown }) => grad(unknown.scalar("mu")).neg(),
      pressureOffset: (fields) => offsetOf(fields.scalar("mu")).times(load),
    });
    const own = {
      elements: { mu: lagrange(2) },
      conditions: [{ field: "mu", place: "*", value: potential.times(load) }],
      residual: ({ unknown, test }) =>
        dot(grad(unknown.scalar("mu")), grad(test.scalar("mu"))).dx(),
    };
    const steady = () =>
      new CoupledSystem(mesh, combine([own, part.formulation]), { steady: true }).steadySolver(
        load,
        (snapshot) => part.stateOf(snapshot),
      );
    return new Problem({ name: "coupled", steady }, () => part.check()).steady();
  }

  test("stays exactly at rest under an offset alone, which the walls feel", async () => {
    const offset = exp(y.over(-LENGTH)).times(OSMOTIC);
    const state = await solveWith({ fluid: water }, x.times(0), () => offset);
    expect(l2Norm(state.velocity)).toBe(0);
    expect(state.pressure.at([0, 0])).toBeCloseTo(OSMOTIC, 6);
    expect(state.force("left")[0] / (LENGTH * OSMOTIC)).toBeCloseTo(Math.exp(-1) - 1, 9);
  });

  test.each([
    ["open", { type: "open", pressure: 1e5 }],
    ["traction", { type: "traction", value: [-1e5, 0] }],
  ])("a boundary of type %s gives the true pressure", async (_, right) => {
    // The force −∇μ with the offset μ is no force at all.
    const potential = x.plus(y).times(OSMOTIC / LENGTH);
    const state = await solveWith({ fluid: water, boundaries: { right } }, potential, (mu) => mu);
    expect(l2Norm(state.velocity) / LENGTH).toBeLessThan(1e-13);
    expect(state.pressure.at([0, LENGTH]) / 1e5).toBeCloseTo(1, 9);
    const forces = ["left", "right"].map((side) => state.force(side)[0] / (1e5 * LENGTH));
    expect(forces).toEqual(near([-1, 1]));
  });

  test("is driven by the other physics", async () => {
    const boundaries = { left: { type: "open" }, right: { type: "open" } };
    const potential = x.times(-1e5 / LENGTH);
    const state = await solveWith({ fluid: water, boundaries }, potential, (mu) => mu.times(0));
    expect(state.flowRate("right") / ((1e5 * LENGTH ** 2) / 12e-3)).toBeCloseTo(1, 9);
  });

  test("refuses a mesh of its own, and a scheme with its own steps", () => {
    const coupling = { mesh, load: parameter(1) };
    expect(() => coupledFlow({ mesh, fluid: water }, coupling)).toThrow(/without a mesh/);
    const scheme = { name: "projection", method: coupledMethod };
    expect(() => coupledFlow({ fluid: water, scheme }, coupling)).toThrow(/cannot be coupled/);
  });
});
