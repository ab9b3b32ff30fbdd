import { onWarning } from "@weakform/diagnostics";
import { afterEach, beforeEach, expect, test } from "vitest";
import { groupMeasure, Mesh } from "../core/index.ts";
import { interval, rectangle, unitSquare } from "../generate/index.ts";
import { refine } from "../refine/index.ts";
import { forRandomBoxes } from "../testing/arbitraries.ts";
import {
  cellsWhere,
  checkMesh,
  curvedBy,
  distance,
  jittered,
  sector,
  shuffled,
  unitBox,
  without,
} from "../testing/index.ts";
import { MeshMover, redistribute, smoothMonitor } from "./index.ts";
import { firstRoot } from "./volume-polynomial.ts";

let warnings: string[];
let restore: () => void;
beforeEach(() => {
  warnings = [];
  restore = onWarning((message) => warnings.push(message));
});
afterEach(() => restore());

const largestGap = (a, b) =>
  a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);

/** How far the share of ∫ (1 + x) left of each vertex is from that vertex's first position. */
function equidistributionError(mesh, monitor) {
  const xs = ({ coordinates }) => coordinates.filter((_, k) => k % mesh.dimension === 0);
  const moved = redistribute(mesh, { monitor, tolerance: 1e-5 });
  return largestGap(
    xs(moved).map((x) => (x + (x * x) / 2) / 1.5),
    xs(mesh),
  );
}

test("on a line a linear monitor is equidistributed to the tolerance", () => {
  expect(equidistributionError(unitBox(1, 16), ([x]) => 1 + x)).toBeLessThan(1e-5 / 16);
});

test.each([
  ["a number in 2D", 2, 8, ([x]) => 1 + x],
  [
    "a matrix in 2D",
    2,
    8,
    ([x]) => [
      [1 + x, 0],
      [0, 2],
    ],
  ],
  ["a number in 3D", 3, 4, ([x]) => 1 + x],
])("a monitor of x is equidistributed to second order: %s", (_, dimension, divisions, monitor) => {
  const error = (count) => equidistributionError(unitBox(dimension, count), monitor);
  // 0.4 allows for these coarse meshes, yet catches a lost half order.
  expect(Math.abs(Math.log2(error(divisions) / error(2 * divisions)) - 2)).toBeLessThan(0.4);
  expect(warnings).toEqual([]);
});

test("the middle column of a square halves the integral of 1 + 9x", () => {
  const { coordinates } = redistribute(unitSquare(16), { monitor: ([x]) => 1 + 9 * x });
  const middle = coordinates[2 * (17 * 8 + 8)];
  expect(Math.abs(middle - (Math.sqrt(50.5) - 1) / 9)).toBeLessThan(1 / 16 ** 2);
});

test("turning, scaling and renumbering the problem does the same to the answer", () => {
  const place = ([x, y]) => [1e-9 * (0.6 * x - 0.8 * y), 1e-9 * (0.8 * x + 0.6 * y)];
  const placed = (mesh) => shuffled(curvedBy(mesh, 1, place), 1);
  const mesh = jittered(unitSquare(6), 1);
  const upright = redistribute(mesh, {
    monitor: ([x, y]) => [
      [1 + 9 * x * y, 0],
      [0, 1],
    ],
  });
  const monitor = ([u, v]) => {
    const extra = 9e18 * (0.6 * u + 0.8 * v) * (0.6 * v - 0.8 * u);
    return [
      [1 + 0.36 * extra, 0.48 * extra],
      [0.48 * extra, 1 + 0.64 * extra],
    ];
  };
  const turned = redistribute(placed(mesh), { monitor });
  expect(largestGap(turned.coordinates, placed(upright).coordinates)).toBeLessThan(1e-19);
});

test("a constant monitor moves nothing", () => {
  forRandomBoxes(12, ({ mesh }) => {
    const moved = redistribute(mesh, { monitor: () => 3 });
    expect(largestGap(moved.coordinates, mesh.coordinates)).toBeLessThan(1e-13);
  });
});

test("rough monitors invert no cell, and keep the domain, groups and periods", () => {
  forRandomBoxes(20, ({ mesh, random }) => {
    const mover = new MeshMover(mesh);
    let moved = mesh;
    for (let iteration = 0; iteration < 8; iteration++) {
      const monitor = Float64Array.from({ length: mesh.cellCount }, () => 1000 ** random());
      const step = mover.step(moved, monitor);
      const expected = moved.coordinates.map((value, k) => value + step.displacement[k]);
      moved = step.mesh;
      expect(moved.coordinates).toEqual(expected);
    }
    checkMesh(moved);
    expect(moved.cells).toEqual(mesh.cells);
    expect(moved.measure()).toBeCloseTo(1, 12);
    for (const [k, group] of mesh.groups.entries()) {
      expect(groupMeasure(moved, moved.groups[k])).toBeCloseTo(groupMeasure(mesh, group), 12);
    }
  });
});

