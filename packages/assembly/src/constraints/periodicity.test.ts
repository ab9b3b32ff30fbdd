import { rectangle } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import * as w from "../index.ts";
import { jittered, sector, shuffled, unitBox } from "../testing/meshes.ts";
import {
  coordinates,
  interiorPenalty,
  mixedPoisson,
  poisson,
  randomValues,
  sum,
} from "../testing/problems.ts";

const { x, y } = w;
const radius = w.magnitude(w.position);
const around = w.vector(y.neg(), x);

describe("translated periods", () => {
  test.each([
    [1, 4],
    [2, 3],
    [3, 3],
  ])("a torus of dimension %i has no boundary, and (k n)^d unknowns", (dimension, divisions) => {
    const mesh = shuffled(jittered(unitBox(dimension, divisions, true), 3), 3);
    const V = w.space(mesh, w.lagrange(3));
    const u = V.fields(randomValues(V.size, 1));
    expect(V.size).toBe((3 * divisions) ** dimension);
    expect(w.integrate(w.jump(u).pow(2).dS())).toBeLessThan(1e-26);
    expect(w.integrate(w.partial(u, 0).dx())).toBeCloseTo(0, 13);
    expect(w.integrate(u.pow(2).ds())).toBe(0);
    const flux = w.space(mesh, w.raviartThomas(1));
    expect(w.integrate(w.div(flux.fields(randomValues(flux.size, 2))).dx())).toBeCloseTo(0, 11);
  });

  test.each([1, 2])("with zero mean, dimension %i converges at order 4", (dimension) => {
    const exact = w.sin(
      sum(coordinates(dimension))
        .times(2 * Math.PI)
        .plus(1),
    );
    const error = (divisions) => {
      const V = w.space(shuffled(unitBox(dimension, divisions, true), 1), w.lagrange(3));
      const u = w.solve(
        w.bilinearForm(V, (u, v) => w.dot(w.grad(u), w.grad(v)).dx()),
        w.linearForm(V, (v) => w.div(w.grad(exact)).neg().times(v).dx()),
        { zeroMean: true },
      );
      return w.l2Norm(u.minus(exact));
    };
    expect(Math.abs(Math.log2(error(8) / error(16)) - 4)).toBeLessThan(0.15);
  });

  test("discontinuous elements couple across the period", () => {
    const exact = w.sin(x.times(2 * Math.PI).plus(1)).times(y);
    const error = (n) => {
      const mesh = shuffled(rectangle({ size: [1, 1], cells: [n, n], periodic: ["x"] }), 1);
      return w.l2Norm(interiorPenalty(mesh, w.discontinuous(2), exact).minus(exact));
    };
    expect(Math.abs(Math.log2(error(6) / error(12)) - 3)).toBeLessThan(0.2);
  });
});

describe("rotated periods", () => {
  const ring = (divisions) => shuffled(sector(Math.PI / 3, divisions, 3), 5);
  const mesh = ring(6);
  const potential = w.log(radius).over(Math.LN2);
  // Harmonic, and the same after any rotation: a rigid turn, a vortex and a source.
  const swirl = around.plus(around.plus(w.position).over(radius.pow(2)));
  const stress = w.outer(swirl, w.position);

  // A side that was left free would give errors of order 0.1.
  test("a scalar is harmonic in the whole ring", () => {
    const u = poisson(mesh, w.lagrange(3), potential);
    expect(w.l2Norm(u.minus(potential))).toBeLessThan(1e-5);
  });

  test("a vector turns with the period", () => {
    expect(w.l2Norm(poisson(mesh, w.vectorOf(w.lagrange(3)), swirl).minus(swirl))).toBeLessThan(
      1e-4,
    );
  });

  test("so does a discontinuous one", () => {
    const u = interiorPenalty(mesh, w.vectorOf(w.discontinuous(3)), swirl);
    expect(w.l2Norm(u.minus(swirl))).toBeLessThan(1e-4);
  });

  test("a flux passes through the period", () => {
    const exact = w.sin(w.atan2(y, x).times(6)).times(radius);
    const { flux } = mixedPoisson(mesh, { flux: w.raviartThomas(2), p: w.discontinuous(2) }, exact);
    expect(w.l2Norm(flux.plus(w.grad(exact))) / w.l2Norm(flux)).toBeLessThan(5e-3);
    expect(w.l2Norm(flux)).toBeGreaterThan(1);
    expect(w.integrate(w.dot(w.jump(flux), w.normal).pow(2).dS())).toBeLessThan(1e-22);
  });

  test.each([
    ["tensor", w.tensorOf, stress],
    ["symmetric tensor", w.symmetricTensorOf, w.sym(stress)],
  ])("a %s turns with the period", (_, of, exact) => {
    const V = w.space(mesh, of(w.lagrange(2)));
    const nearest = (value) =>
      w.solve(
        w.bilinearForm(V, (u, v) => w.inner(u, v).dx()),
        w.linearForm(V, (v) => w.inner(value, v).dx()),
      );
    const jump = w.jump(
      nearest(
        w.tensor([
          [x, 1],
          [2, y],
        ]),
      ),
    );
    expect(w.integrate(w.inner(jump, jump).dS())).toBeLessThan(1e-24);
    expect(w.l2Norm(nearest(exact).minus(exact))).toBeLessThan(5e-3);
  });
});
