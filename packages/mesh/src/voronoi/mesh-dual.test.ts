import { expect, test } from "vitest";
import { createMesh, Mesh, range } from "../core/index.ts";
import { box, interval, rectangle, unitSquare } from "../generate/index.ts";
import { curvedBy, jittered, shuffled } from "../testing/index.ts";
import { voronoi } from "./index.ts";
import { affineImbalance, sum, withWarnings } from "./testing/balances.ts";

test.each([
  ["a line", interval({ length: 2, cells: 7, grading: 9 }), [3]],
  ["a plane", rectangle({ size: [2, 1], cells: [5, 4] }), [3, -1]],
  [
    "a cylinder",
    rectangle({ size: [2, 1], cells: [5, 4], axisymmetric: true, periodic: ["y"] }),
    [0, 1],
  ],
  ["space", box({ size: [2, 1, 3], cells: [3, 3, 3] }), [3, -1, 2]],
  ["periodic space", box({ size: [2, 1, 3], cells: [3, 3, 3], periodic: ["x", "z"] }), [3, -1, 2]],
])("in %s, Delaunay or not, the pieces add up and affine fluxes balance", (_, grid, slope) => {
  const mesh = shuffled(jittered(grid, 1), 2);
  const [dual] = withWarnings(() => voronoi(mesh));
  expect(sum(dual.volumes)).toBeCloseTo(mesh.measure(), 12);
  expect(sum(dual.boundaryPieces("right").measures)).toBeCloseTo(mesh.measure("right"), 12);
  expect(affineImbalance(dual, slope)).toBeLessThan(1e-12);
});

test.each([
  [interval({ length: 1, cells: 4, periodic: true }), 1],
  [rectangle({ size: [1, 1], cells: [4, 4], periodic: ["x", "y"] }), 2],
  [box({ size: [1, 1, 1], cells: [4, 4, 4], periodic: ["x", "y", "z"] }), 3],
])("a periodic grid gives the classical stencil (%#)", (mesh, dimension) => {
  const { count, volumes, transmissibilities, distances } = voronoi(mesh);
  expect(count).toBe(4 ** dimension);
  expect(transmissibilities).toHaveLength(dimension * count);
  expect(new Set(distances)).toEqual(new Set([0.25]));
  for (const volume of volumes) expect(volume).toBeCloseTo(0.25 ** dimension, 14);
  for (const value of transmissibilities) expect(value).toBeCloseTo(0.25 ** (dimension - 2), 13);
});

test("round an axis the volumes are rings", () => {
  const { volumes, transmissibilities } = voronoi(
    interval({ length: 2, cells: 2, axisymmetric: true }),
  );
  for (const [k, ring] of [0.25, 2, 1.75].entries())
    expect(volumes[k]).toBeCloseTo(Math.PI * ring, 13);
  expect([...transmissibilities]).toEqual([Math.PI, 3 * Math.PI]);
});

test("split pieces keep regions apart", () => {
  const groups = [{ dimension: 2, tag: 1, name: "lower", members: range(4) }];
  const dual = voronoi(new Mesh({ ...unitSquare(2), groups }));
  const isLower = (corner) => corner < 12;
  const { corners, measures } = dual.pieces("*", { split: true });
  // Three vertices and two edges lie on the interface.
  expect(corners).toHaveLength(9 + 3);
  expect(sum(measures.filter((_, k) => isLower(corners[k])))).toBeCloseTo(0.5, 14);
  expect(dual.facePieces("*", { split: true }).distances).toHaveLength(12 + 2);
  expect(dual.facePieces("lower").corners.every(isLower)).toBe(true);
  expect(sum(dual.boundaryPieces("*", "lower").measures)).toBeCloseTo(2, 14);
});

test("a negative face is reported with its place", () => {
  const mesh = createMesh({ dimension: 2, coordinates: [0, 0, 4, 0, 2, 1], cells: [0, 1, 2] });
  const [dual, warnings] = withWarnings(() => voronoi(mesh));
  // Half the cotangent of the apex angle: (−4 + 1) / 4 / 2.
  expect(Array.from(dual.negativeFaces, (face) => dual.transmissibilities[face])).toEqual([-0.375]);
  expect(warnings).toEqual([
    expect.stringMatching(/1 of 3 .* \(0, 0\) and \(4, 0\).*repairDelaunay/),
  ]);
});

test("a face that is negative only within one region is reported when regions are split", () => {
  const mesh = createMesh({
    dimension: 2,
    coordinates: [0, 0, 4, 0, 2, 1, 2, -6],
    cells: [0, 1, 2, 0, 1, 3],
    groups: [{ dimension: 2, members: [0] }],
  });
  const [dual, early] = withWarnings(() => voronoi(mesh));
  expect(early).toEqual([]);
  expect(withWarnings(() => dual.facePieces("*", { split: true }))[1]).toHaveLength(1);
});

test("round-off in a turned and shifted grid counts as zero, but very thin cells do not", () => {
  const turned = curvedBy(unitSquare(8), 1, ([x, y]) => [
    1e3 + 0.6 * x - 0.8 * y,
    0.8 * x + 0.6 * y,
  ]);
  expect(voronoi(turned).distances).toHaveLength(2 * 8 * 9);
  expect(voronoi(rectangle({ size: [1, 1e-8], cells: [2, 2] })).distances).toHaveLength(12);
});
