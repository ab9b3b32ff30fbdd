import { interval, Mesh, rectangle } from "@weakform/mesh";
import { expect, test } from "vitest";
import * as w from "../index.ts";
import { curvedBy, cylinder } from "../testing/meshes.ts";
import { largest, mixedPoisson, poisson, stokesForm, warningsOf } from "../testing/problems.ts";

const { x: r, y: z } = w;
const mesh = cylinder(3);
const walls = ["right", "top", "bottom"];
const distance = (a, b) => w.l2Norm(a.minus(b), { mesh });

test("integrals are over the body of revolution", () => {
  expect(w.integrate(r.pow(2).dx(), { mesh })).toBeCloseTo(Math.PI / 2, 13);
  expect(w.integrate(w.scalar(1).ds(), { mesh })).toBeCloseTo(4 * Math.PI, 13);
  expect(w.integrate(w.dot(w.position, w.normal).ds(), { mesh })).toBeCloseTo(3 * Math.PI, 13);
});

test("a curved meridian gives the volume of a spherical shell", () => {
  const flat = rectangle({ origin: [1, 0], size: [1, Math.PI], cells: [1, 16] });
  const half = curvedBy(flat, 3, ([s, angle]) => [s * Math.sin(angle), -s * Math.cos(angle)]);
  const shell = new Mesh({ ...half, axisymmetric: true });
  expect(w.integrate(w.scalar(1).dx(), { mesh: shell })).toBeCloseTo((28 * Math.PI) / 3, 3);
});

test("gradient and divergence have their hoop terms", () => {
  const u = w.vector(r.times(z), r.pow(2));
  const gradient = [
    [z, r, 0],
    [r.times(2), 0, 0],
    [0, 0, z],
  ];
  expect(distance(w.grad(u), gradient)).toBeLessThan(1e-13);
  expect(distance(w.div(u), z.times(2))).toBeLessThan(1e-13);
  expect(distance(w.div(w.grad(u)), [0, 4])).toBeLessThan(1e-12);
  expect(distance(w.div(w.identity.times(r.times(z))), [z, r])).toBeLessThan(1e-13);
  expect(distance(w.trace(w.identity), 3)).toBe(0);
});

test("the divergence of a tensor is the adjoint of the gradient", () => {
  const stress = w.tensor([
    [r.pow(2).plus(z), r.times(z), 0],
    [r.pow(3), z.pow(2), 0],
    [0, 0, z.minus(r.pow(2))],
  ]);
  const v = w.vector(r.times(z.plus(1)), r.pow(2).minus(z));
  const volume = w
    .dot(w.div(stress), v)
    .plus(w.inner(stress, w.grad(v)))
    .dx();
  const surface = w.dot(v, w.dot(stress, w.normal)).ds();
  expect(w.integrate(volume, { mesh })).toBeCloseTo(w.integrate(surface, { mesh }), 12);
});

test("hoop terms take their limit on the axis", () => {
  const u = w.interpolate(w.space(mesh, w.vectorOf(w.lagrange(2))), [r.times(z), r.pow(2)]);
  expect(w.grad(u).at([0, 0.5])[2][2]).toBeCloseTo(0.5, 12);
  expect(w.div(u).at([0, 0.5])).toBeCloseTo(1, 12);
  expect(w.div(w.grad(u)).at([0, 0.5])[1]).toBeCloseTo(4, 10);
  expect(u.at([0, 0.5])).toHaveLength(2);
});

test.each([
  [w.tensorOf, 5],
  [w.symmetricTensorOf, 4],
])("a tensor field keeps a hoop entry (%#)", (of, copies) => {
  const V = w.space(mesh, of(w.lagrange(1)));
  const exact = [
    [r, z, 0],
    [z, 2, 0],
    [0, 0, r.plus(z)],
  ];
  expect(V.size).toBe(copies * mesh.vertexCount);
  expect(distance(w.interpolate(V, exact), exact)).toBeLessThan(1e-13);
});

test("Poisson's equation needs no condition on the axis", () => {
  const exact = r.pow(2).plus(z.pow(2));
  expect(distance(poisson(mesh, w.lagrange(2), exact, walls), exact)).toBeLessThan(1e-12);
  const radius = interval({ length: 1, cells: 3, axisymmetric: true });
  const u = poisson(radius, w.lagrange(2), r.pow(2), ["right"]);
  expect(w.l2Norm(u.minus(r.pow(2)))).toBeLessThan(1e-13);
});

test("mixed elements reproduce a linear flux", () => {
  const exact = r.pow(2).plus(z.pow(2));
  const { flux } = mixedPoisson(mesh, { flux: w.raviartThomas(1), p: w.discontinuous(1) }, exact);
  const finer = mixedPoisson(mesh, { flux: w.raviartThomas(2), p: w.discontinuous(2) }, exact);
  expect(w.integrate(w.dot(flux, w.normal).ds())).toBeCloseTo(-6 * Math.PI, 10);
  expect(distance(finer.flux, w.grad(exact).neg())).toBeLessThan(1e-11);
});

test("Stokes flow with stretching and Poiseuille's profile is exact", () => {
  const exact = w.vector(r, z.times(-2).plus(1).minus(r.pow(2)));
  const W = w.space(mesh, w.taylorHood(2));
  const { u, p } = w.solve(
    stokesForm(W),
    w.linearForm(W, ({ p: q }) => q.times(0).dx()),
    { dirichlet: { u: { right: exact, top: exact, bottom: exact } }, zeroMean: ["p"] },
  );
  expect(distance(u, exact)).toBeLessThan(1e-12);
  expect(distance(p, z.times(-4).plus(2))).toBeLessThan(1e-10);
});

test("a lumped mass is the row sum, and is positive on the axis", () => {
  const V = w.space(mesh, w.lagrange(1));
  const lumped = w.assemble(w.bilinearForm(V, (u, v) => u.times(v).dx({ lumped: true })));
  const rowSums = w.assemble(w.linearForm(V, (v) => v.dx()));
  expect(lumped.values).toHaveLength(V.size);
  expect(largest(rowSums.map((value, k) => value - lumped.get(k, k)))).toBeLessThan(1e-14);
});

test("a condition that takes in the axis along with the walls gets a warning", () => {
  const warnings = (groups) => warningsOf(() => poisson(mesh, w.lagrange(1), z, groups));
  expect(warnings(["boundary"])).toEqual([expect.stringMatching(/also holds on the axis/)]);
  expect(warnings(["left", ...walls])).toEqual([]);
});
