import { barycentricSplit, Mesh, rectangle, refine, unitSquare, voronoi } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import {
  cellsWhere,
  curvedBy,
  jittered,
  positionOf,
  randomNumbers,
  randomReference,
  shuffled,
  unitBox,
  warped,
} from "../../../mesh/src/testing/index.ts";
import {
  brezziDouglasMarini,
  crouzeixRaviart,
  discontinuous,
  exp,
  finiteVolume,
  globalUnknown,
  interpolate,
  l2Norm,
  lagrange,
  lagrangeWithBubbles,
  raviartThomas,
  space,
  symmetricTensorOf,
  taylorHood,
  transfer,
  vector,
  vectorOf,
  x,
  y,
} from "../index.ts";

function randomField(mesh, element) {
  const V = space(mesh, element);
  return V.fields(new Float64Array(V.size).map(randomNumbers(3)));
}

/** The largest difference at random points of the second field's cells, relative to the values. */
function gap(original, moved) {
  const { mesh } = moved;
  const random = randomNumbers(4);
  let [largest, size] = [0, 0];
  for (let count = 0; count < 25; count++) {
    const cell = Math.floor(random() * mesh.cellCount);
    const point = positionOf(mesh, cell, randomReference(mesh.dimension, random));
    const [before, after] = [original, moved].map((field) => [field.at(point)].flat(2));
    largest = Math.max(largest, ...before.map((value, k) => Math.abs(value - after[k])));
    size = Math.max(size, ...before.map(Math.abs));
  }
  return largest / size;
}

describe.each([
  ["curved triangles", () => warped(shuffled(unitBox(2, 2), 1), 2)],
  ["periodic triangles", () => unitBox(2, 3, true)],
  ["an axisymmetric mesh", () => rectangle({ size: [1, 1], cells: [2, 1], axisymmetric: true })],
  ["curved tetrahedra", () => warped(shuffled(unitBox(3, 1), 2), 2)],
])("through refinements of %s", (_, make) => {
  const coarse = make();
  const fine = barycentricSplit(
    refine(coarse.dimension === 2 ? refine(coarse) : coarse, { cells: [0] }),
  );

  test.each(
    [
      lagrange(3),
      discontinuous(0),
      vectorOf(lagrange(2)),
      symmetricTensorOf(discontinuous(1)),
      raviartThomas(0),
      raviartThomas(1),
      brezziDouglasMarini(1),
      globalUnknown(),
    ].map((element) => [element.name, element]),
  )("%s is unchanged", (_, element) => {
    const field = randomField(coarse, element);
    expect(gap(field, transfer(field, fine))).toBeLessThan(1e-11);
  });
});

test("elements that do not nest are unchanged in a space that holds them", () => {
  const coarse = unitSquare(2);
  const cubics = space(refine(coarse), discontinuous(3));
  for (const element of [crouzeixRaviart(), lagrangeWithBubbles(1)]) {
    const field = randomField(coarse, element);
    expect(gap(field, transfer(field, cubics))).toBeLessThan(1e-12);
  }
});

test("named fields go to an unrelated mesh, or into a mixed space on it", () => {
  const exact = { u: vector(x.times(y), y.pow(2)), p: x.minus(y) };
  const fields = interpolate(space(jittered(unitSquare(3), 1), taylorHood(2)), exact);
  const mesh = jittered(unitSquare(5), 2);
  const mixed = space(mesh, { u: raviartThomas(2), p: discontinuous(1) });
  for (const { u, p } of [transfer(fields, mesh), transfer(fields, mixed)]) {
    expect(u.mesh).toBe(mesh);
    expect(l2Norm(u.minus(exact.u)) + l2Norm(p.minus(exact.p))).toBeLessThan(1e-13);
  }
});

test("jumps survive on a renumbered mesh", () => {
  const field = randomField(unitSquare(3), discontinuous(2));
  expect(gap(field, transfer(field, shuffled(field.mesh, 7)))).toBeLessThan(1e-12);
});

test("points just outside a curved wall take the nearest value, and far ones are refused", () => {
  const ring = (divisions) =>
    curvedBy(
      rectangle({ origin: [1, 0], size: [1, 1], cells: [divisions, divisions] }),
      1,
      ([r, angle]) => [r * Math.cos(angle), r * Math.sin(angle)],
    );
  const field = interpolate(space(ring(4), lagrange(1)), x);
  const moved = transfer(field, ring(7));
  const errors = moved.values.map((value, k) => Math.abs(value - moved.mesh.coordinates[2 * k]));
  // The chords of the outer wall fall short of it by 2 (1 − cos(1/8)).
  expect(Math.max(...errors)).toBeLessThan(2 * (1 - Math.cos(1 / 8)));
  expect(() => transfer(field, unitSquare(3))).toThrow(/outside the field's mesh/);
  expect(() => transfer(field, unitBox(3, 1))).toThrow(/dimension 2/);
  expect(() => transfer(field.times(2), ring(7))).toThrow(/interpolate or project/);
});

test("a field on one region goes to that region alone", () => {
  const box = unitSquare(4);
  const members = cellsWhere(box, ([first]) => first > 0.5);
  const mesh = new Mesh({ ...box, groups: [{ dimension: 2, name: "east", tag: 1, members }] });
  const field = interpolate(space(mesh, lagrange(2).on("east")), x.times(y));
  for (const other of [refine(mesh), shuffled(mesh, 1)]) {
    expect(l2Norm(transfer(field, other).minus(x.times(y)))).toBeLessThan(1e-14);
    expect(() => transfer(field, space(other, lagrange(1)))).toThrow(/\.on\(regions\)/);
  }
});

test("the cells of given points take an expression at their sites", () => {
  const points = [
    [0.2, 0.3],
    [0.7, 0.1],
    [0.5, 0.8],
  ];
  const volumes = voronoi({ points, box: { size: [1, 1] } });
  const field = interpolate(space(unitSquare(2), lagrange(2)), x.times(y));
  const moved = transfer(exp(field), space(volumes.mesh, finiteVolume(volumes)));
  for (const [k, [a, b]] of points.entries())
    expect(moved.values[k]).toBeCloseTo(Math.exp(a * b), 13);
  expect(() => transfer(moved, field.mesh)).toThrow(/to a space/);
});
