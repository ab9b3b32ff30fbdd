import { InputError } from "@weakform/diagnostics";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkMesh } from "../testing/index.ts";
import { voronoi } from "../voronoi/index.ts";
import {
  affineImbalance,
  leastTransmissibility,
  sum,
  withWarnings,
} from "../voronoi/testing/balances.ts";
import { arc, circle, curve, line, triangulate } from "./index.ts";
import { distance } from "./plane.ts";
import {
  angles,
  frame,
  perimeter,
  polygon,
  polygonArea,
  randomStar,
  triangles,
} from "./testing/domains.ts";

const outline = frame(2, 1);

/** Triangulates, and checks what every mesh promises. */
function meshOf(options) {
  const [mesh, warnings] = withWarnings(() => triangulate(options));
  expect(warnings).toEqual([]);
  checkMesh(mesh);
  expect(leastTransmissibility(voronoi(mesh))).toBeGreaterThan(0);
  return mesh;
}

test("random domains, at any scale and offset, give Delaunay meshes and exact control volumes", () => {
  const domains = fc.record({
    seed: fc.nat(1e6),
    scale: fc.constantFrom(1e-9, 1, 1e7),
    offset: fc.constantFrom(0, 3, 1e4),
    size: fc.constantFrom(0.1, 0.3, 5),
    minAngle: fc.constantFrom(20, 25, 30),
    isHole: fc.boolean(),
  });
  const property = fc.property(domains, ({ seed, scale, offset, size, minAngle, isHole }) => {
    const centre = [offset * scale, -offset * scale];
    const [outer, inner] = [
      randomStar(seed, centre, scale),
      randomStar(seed + 1, centre, scale / 4),
    ];
    const shape = { inner: polygon(...inner) };
    const mesh = meshOf({
      outline: { outer: polygon(...outer) },
      ...(isHole ? { holes: [shape] } : { regions: { core: shape } }),
      size: size * scale,
      minAngle,
    });
    // An offset of 1e4 leaves the coordinates twelve digits.
    const area = polygonArea(outer) - (isHole ? polygonArea(inner) : 0);
    const dual = voronoi(mesh);
    expect(sum(dual.volumes) / area).toBeCloseTo(1, 10);
    expect(mesh.measure("inner") / perimeter(inner)).toBeCloseTo(1, 10);
    expect(mesh.measure("boundary") / mesh.measure("*")).toBeCloseTo(1, 12);
    expect(affineImbalance(dual, [2, -3])).toBeLessThan(1e-9);
    if (!isHole) {
      expect(sum(dual.pieces("core").measures) / polygonArea(inner)).toBeCloseTo(1, 10);
      expect(affineImbalance(dual, [2, -3], { regions: "core", rim: "inner" })).toBeLessThan(1e-9);
    }
    if (Math.min(...angles(outer), ...angles(inner)) >= 60) {
      expect(mesh.quality().minAngle).toBeGreaterThanOrEqual(minAngle);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

describe("size", () => {
  test("a function is followed through eight orders of magnitude", () => {
    const size = ([x, y]) => 1e-9 + 0.25 * Math.hypot(x - 0.7, y - 0.4);
    const ratios = triangles(meshOf({ outline, size })).flatMap((corners) => {
      const centroid = [0, 1].map((axis) => sum(corners.map((corner) => corner[axis])) / 3);
      return corners.map((corner, k) => distance(corner, corners[(k + 1) % 3]) / size(centroid));
    });
    expect(Math.max(...ratios)).toBeLessThanOrEqual(1.5);
    expect(Math.abs(sum(ratios) / ratios.length - 1)).toBeLessThan(0.2);
  });

  test("a line that is a whole number of sizes long gets just so many edges", () => {
    expect(meshOf({ outline, size: 0.1 }).select("bottom", 1)).toHaveLength(20);
  });

  test("neighbours get nearby numbers", () => {
    const mesh = triangulate({ outline, size: 0.02 });
    const gaps = Array.from(
      { length: mesh.cellCount },
      (_, k) => mesh.cells[3 * k + 2] - mesh.cells[3 * k],
    );
    // At random the median would be half of the 6000 vertices, and row by row about 100.
    expect(gaps.sort((a, b) => a - b)[gaps.length >> 1]).toBeLessThan(30);
  });
});

describe("sharp corners", () => {
  test.each([20, 3, 0.01])("only cells within a wedge of %f° are thin", (degrees) => {
    const slope = Math.tan((degrees * Math.PI) / 180);
    const interfaces = [line([0.5, 0.3], [1.7, 0.3]), line([0.5, 0.3], [1.5, 0.3 + slope])];
    const mesh = meshOf({ outline, interfaces, size: 0.1 });
    const thin = triangles(mesh).filter((corners) => Math.min(...angles(corners)) < 25);
    expect(thin.length).toBeGreaterThan(0);
    for (const [x, y] of thin.flat()) {
      expect(y).toBeGreaterThanOrEqual(0.3);
      expect(y).toBeLessThanOrEqual(0.3 + slope * (x - 0.5) + 1e-14);
    }
  });

  test("an arc may be tangent to the lines at its ends", () => {
    const cusps = [line([0, 0], [1, 0]), line([1, 0], [1, 1]), arc([0, 1], [0, 0], [1, 1])];
    expect(meshOf({ outline: cusps, size: 0.05, order: 3 }).measure()).toBeCloseTo(
      1 - Math.PI / 4,
      7,
    );
  });

  test("refinement ends between circles that touch from within", () => {
    const radius = 0.693778424244374;
    const interfaces = circle([1 - radius, 0], radius);
    const options = { outline: circle([0, 0], 1), interfaces, size: 0.05, minAngle: 30 };
    const [mesh] = withWarnings(() => triangulate(options));
    checkMesh(mesh);
    expect(leastTransmissibility(voronoi(mesh))).toBeGreaterThan(0);
  });
});

describe("curves", () => {
  test.each([
    [1, 2],
    [2, 4],
    [4, 6],
  ])("cells of order %i give a disc's area at order %i", (order, expected) => {
    const error = (edges) =>
      meshOf({ outline: circle([0, 0], 1), size: (2 * Math.PI) / edges, order }).measure() -
      Math.PI;
    // 0.1 allows for higher-order terms, yet catches a lost half order.
    expect(Math.abs(Math.log2(error(25) / error(50)) - expected)).toBeLessThan(0.1);
  });

  test("a parametrisation of unbounded speed does no harm", () => {
    const dome = curve((x) => [x, Math.sqrt(1 - x * x)], [-1, 1]);
    const mesh = meshOf({ outline: [dome, line([-1, 0], [1, 0])], size: 0.1, order: 2 });
    expect(mesh.measure()).toBeCloseTo(Math.PI / 2, 5);
  });

  test("a gap far narrower than the size is resolved", () => {
    const holes = [circle([0.499, 0], 0.5)];
    const mesh = meshOf({ outline: circle([0, 0], 1), holes, size: 1, order: 2 });
    expect(mesh.measure()).toBeCloseTo(0.75 * Math.PI, 4);
    expect(mesh.quality().minAngle).toBeGreaterThanOrEqual(25);
  });

  test("an axisymmetric shell has the measures of its spheres", () => {
    const shell = {
      axis: [line([0, -3], [0, -1]), line([0, 1], [0, 3])],
      inner: curve((angle) => [Math.sin(angle), Math.cos(angle)], [0, Math.PI]),
      outer: arc([0, 0], [0, -3], [0, 3]),
    };
    const mesh = meshOf({ outline: shell, size: 0.3, order: 4, axisymmetric: true });
    expect(mesh.measure() / ((4 / 3) * Math.PI * 26)).toBeCloseTo(1, 7);
    expect(mesh.measure("inner") / (4 * Math.PI)).toBeCloseTo(1, 7);
    expect(mesh.measure("axis")).toBeCloseTo(0, 14);
  });
});

describe("regions", () => {
  test("may share stretches with the outline, nest, or be named by a point", () => {
    const regions = {
      membrane: polygon([1, 0], [1.5, 0], [1.5, 1], [1, 1]),
      charge: polygon([1.1, 0.4], [1.3, 0.4], [1.3, 0.5], [1.1, 0.5]),
      cis: [0.5, 0.5],
      trans: [1.9, 0.5],
    };
    const mesh = meshOf({ outline, regions, size: 0.2 });
    const expected = { membrane: 0.48, charge: 0.02, cis: 1, trans: 0.5, top: 2, boundary: 6 };
    for (const [name, value] of Object.entries(expected))
      expect(mesh.measure(name)).toBeCloseTo(value, 12);
  });

  test("an interface may end on a curve", () => {
    const interfaces = { cut: line([0, -1], [0, 1]) };
    const mesh = meshOf({
      outline: circle([0, 0], 1),
      interfaces,
      regions: { east: [0.5, 0] },
      size: 0.2,
      order: 2,
    });
    expect(mesh.measure("east")).toBeCloseTo(Math.PI / 2, 4);
    expect(mesh.measure("cut")).toBeCloseTo(2, 12);
  });

  test("a hole may notch the outline", () => {
    const holes = [{ notch: polygon([0.5, 0], [1, 0], [1, 0.5], [0.5, 0.5]) }];
    const mesh = meshOf({ outline, holes, size: 0.2 });
    expect(mesh.measure("notch")).toBeCloseTo(1.5, 12);
    expect(mesh.measure("bottom")).toBeCloseTo(1.5, 12);
  });
});

test.each([
  [{ outline: { ...outline, top: line([2, 1], [0.001, 1]) } }, /not closed.*0\.00100 from/],
  [{ outline: polygon([0, 0], [1, 1], [1, 0], [0, 1]) }, /cross or touch at \(0.5, 0.5\)/],
  [{ outline: polygon([0, 0], [1, 0]) }, /run along each other/],
  [{ outline: [[0, 0]] }, /Expected a line/],
  [{ outline: undefined }, /Expected a line/],
  [{ holes: [{ post: circle([1, 0.9], 0.2) }] }, /cross.*"post"/],
  [{ holes: [circle([5, 5], 0.2)] }, /holes\[0\] lies outside/],
  [{ holes: [circle([1, 0.5], 0.2), circle([1, 0.5], 0.1)] }, /overlap/],
  [{ holes: [outline] }, /leave nothing/],
  [{ interfaces: { far: line([3, 0], [4, 0]) } }, /"far".*outside/],
  [{ regions: { a: [5, 5] } }, /"a" lies outside/],
  [{ regions: { a: [0.5, 0.5], b: [1, 0.5] } }, /No curve parts/],
  [{ size: -1 }, /size.*positive/],
  [{ size: () => Number.NaN }, /gives NaN at/],
  [{ size: ([x]) => x }, /gives 0 at/],
  [{ size: 1e-9 }, /would have 4,6.* cells/],
  [{ size: ([x]) => 1e-6 * (1 + x) }, /would have/],
  [{ minAngle: 40 }, /minAngle must be from 0 to 30/],
  [{ minangle: 20 }, /Did you mean "minAngle"/],
  [{ outline: circle([0, 0], 1), axisymmetric: true }, /negative radius/],
])("bad input %# is refused", (change, message) => {
  const run = () => triangulate({ outline, size: 0.2, ...change });
  expect(run).toThrow(InputError);
  expect(run).toThrow(message);
});

test("bad curves are refused", () => {
  expect(() => line([0, 0], [0, 0])).toThrow(/starts and ends/);
  expect(() => line([0, 0, 0], [1, 0, 0])).toThrow(/two numbers/);
  expect(() => arc([1, 0], [0, 1], [0, 0])).toThrow(/equally far/);
  expect(() => circle([0, 0], 0)).toThrow(/positive/);
  expect(() => triangulate({ outline: curve((t) => [t, 1 / t]), size: 1 })).toThrow(/curve at 0/);
});
