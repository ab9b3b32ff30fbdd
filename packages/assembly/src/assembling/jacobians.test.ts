import { expect, test } from "vitest";
import * as w from "../index.ts";
import * as functions from "../language/functions.ts";
import { bent, cylinder, halved, irregular, sector } from "../testing/meshes.ts";
import { largest, randomValues } from "../testing/problems.ts";

const { x, y } = w;

/** Compares J d with a central difference of the residual, at a random state between 0.2 and 0.8. */
function expectJacobian(space, write) {
  const F = w.residualForm(space, write);
  const state = randomValues(space.size, 1, [0.2, 0.8]);
  const direction = randomValues(space.size, 2);
  const step = 1e-6;
  const [before, after] = [-step, step].map((shift) => {
    F.values.set(state.map((value, k) => value + shift * direction[k]));
    return F.vector();
  });
  F.values.set(state);
  const derived = F.matrix().multiply(direction);
  const errors = derived.map((value, k) => value - (after[k] - before[k]) / (2 * step));
  // Round-off in the difference is about 1e-16 / step.
  expect(largest(errors) / largest(derived)).toBeLessThan(1e-7);
}

const linear = w.space(irregular(2, 2), w.lagrange(1));
const unary = Object.entries(functions).filter(
  ([name, of]) => name in Math && of.length === 1 && name !== "sign",
);

test.each(unary)("%s has the value of Math's, and its derivative", (name, of) => {
  expect(of(x).at([0.3])).toBeCloseTo(Math[name](0.3), 15);
  expectJacobian(linear, (u, v) => of(u).times(v).dx());
});

const cube = w.pointwise({ value: (a) => a ** 3, derivative: ([a]) => [a.pow(2).times(3)] });

test.each(
  Object.entries({
    sign: (u) => w.sign(u.minus(0.5)).times(u),
    "abs of either sign": (u) => w.abs(u.minus(0.5)),
    min: (u) => w.min(u.pow(2), u.neg().plus(0.75)),
    max: (u) => w.max(u.pow(2), u.neg().plus(0.75)),
    atan2: (u) => w.atan2(u.pow(2), u.minus(0.5)),
    quotient: (u) => w.sin(u).over(u.plus(x)),
    "whole powers": (u) => u.minus(1).pow(-3).plus(u.pow(5)),
    "real powers": (u) => u.pow(1.7).plus(u.pow(u)).plus(w.scalar(2).pow(u)),
    lessThan: (u) => w.conditional(w.lessThan(u, 0.5), u.pow(2), w.exp(u)),
    "a branch that is NaN": (u) => w.conditional(w.greaterThan(u, 0.5), w.log(u.minus(0.5)), u),
    pointwise: (u) => cube(w.sin(u)),
    "the gradient of a pointwise function": (u) => w.grad(cube(u)).component(1),
    derivative: (u) => w.derivative(u.pow(2).times(w.log(u)), u),
    substitute: (u) => w.substitute(w.exp(x.times(y)), [[y, u]]),
  }),
)("the Jacobian of %s", (_, of) => {
  expectJacobian(linear, (u, v) => of(u).times(v).dx());
});

const meshes = Object.entries({
  triangles: irregular(2, 2),
  tetrahedra: irregular(3, 1),
  "curved cells": bent(irregular(2, 2), 2),
  "an axisymmetric mesh": cylinder(2),
  "a rotated period": sector(1, 3, 2),
});

test.each(meshes)("the Jacobian of tensor algebra in a mixed space, on %s", (_, mesh) => {
  const W = w.space(mesh, {
    u: w.vectorOf(w.lagrange(2)),
    stress: w.symmetricTensorOf(w.lagrange(1)),
    p: w.discontinuous(0),
  });
  expectJacobian(W, ({ u, stress, p }, { u: v, stress: tau, p: q }) => {
    const stretch = w.dot(w.grad(u), stress);
    const shifted = stress.plus(w.identity.times(3));
    const law = w
      .advection(u, stress)
      .minus(stretch.plus(w.transpose(stretch)))
      .plus(w.inverse(shifted).times(w.det(shifted)))
      .plus(w.dot(w.skew(w.grad(u)), w.outer(u, u)));
    const force = w
      .div(stress.times(p))
      .plus(u.times(w.magnitude(u)))
      .plus(w.dot(u, stress));
    return w.inner(law, tau).plus(w.dot(force, v)).plus(w.trace(stretch).times(p).times(q)).dx();
  });
});

test.each(meshes)("the Jacobian of facet terms, on %s", (_, mesh) => {
  const W = w.space(mesh, { flux: w.raviartThomas(1), c: w.discontinuous(1) });
  expectJacobian(W, ({ flux, c }, { flux: v, c: q }) => {
    const carried = w.upwind(c.pow(2), flux).times(w.dot(w.average(flux), w.normal));
    const sheared = w.dot(w.jump(flux.times(c)), w.average(v)).over(w.average(w.cellSize));
    const lost = w.exp(c).times(w.dot(v.plus(w.grad(q)), w.normal));
    return carried.times(w.jump(q)).plus(sheared).dS().plus(lost.ds());
  });
});

test("the Jacobian of regions, interfaces, lumping and a global unknown", () => {
  const W = w.space(halved(2, 2), {
    a: w.lagrange(1).on("west"),
    b: w.lagrange(2).on("east"),
    level: w.globalUnknown(),
  });
  expectJacobian(W, ({ a, b, level }, { a: v, b: q, level: mu }) => {
    const rate = w.sinh(w.inside(a).minus(w.outside(b)).times(level));
    return rate
      .times(w.inside(v).minus(w.outside(q)))
      .dS("interface", { side: "west" })
      .plus(w.log(a).times(v).dx("west", { lumped: true }))
      .plus(b.pow(2).times(level).times(mu).ds("right"));
  });
});

test.each(
  Object.entries({
    magnitude: (u) => w.magnitude(w.grad(u)),
    "a bounded root": (u) => w.max(w.sqrt(u), 1e-3),
  }),
)("%s has a finite derivative at zero, where Newton's method starts", (_, of) => {
  const F = w.residualForm(linear, (u, v) => of(u).plus(u).times(v).dx());
  const mass = w.assemble(w.bilinearForm(linear, (u, v) => u.times(v).dx()));
  expect(largest(F.matrix().values.map((value, k) => value - mass.values[k]))).toBeLessThan(1e-15);
});
