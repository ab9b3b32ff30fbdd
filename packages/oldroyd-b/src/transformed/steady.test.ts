import { parameter, vector, x, y } from "@weakform/assembly";
import { flow, newtonian } from "@weakform/flow";
import { box, line, rectangle, triangulate } from "@weakform/mesh";
import { ContinuationError } from "@weakform/study";
import { expect, test } from "vitest";
import {
  giesekus,
  logConformation,
  oldroydB,
  plainConformation,
  tanhConformation,
} from "../index.ts";
import { leastEigenvalue } from "../tensors/functions.ts";
import { halfChannel, mismatch, SOLUTION } from "../testing/channel.ts";
import { confinedCylinder, cylinderMesh, dragOf } from "../testing/cylinder.ts";
import { pipeFlow } from "../testing/pipe.ts";

const WALL_STRESS = [
  [7.38, -1.23],
  [-1.23, 0],
];

// ln C is no polynomial. Eight quadratic cells across hold it to about (1/8)³.
const RESOLVED = 2e-3;

test.each([
  ["a given profile", {}],
  ["an open inlet", { left: { type: "open", pressure: 6 } }],
])(
  "a channel with %s has Poiseuille's stresses and force, from the inlet on",
  async (_, boundaries) => {
    const state = await halfChannel({ boundaries }).steady();
    for (const along of [0, 1, 2])
      expect(mismatch(state.stress.at([along, 1]), WALL_STRESS)).toBeLessThan(RESOLVED);
    const drop = state.pressure.at([0.5, 0.3]) - state.pressure.at([1.5, 0.3]);
    expect(mismatch(drop, 3)).toBeLessThan(RESOLVED);
    expect(mismatch(state.force("top")[0] / 2, 3)).toBeLessThan(RESOLVED);
    expect(mismatch(state.wallShearStress.at([1, 1]), [3, 0])).toBeLessThan(RESOLVED);
  },
);

test("the plain formulation holds channel flow exactly, with two modes", async () => {
  const modes = [
    { polymerViscosity: 0.3, relaxationTime: 1 },
    { polymerViscosity: 0.2, relaxationTime: 0.1 },
  ];
  const fluid = oldroydB({ solventViscosity: 0.5, density: 1, modes });
  const state = await halfChannel({ fluid, scheme: plainConformation() }).steady();
  expect(
    mismatch(state.stress.at([1, 1]), [
      [18 * 0.32, -1.5],
      [-1.5, 0],
    ]),
  ).toBeLessThan(1e-9);
  expect(
    mismatch(state.fields.conformation2.at([1, 1]), [
      [1.18, -0.3],
      [-0.3, 1],
    ]),
  ).toBeLessThan(1e-9);
  expect(() => state.conformation).toThrow(/conformation1/);
});

test("a vanishing relaxation time gives the Newtonian flow, and states keep their own", async () => {
  const relaxationTime = parameter(1);
  const problem = halfChannel({ fluid: oldroydB({ ...SOLUTION, relaxationTime }) });
  for (const state of await problem.sweep(relaxationTime, [0, 1e-13]))
    expect(
      mismatch(state.stress.at([1, 1]), [
        [0, -1.23],
        [-1.23, 0],
      ]),
    ).toBeLessThan(1e-9);
});

test("a melt is stable with linear stresses", async () => {
  const fluid = oldroydB({
    solventViscosity: 0,
    polymerViscosity: 1,
    relaxationTime: 0.3,
    density: 0,
  });
  const state = await halfChannel({ fluid, scheme: logConformation({ degree: 1 }) }).steady();
  expect(mismatch(state.velocity.at([1.3, 0.5]), [1.125, 0])).toBeLessThan(RESOLVED);
});

test("SI units and a mesh in micrometres give the same flow", async () => {
  const [width, speed, viscosity] = [1e-6, 1e-3, 0.05];
  const state = await halfChannel({
    mesh: rectangle({ size: [2 * width, width], cells: [3, 8] }),
    fluid: oldroydB({
      solventViscosity: 0.59 * viscosity,
      polymerViscosity: 0.41 * viscosity,
      relaxationTime: width / speed,
      density: 1000,
    }),
    boundaries: { left: { type: "open", pressure: (6 * viscosity * speed) / width } },
  }).steady();
  const stress = state.stress.times(width / (viscosity * speed));
  expect(mismatch(stress.at([width, width]), WALL_STRESS)).toBeLessThan(RESOLVED);
});

test("flow through an axisymmetric pipe has its closed form", async () => {
  const mesh = rectangle({ size: [1, 1], cells: [8, 2], axisymmetric: true });
  const comparisons = await pipeFlow(mesh, { inlet: "bottom", outlet: "top", wall: "right" });
  for (const [name, [value, reference]] of Object.entries(comparisons))
    expect(mismatch(value, reference), name).toBeLessThan(RESOLVED);
});

