import {
  atTime,
  cos,
  crouzeixRaviartPair,
  dot,
  exp,
  grad,
  integrate,
  l2Norm,
  mini,
  normal,
  partial,
  quadraticBubble,
  scottVogelius,
  sin,
  taylorHood,
  time,
  vector,
  x,
  y,
  z,
} from "@weakform/assembly";
import {
  barycentricSplit,
  circle,
  line,
  rectangle,
  refine,
  triangulate,
  unitCube,
  unitSquare,
} from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import { flow, newtonian } from "./index.ts";
import { holding } from "./testing/manufactured.ts";

const stream = sin(x.times(2).plus(y)).times(exp(y.times(0.5)));
const velocity = vector(partial(stream, 1), partial(stream, 0).neg());
const pressure = cos(x.times(2).plus(y.times(3)));
const fluid = newtonian({ viscosity: x.plus(1), density: 2 });

const coarse = triangulate({
  outline: {
    bottom: line([0, 0], [1, 0]),
    right: line([1, 0], [1, 1]),
    rest: [line([1, 1], [0, 1]), line([0, 1], [0, 0])],
  },
  size: 0.17,
});
const squares = [coarse, refine(coarse)];

/** The rates of the errors in velocity and pressure, with the traction given on the right. */
async function ratesOn(meshes, options, exact = { velocity, pressure }) {
  const { stress, bodyForce } = holding(options.fluid, exact.velocity, exact.pressure);
  const boundaries = {
    "*": { type: "velocity", value: exact.velocity },
    right: { type: "traction", value: dot(stress, normal) },
  };
  const errors = [];
  for (const mesh of meshes) {
    const state = await flow({ mesh, bodyForce, boundaries, ...options }).steady();
    errors.push(["velocity", "pressure"].map((name) => l2Norm(state[name].minus(exact[name]))));
  }
  return errors[0].map((error, k) => Math.log2(error / errors[1][k]));
}

// Two-sided for the velocity. Pressures often do better than their order on a refined mesh.
function expectOrder([ofVelocity, ofPressure], order) {
  expect(Math.abs(ofVelocity - order), `rate ${ofVelocity}`).toBeLessThan(0.3);
  expect(ofPressure).toBeGreaterThan(order - 1.3);
}

describe("Navier-Stokes flow with a varying viscosity converges at its order", () => {
  test.each([
    ["taylorHood(2)", taylorHood(2), 3],
    ["taylorHood(3)", taylorHood(3), 4],
    ["mini", mini(), 2],
    ["quadraticBubble", quadraticBubble(), 3],
    ["crouzeixRaviartPair", crouzeixRaviartPair(), 2],
  ])("%s", async (_, elements, order) => {
    expectOrder(await ratesOn(squares, { fluid, elements }), order);
  });

  test("scottVogelius(2)", async () => {
    const meshes = squares.map((mesh) => barycentricSplit(mesh));
    expectOrder(await ratesOn(meshes, { fluid, elements: scottVogelius(2) }), 3);
  });

  test("around an axis", async () => {
    const meshes = [5, 10].map((count) =>
      rectangle({ size: [1, 1], cells: [count, count], axisymmetric: true }),
    );
    // From the stream function r² cos r sin 2z.
    const exact = {
      velocity: vector(
        x
          .times(cos(x))
          .times(cos(y.times(2)))
          .times(-2),
        cos(x)
          .times(2)
          .minus(x.times(sin(x)))
          .times(sin(y.times(2))),
      ),
      pressure: cos(x.times(2)).times(sin(y)),
    };
    expectOrder(await ratesOn(meshes, { fluid }, exact), 3);
  });

  test("in three dimensions", async () => {
    const exact = { velocity: vector(sin(y.plus(z)), cos(z.plus(x)), sin(x.minus(y))), pressure };
    expectOrder(await ratesOn([unitCube(2), unitCube(4)], { fluid }, exact), 3);
  });

  test("for a shear-thinning fluid of the user's own", async () => {
    const carreau = { density: 1, viscosity: (rate) => rate.pow(2).plus(1).pow(-0.25) };
    expectOrder(await ratesOn(squares, { fluid: carreau }), 3);
  });
});

