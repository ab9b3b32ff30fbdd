import { expect, test } from "vitest";
import { createMesh, Mesh } from "../core/index.ts";
import { rectangle, unitCube, unitSquare } from "../generate/index.ts";
import { checkMesh, jittered } from "../testing/index.ts";
import { voronoi } from "../voronoi/index.ts";
import { leastTransmissibility, withWarnings } from "../voronoi/testing/balances.ts";
import { boundaryLayers, circle, repairDelaunay, smooth, triangulate } from "./index.ts";
import { frame } from "./testing/domains.ts";

const least = (mesh) => withWarnings(() => leastTransmissibility(voronoi(mesh)))[0];

const withCore = (order) =>
  triangulate({
    outline: frame(2, 1),
    regions: { core: { rim: circle([1, 0.5], 0.3) } },
    size: 0.15,
    order,
  });

/** The mesh pressed flat, which leaves it far from Delaunay. */
function flattened(mesh) {
  const press = (values) => values.map((value, k) => (k % 2 ? value / 5 : value));
  const curved = mesh.curved && { ...mesh.curved, nodes: press(mesh.curved.nodes) };
  return new Mesh({ ...mesh, coordinates: press(mesh.coordinates), curved });
}

function expectSameGroups(after, before) {
  checkMesh(after);
  for (const key of [undefined, ...before.groups.map(({ name }) => name)]) {
    expect(after.measure(key)).toBeCloseTo(before.measure(key), 10);
  }
}

test.each([
  ["regions", () => flattened(withCore(1))],
  ["curved interfaces", () => flattened(withCore(3))],
  ["an axis", () => jittered(rectangle({ size: [1, 0.2], cells: [5, 5], axisymmetric: true }), 1)],
  [
    "periods",
    () => jittered(rectangle({ size: [1, 0.2], cells: [5, 5], periodic: ["x", "y"] }), 2),
  ],
])("repair mends a mesh with %s and keeps them", (_, make) => {
  const mesh = make();
  const repaired = repairDelaunay(mesh);
  expect(least(mesh)).toBeLessThan(0);
  expect(least(repaired)).toBeGreaterThan(0);
  expect(repaired.vertexCount).toBeGreaterThan(mesh.vertexCount);
  expect(repaired.coordinates.subarray(0, mesh.coordinates.length)).toEqual(mesh.coordinates);
  expect(repaired.measure("*")).toBeCloseTo(mesh.measure("*"), 12);
  expectSameGroups(repaired, mesh);
});

test("repair ends on a sliver with two sharp corners", () => {
  const sliver = createMesh({
    dimension: 2,
    coordinates: [0, 0, 1, 0, 0.3, 0.001],
    cells: [0, 1, 2],
  });
  expect(least(repairDelaunay(sliver))).toBeGreaterThan(0);
});

test("repair straightens thin curved layers, and says so", () => {
  const holes = [{ post: circle([1, 0.5], 0.3) }];
  const mesh = triangulate({ outline: frame(2, 1), holes, size: 0.15, order: 2 });
  const layered = boundaryLayers(mesh, { walls: "*", firstThickness: 1e-4, growth: 2 });
  const [repaired, warnings] = withWarnings(() => repairDelaunay(layered));
  expect(warnings).toEqual([expect.stringContaining("made all cells straight")]);
  checkMesh(repaired);
  expect(least(repaired)).toBeGreaterThan(0);
});

test("repair leaves a grid alone", () => {
  const mesh = rectangle({ size: [1, 0.3], cells: [7, 9], grading: [1, 100] });
  expect(repairDelaunay(mesh)).toBe(mesh);
});

test("smoothing undoes jitter and keeps the groups", () => {
  const mesh = withCore(1);
  const rough = [1, 2, 3, 4].reduce(jittered, mesh);
  const smoothed = smooth(rough);
  expect(rough.quality().minAngle).toBeLessThan(25);
  expect(smoothed.quality().minAngle).toBeGreaterThan(30);
  expect(smoothed.vertexCount).toBe(mesh.vertexCount);
  expectSameGroups(smoothed, mesh);
  expectSameGroups(smooth(withCore(2)), withCore(2));
});

test("smoothing keeps the grading", () => {
  const mesh = triangulate({
    outline: frame(1, 1),
    size: ([x, y]) => 0.002 + 0.2 * Math.hypot(x - 0.5, y - 0.5),
  });
  expect(smooth(mesh, { sweeps: 30 }).quality().minSize / mesh.quality().minSize).toBeLessThan(1.5);
});

test("smoothing does not move a named point", () => {
  const rough = jittered(unitSquare(4), 1);
  const groups = [{ dimension: 0, tag: 1, name: "probe", members: Int32Array.of(12) }];
  const { coordinates } = smooth(new Mesh({ ...rough, groups }));
  expect(coordinates[24]).toBe(rough.coordinates[24]);
  expect(coordinates).not.toEqual(rough.coordinates);
});

test.each([repairDelaunay, smooth])("other dimensions are refused", (improve) => {
  expect(() => improve(unitCube(1))).toThrow(/two-dimensional mesh, but got one of dimension 3/);
});
