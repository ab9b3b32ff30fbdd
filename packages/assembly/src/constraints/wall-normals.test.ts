import { box, Mesh, rectangle } from "@weakform/mesh";
import { expect, test } from "vitest";
import * as w from "../index.ts";
import { bent, curvedBy, halved, irregular, sector, shuffled, unitBox } from "../testing/meshes.ts";
import { coordinates, stokesForm, warningsOf, wave, zeros } from "../testing/problems.ts";

const { x, y } = w;

/** The field nearest to a value among those that meet the conditions. */
function nearest(mesh, element, value, dirichlet) {
  const V = w.space(mesh, element);
  return w.solve(
    w.bilinearForm(V, (u, v) => w.dot(u, v).dx()),
    w.linearForm(V, (v) => w.dot(value, v).dx()),
    { dirichlet },
  );
}

/** Stokes flow with a stress that is symmetric, so that a slip wall is free of shear. */
function flow(mesh, pair, force, walls) {
  const W = w.space(mesh, pair);
  const a = w.bilinearForm(W, ({ u, p }, { u: v, p: q }) =>
    w
      .inner(w.sym(w.grad(u)), w.grad(v))
      .minus(p.times(w.div(v)))
      .minus(q.times(w.div(u)))
      .dx(),
  );
  const L = w.linearForm(W, ({ u: v }) => w.dot(force, v).dx());
  return w.solve(a, L, { dirichlet: { u: walls }, zeroMean: ["p"] });
}

const stirring = (dimension) =>
  w.vector(...coordinates(dimension).map((_, k) => wave(dimension, k)));
const sheared = (mesh) =>
  curvedBy(mesh, 1, (point) =>
    point.map((value, k) => value + 0.3 * point[(k + 1) % point.length]),
  );

const elements = [
  w.vectorOf(w.lagrange(1)),
  w.vectorOf(w.lagrange(2)),
  w.vectorOf(w.lagrange(3)),
  w.mini().u,
  w.raviartThomas(1),
  w.brezziDouglasMarini(1),
].flatMap((element) => [2, 3].map((dimension) => [element.name, dimension, element]));

test.each(elements)("%s in %iD meets oblique walls, edges and corners", (_, dimension, element) => {
  const mesh = sheared(irregular(dimension, 2));
  const u = nearest(mesh, element, stirring(dimension), { "*": { normal: 0 } });
  expect(w.integrate(w.dot(u, w.normal).pow(2).ds())).toBeLessThan(1e-26);
  expect(w.integrate(w.dot(u, u).ds())).toBeGreaterThan(0.05);
  const linear = w.position.plus(zeros(dimension).fill(1));
  const given = nearest(mesh, element, linear, { "*": { normal: w.dot(linear, w.normal) } });
  expect(w.l2Norm(given.minus(linear))).toBeLessThan(1e-12);
});

test.each([
  [2, 1, 2],
  [2, 2, 2],
  [2, 1, 3],
  [3, 1, 2],
  [3, 2, 1],
])(
  "in %iD no net flux crosses a bent wall of order %i, at degree %i",
  (dimension, order, degree) => {
    const mesh = bent(irregular(dimension, 3), order);
    const element = w.vectorOf(w.lagrange(degree));
    const u = nearest(mesh, element, stirring(dimension), { "*": { normal: 0 } });
    expect(Math.abs(w.integrate(w.div(u).dx()))).toBeLessThan(1e-12);
    expect(w.integrate(w.dot(u, u).ds())).toBeGreaterThan(0.1);
  },
);

test.each([2, 3])("at degree %i, fluid turns rigidly along a curved slip wall", (degree) => {
  const rigid = w.vector(y.neg(), x);
  const error = (divisions) => {
    const mesh = shuffled(sector(Math.PI / 2, divisions, degree), 1);
    const walls = { left: rigid, right: { normal: 0 } };
    return w.l2Norm(flow(mesh, w.taylorHood(degree), w.vector(0, 0), walls).u.minus(rigid));
  };
  // With the cells' own normals, a trace of flux crosses the coarser wall and draws a warning.
  let [coarse, fine] = [0, 0];
  warningsOf(() => {
    [coarse, fine] = [error(4), error(8)];
  });
  // The field lies in the space, so only the error of the normals is left: O(h^degree) at most.
  expect(fine).toBeLessThan(Math.max(coarse / (0.9 * 2 ** degree), 1e-12));
  expect(fine).toBeLessThan(1e-4);
});

