import { expect, test } from "vitest";
import { createMesh, groupMeasure, range } from "../core/index.ts";
import { unitCube, unitSquare } from "../generate/index.ts";
import { locator } from "../locate/index.ts";
import { forRandomBoxes } from "../testing/arbitraries.ts";
import {
  checkMesh,
  distance,
  jittered,
  positionOf,
  randomReference,
  sector,
  shuffled,
  unitBox,
} from "../testing/index.ts";
import { ancestry, barycentricSplit, refine } from "./index.ts";

const someCells = (mesh, random) => range(mesh.cellCount).filter((k) => k === 0 || random() < 0.1);

function expectSameMaps(fine, random) {
  const { dimension } = fine;
  const { coarse, parent, corners } = ancestry(fine);
  let worst = 0;
  for (let cell = 0; cell < fine.cellCount; cell++) {
    const reference = randomReference(dimension, random);
    const weights = [reference.reduce((rest, value) => rest - value, 1), ...reference];
    const corner = (k, axis) => corners[(cell * (dimension + 1) + k) * dimension + axis];
    const inParent = reference.map((_, axis) =>
      weights.reduce((sum, weight, k) => sum + weight * corner(k, axis), 0),
    );
    const expected = positionOf(coarse, parent[cell], inParent);
    worst = Math.max(worst, distance(positionOf(fine, cell, reference), expected));
  }
  expect(worst).toBeLessThan(1e-13);
}

test.each([
  ["uniform refinement", (mesh) => refine(mesh)],
  ["marked refinement", (mesh, random) => refine(mesh, { cells: someCells(mesh, random) })],
  ["the barycentric split", (mesh) => barycentricSplit(mesh)],
])("%s conforms, and keeps groups, periods and each cell's map", (_, cut) => {
  forRandomBoxes(16, ({ mesh, random }) => {
    const once = cut(mesh, random);
    const fine = mesh.dimension === 3 && mesh.order > 1 ? once : cut(once, random);
    checkMesh(fine);
    expectSameMaps(fine, random);
    expect(fine.measure()).toBeCloseTo(1, 12);
    // A hanging vertex or an unmatched periodic facet would add to the boundary.
    expect(fine.measure("*")).toBeCloseTo(mesh.measure("*"), 12);
    for (const [k, group] of mesh.groups.entries()) {
      expect(groupMeasure(fine, fine.groups[k])).toBeCloseTo(groupMeasure(mesh, group), 12);
    }
  });
});

test.each([1, 2, 3])("in %iD a marked cell gets 2^d children and a far one none", (dimension) => {
  const mesh = unitBox(dimension, 4);
  const { parent } = ancestry(refine(mesh, { cells: [0, 0] }));
  const children = (cell) => parent.filter((other) => other === cell).length;
  expect([children(0), children(mesh.cellCount - 1)]).toEqual([2 ** dimension, 1]);
  expect(refine(mesh, { cells: [] }).cells).toEqual(mesh.cells);
  expect(ancestry(mesh)).toBeUndefined();
});

test("uniform refinement of a cube makes no new shape", () => {
  const { minAngle, maxAngle } = refine(refine(refine(shuffled(unitCube(1), 1)))).quality();
  expect(minAngle).toBeCloseTo(45, 9);
  expect(maxAngle).toBeCloseTo(90, 9);
});

function refinedTowards(start, point, times) {
  let mesh = start;
  for (let level = 0; level < times; level++) {
    mesh = refine(mesh, { cells: [locator(mesh).locate(point, new Float64Array(3))] });
  }
  return mesh;
}

test.each([1, 2, 3])(
  "repeated marking keeps half the least angle of a triangle (seed %i)",
  (seed) => {
    const mesh = jittered(unitSquare(4), seed);
    const { minAngle, minSize } = refinedTowards(mesh, [0.37, 0.58], 20).quality();
    // The bound of Rosenberg and Stenger (1975) for longest-edge bisection.
    expect(minAngle).toBeGreaterThanOrEqual(mesh.quality().minAngle / 2);
    expect(minSize).toBeLessThan(1e-5);
  },
);

test("tetrahedra stop getting worse under repeated marking", () => {
  const point = [0.37, 0.58, 0.44];
  const early = refinedTowards(jittered(unitCube(2), 1), point, 6);
  const late = refinedTowards(early, point, 10);
  // Without a bound, each of the ten levels would cost a factor.
  expect(late.quality().maxAspectRatio).toBeLessThan(2 * early.quality().maxAspectRatio);
});

test("the sides of a sector stay images of each other", () => {
  const mesh = shuffled(sector(1, 3, 2), 1);
  const fine = refine(refine(mesh, { cells: [0, 5, 11] }));
  checkMesh(fine);
  expect(fine.measure("*")).toBeCloseTo(mesh.measure(["left", "right"]), 12);
});

test("the pieces of a group's edge keep its direction, and a region can be named", () => {
  const groups = [
    { name: "cut", dimension: 1, members: [3, 0] },
    { name: "lower", dimension: 2, members: [0] },
  ];
  const { coordinates, cells } = unitSquare(1);
  const fine = refine(createMesh({ dimension: 2, coordinates, cells, groups }), { cells: "lower" });
  const xs = Array.from(fine.groups[0].members, (vertex) => fine.coordinates[2 * vertex]);
  expect([xs[1] - xs[0], xs[3] - xs[2]]).toEqual([-0.5, -0.5]);
  expect(fine.cellCount).toBe(6);
});

test("bad arguments are refused", () => {
  const mesh = unitSquare(1);
  expect(() => refine(mesh, { cells: [2] })).toThrow(/from 0 to 1, but is 2/);
  expect(() => refine(mesh, { cells: [true, false] })).toThrow(/but is true/);
  expect(() => refine(mesh, { cells: 1 })).toThrow(/list of cell numbers/);
  expect(() => refine(mesh, 2)).toThrow(/object of options/);
  expect(() => refine(Promise.resolve(mesh))).toThrow(/await/);
});
