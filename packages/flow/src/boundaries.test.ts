import {
  crouzeixRaviartPair,
  l2Norm,
  lagrange,
  mini,
  parameter,
  quadraticBubble,
  sin,
  sqrt,
  taylorHood,
  time,
  vector,
  vectorOf,
  x,
  y,
} from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import {
  arc,
  box,
  circle,
  interval,
  line,
  rectangle,
  triangulate,
  unitSquare,
} from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import { flow, newtonian } from "./index.ts";

const fluid = newtonian({ viscosity: 1, density: 3 });
const channel = rectangle({ size: [2, 2], origin: [0, -1], cells: [4, 4] });
const periodic = rectangle({ size: [1, 1], cells: [3, 4], periodic: ["x"] });
const pipe = rectangle({ size: [1, 2], cells: [4, 4], axisymmetric: true });
const parabola = vector(y.pow(2).times(-1.5).plus(1.5), 0);
const inlet = { type: "velocity", value: parabola };

const near = (values) => values.map((value) => expect.closeTo(value, 9));
const polygon = (...corners) =>
  corners.map((corner, k) => line(corner, corners[(k + 1) % corners.length]));

describe("developed flow in a channel", () => {
  test("passes an open outlet undisturbed, and gives every total exactly", async () => {
    const boundaries = { left: inlet, right: { type: "open", pressure: 5 } };
    const state = await flow({ mesh: channel, fluid, boundaries }).steady();
    expect(l2Norm(state.velocity.minus(parabola))).toBeLessThan(1e-12);
    expect(state.pressure.at([0.5, 0.2])).toBeCloseTo(9.5, 9);
    expect(["left", "right", "top", "*"].map((group) => state.flowRate(group))).toEqual(
      near([-2, 2, 0, 0]),
    );
    expect(state.force("top")).toEqual(near([6, 16]));
    expect(state.force("left")).toEqual(near([-22, 0]));
    expect(state.force("right")).toEqual(near([10, 0]));
    expect(state.force(["top", "bottom"])).toEqual(near([12, 0]));
    expect(state.wallShearStress.at([0, 1])).toEqual(near([3, 0]));
    expect(state.stress.at([1, 0.5])).toEqual([near([0, -1.5]), near([-1.5, 0])]);
    expect(state.totalStress.at([1, 0.5])).toEqual([near([-8, -1.5]), near([-1.5, -8])]);
    expect(state.streamFunction().at([1, 0])).toBeCloseTo(1, 9);
  });

  test("has a pressure of mean zero when both ends are given", async () => {
    const boundaries = { left: inlet, right: inlet };
    const state = await flow({ mesh: channel, fluid, boundaries }).steady();
    expect(state.pressure.at([0, 0])).toBeCloseTo(3, 9);
  });

  test("is driven through a period by a body force, beside a plane of symmetry", async () => {
    const boundaries = { bottom: { type: "slip" } };
    const state = await flow({ mesh: periodic, fluid, boundaries, bodyForce: [3, 0] }).steady();
    expect(l2Norm(state.velocity.minus(parabola))).toBeLessThan(1e-12);
    expect(state.force("top")).toEqual(near([3, 0]));
    expect(state.force("bottom")).toEqual(near([0, 0]));
    expect(state.flowRate("right")).toBeCloseTo(1, 9);
    expect(state.streamFunction().at([0.3, 1])).toBeCloseTo(1, 9);
  });

  test("slips by the wall stress over the friction", async () => {
    const boundaries = {
      bottom: { type: "slip" },
      top: { type: "navierSlip", friction: 6, wallVelocity: [2, 0] },
    };
    const state = await flow({ mesh: periodic, fluid, boundaries, bodyForce: [3, 0] }).steady();
    expect(l2Norm(state.velocity.minus(parabola.plus([2.5, 0])))).toBeLessThan(1e-11);
    expect(state.force("top")).toEqual(near([3, 0]));
  });

  test("is sheared by the part of a traction along a slipping wall", async () => {
    const boundaries = { top: { type: "navierSlip", friction: 0, traction: [2, 5] } };
    const state = await flow({ mesh: periodic, fluid, boundaries }).steady();
    expect(l2Norm(state.velocity.minus([y.times(2), 0]))).toBeLessThan(1e-11);
    expect(state.force("top")).toEqual(near([-2, 0]));
  });

  test("is the same between two plates in three dimensions", async () => {
    const state = await flow({
      mesh: box({ size: [1, 1, 1], cells: [2, 2, 2] }),
      fluid,
      boundaries: {
        "*": { type: "slip" },
        top: { type: "noSlip" },
        left: { type: "open", pressure: 3 },
        right: { type: "open" },
      },
    }).steady();
    expect(state.flowRate("right")).toBeCloseTo(1, 9);
    expect(state.force("top")).toEqual(near([3, 1.5, 0]));
    expect(state.wallShearStress.at([0.3, 1, 0.6])).toEqual(near([3, 0, 0]));
    expect(() => state.streamFunction()).toThrow(/plane and axisymmetric/);
  });
});

