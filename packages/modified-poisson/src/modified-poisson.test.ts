import {
  abs,
  atan2,
  byRegion,
  cos,
  div,
  dot,
  exp,
  grad,
  l2Norm,
  normal,
  parameter,
  sin,
  sinh,
  x,
  y,
  z,
} from "@weakform/assembly";
import { onWarning } from "@weakform/diagnostics";
import {
  interval,
  line,
  rectangle,
  refine,
  triangulate,
  unitCube,
  unitSquare,
} from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import { modifiedPoisson } from "./modified-poisson.ts";
import { KAPPA, layer, twoMaterials } from "./testing/layers.ts";

const electrode = (potential) => ({ type: "electrode", potential });
const laplacian = (f) => div(grad(f));
const screened = (kappa) => (potential) => potential.times(-(kappa ** 2));
const half = { mesh: interval({ length: 40, cells: 100, grading: 30 }), permittivity: 1 };

test("a layer overscreens when 2ℓκ > 1, and is exp(−κx) as ℓ is swept through zero", async () => {
  const correlationLength = parameter(1);
  const states = await modifiedPoisson({
    ...half,
    degree: 3,
    correlationLength,
    charge: screened(2),
    boundaries: { left: electrode(1) },
  }).sweep(correlationLength, [0, 1, 0]);
  // From the closed form with two complex rates, to the six digits that were worked out.
  expect(states[1].charge("left")).toBeCloseTo(1.490712, 5);
  expect(states[1].potential.at([1])).toBeCloseTo(0.104631, 5);
  expect(states[1].potential.at([2])).toBeCloseTo(-0.062556, 5);
  for (const state of [states[0], states[2]]) {
    expect(l2Norm(state.potential.minus(exp(x.times(-2))))).toBeLessThan(1e-6);
  }
});

test("a nonlinear charge without correlations gives the layer of Gouy and Chapman", async () => {
  const state = await modifiedPoisson({
    ...half,
    mesh: interval({ length: 20, cells: 100, grading: 1000 }),
    correlationLength: 0,
    charge: (potential) => sinh(potential).neg(),
    boundaries: { left: electrode(8) },
  }).steady();
  expect(state.charge("left") / (2 * Math.sinh(4))).toBeCloseTo(1, 4);
});

test("a charge that answers to the potential fixes its level", async () => {
  const { potential } = await modifiedPoisson({
    ...half,
    correlationLength: 1,
    charge: screened(KAPPA),
    boundaries: { left: { type: "wall", surfaceCharge: layer(3).charge } },
  }).steady();
  expect(potential.at([0])).toBeCloseTo(1, 5);
});

test("a given charge in a periodic cell gives the potential of zero mean", async () => {
  const { potential } = await modifiedPoisson({
    mesh: interval({ length: 2 * Math.PI, cells: 32, periodic: true }),
    permittivity: 2,
    correlationLength: 3,
    charge: sin(x),
    extraConditions: { "*": { laplacian: 0 } },
  }).steady();
  expect(l2Norm(potential.minus(sin(x).over(2 * (9 + 1))))).toBeLessThan(1e-5);
});

describe.each([
  ["a square", () => unitSquare(6), exp(x).times(sin(y.times(2))), ["left", "top"]],
  ["a cube", () => unitCube(3), exp(x.minus(z)).times(sin(y)), ["left", "top"]],
  [
    "a cylinder",
    () => rectangle({ size: [1, 1], cells: [6, 6], axisymmetric: true }),
    cos(x.times(2)).times(exp(y)),
    ["top"],
  ],
])(
  "a smooth solution on %s, with both kinds of data and materials that vary",
  (name, meshOf, exact, held) => {
    test("converges at third order", async () => {
      const [permittivity, length] = [y.plus(1), y.times(0.2).plus(0.5)];
      const moment = laplacian(exact).times(permittivity).times(length.pow(2));
      // The slope that is given is that of εℓ²Δφ, over εℓ².
      const slope = dot(grad(moment), normal).over(permittivity.times(length.pow(2)));
      const sides = name === "a cylinder" ? ["right", "top", "bottom"] : ["*"];
      const errorOn = async (mesh) => {
        const { potential } = await modifiedPoisson({
          mesh,
          permittivity,
          correlationLength: length,
          charge: div(grad(moment).minus(grad(exact).times(permittivity))),
          boundaries: Object.fromEntries(sides.map((side) => [side, electrode(exact)])),
          extraConditions: {
            "*": { laplacianSlope: slope },
            ...Object.fromEntries(held.map((side) => [side, { laplacian: laplacian(exact) }])),
          },
        }).steady();
        return l2Norm(potential.minus(exact));
      };
      const order = Math.log2((await errorOn(meshOf())) / (await errorOn(refine(meshOf()))));
      // The meshes are coarse, so terms of higher order still count.
      expect(Math.abs(order - 3), `order ${order}`).toBeLessThan(0.3);
    });
  },
);