test.each([
  ["backwardEuler", 1],
  ["bdf2", 2],
])("%s has its order in a flow that the elements hold exactly", async (integrator, order) => {
  const shape = vector(y.pow(2), x.pow(2));
  const exact = shape.times(exp(time));
  const water = newtonian({ viscosity: 0.1, density: 2 });
  const problem = flow({
    mesh: unitSquare(3),
    fluid: water,
    bodyForce: holding(water, exact, x).bodyForce.plus(exact.times(2)),
    boundaries: { "*": { type: "velocity", value: exact } },
  });
  const errors = [];
  for (const step of [0.02, 0.01]) {
    const { state } = await problem.evolve({
      until: 1,
      step,
      integrator,
      initial: { velocity: exact },
    });
    errors.push(l2Norm(state.velocity.minus(atTime(exact, 1))));
  }
  expect(Math.abs(Math.log2(errors[0] / errors[1]) - order)).toBeLessThan(0.1);
});

test("Navier slip on a curved wall gives Couette flow between cylinders", async () => {
  const mesh = triangulate({
    outline: { outer: circle([0, 0], 2) },
    holes: [{ inner: circle([0, 0], 1) }],
    size: 0.25,
    order: 2,
  });
  const state = await flow({
    mesh,
    fluid: newtonian({ viscosity: 1, density: 1 }),
    boundaries: { inner: { type: "navierSlip", friction: 4, wallVelocity: [y.neg(), x] } },
  }).steady();
  // u = B (1/r − r/4) with the shear stress 2B / r² = 4 (1 − u) at r = 1, so B = 4/5.
  const exact = vector(y.neg(), x).times(x.pow(2).plus(y.pow(2)).pow(-1).minus(0.25).times(0.8));
  expect(l2Norm(state.velocity.minus(exact)) / l2Norm(exact, { mesh })).toBeLessThan(2e-3);
  expect(state.wallShearStress.at([1, 0])[1] / -1.6).toBeCloseTo(1, 1);
  for (const angle of [0.1, 1, 2, 3]) {
    const shear = state.wallShearStress.at([2 * Math.cos(angle), 2 * Math.sin(angle)]);
    expect(Math.hypot(...shear) / 0.4).toBeCloseTo(1, 1);
  }
  // Ψ = −∫ u dr from the outer wall, so the hole has a level of its own.
  expect(state.streamFunction().at([1, 0])).toBeCloseTo(0.8 * (Math.LN2 - 3 / 8), 3);
  expect(Math.abs(integrate(state.pressure.dx()))).toBeLessThan(1e-12);
});

describe("a force that is a gradient", () => {
  const bodyForce = grad(x.pow(3).times(y.pow(2))).times(1e3);
  const speedWith = async (options) => {
    const thin = newtonian({ viscosity: 1, density: 1 });
    const state = await flow({ mesh: coarse, fluid: thin, bodyForce, ...options }).steady();
    return l2Norm(state.velocity);
  };

  test.each([
    ["quadraticBubble", quadraticBubble()],
    ["crouzeixRaviartPair", crouzeixRaviartPair()],
  ])("stirs %s unless it is pressure-robust", async (_, elements) => {
    expect(await speedWith({ elements })).toBeGreaterThan(1e-4);
    expect(await speedWith({ elements, pressureRobust: true })).toBeLessThan(1e-12);
  });

  test("never stirs scottVogelius", async () => {
    const options = { mesh: barycentricSplit(coarse), elements: scottVogelius(2) };
    expect(await speedWith({ ...options, pressureRobust: true })).toBeLessThan(1e-12);
  });
});