test.each([
  ["taylorHood(2)", taylorHood(2)],
  ["mini", mini()],
  ["quadraticBubble", quadraticBubble()],
  ["crouzeixRaviartPair", crouzeixRaviartPair()],
])("with %s, forces and flow rates balance to round-off in any flow", async (_, elements) => {
  const state = await flow({
    mesh: channel,
    fluid: newtonian({ viscosity: 1, density: 0 }),
    elements,
    bodyForce: [y.plus(1), x.pow(2)],
    boundaries: {
      left: { type: "velocity", value: [sin(y.plus(1)), 0.3] },
      right: { type: "open", pressure: sin(y) },
      top: { type: "navierSlip", friction: x.plus(1) },
    },
  }).steady();
  const sides = ["left", "right", "top", "bottom"];
  const sum = (of) => sides.reduce((total, side) => total + of(side), 0);
  expect([0, 1].map((axis) => sum((side) => state.force(side)[axis]))).toEqual(near([4, 16 / 3]));
  expect(sum((side) => state.flowRate(side))).toBeCloseTo(0, 12);
});

test("Stokes's drag on a sphere in a concentric one has no radial part", async () => {
  const mesh = triangulate({
    outline: {
      sphere: arc([0, 0], [0, -1], [0, 1]),
      shell: arc([0, 0], [0, -2], [0, 2]),
      axis: [line([0, 1], [0, 2]), line([0, -2], [0, -1])],
    },
    size: 0.2,
    order: 2,
    axisymmetric: true,
  });
  const state = await flow({
    mesh,
    fluid: newtonian({ viscosity: 1, density: 0 }),
    boundaries: { sphere: { type: "velocity", value: [0, 1] }, axis: { type: "slip" } },
  }).steady();
  // Happel and Brenner's wall factor, for the ratio of radii 1/2.
  const factor = (1 - 1 / 32) / (1 - 9 / 8 + 5 / 16 - 9 / 128 + 1 / 64);
  const [radial, axial] = state.force("sphere");
  expect(radial).toBe(0);
  expect(axial / (-6 * Math.PI * factor)).toBeCloseTo(1, 3);
  expect(state.force("axis")).toEqual([0, 0]);
  expect(state.streamFunction().at([1, 0])).toBeCloseTo(0.5, 3);
});

describe("where boundaries meet", () => {
  const lid = { type: "velocity", value: [1, 0] };
  const cornerOf = async (boundaries) =>
    (await flow({ mesh: unitSquare(4), fluid, boundaries }).steady()).velocity.at([0, 1]);

  test("no slip wins", async () => {
    expect(await cornerOf({ left: { type: "noSlip" }, top: lid })).toEqual([0, 0]);
  });

  test("otherwise the later entry does", async () => {
    const [left, right] = [{ type: "velocity", value: [0, 2] }, { type: "open" }];
    expect(await cornerOf({ left, top: lid, right })).toEqual(near([1, 0]));
    expect(await cornerOf({ top: lid, left, right })).toEqual(near([0, 2]));
    expect(await cornerOf({ left: { type: "slip" }, top: lid, right })).toEqual(near([1, 0]));
    expect(await cornerOf({ top: lid, left: { type: "slip" }, right })).toEqual(near([0, 0]));
  });
});

