import { expect, test } from "vitest";
import { line, triangulate } from "../index.ts";

const polygon = (...corners) => ({
  wall: corners.map((corner, k) => line(corner, corners[(k + 1) % corners.length])),
});

test.each([
  ["alone", (g) => polygon([0, 0], [1, 0], [1, g], [0, g])],
  [
    "between two chambers",
    (g) => polygon([-1, 0], [2, 0], [2, 1], [1, 1], [1, g], [0, g], [0, 1], [-1, 1]),
  ],
])("a channel a billion widths long is refused before it is filled: %s", (_, outline) => {
  expect(() => triangulate({ outline: outline(1e-9), size: 0.5 })).toThrow(
    /gap at \(0.5, .*narrow/,
  );
  const wider = triangulate({ outline: outline(1e-2), size: 0.5 });
  expect(wider.quality().minAngle).toBeGreaterThanOrEqual(25);
});

test("a tip as close to a wall costs few cells, and is meshed", () => {
  const outline = polygon([-1, 0], [1, 0], [1, 1], [0, 1e-9], [-1, 1]);
  expect(triangulate({ outline, size: 0.5 }).measure()).toBeCloseTo(1 + 1e-9, 12);
});
