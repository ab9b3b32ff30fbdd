import { expect, test } from "vitest";
import { rectangle, unitCube, unitSquare } from "../generate/index.ts";
import { forRandomBoxes } from "../testing/arbitraries.ts";
import {
  cellsWhere,
  curvedBy,
  distance,
  positionOf,
  randomNumbers,
  randomReference,
  sector,
  without,
} from "../testing/index.ts";
import { locator } from "./index.ts";

function expectEveryCellFound(mesh, random) {
  const found = new Float64Array(mesh.dimension);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const reference = randomReference(mesh.dimension, random);
    const point = positionOf(mesh, cell, reference);
    for (const hint of [undefined, Math.floor(random() * mesh.cellCount)]) {
      expect(locator(mesh).locate(point, found, hint)).toBe(cell);
      expect(distance(found, reference)).toBeLessThan(1e-11);
    }
  }
}

test("a point of a cell is found in that cell, with or without a hint", () => {
  forRandomBoxes(25, ({ mesh, random }) => expectEveryCellFound(mesh, random));
});

test.each([
  [
    "graded over twelve decades",
    rectangle({ size: [1e-6, 1e-6], cells: [12, 12], grading: [1e12, 1e12] }),
  ],
  [
    "shaped like a comb",
    without(unitSquare(9), ([x, y]) => y > 0.12 && Math.floor(9 * x) % 2 === 1),
  ],
  ["strongly curved", sector(3, 3, 4)],
])("points are found in a mesh that is %s", (_, mesh) => {
  for (const seed of [1, 2, 3]) expectEveryCellFound(mesh, randomNumbers(seed));
});

test("a point outside by round-off is found, and one further out only by nearest", () => {
  forRandomBoxes(20, ({ mesh, random }) => {
    const found = new Float64Array(mesh.dimension);
    const search = locator(mesh);
    const onWall = Array.from(found, (_, axis) => (axis === 0 || random() < 0.3 ? 1 : random()));
    const cell = search.locate(onWall.with(0, 1 + 2e-13), found, 0);
    expect(distance(positionOf(mesh, cell, found), onWall)).toBeLessThan(1e-12);
    expect(search.locate(onWall.with(0, 1 + 1e-9), found, 0)).toBe(-1);
    const closest = search.nearest(onWall.with(0, 1.01), found);
    expect(search.distance).toBeCloseTo(0.01, 12);
    // The distance is stationary at the closest point, which fixes that to √ε only.
    expect(distance(positionOf(mesh, closest, found), onWall)).toBeLessThan(1e-8);
  });
});

test("nearest finds the foot of the normal on a curved wall, and corners from afar", () => {
  const mesh = curvedBy(unitSquare(2), 2, ([x, y]) => [x, y + x * x]);
  const found = new Float64Array(3);
  const cell = locator(mesh).nearest([0.3 + 0.06, 0.09 - 0.1], found);
  expect(distance(positionOf(mesh, cell, found), [0.3, 0.09])).toBeLessThan(1e-10);
  const search = locator(unitCube(3));
  search.nearest([4, 5, 13], found);
  expect(search.distance).toBeCloseTo(13, 12);
});

test("a locator of some cells gives only those, also on their rim", () => {
  const mesh = unitSquare(4);
  const right = cellsWhere(mesh, ([x]) => x > 0.5);
  const search = locator(mesh, right);
  const found = new Float64Array(2);
  expect(locator(mesh, right)).toBe(search);
  expect(right).toContain(search.locate([0.5, 0.1], found, 0));
  expect(search.locate([0.4, 0.1], found, right[0])).toBe(-1);
  expect(locator(mesh, new Int32Array(0)).nearest([0.4, 0.1], found)).toBe(-1);
});

test("a point that is not finite is nowhere", () => {
  const search = locator(unitSquare(3));
  expect(search.nearest([Number.NaN, 0], new Float64Array(2), 0)).toBe(-1);
  expect(search.locate([Infinity, 0], new Float64Array(2), 0)).toBe(-1);
});