describe("regions", () => {
  const layers = triangulate({
    outline: {
      left: line([0, 0], [0, 3]),
      right: line([1, 0], [1, 3]),
      bottom: line([0, 0], [1, 0]),
      top: line([0, 3], [1, 3]),
    },
    interfaces: { floor: line([0, 1], [1, 1]), ceiling: line([0, 2], [1, 2]) },
    regions: { lower: [0.5, 0.5], middle: [0.5, 1.5], upper: [0.5, 2.5] },
    size: 0.4,
  });
  const ends = { left: { type: "open", pressure: 12 }, right: { type: "open" } };

  test("their rim is a wall", async () => {
    const state = await flow({ mesh: layers, fluid, regions: "middle", boundaries: ends }).steady();
    expect(state.flowRate("right")).toBeCloseTo(1, 9);
    expect(state.force("floor")).toEqual(near([6, -6]));
    expect(state.wallShearStress.at([0.5, 2])).toEqual(near([6, 0]));
    expect(state.streamFunction().at([0.5, 2])).toBeCloseTo(1, 9);
    expect(() => state.force("top")).toThrow(/does not touch the fluid/);
  });

  test("each closed body of fluid has its own pressure level", async () => {
    const options = { regions: ["lower", "upper"], bodyForce: [0, -2] };
    const state = await flow({ mesh: layers, fluid, ...options }).steady();
    expect([0, 3].map((height) => state.pressure.at([0.5, height]))).toEqual(near([1, -1]));
  });

  test("the viscosity may differ between them", async () => {
    const state = await flow({
      mesh: layers,
      fluid: newtonian({ viscosity: { middle: 0.5, "*": 1 }, density: 1 }),
      boundaries: {
        left: { type: "open" },
        right: { type: "open" },
        top: { type: "velocity", value: [4, 0] },
      },
    }).steady();
    expect([1, 2].map((height) => state.velocity.at([0.5, height])[0])).toEqual(near([1, 3]));
    expect(state.flowRate("floor", { side: "lower" })).toBeCloseTo(0, 9);
    expect(() => state.force("floor")).toThrow(/inside it/);
  });

  test("a plate of no thickness feels the fluid on both sides", async () => {
    const boundaries = { ...ends, floor: { type: "noSlip" } };
    const state = await flow({ mesh: layers, fluid, boundaries }).steady();
    expect(state.force("floor")[0]).toBeCloseTo(18, 9);
  });
});

test("states keep their values when parameters change", async () => {
  const [viscosity, drop] = [parameter(7), parameter(6)];
  const states = await flow({
    mesh: channel,
    fluid: newtonian({ viscosity, density: 1 }),
    boundaries: { left: { type: "open", pressure: drop }, right: { type: "open" } },
  }).sweep(viscosity, [1, 2]);
  drop.value = 0;
  expect(viscosity.value).toBe(7);
  expect(states.map((state) => state.flowRate("right"))).toEqual(near([2, 1]));
  for (const state of states) {
    expect(state.force("left")).toEqual(near([-12, 0]));
    expect(state.force("top")).toEqual(near([6, 6]));
    expect(state.wallShearStress.at([1, 1])).toEqual(near([3, 0]));
  }
});

test("a source has no stream function", async () => {
  const mesh = triangulate({
    outline: { outer: circle([0, 0], 2) },
    holes: [{ well: circle([0, 0], 1) }],
    size: 0.5,
  });
  const boundaries = { well: { type: "velocity", value: [x, y] }, outer: { type: "open" } };
  const state = await flow({ mesh, fluid, boundaries }).steady();
  expect(() => state.streamFunction()).toThrow(/single-valued/);
  expect(() => state.conformation).toThrow(/no conformation/);
});

