import { interval } from "@weakform/mesh";
import { expect, test } from "vitest";
import { cos, discontinuous, sample, sin, space } from "../index.ts";

function compiled(angles) {
  const mesh = interval({ length: 1, cells: angles.length });
  const angle = space(mesh, discontinuous(0)).fields(Float64Array.from(angles));
  return sample([sin(angle), cos(angle)], mesh, Float64Array.of(0.5));
}

test("sines and cosines agree with the host's to the last places, also at their zeros", () => {
  const angles = Array.from({ length: 4001 }, (_, k) => k - 2000).flatMap((k) => [
    (k * Math.PI) / 4,
    k / 317,
    k * 49.9,
    Math.sign(k) * 10 ** (Math.abs(k) / 80 - 19),
  ]);
  const [sines, cosines] = compiled(angles);
  const error = (found, wanted) => (found === wanted ? 0 : Math.abs(found / wanted - 1));
  const errors = angles.map((angle, k) =>
    Math.max(error(sines[k], Math.sin(angle)), error(cosines[k], Math.cos(angle))),
  );
  expect(Math.max(...errors)).toBeLessThanOrEqual(3 * Number.EPSILON);
});

test("huge angles err by no more than their own rounding, and stay on the circle", () => {
  const angles = Array.from({ length: 300 }, (_, k) => (-1) ** k * 1.37 * 10 ** (6 + k / 10));
  const [sines, cosines] = compiled(angles);
  for (const [k, angle] of angles.entries()) {
    expect(Math.abs(sines[k] - Math.sin(angle))).toBeLessThan(2 * Number.EPSILON * Math.abs(angle));
    expect(Math.hypot(sines[k], cosines[k])).toBeCloseTo(1, 12);
  }
});

test("angles that are not finite give NaN, and spare their neighbours", () => {
  const [sines, cosines] = compiled([Number.NaN, 0, Infinity, Math.PI / 2]);
  expect([...sines]).toEqual([Number.NaN, 0, Number.NaN, 1]);
  expect([...cosines]).toEqual([Number.NaN, 1, Number.NaN, Math.cos(Math.PI / 2)]);
});
