import fc from "fast-check";
import { expect, test } from "vitest";
import { Mesh, validateMesh } from "../../core/index.ts";
import { unitSquare } from "../../generate/index.ts";
import { shuffled } from "../../testing/variants.ts";
import { screenTriangles } from "./screen.ts";

function isValid(data) {
  try {
    validateMesh(new Mesh(data));
    return true;
  } catch {
    return false;
  }
}

test("screening agrees with the full check on moved vertices and repeated cells", () => {
  const outcomes = new Set();
  const shift = fc.integer({ min: -5, max: 5 }).map((steps) => steps / 24);
  const repeats = fc.constantFrom(0, 0, 0, 1, 2, 72);
  const property = fc.property(
    fc.nat(),
    shift,
    shift,
    repeats,
    fc.boolean(),
    (seed, dx, dy, repeated, axisymmetric) => {
      const mesh = shuffled(unitSquare(6), seed);
      const coordinates = mesh.coordinates.map((value, k) => value + ([dx, dy][k] ?? 0));
      const cells = Int32Array.of(...mesh.cells, ...mesh.cells.subarray(0, 3 * repeated));
      const data = { dimension: 2, coordinates, cells, axisymmetric };
      expect(screenTriangles(data, new Int32Array(0)) !== undefined).toBe(isValid(data));
      outcomes.add(`${repeated > 0} ${isValid(data)}`);
    },
  );
  fc.assert(property, { seed: 8, numRuns: 400 });
  expect(outcomes).toEqual(new Set(["false true", "false false", "true false"]));
});
