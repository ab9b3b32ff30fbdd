import { barycentricSplit, refine } from "@weakform/mesh";
import { expect, test } from "vitest";
import * as w from "../index.ts";
import { infSupConstant } from "../testing/inf-sup.ts";
import { bent, cylinder, irregular } from "../testing/meshes.ts";
import { coordinates, stokesForm, warningsOf, wave, zeros } from "../testing/problems.ts";

const same = (mesh) => mesh;

/** β on an irregular mesh of triangles, and after two refinements. */
function constants(pair, prepare = same) {
  const coarse = irregular(2, 2);
  return [coarse, refine(refine(coarse))].map((mesh) => infSupConstant(prepare(mesh), pair));
}

// A constant that fell like h would lose three quarters.
const isBounded = ([coarse, fine]) => fine > 0.1 && fine > 0.5 * coarse;

test.each([
  ["taylorHood(2)", w.taylorHood(2), same],
  ["taylorHood(3)", w.taylorHood(3), same],
  ["taylorHood(4)", w.taylorHood(4), same],
  ["scottVogelius(2)", w.scottVogelius(2), barycentricSplit],
  ["mini()", w.mini(), same],
  ["crouzeixRaviartPair()", w.crouzeixRaviartPair(), same],
  ["quadraticBubble()", w.quadraticBubble(), same],
])("the inf-sup constant of %s stays bounded", (_, pair, prepare) => {
  const found = constants(pair, prepare);
  expect(isBounded(found), `β = ${found}`).toBe(true);
  // ‖div v‖ ≤ ‖∇v‖ for v that vanish on the boundary.
  expect(found[1]).toBeLessThan(1);
});

test.each([w.lagrange(1), w.discontinuous(0)])(
  "linear velocity over $name fails that test",
  (p) => {
    expect(isBounded(constants({ u: w.vectorOf(w.lagrange(1)), p }))).toBe(false);
  },
);

function enclosedFlow(mesh, pair, force, tested = same) {
  const W = w.space(mesh, pair);
  const L = w.linearForm(W, ({ u: v }) => w.dot(force, tested(v)).dx());
  const place = mesh.axisymmetric ? ["right", "top", "bottom"] : "*";
  const dirichlet = [{ field: "u", place, value: zeros(mesh.dimension) }];
  return w.solve(stokesForm(W), L, { dirichlet, zeroMean: ["p"] }).u;
}

test.each([
  [2, 2, 4],
  [2, 4, 2],
  [3, 3, 1],
])("in %iD, scottVogelius(%i) has no divergence", (dimension, degree, divisions) => {
  const force = coordinates(dimension).map((_, k) => wave(dimension, k).times(1000));
  const mesh = barycentricSplit(irregular(dimension, divisions));
  const u = enclosedFlow(mesh, w.scottVogelius(degree), force);
  expect(w.l2Norm(w.grad(u))).toBeGreaterThan(1);
  expect(w.l2Norm(w.div(u))).toBeLessThan(1e-11);
});

test("scottVogelius warns, once, where its divergence is not exact", () => {
  const warnings = (mesh) =>
    warningsOf(() => enclosedFlow(barycentricSplit(mesh), w.scottVogelius(2), [w.y, 0]));
  expect(warnings(irregular(2, 2))).toEqual([]);
  expect(warnings(bent(irregular(2, 2), 2))).toEqual([expect.stringMatching(/a curved mesh/)]);
  expect(warnings(cylinder(2))).toEqual([expect.stringMatching(/an axisymmetric mesh/)]);
});

test.each([
  ["crouzeixRaviartPair()", 2, w.crouzeixRaviartPair(), 0],
  ["crouzeixRaviartPair()", 3, w.crouzeixRaviartPair(), 0],
  ["quadraticBubble()", 2, w.quadraticBubble(), 1],
  ["quadraticBubble()", 3, w.quadraticBubble(), 1],
])(
  "with a reconstructed test function, a gradient moves no fluid: %s in %iD",
  (_, dimension, pair, order) => {
    const mesh = irregular(dimension, 2);
    const force = w.grad(w.x.pow(3).times(w.y));
    const robust = enclosedFlow(mesh, pair, force, (v) => w.reconstruct(v, order));
    expect(w.l2Norm(enclosedFlow(mesh, pair, force))).toBeGreaterThan(1e-5);
    expect(w.l2Norm(robust)).toBeLessThan(1e-14);
  },
);
