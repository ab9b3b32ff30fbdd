import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  discontinuous,
  grad,
  interpolate,
  lagrange,
  parameter,
  space,
  vector,
  x,
  y,
  z,
} from "@weakform/assembly";
import { box, unitCube, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { FieldSampler } from "./fields/sampler.ts";
import { openSeries, writeVtu } from "./paraview.ts";
import { halvedSquare } from "./testing/halved-square.ts";
import { readArrays } from "./testing/read-vtu.ts";
import { scratchFolder } from "./testing/scratch.ts";

async function arraysOf(fields, options = {}) {
  const path = join(scratchFolder(), "fields.vtu");
  await writeVtu(path, fields, options);
  return readArrays(readFileSync(path, "utf8"));
}

const axis = (tuples, k) => tuples.filter((_, place) => place % 3 === k);
const close = (values) => values.map((value) => expect.closeTo(value, 12));

test.each([1, 2, 3, 4, 5, 6])("neighbours share the points of degree %i", async (degree) => {
  const mesh = box({ size: [1, 1, 1], cells: [3, 1, 1], periodic: ["x"] });
  const { points, u } = await arraysOf({ u: x.plus(y.times(z)) }, { mesh, degree });
  expect(u).toHaveLength((3 * degree + 1) * (degree + 1) ** 2);
  expect(u).toEqual(close(u.map((_, k) => points[3 * k] + points[3 * k + 1] * points[3 * k + 2])));
});

test("a field that may jump gives each cell its own points", async () => {
  const mesh = unitSquare(2);
  const u = interpolate(space(mesh, lagrange(2)), x.times(y));
  expect((await arraysOf({ u })).u).toHaveLength(25);
  const { points, slope } = await arraysOf({ u, slope: grad(u) });
  expect(points).toHaveLength(3 * 8 * 6);
  expect(axis(slope, 0)).toEqual(close(axis(points, 1)));
  expect(new Set(axis(slope, 2))).toEqual(new Set([0]));
});

test("every triangle is written anticlockwise", async () => {
  const { points, connectivity } = await arraysOf({}, { mesh: unitSquare(2) });
  for (let first = 0; first < 24; first += 3) {
    const [a, b, c] = connectivity.slice(first, first + 3).map((k) => points.slice(3 * k));
    expect((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).toBe(0.25);
  }
});

test("a boundary is marked on every copy of its points", async () => {
  const u = interpolate(space(unitCube(2), discontinuous(3)), x);
  const arrays = await arraysOf({ u });
  expect(arrays["boundary: top"]).toEqual(axis(arrays.points, 1).map((b) => Number(b > 0.999)));
});

test("the mesh's arrays give way to fields of the same name", async () => {
  const arrays = await arraysOf({ region: 7 }, { mesh: halvedSquare() });
  expect(new Set(arrays.region)).toEqual(new Set([7]));
  expect(new Set(arrays["region (mesh)"])).toEqual(new Set([11, 12]));
});

test("frames on one mesh share their geometry", () => {
  const [sampler, mesh] = [new FieldSampler(), unitSquare(1)];
  const { geometry } = sampler.gridOf({ u: x }, { mesh });
  expect(sampler.gridOf({ u: y }, { mesh }).geometry).toBe(geometry);
  expect(sampler.gridOf({ u: y }, { mesh: unitSquare(1) }).geometry).not.toBe(geometry);
});

test("a frame holds the values at the time of the call", async () => {
  const folder = scratchFolder();
  const bias = parameter(1);
  const writing = openSeries(join(folder, "a.pvd")).write(0, { bias }, { mesh: unitSquare(1) });
  bias.value = 2;
  await writing;
  const text = readFileSync(join(folder, "a.frames/frame-000000.vtu"), "utf8");
  expect(readArrays(text).bias).toEqual([1, 1, 1, 1]);
});

test("bad input is refused with the fix", async () => {
  const u = space(unitSquare(1), lagrange(1)).fields();
  await expect(arraysOf({ v: vector(x, y) })).rejects.toThrow(/Add the option \{ mesh \}/);
  await expect(arraysOf(u)).rejects.toThrow(/object of names/);
  await expect(arraysOf({ u, note: "text" })).rejects.toThrow(/"note" cannot be written/);
  await expect(arraysOf({ u }, { mesh: unitSquare(2) })).rejects.toThrow(/another mesh/);
  await expect(arraysOf({ u }, { order: 2 })).rejects.toThrow(/no option "order"/);
  await expect(arraysOf({ "": u })).rejects.toThrow(/empty name/);
});
