import { Mesh, rectangle, redistribute, unitSquare } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import { curvedBy, unitBox } from "../../../mesh/src/testing/index.ts";
import {
  discontinuous,
  dot,
  exp,
  integrate,
  interpolate,
  l2Norm,
  lagrange,
  position,
  remap,
  sin,
  space,
  vector,
  vectorOf,
  x,
  y,
} from "../index.ts";

/** Slides along the sides of the unit box. */
const slide = (amount) => (point) =>
  point.map(
    (value, axis) =>
      value + amount * value * (1 - value) * (1 + 0.3 * point[(axis + 1) % point.length]),
  );

function moved(mesh, map) {
  const { coordinates, curved } = curvedBy(mesh, mesh.order, map);
  return new Mesh({ ...mesh, coordinates, curved });
}

describe.each([
  ["a line", () => unitBox(1, 12), 3],
  ["triangles", () => unitBox(2, 6), 1],
  ["curved triangles", () => curvedBy(unitBox(2, 3), 2, (point) => point), 2],
  ["an axisymmetric mesh", () => rectangle({ size: [1, 1], cells: [4, 4], axisymmetric: true }), 2],
  ["tetrahedra", () => unitBox(3, 3), 1],
])("on %s", (_, make, degree) => {
  const from = make();
  const to = moved(from, slide(0.5));
  const affine = dot(position, [2, -3, 5].slice(0, from.dimension)).plus(1);

  test.each([true, false])("affine fields stay exact (conservative: %s)", (conservative) => {
    const W = space(from, { a: lagrange(degree), b: vectorOf(lagrange(degree)) });
    const { a, b } = remap(interpolate(W, { a: affine, b: position }), to, { conservative });
    expect(a.mesh).toBe(to);
    expect(l2Norm(a.minus(affine)) + l2Norm(b.minus(position))).toBeLessThan(1e-12);
  });

  test("the conservative form alone keeps the mass to round-off", () => {
    const c = interpolate(space(from, lagrange(degree)), exp(x.times(-9)));
    const drift = (options) =>
      Math.abs(integrate(remap(c, to, options).dx()) / integrate(c.dx()) - 1);
    expect(drift({})).toBeLessThan(1e-13);
    expect(drift({ conservative: false })).toBeLessThan(1e-3);
  });
});

test.each([1, 2])(
  "degree %i keeps at least its energy order over a motion of many cells",
  (degree) => {
    const exact = sin(x.times(3).plus(y.times(2)));
    const [coarse, fine] = [6, 12].map((divisions) => {
      const field = interpolate(space(unitSquare(divisions), lagrange(degree)), exact);
      return l2Norm(remap(field, moved(field.mesh, slide(0.5))).minus(exact));
    });
    // Galerkin's method for advection is proved to have order `degree`, and often shows one more.
    expect(Math.log2(coarse / fine)).toBeGreaterThan(degree - 0.1);
  },
);

test("a periodic wave stays in place while the whole mesh shifts", () => {
  const wave = sin(x.times(2 * Math.PI));
  const field = interpolate(space(unitBox(1, 32, true), lagrange(1)), wave);
  const target = moved(field.mesh, ([first]) => [first + 0.3]);
  const exact = interpolate(space(target, lagrange(1)), wave);
  const lag = l2Norm(remap(field, target).minus(exact)) / l2Norm(exact);
  // Linear elements lag by θ⁴/180 of the phase. Sub-steps of half a cell add under a tenth of that.
  const ratio = lag / ((2 * Math.PI * 0.3 * (Math.PI / 16) ** 4) / 180);
  expect(ratio).toBeGreaterThan(1);
  expect(ratio).toBeLessThan(1.1);
});

test("fields follow redistribute, there and back", () => {
  const from = unitSquare(8);
  const to = redistribute(from, { monitor: ([a, b]) => 1 + 8 * Math.exp(-20 * (a - b) ** 2) });
  const W = space(from, { c: lagrange(1), u: vectorOf(lagrange(2)) });
  const start = interpolate(W, { c: exp(x.times(y)), u: vector(y, x.plus(1)) });
  const there = remap(start, to);
  for (const { c, u } of [there, remap(there, from)]) {
    expect(integrate(c.dx())).toBeCloseTo(integrate(start.c.dx()), 13);
    expect(l2Norm(u.minus(vector(y, x.plus(1))))).toBeLessThan(1e-12);
  }
});

test("what cannot be remapped is refused", () => {
  const mesh = unitSquare(2);
  const field = space(mesh, lagrange(1)).fields();
  const folded = new Mesh({
    ...mesh,
    coordinates: mesh.coordinates.map((value) => (value === 0.5 ? 1.2 : value)),
  });
  expect(() => remap(field, folded)).toThrow(/collapses/);
  expect(() => remap(field, unitSquare(3))).toThrow(/same cells/);
  expect(() => remap(space(mesh, discontinuous(1)).fields(), mesh)).toThrow(/continuous fields/);
});
