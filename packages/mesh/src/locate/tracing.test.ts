import { expect, test } from "vitest";
import { rectangle, unitSquare } from "../generate/index.ts";
import { forRandomBoxes } from "../testing/arbitraries.ts";
import { curvedBy, distance, positionOf, shuffled, unitBox, without } from "../testing/index.ts";
import { locator, SegmentTracer } from "./index.ts";

function follow(mesh, start, displacement, hint) {
  const tracer = new SegmentTracer(mesh);
  const reference = new Float64Array(mesh.dimension);
  const cell = locator(mesh).locate(start, reference, hint);
  const hasArrived = tracer.follow(cell, reference, displacement);
  const { facet, fraction } = tracer;
  return { hasArrived, facet, fraction, end: positionOf(mesh, tracer.cell, tracer.reference) };
}

test("a segment in a box wraps round, or stops where it meets a wall", () => {
  forRandomBoxes(40, ({ mesh, isPeriodic, random }) => {
    for (let trial = 0; trial < 20; trial++) {
      // Multiples of 1/4 start on walls and vertices, and run along facets and through corners.
      const draw = (most) => (trial % 2 ? most * random() : Math.round(4 * most * random()) / 4);
      const start = Array.from({ length: mesh.dimension }, () => draw(1));
      const shift = start.map(() => (trial % 4 < 2 ? draw(1) - 0.5 : draw(4) - 2));
      const limits = shift.map((d, k) => (d === 0 ? 1 : ((d > 0 ? 1 : 0) - start[k]) / d));
      const fraction = isPeriodic ? 1 : Math.min(1, ...limits);
      const result = follow(mesh, start, shift);
      expect(result.fraction).toBeCloseTo(fraction, 10);
      expect(result.hasArrived).toBe(fraction === 1);
      const gaps = result.end.map((value, k) => value - start[k] - fraction * shift[k]);
      expect(
        distance(
          gaps,
          gaps.map((gap) => (isPeriodic ? Math.round(gap) : 0)),
        ),
      ).toBeLessThan(1e-10);
      if (result.hasArrived) continue;
      const names = [
        ["left", "right"],
        ["bottom", "top"],
        ["front", "back"],
      ];
      const met = shift.flatMap((d, k) => (limits[k] === fraction ? names[k][Number(d > 0)] : []));
      expect(mesh.select(met, mesh.dimension - 1)).toContain(result.facet);
    }
  });
});

test("a segment that misses a vertex by a little round-off goes on", () => {
  forRandomBoxes(12, ({ mesh, random }) => {
    const { dimension } = mesh;
    const vertex = new Array(dimension).fill(0.5);
    const near = positionOf(mesh, locator(mesh).locate(vertex, new Float64Array(3)), [0, 0, 0]);
    for (let trial = 0; trial < 60; trial++) {
      const start = vertex.map(() => random());
      const aim = near.map((value) => value + 1e-13 * random());
      const shift = aim.map((value, k) => 1.01 * (value - start[k]));
      const { fraction } = follow(mesh, start, shift);
      expect(fraction).toBeGreaterThan(0.99);
    }
  });
});

test.each([2, 3])("in %iD a segment passes a re-entrant corner, but not the notch", (dimension) => {
  const mesh = shuffled(
    without(unitBox(dimension, 4), ([x, y]) => x > 0.5 && y > 0.5),
    1,
  );
  const point = (x, y, z) => [x, y, z].slice(0, dimension);
  for (let hint = 0; hint < mesh.cellCount; hint += dimension ** 2 - 3) {
    for (const shift of [point(0.4, -0.01, 0.1), point(-0.01, 0.4, 0)]) {
      expect(follow(mesh, point(0.5, 0.5, 0.5), shift, hint).hasArrived).toBe(true);
    }
  }
  expect(follow(mesh, point(0.9, 0.1, 0.3), point(-0.8, 0.8, 0)).hasArrived).toBe(true);
  expect(follow(mesh, point(0.9, 0.4, 0.3), point(-0.5, 0.5, 0)).fraction).toBeCloseTo(0.2, 12);
});

test("a segment runs along a slanted wall with thin cells, far from the origin", () => {
  const turn = ([x, y]) => [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y];
  const layer = rectangle({ origin: [100, 0], size: [1, 1], cells: [50, 10], grading: [1, 1e5] });
  const { end } = follow(curvedBy(layer, 1, turn), turn([100.01, 0]), turn([0.9, 0]));
  expect(distance(end, turn([100.91, 0]))).toBeLessThan(1e-9);
});

test("a segment stops on a curved wall, also where it would come back in", () => {
  const mesh = curvedBy(unitSquare(1), 2, ([x, y]) => [x, y + x * (1 - x)]);
  // The line y = 0.24 is below the wall y = x (1 − x) between x = 0.4 and 0.6.
  const { end, facet } = follow(mesh, [0.35, 0.24], [0.3, 0]);
  expect(distance(end, [0.4, 0.24])).toBeLessThan(1e-11);
  expect(mesh.select("bottom", 1)).toContain(facet);
});
