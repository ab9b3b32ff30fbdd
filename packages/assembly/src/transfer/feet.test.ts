import { Mesh, rectangle } from "@weakform/mesh";
import { expect, test } from "vitest";
import { cellsWhere, jittered, sector, unitBox } from "../../../mesh/src/testing/index.ts";
import {
  assemble,
  conditional,
  cos,
  dot,
  Feet,
  inner,
  integrate,
  interpolate,
  l2Norm,
  lagrange,
  lessThan,
  linearForm,
  max,
  outer,
  position,
  sin,
  space,
  vector,
  vectorOf,
  x,
  y,
} from "../index.ts";

const degree = 4;
const error = (a, b, regions?) => l2Norm(a.minus(b), { degree, regions });
const square = jittered(rectangle({ origin: [-1, -1], size: [2, 2], cells: [6, 6] }), 1);
const rotation = vector(y.neg(), x);
const turned = (angle) =>
  vector(
    x.times(Math.cos(angle)).minus(y.times(Math.sin(angle))),
    x.times(Math.sin(angle)).plus(y.times(Math.cos(angle))),
  );

/** The error within the disc whose paths stay in the square. */
function innerError(a, b) {
  const gap = a.minus(b);
  const squared = conditional(lessThan(dot(position, position), 0.8), inner(gap, gap), 0);
  return Math.sqrt(integrate(squared.dx({ degree })));
}

test.each([1, 2, 3])("a wave is carried across periodic sides in dimension %i", (dimension) => {
  const mesh = unitBox(dimension, 3, true);
  const velocity = [1.3, -0.4, 2.2].slice(0, dimension);
  const wave = (point) => sin(dot(point, [2, 4, -2].slice(0, dimension)).times(Math.PI));
  const feet = new Feet(mesh, { degree });
  const carried = feet.at(wave(position));
  feet.trace(velocity, 0.9);
  expect(error(carried, wave(position.minus(vector(...velocity).times(0.9))))).toBeLessThan(1e-12);
});

test.each([
  ["euler", 1],
  ["midpoint", 2],
  ["rungeKutta", 4],
])("%s follows a rotation at order %i", (method, order) => {
  const u = interpolate(space(square, vectorOf(lagrange(2))), rotation);
  const feet = new Feet(square, { degree });
  const foot = feet.at(position);
  const [coarse, fine] = [4, 8].map((steps) => {
    feet.trace(u, 0.5, { method, steps });
    return innerError(foot, turned(-0.5));
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(order, 1);
});

test("the midpoint rule turns by 2 atan(Δt/2), or says that it cannot", () => {
  const feet = new Feet(square, { degree });
  const foot = feet.at(position);
  feet.trace(rotation, 0.6, { method: "midpoint" });
  expect(innerError(foot, turned(-2 * Math.atan(0.3)))).toBeLessThan(1e-11);
  expect(() => feet.trace(position, 3, { method: "midpoint" })).toThrow(/shorten the time step/);
});

test("a path ends on the boundary, where it takes any inflow value", () => {
  const feet = new Feet(square, { degree });
  const u = interpolate(space(square, lagrange(2)), x.times(y));
  const [plain, fed] = [feet.at(u), feet.at(u, { left: y.plus(7), top: 100 })];
  feet.displace([-0.45, 0]);
  expect(error(plain, max(x.minus(0.45), -1).times(y))).toBeLessThan(1e-13);
  expect(error(fed, conditional(lessThan(x, -0.55), y.plus(7), plain))).toBeLessThan(1e-13);
});

test("a path ends at the rim of the fluid", () => {
  const box = unitBox(2, 4);
  const fluid = {
    dimension: 2,
    name: "fluid",
    tag: 9,
    members: cellsWhere(box, ([first]) => first > 0.5),
  };
  const mesh = new Mesh({ ...box, groups: [fluid] });
  const u = interpolate(space(mesh, lagrange(1).on("fluid")), x.plus(y));
  const feet = new Feet(mesh, { degree, regions: "fluid" });
  const carried = feet.at(u);
  feet.trace([1, 0], 0.2);
  expect(error(carried, max(x.minus(0.2), 0.5).plus(y), "fluid")).toBeLessThan(1e-12);
  expect(() => new Feet(mesh, { degree }).at(u)).toThrow(/\{ regions \}/);
});

test("vectors and tensors are turned back across a rotated period", () => {
  const feet = new Feet(sector(Math.PI / 3, 4, 3), { degree: 2 });
  const [foot, dyad] = [feet.at(position), feet.at(outer(position, rotation))];
  feet.trace(rotation, 1.5, { steps: 60 });
  const [radial, tangential] = [turned(-1.5), turned(Math.PI / 2 - 1.5)];
  // The error of order 4 is about r · 1.5 · 0.025⁴ / 120 = 1e-8.
  expect(l2Norm(foot.minus(radial), { degree: 2 })).toBeLessThan(1e-7);
  expect(l2Norm(dyad.minus(outer(radial, tangential)), { degree: 2 })).toBeLessThan(1e-7);
});

test("nodal values are shifted by whole cells exactly, step after step", () => {
  const V = space(unitBox(2, 4, true), lagrange(2));
  const wave = (shift) => cos(x.minus(shift).times(2 * Math.PI));
  const u = interpolate(V, wave(0));
  const feet = new Feet(V.mesh, { nodes: lagrange(2) });
  const carried = feet.at(u);
  for (let step = 0; step < 3; step++) {
    feet.trace([1, 1], 0.25);
    u.values.set(interpolate(V, carried).values);
  }
  expect(l2Norm(u.minus(interpolate(V, wave(0.75))))).toBeLessThan(1e-13);
});

test("a compiled form sees each new trace, on an axisymmetric mesh too", () => {
  const mesh = rectangle({ size: [1, 1], cells: [3, 3], axisymmetric: true });
  const feet = new Feet(mesh, { degree });
  const load = linearForm(space(mesh, lagrange(1)), (v) =>
    feet.at(position).component(0).times(v).dx({ degree }),
  );
  for (const shrink of [0.25, 0.5]) {
    feet.displace([x.times(-shrink), 0]);
    const total = assemble(load).reduce((sum, value) => sum + value);
    expect(total).toBeCloseTo(((1 - shrink) * 2 * Math.PI) / 3, 13);
  }
  expect(() => integrate(feet.at(x).dx({ degree: 7 }))).toThrow(/dx\(\{ degree: 4 \}\)/);
});
