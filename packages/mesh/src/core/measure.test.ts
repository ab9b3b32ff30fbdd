import { expect, test } from "vitest";
import { box, interval, rectangle, unitCube, unitSquare } from "../generate/index.ts";
import { forRandomBoxes } from "../testing/arbitraries.ts";
import { curvedBy, shuffled } from "../testing/index.ts";
import { createMesh, groupMeasure, Mesh } from "./index.ts";

// The length of y = x² over [0, 1].
const PARABOLA = Math.sqrt(5) / 2 + Math.asinh(2) / 4;

test("a unit box measures 1 however it is numbered and curved inside", () => {
  forRandomBoxes(20, ({ mesh, isPeriodic }) => {
    expect(mesh.measure()).toBeCloseTo(1, 12);
    expect(mesh.measure("*")).toBeCloseTo(isPeriodic ? 0 : 2 * mesh.dimension, 12);
    expect(mesh.measure("origin")).toBe(1);
  });
});

test("curved edges, faces and cells are measured exactly", () => {
  const plane = shuffled(
    curvedBy(unitSquare(1), 3, ([x, y]) => [x, y * (1 + x * x)]),
    1,
  );
  expect(plane.measure()).toBeCloseTo(4 / 3, 12);
  expect(plane.measure("top")).toBeCloseTo(PARABOLA, 12);
  const solid = shuffled(
    curvedBy(unitCube(1), 3, ([x, y, z]) => [x, y, z * (1 + x * x)]),
    2,
  );
  expect(solid.measure()).toBeCloseTo(4 / 3, 12);
  expect(groupMeasure(solid, solid.groups[5])).toBeCloseTo(PARABOLA, 12);
});

test("an axisymmetric mesh is measured as the body of revolution", () => {
  const cylinder = rectangle({ size: [1, 3], cells: [2, 2], axisymmetric: true });
  expect(cylinder.measure()).toBeCloseTo(3 * Math.PI, 12);
  expect(cylinder.measure("left")).toBe(0);
  expect(cylinder.measure(["right", "top", "right"])).toBeCloseTo(7 * Math.PI, 12);
  const bowl = curvedBy(cylinder, 2, ([r, z]) => [r, z + r * r]);
  expect(bowl.measure("top")).toBeCloseTo((Math.PI / 6) * (5 ** 1.5 - 1), 11);
  const tube = interval({ origin: 1, length: 1, cells: 3, axisymmetric: true });
  expect(tube.measure()).toBeCloseTo(3 * Math.PI, 12);
  expect(tube.measure("right")).toBeCloseTo(4 * Math.PI, 12);
});

test("a tag that two dimensions share needs the dimension", () => {
  const square = unitSquare(1);
  const corner = { dimension: 2, tag: 1, members: Int32Array.of(0) };
  const mesh = new Mesh({ ...square, groups: [...square.groups, corner] });
  expect(() => mesh.measure(1)).toThrow(/dimension 1 and 2.*measure\(1, 1\)/);
  expect([mesh.measure(1, 1), mesh.measure(1, 2)]).toEqual([1, 0.5]);
  expect(() => mesh.measure("lefft")).toThrow(/Did you mean "left"/);
});

test("quality gives the angles and sizes of known shapes", () => {
  const halfEquilateral = rectangle({ size: [Math.sqrt(3), 1], cells: [1, 1] }).quality();
  expect(halfEquilateral.minAngle).toBeCloseTo(30, 10);
  expect(halfEquilateral.maxAngle).toBeCloseTo(90, 10);
  expect(halfEquilateral.maxSize).toBeCloseTo(2, 12);
  const coordinates = [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1];
  const regular = createMesh({ dimension: 3, coordinates, cells: [0, 1, 2, 3] }).quality();
  expect(regular.minAngle).toBeCloseTo((Math.acos(1 / 3) * 180) / Math.PI, 10);
  expect(regular.maxAspectRatio).toBeCloseTo(1, 12);
  expect(box({ size: [1e-9, 1e-9, 1e-9], cells: [2, 2, 2] }).quality().minAngle).toBeCloseTo(45, 9);
});
