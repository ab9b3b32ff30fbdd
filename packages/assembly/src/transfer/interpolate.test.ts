import { unitSquare } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import { jittered, randomNumbers, shuffled, unitBox } from "../../../mesh/src/testing/index.ts";
import {
  bilinearForm,
  discontinuous,
  div,
  dot,
  exp,
  grad,
  inner,
  integrate,
  interpolate,
  l2Norm,
  lagrange,
  linearForm,
  log,
  position,
  project,
  quadraticBubble,
  raviartThomas,
  reconstruct,
  solve,
  space,
  vectorOf,
  x,
  y,
} from "../index.ts";

describe.each([2, 3])("in dimension %i", (dimension) => {
  const mesh = shuffled(jittered(unitBox(dimension, 2), 1), 2);
  const affine = dot(position, [2, -3, 5].slice(0, dimension)).plus(1);

  test.each([0, 1, 2])(
    "div commutes with interpolation into Raviart-Thomas of order %i",
    (order) => {
      const flow = position.times(affine.over(5).pow(order + 1));
      const image = interpolate(space(mesh, raviartThomas(order)), flow);
      const projected = project(space(mesh, discontinuous(order)), div(flow));
      expect(l2Norm(div(image).minus(projected))).toBeLessThan(1e-11);
    },
  );

  test.each([0, 1])("reconstruct of order %i is that interpolant", (order) => {
    const V = space(mesh, vectorOf(lagrange(2)));
    const u = V.fields(new Float64Array(V.size).map(randomNumbers(1)));
    const image = reconstruct(u, order);
    expect(l2Norm(image.minus(interpolate(space(mesh, raviartThomas(order)), u)))).toBeLessThan(
      1e-13,
    );
    expect(
      l2Norm(div(image).minus(project(space(mesh, discontinuous(order)), div(u)))),
    ).toBeLessThan(1e-12);
  });

  test("a projection's error is orthogonal to the space", () => {
    const error = project(space(mesh, lagrange(1)), exp(x), { degree: 10 }).minus(exp(x));
    for (const member of [affine, 1]) {
      expect(Math.abs(integrate(error.times(member).dx({ degree: 10 })))).toBeLessThan(1e-13);
    }
  });
});

test("with the reconstruction, a gradient force moves no fluid", () => {
  const W = space(jittered(unitSquare(4), 3), quadraticBubble());
  const force = grad(x.pow(3).plus(y.pow(3)));
  const stokes = bilinearForm(W, ({ u, p }, { u: v, p: q }) =>
    inner(grad(u), grad(v))
      .minus(p.times(div(v)))
      .minus(q.times(div(u)))
      .dx(),
  );
  const [robust, plain] = [(v) => reconstruct(v, 1), (v) => v].map((tested) => {
    const load = linearForm(W, ({ u: v }) => dot(force, tested(v)).dx());
    const { u } = solve(stokes, load, { dirichlet: { u: { boundary: [0, 0] } }, zeroMean: ["p"] });
    return Math.max(...u.values.map(Math.abs));
  });
  expect(robust).toBeLessThan(1e-14);
  expect(plain).toBeGreaterThan(1e-6);
});

test("a value that is not finite at a node is refused", () => {
  expect(() => interpolate(space(unitSquare(2), lagrange(1)), log(x))).toThrow(/not finite/);
});
