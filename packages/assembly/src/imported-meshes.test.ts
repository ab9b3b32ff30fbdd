import { readFileSync } from "node:fs";
import { onWarning } from "@weakform/diagnostics";
import { readGmsh } from "@weakform/mesh";
import { expect, test } from "vitest";
import * as w from "./index.ts";
import { poisson } from "./testing/problems.ts";

const { x } = w;
const outflow = w.dot(w.position, w.normal);
const read = (name) =>
  readGmsh(readFileSync(new URL(`../../../meshes/samples/${name}.msh`, import.meta.url)));

function conduct(mesh, degree, conductivity, dirichlet) {
  const V = w.space(mesh, w.lagrange(degree));
  return w.solve(
    w.bilinearForm(V, (u, v) => w.dot(w.grad(u), w.grad(v)).times(conductivity).dx()),
    w.linearForm(V, (v) => v.times(0).dx()),
    { dirichlet },
  );
}

test("a node that no cell uses is no unknown, and takes no condition", async () => {
  const warnings = [];
  const restore = onWarning((message) => warnings.push(message));
  const mesh = await read("stray-node").finally(restore);
  expect(warnings).toEqual([expect.stringMatching(/Physical Point 7/)]);
  const u = poisson(mesh, w.lagrange(1), x);
  expect(u.values).toHaveLength(5);
  expect(w.l2Norm(u.minus(x))).toBeLessThan(1e-15);
  expect(() => conduct(mesh, 1, 1, { 7: 0 })).toThrow(/touches no cell/);
});

test.each([
  ["opposite-loops", 2],
  ["inverted-cube", 3],
])("the cells of %s count alike in either orientation", async (name, dimension) => {
  const mesh = await read(name);
  expect(w.integrate(w.scalar(1).dx(), { mesh })).toBeCloseTo(1, 13);
  expect(w.integrate(outflow.ds(), { mesh })).toBeCloseTo(dimension, 13);
});

test("an inner curve has a length, and a normal that points out of the stated side", async () => {
  const mesh = await read("opposite-loops");
  const total = (integral) => w.integrate(integral, { mesh });
  expect(total(w.scalar(1).ds("interface"))).toBeCloseTo(0.8, 13);
  expect(total(outflow.ds("interface", { side: "box" }))).toBeCloseTo(0.08, 13);
  expect(total(outflow.dS("interface", { side: "surroundings" }))).toBeCloseTo(-0.08, 13);
  expect(() => total(outflow.ds("interface"))).toThrow(/State a region/);
  expect(() => total(outflow.dS("interface"))).toThrow(/State a region/);
});

test("a periodic sector stands for the whole ring", async () => {
  const mesh = await read("periodic-sector");
  const radius = w.magnitude(w.position);
  const u = conduct(mesh, 3, 1, { inner: 0, outer: 1 });
  // Both errors are about h⁴ / 100. Free sides would give the vortex an error of order 0.1.
  expect(w.l2Norm(u.minus(w.log(radius).over(Math.LN2)))).toBeLessThan(2e-4);
  const vortex = w.vector(w.y.neg(), x).over(radius.pow(2));
  expect(w.l2Norm(poisson(mesh, w.vectorOf(w.lagrange(3)), vortex).minus(vortex))).toBeLessThan(
    2e-4,
  );
});

test("two materials conduct in series", async () => {
  const mesh = await read("two-materials");
  const u = conduct(mesh, 1, w.byRegion({ left: 1, right: 3 }), { start: 0, end: 1 });
  expect(w.integrate(u.minus(0.75).pow(2).ds("interface"))).toBeLessThan(1e-26);
});