const square = triangulate({
  outline: polygon([0, 0], [1, 0], [1, 1], [0, 1]),
  interfaces: { cut: line([0.5, 0], [0.5, 1]) },
  regions: { west: [0.2, 0.5], east: [0.8, 0.5] },
  size: 0.5,
});

test.each([
  ["no mesh", { mesh: Promise.resolve(channel) }, /await/],
  ["a line", { mesh: interval({ length: 1, cells: 2 }) }, /two or three dimensions/],
  ["no fluid", { fluid: undefined }, /needs a viscosity and a density/],
  ["a misspelt option", { bodyforce: [1, 0] }, /"bodyForce"/],
  ["a misspelt group", { boundaries: { lef: inlet } }, /"left"/],
  ["a misspelt type", { boundaries: { left: { type: "noslip" } } }, /"noSlip"/],
  ["a misplaced value", { boundaries: { left: { type: "open", value: 1 } } }, /no option "value"/],
  ["a missing value", { boundaries: { left: { type: "velocity" } } }, /needs a value/],
  ["a scalar velocity", { boundaries: { left: { ...inlet, value: 1 } } }, /needs a vector/],
  ["a long vector", { boundaries: { left: { ...inlet, value: [1, 0, 0] } } }, /3 components/],
  ["a long force", { bodyForce: [1, 0, 0] }, /3 components/],
  ["a NaN force", { bodyForce: [sqrt(y), 0] }, /bodyForce is not finite/],
  ["a NaN value", { boundaries: { left: { type: "open", pressure: sqrt(y) } } }, /not finite/],
  ["negative friction", { boundaries: { top: { type: "navierSlip", friction: -1 } } }, /negative/],
  ["no outlet", { boundaries: { left: inlet } }, /do not balance.*-2 through "left".*"open"/],
  [
    "a plug between walls",
    { boundaries: { left: { ...inlet, value: [1, 0] }, right: inlet } },
    /do not balance on this mesh/,
  ],
  ["a period", { mesh: periodic, boundaries: { left: inlet } }, /is periodic/],
  ["a wall on the axis", { mesh: pipe, boundaries: { left: { type: "noSlip" } } }, /is the axis/],
  ["an inner opening", { mesh: square, boundaries: { cut: { type: "open" } } }, /both sides/],
  ["a viscosity below 0", { fluid: { viscosity: y, density: 1 } }, /viscosity must be positive/],
  [
    "a bare region",
    { mesh: square, fluid: { viscosity: { west: 1 }, density: 1 } },
    /other regions/,
  ],
  ["no pair", { elements: lagrange(2) }, /must be a pair/],
  ["equal orders", { elements: { u: vectorOf(lagrange(1)), p: lagrange(1) } }, /no stable pair/],
  ["robust Taylor-Hood", { pressureRobust: true }, /discontinuous pressure/],
  ["an uncalled scheme", { scheme: () => {} }, /Call it/],
])("%s is refused", async (_, options, message) => {
  const run = (async () => flow({ mesh: channel, fluid, ...options }).steady())();
  await expect(run).rejects.toThrow(InputError);
  await expect(run).rejects.toThrow(message);
});

test("an inflow that comes to have no outlet stops the run with the reason", async () => {
  const boundaries = { left: { type: "velocity", value: parabola.times(time) } };
  const run = flow({ mesh: channel, fluid, boundaries }).evolve({ until: 1, step: 0.5 });
  await expect(run).rejects.toThrow(/given velocities do not balance at the time 0.5/);
});

test("newtonian refuses what is no fluid", () => {
  expect(() => newtonian({ viscosity: 0, density: 1 })).toThrow(/viscosity must be positive/);
  expect(() => newtonian({ viscosity: 1 })).toThrow(/0 for creeping flow/);
  expect(() => newtonian({ viscosity: 1, density: -1 })).toThrow(/density must be positive/);
});
