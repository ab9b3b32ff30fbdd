import { rectangle, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { jittered, unitBox, warped } from "../../../mesh/src/testing/index.ts";
import {
  assemble,
  bilinearForm,
  discontinuous,
  div,
  dot,
  exp,
  grad,
  inner,
  jump,
  LinearProblem,
  l2Norm,
  lagrange,
  linearForm,
  mini,
  parameter,
  position,
  quadraticBubble,
  raviartThomas,
  sin,
  solve,
  space,
  x,
  y,
} from "../index.ts";

const count = (mesh, dimension) => mesh.topology.entities(dimension).count;
const square = jittered(unitSquare(4), 1);
const innerVertices = 9;
const innerEdges = count(square, 1) - 16;

/** Checks that condensing changes no field, and gives the size that it leaves. */
function condensedSize(a, L, options = {}) {
  const [plain, condensed] = [false, true].map((condense) => {
    const fields = solve(a, L, { ...options, condense });
    return a.trialSpace.mixed ? Object.values(fields) : [fields];
  });
  for (const [k, field] of plain.entries()) {
    expect(l2Norm(field.minus(condensed[k])) / l2Norm(field)).toBeLessThan(1e-10);
  }
  return new LinearProblem(a, { ...options, condense: true }).size;
}

function stokes(mesh, pair, viscosity = 1, length = 1) {
  const W = space(mesh, pair);
  const a = bilinearForm(W, ({ u, p }, { u: v, p: q }) =>
    inner(grad(u), grad(v))
      .times(viscosity)
      .minus(p.times(div(v)))
      .minus(q.times(div(u)))
      .dx(),
  );
  const force = position.times(sin(y.times(3 / length)).plus(x.over(length)));
  const L = linearForm(W, ({ u: v }) => dot(force, v).dx());
  return [a, L, { dirichlet: { u: { boundary: position.times(0) } }, zeroMean: ["p"] }];
}

test("the inner nodes of quartic elements go, from a matrix that is not symmetric", () => {
  const V = space(square, lagrange(4));
  const a = bilinearForm(V, (u, v) =>
    dot(grad(u), grad(v))
      .plus(dot([5, 2], grad(u)).times(v))
      .dx(),
  );
  const L = linearForm(V, (v) => exp(x).times(v).dx());
  expect(condensedSize(a, L, { dirichlet: { boundary: y } })).toBe(innerVertices + 3 * innerEdges);
});

test("in one dimension, the Laplacian of any degree condenses to that of linear elements", () => {
  const V = space(unitBox(1, 3), lagrange(3));
  const a = bilinearForm(V, (u, v) => dot(grad(u), grad(v)).dx());
  const { matrix } = new LinearProblem(a, { dirichlet: { boundary: 0 }, condense: true });
  const gaps = matrix
    .toDense()
    .flat()
    .map((value, k) => Math.abs(value - [6, -3, -3, 6][k]));
  expect(Math.max(...gaps)).toBeLessThan(1e-13);
});

test("MINI loses its bubbles", () => {
  expect(condensedSize(...stokes(square, mini()))).toBe(2 * innerVertices + 25 + 1);
});

test.each([
  ["straight cells", square, 1, 1],
  ["curved cells", warped(unitSquare(4), 2), 1, 1],
  ["nanometres of water", rectangle({ size: [1e-8, 1e-8], cells: [4, 4] }), 1e-3, 1e-8],
  ["kilometres of air", rectangle({ size: [1e4, 1e4], cells: [4, 4] }), 1e-5, 1e4],
])("a discontinuous pressure keeps one value per cell, on %s", (_, mesh, viscosity, length) => {
  const size = condensedSize(...stokes(mesh, quadraticBubble(), viscosity, length));
  expect(size).toBe(2 * (innerVertices + innerEdges) + mesh.cellCount + 1);
});

test("so it does on tetrahedra", () => {
  const mesh = unitBox(3, 2);
  const [a, L, options] = stokes(mesh, quadraticBubble());
  const saved = new LinearProblem(a, options).size - condensedSize(a, L, options);
  expect(saved).toBe(6 * mesh.cellCount);
});

test.each([0, 1])("mixed Poisson of order %i keeps facet fluxes and cell means", (order) => {
  const W = space(square, { flux: raviartThomas(order), p: discontinuous(order) });
  const a = bilinearForm(W, ({ flux, p }, test) =>
    dot(flux, test.flux)
      .minus(p.times(div(test.flux)))
      .minus(div(flux).times(test.p))
      .dx(),
  );
  const L = linearForm(W, (test) => exp(x).times(test.p).dx());
  expect(condensedSize(a, L)).toBe((order + 1) * count(square, 1) + square.cellCount);
});

test("discontinuous fields go entirely, unless facets couple them", () => {
  const V = space(square, discontinuous(1));
  const L = linearForm(V, (v) => exp(x).times(v).dx());
  expect(
    condensedSize(
      bilinearForm(V, (u, v) => u.times(v).dx()),
      L,
    ),
  ).toBe(0);
  const coupled = bilinearForm(V, (u, v) =>
    u
      .times(v)
      .dx()
      .plus(jump(u).times(jump(v)).dS()),
  );
  // Two corners of the square lie on no interior facet.
  expect(condensedSize(coupled, L)).toBe(V.size - 2);
});

test("an update follows the parameters, also when a block stops being invertible", () => {
  const W = space(square, { flux: raviartThomas(0), p: discontinuous(0) });
  const storage = parameter(1);
  const a = bilinearForm(W, ({ flux, p }, test) =>
    dot(flux, test.flux)
      .minus(p.times(div(test.flux)))
      .plus(div(flux).plus(p.times(storage)).times(test.p))
      .dx(),
  );
  const L = linearForm(W, (test) => exp(x).times(test.p).dx());
  const problem = new LinearProblem(a, { condense: true });
  for (const value of [3, 1e-3, 0, 2]) {
    storage.value = value;
    problem.update();
    const { p } = W.fields(problem.solve(assemble(L)));
    expect(problem.size).toBe(count(square, 1) + (value === 0 ? square.cellCount : 0));
    expect(l2Norm(p.minus(solve(a, L).p))).toBeLessThan(1e-13);
  }
});

test("a floating pressure is still named", () => {
  const [a, L, { dirichlet }] = stokes(square, quadraticBubble());
  expect(() => solve(a, L, { dirichlet, condense: true })).toThrow(
    /"p" is fixed only up to a constant/,
  );
});

test("a load that is not finite is refused, even when no system is left", () => {
  const V = space(square, discontinuous(0));
  const mass = bilinearForm(V, (u, v) => u.times(v).dx());
  const L = linearForm(V, (v) => x.minus(2).pow(0.5).times(v).dx());
  expect(() => solve(mass, L, { condense: true })).toThrow(/NaN/);
});
