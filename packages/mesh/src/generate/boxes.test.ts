import fc from "fast-check";
import { expect, test } from "vitest";
import { checkMesh } from "../testing/index.ts";
import { box, interval, rectangle, unitCube, unitSquare } from "./index.ts";

test("graded cells grow by one factor, from the first to the last", () => {
  const { coordinates } = interval({ origin: -1, length: 15, cells: 4, grading: 8 });
  for (const [k, x] of [-1, 0, 2, 6, 14].entries()) expect(coordinates[k]).toBeCloseTo(x, 13);
});

test("every cell of a unit square or cube has the main diagonal", () => {
  expect([...unitSquare(1).cells]).toEqual([0, 1, 3, 0, 2, 3]);
  const { cells } = unitCube(1);
  expect([...cells.filter((_, k) => k % 4 === 0 || k % 4 === 3)].join("")).toBe("07".repeat(6));
});

test("each side of a random grid lies in its plane and has its measure", () => {
  const axis = fc.record({
    size: fc.constantFrom(1e-3, 1, 7),
    cells: fc.integer({ min: 2, max: 4 }),
    origin: fc.constantFrom(0, -2),
    grading: fc.constantFrom(0.1, 1, 30),
    isPeriodic: fc.boolean(),
  });
  const sides = ["left", "right", "bottom", "top", "front", "back"];
  const check = fc.property(fc.array(axis, { minLength: 2, maxLength: 3 }), (axes) => {
    const [size, cells, origin, grading] = ["size", "cells", "origin", "grading"].map((key) =>
      axes.map((options) => options[key]),
    );
    const periodic = ["x", "y", "z"].filter((_, k) => axes[k]?.isPeriodic);
    const mesh = (axes.length === 2 ? rectangle : box)({ size, cells, origin, grading, periodic });
    checkMesh(mesh);
    const volume = size.reduce((product, length) => product * length);
    expect(mesh.measure() / volume).toBeCloseTo(1, 11);
    for (const [side, name] of sides.slice(0, 2 * axes.length).entries()) {
      const k = side >> 1;
      expect((mesh.measure(name) * size[k]) / volume).toBeCloseTo(1, 11);
      const { members } = mesh.groups.find((group) => group.name === name);
      const levels = new Set(Array.from(members, (v) => mesh.coordinates[v * axes.length + k]));
      expect([...levels]).toEqual([origin[k] + (side % 2) * size[k]]);
    }
    const walls = sides.filter((_, side) => axes[side >> 1]?.isPeriodic === false);
    const boundary = mesh.select("*", axes.length - 1);
    expect(boundary).toEqual(mesh.select(walls, axes.length - 1));
    if (walls.length > 0) expect(mesh.select("boundary", axes.length - 1)).toEqual(boundary);
  });
  fc.assert(check, { seed: 1, numRuns: 30 });
});

test.each([
  [() => interval({ length: -1, cells: 2 }), /length must be positive/],
  [() => interval({ length: 1, cells: 2.5 }), /cells must be a whole number/],
  [() => interval({ length: 1, cells: 9, grading: 1e-20 }), /too thin/],
  [() => interval({ length: 1, cells: 2, origin: -1, axisymmetric: true }), /radius/],
  [() => rectangle({ size: [1, 1], cells: 4 }), /cells must be a list of 2/],
  [() => rectangle({ size: [1, 0], cells: [1, 1] }), /size\[1\] must be positive/],
  [() => rectangle({ size: [1, 1], cells: [2, 2], periodic: ["z"] }), /one of "x", "y"/],
  [() => rectangle({ size: [1, 1], cells: [2, 2], periodic: true }), /list such as/],
  [() => box({ size: [1, 1, 1], cells: [1, 1, 1], axisymmetric: true }), /no option/],
  [() => unitCube(1000), /6,000,000,000 cells, and the limit is 50,000,000/],
])("bad options are refused: %#", (make, message) => {
  expect(make).toThrow(message);
});