test("and so in a spherical shell", () => {
  const rigid = w.vector(y.neg(), x, 0);
  const error = (n) => {
    const flat = box({ origin: [1, 0, -0.5], size: [0.5, 1, 1], cells: [1, n, n] });
    const shell = curvedBy(shuffled(flat, 1), 2, ([r, east, north]) => [
      r * Math.cos(east) * Math.cos(north),
      r * Math.sin(east) * Math.cos(north),
      r * Math.sin(north),
    ]);
    const driven = ["left", "top", "bottom", "front", "back"].map((side) => [side, rigid]);
    const walls = { ...Object.fromEntries(driven), right: { normal: 0 } };
    return w.l2Norm(flow(shell, w.taylorHood(2), w.vector(0, 0, 0), walls).u.minus(rigid));
  };
  // The normals of quadratic cells are right to O(h²). A wall that held the fluid would not converge.
  expect(error(6)).toBeLessThan(error(3) / 4);
});

test("a uniform flow slips along a sphere's meridian up to the axis", () => {
  const flat = rectangle({ origin: [1, 0], size: [1, Math.PI], cells: [6, 18] });
  const half = curvedBy(flat, 2, ([s, angle]) => [s * Math.sin(angle), -s * Math.cos(angle)]);
  const mesh = new Mesh({ ...half, axisymmetric: true });
  // Flow past a bubble (Hadamard, 1911): u = e − (e + (e·x) x / s²) / 2s.
  const s = w.magnitude(w.position);
  const axial = w.vector(0, 1);
  const exact = axial.minus(axial.plus(w.position.times(y).over(s.pow(2))).over(s.times(2)));
  const { u } = flow(mesh, w.taylorHood(2), w.vector(0, 0), { right: exact, left: { normal: 0 } });
  expect(w.l2Norm(u.minus(exact)) / w.l2Norm(u)).toBeLessThan(1e-3);
});

test("the normals do not depend on the numbering, even on a coarse dome", () => {
  const dome = curvedBy(unitBox(3, 2), 1, ([a, b, c]) => [
    a,
    b,
    c * (1.3 - 1.1 * ((a - 0.5) ** 2 + (b - 0.5) ** 2)),
  ]);
  const norms = [1, 2, 3, 4, 5, 6].map((seed) =>
    w.l2Norm(
      nearest(shuffled(dome, seed), w.vectorOf(w.lagrange(1)), w.vector(1, 1, 0), {
        back: { normal: 0 },
      }),
    ),
  );
  for (const norm of norms) expect(norm).toBeCloseTo(norms[0], 12);
});

test("single components may be given, and a whole vector wins over a normal", () => {
  const W = w.space(irregular(2, 3), w.taylorHood(2));
  const inflow = w.vector(y.pow(2).neg().plus(1), 0);
  const walls = { left: inflow, top: [0, 0], bottom: { normal: 0 }, right: { y: 0 } };
  const L = w.linearForm(W, ({ p: q }) => q.times(0).dx());
  const { u, p } = w.solve(stokesForm(W), L, { dirichlet: { u: walls } });
  expect(w.l2Norm(u.minus(inflow))).toBeLessThan(1e-12);
  expect(p.at([0, 0.5])).toBeCloseTo(2, 10);
});

test.each([w.vectorOf(w.lagrange(1)), w.raviartThomas(0)])(
  "$name refuses a normal value between its cells, unless it is zero",
  (element) => {
    const impose = (on, normal) =>
      nearest(halved(2, 2), on, w.vector(1, 1), { interface: { normal } });
    expect(() => impose(element, 1)).toThrow(/normal has no direction/);
    expect(impose(element, 0).at([0.5, 0.3])[0]).toBeCloseTo(0, 13);
    expect(impose(element.on("east"), 1).at([0.5, 0.3])[0]).toBeCloseTo(-1, 13);
  },
);