test.each([1, 2])("permittivity and length may jump, in %i dimensions", async (dimension) => {
  // The moment m = −εℓ²Δφ has a kink that makes up for the jump of ε∂φ/∂x, and φ is quartic.
  const [permittivity, length] = [
    byRegion({ glass: 1, water: 5 }),
    byRegion({ glass: 0.5, water: 2 }),
  ];
  const moment = abs(x).minus(1).pow(2);
  const twiceIntegrated = x.pow(2).over(2).minus(abs(x).pow(3).over(3)).plus(x.pow(4).over(12));
  const exact = x.minus(twiceIntegrated.over(permittivity.times(length.pow(2))));
  const { potential } = await modifiedPoisson({
    mesh: twoMaterials({ from: -1, to: 1, cells: 4, dimension }),
    degree: 4,
    permittivity,
    correlationLength: length,
    charge: moment.over(length.pow(2)).minus(2),
    boundaries: { left: electrode(exact), right: electrode(exact) },
  }).steady();
  expect(l2Norm(potential.minus(exact))).toBeLessThan(1e-10);
});

test("a region without correlations is a dielectric, also while the others' length is swept", async () => {
  const length = parameter(1);
  const states = await modifiedPoisson({
    mesh: twoMaterials({ from: -1, to: 39, cells: 200 }),
    permittivity: { glass: 0.1, water: 1 },
    correlationLength: { glass: 0, water: length },
    charge: (potential) => ({ water: screened(KAPPA)(potential) }),
    boundaries: { left: electrode(1) },
  }).sweep(length, [0, 1, 0]);
  for (const [k, capacitance] of [KAPPA, layer(3).charge, KAPPA].entries()) {
    expect(states[k].charge("left")).toBeCloseTo(1 / (10 + 1 / capacitance), 6);
  }
});

test.each([
  ["∂Δφ/∂n = 0", cos, {}],
  ["Δφ = 0", sin, { corner: { laplacian: 0 } }],
])("with %s a re-entrant corner has its singular field", async (_, shape, atCorner) => {
  const radial = x
    .pow(2)
    .plus(y.pow(2))
    .pow(1 / 3);
  const angle = atan2(y, x)
    .times(2 / 3)
    .plus(Math.PI / 2);
  // Δφ is harmonic and has an infinite gradient, as φ has.
  const charge = radial.times(shape(angle));
  const exact = radial.times(sin(angle)).minus(
    radial
      .pow(3)
      .times(charge)
      .times(3 / 20),
  );
  const rim = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  const coarse = triangulate({
    outline: {
      corner: [line(rim[3], [0, 0]), line([0, 0], rim[0])],
      far: rim.slice(1).map((end, k) => line(rim[k], end)),
    },
    size: 0.2,
  });
  const errorOn = async (mesh) => {
    const { potential } = await modifiedPoisson({
      mesh,
      permittivity: 1,
      correlationLength: 1,
      charge,
      boundaries: { "*": electrode(exact) },
      extraConditions: { far: { laplacian: charge.neg() }, ...atCorner },
    }).steady();
    return l2Norm(potential.minus(exact));
  };
  // Twice the exponent of the singularity. A method that misses it stalls, at order 0.
  const order = Math.log2((await errorOn(coarse)) / (await errorOn(refine(coarse))));
  expect(Math.abs(order - 4 / 3), `order ${order}`).toBeLessThan(0.15);
});

test("the stress is in balance with the force on the charge", async () => {
  const { stress, potential } = await modifiedPoisson({
    ...half,
    degree: 4,
    correlationLength: 1,
    charge: screened(2),
    boundaries: { left: electrode(1) },
  }).steady();
  // ρE is the slope of ½κ²φ², and both vanish far away.
  for (const place of [0, 0.3, 1, 2]) {
    expect(stress.at([place])[0][0]).toBeCloseTo(2 * potential.at([place]) ** 2, 5);
  }
});

test.each([
  [{ correlationLength: undefined }, /needs a correlationLength/],
  [{ correlationLength: -1 }, /correlationLength must be zero or positive/],
  [{ permittivity: 0 }, /permittivity must be positive/],
  [{ corelationLength: 1 }, /no option "corelationLength"/],
  [{ boundaries: { left: { type: "reservoir" } } }, /must be one of "electrode", "wall"/],
  [{ extraConditions: { left: {} } }, /either laplacian or laplacianSlope/],
  [{ extraConditions: { left: 0 } }, /takes an object/],
  [{ extraConditions: "zero" }, /extraConditions takes an object/],
  [{ extraConditions: { surface: { laplacian: 0 } } }, /does not lie on the rim/],
  [{ charge: 1 }, /do not balance/],
])("%j is refused", async (change, message) => {
  const mesh = twoMaterials({ from: -1, to: 1, cells: 2 });
  const solve = async () =>
    modifiedPoisson({ mesh, permittivity: 1, correlationLength: 1, ...change }).steady();
  await expect(solve()).rejects.toThrow(message);
});

test("a length in the wrong unit is warned of", async () => {
  const warnings = [];
  const restore = onWarning((message) => warnings.push(message));
  const mesh = interval({ length: 1e-8, cells: 2 });
  await modifiedPoisson({ mesh, permittivity: 1, correlationLength: 1 }).steady().finally(restore);
  expect(warnings).toEqual([expect.stringMatching(/same unit/)]);
});