test("the hoop stress of a uniaxial extension is that of the radius", async () => {
  const conformation = [
    [0.8, 0, 0],
    [0, 2, 0],
    [0, 0, 0.8],
  ];
  const value = vector(x.times(-0.125), y.times(0.25));
  const state = await flow({
    mesh: rectangle({ size: [1, 1], cells: [2, 2], axisymmetric: true }),
    fluid: oldroydB(SOLUTION),
    boundaries: { "*": { type: "velocity", value, conformation } },
  }).steady();
  expect(mismatch(state.conformation.at([0.3, 0.6]), conformation)).toBeLessThan(1e-9);
});

test("an oblique shear in space keeps the developed state of a Giesekus fluid", async () => {
  // With α = 1/2, λγ = C_xy / (1 − C_xy²) = 2 and C_yy = √(1 − C_xy²) in the frame of the flow.
  const across = x.times(0.6).plus(y.times(0.8)).times(2).plus(1);
  const [along, normal] = [
    [0.48, -0.36, 0.8],
    [0.6, 0.8, 0],
  ];
  const state = await flow({
    mesh: box({ size: [1, 1, 1], cells: [2, 2, 2] }),
    fluid: giesekus({ ...SOLUTION, mobility: 0.5 }),
    boundaries: { "*": { type: "velocity", value: vector(...along).times(across) } },
  }).steady();
  const rows = state.conformation.at([0.3, 0.6, 0.5]);
  const between = (a, b) =>
    rows.flat().reduce((sum, entry, k) => sum + a[Math.floor(k / 3)] * entry * b[k % 3], 0);
  const shear = (Math.sqrt(17) - 1) / 4;
  expect(between(along, normal)).toBeCloseTo(shear, 8);
  expect(between(normal, normal)).toBeCloseTo(Math.sqrt(1 - shear ** 2), 8);
});

test("a fluid may fill one region of a mesh", async () => {
  const mesh = triangulate({
    outline: {
      left: line([0, 0], [0, 1.5]),
      right: line([1, 0], [1, 1.5]),
      bottom: line([0, 0], [1, 0]),
      top: line([0, 1.5], [1, 1.5]),
    },
    interfaces: { wall: line([0, 1], [1, 1]) },
    regions: { liquid: [0.5, 0.5], glass: [0.5, 1.2] },
    size: 0.5,
  });
  const state = await halfChannel({
    mesh,
    regions: "liquid",
    scheme: plainConformation(),
  }).steady();
  expect(
    mismatch(state.stress.at([0.5, 0.5]), [
      [7.38 / 4, -0.615],
      [-0.615, 0],
    ]),
  ).toBeLessThan(1e-9);
});

test("the drag on a confined cylinder is within 0.1 % on cubic cells of size 0.14", async () => {
  const mesh = cylinderMesh(0.14, 3, 8);
  const { problem, weissenberg } = confinedCylinder(mesh, logConformation({ degree: 3 }), 3);
  const states = await problem.sweep(weissenberg, [0, 0.1, 0.4, 0.7], { tolerance: 1e-4 });
  for (const [k, drag] of [132.36, 130.36, 120.59, 117.32].entries())
    expect(mismatch(dragOf(states[k]), drag)).toBeLessThan(1e-3);
});

test("at a Weissenberg number of 2 the cylinder's flow is positive definite, or a failure", async () => {
  const { problem, weissenberg } = confinedCylinder(
    cylinderMesh(0.5, 2, 3),
    logConformation({ degree: 1 }),
  );
  weissenberg.value = 2;
  const outcome = await problem
    .steady({ tolerance: 1e-4, maxIterations: 6 })
    .catch((error) => error);
  if (outcome instanceof Error) expect(outcome.message).toMatch(/relaxation time of [01]\.\d/);
  else expect(leastEigenvalue(outcome.conformation).at([1.2, 0])).toBeGreaterThan(0);
});

test("a conformation that is not positive definite is never a result", async () => {
  const coarse = cylinderMesh(0.5, 2, 3);
  const { problem, weissenberg } = confinedCylinder(coarse, plainConformation({ degree: 1 }));
  weissenberg.value = 2;
  const error = await problem.steady({ tolerance: 1e-3 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ContinuationError);
  expect(error.message).toMatch(/relaxation time of 0\.\d+.*no longer positive definite/);
});

test("a sweep that nears the bound of tanh stops with advice and the last relaxation time", async () => {
  const relaxationTime = parameter(0);
  const problem = flow({
    mesh: rectangle({ size: [1, 1], cells: [3, 1], periodic: ["x"] }),
    fluid: oldroydB({ ...SOLUTION, relaxationTime }),
    boundaries: { top: { type: "velocity", value: [1, 0] } },
    scheme: tanhConformation({ bound: 10, degree: 1 }),
  });
  const error = await problem.sweep(relaxationTime, [1, 3]).catch((thrown) => thrown);
  expect(error.message).toMatch(/relaxation time of 2\.05.*larger bound/);
  // The greater eigenvalue in shear is 1 + λ² + λ √(1 + λ²).
  const { reached } = error;
  expect(1 + reached ** 2 + reached * Math.hypot(1, reached)).toBeCloseTo(9.9, 3);
});

test("a scheme for polymers refuses another fluid", () => {
  const fluid = newtonian({ viscosity: 1, density: 0 });
  expect(() => halfChannel({ fluid, scheme: logConformation() })).toThrow(
    /needs a viscoelastic fluid/,
  );
});