test("vertices slide along an interface, and the end of a group stays", () => {
  const square = unitSquare(4);
  const groups = [
    { dimension: 2, tag: 1, members: cellsWhere(square, ([, y]) => y < 0.5) },
    { dimension: 1, tag: 2, members: Int32Array.of(0, 1, 1, 2) },
  ];
  const monitor = ([x, y]) => 1 + 9 * x + 9 * y;
  const { coordinates } = redistribute(new Mesh({ ...square, groups }), { monitor });
  const at = (column, row) => [...coordinates.subarray(2 * (5 * row + column)).slice(0, 2)];
  expect(at(2, 0)).toEqual([0.5, 0]);
  expect(at(2, 2)[1]).toBe(0.5);
  expect(at(2, 2)[0]).toBeGreaterThan(0.52);
  expect(at(1, 0)[0]).toBeGreaterThan(0.26);
});

test("in a periodic sector the curved walls stay and the sides slide together", () => {
  const mesh = shuffled(sector(1, 6, 2), 1);
  const moved = redistribute(mesh, { monitor: ([x, y]) => Math.hypot(x, y) ** -4 });
  checkMesh(moved);
  expect(moved.measure()).toBeCloseTo(mesh.measure(), 12);
  const radii = ({ coordinates }) =>
    Array.from(mesh.periodic[0].image, (v) => distance([0, 0], coordinates.subarray(2 * v)));
  const middle = radii(mesh).findIndex((radius) => Math.abs(radius - 1.5) < 1e-9);
  expect(radii(moved)[middle]).toBeLessThan(1.35);
});

test("a layer far thinner than the first cell is resolved", () => {
  const monitor = (point) => 1 + 1000 * Math.exp(-point.at(-1) / 0.003);
  for (const mesh of [
    interval({ length: 1, cells: 24 }),
    rectangle({ size: [1, 1], cells: [4, 24] }),
  ]) {
    const moved = redistribute(mesh, { monitor, tolerance: 0.01 });
    // 0.72 of the monitor's integral lies below y = 0.01.
    const share = cellsWhere(moved, (centre) => centre.at(-1) < 0.01).length / mesh.cellCount;
    expect(Math.abs(share - 0.72)).toBeLessThan(0.1);
  }
  expect(warnings).toEqual([]);
});

test("a ring that the mesh cannot follow gives a valid mesh and a warning", () => {
  const mesh = jittered(
    without(unitSquare(10), ([x, y]) => x > 0.5 && y > 0.5),
    1,
  );
  const monitor = ([x, y]) =>
    1 + 500 * Math.exp(-(((Math.hypot(x - 0.5, y - 0.5) - 0.3) / 0.02) ** 2));
  const moved = redistribute(mesh, { monitor, maxIterations: 150 });
  checkMesh(moved);
  expect(moved.measure()).toBeCloseTo(0.75, 12);
  expect(warnings).toEqual([expect.stringMatching(/smoothing/)]);
});

test("a mesh graded towards a re-entrant corner settles", () => {
  let mesh = without(unitSquare(4), ([x, y]) => x > 0.5 && y > 0.5);
  for (let level = 2; level < 7; level++) {
    const cells = cellsWhere(mesh, (centre) => distance(centre, [0.5, 0.5]) < 2 ** -level);
    mesh = refine(mesh, { cells });
  }
  checkMesh(redistribute(mesh, { monitor: ([x]) => 1 + 5 * x }));
  expect(warnings).toEqual([]);
});

test("smoothing spreads a jump by one cell, also across a period", () => {
  const mesh = unitBox(1, 5, true);
  expect([...smoothMonitor(mesh, Float64Array.of(5, 1, 1, 1, 1), 1)]).toEqual([3, 2, 1, 1, 2]);
});

test("the step stops at the first of several roots", () => {
  const root = (...coefficients) => firstRoot(Float64Array.of(1, ...coefficients), 1);
  expect(root(-7, 10, 0)).toBeCloseTo(0.2, 10); // (1 − 5θ)(1 − 2θ)
  expect(root(-6, 3, 10)).toBeCloseTo(0.2, 10); // (1 − 5θ)(1 − 2θ)(1 + θ)
  expect(root(-8.25, 18.75, -12.5)).toBeCloseTo(0.2, 10); // (1 − 5θ)(1 − 2θ)(1 − 1.25θ)
  expect(root(0, -28, 48)).toBeCloseTo(0.25, 10); // (1 − 4θ)(1 − 2θ)(1 + 6θ)
  expect(root(-2, 2, 0)).toBe(1);
});

test.each([
  [{ monitor: 2 }, /monitor must be a function/],
  [{ monitor: ([x]) => x - 0.5 }, /The monitor is -0.\d+ at \(/],
  [{ monitor: ([, , z]) => 1 + z }, /The monitor is NaN/],
  [
    {
      monitor: () => [
        [1, 2],
        [2, 1],
      ],
    },
    /positive definite 2 × 2/,
  ],
  [
    {
      monitor: () => [
        [2, 1],
        [0, 2],
      ],
    },
    /symmetric/,
  ],
  [{ monitor: () => 1, tolerence: 1 }, /Did you mean "tolerance"/],
])("bad options are refused: %#", (options, message) => {
  expect(() => redistribute(unitSquare(2), options)).toThrow(message);
});
