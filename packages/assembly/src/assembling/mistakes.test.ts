import { InputError } from "@weakform/diagnostics";
import { ConvergenceError, SingularMatrixError } from "@weakform/linalg";
import { interval, unitSquare } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import * as w from "../index.ts";
import { halved } from "../testing/meshes.ts";
import { stokesForm, warningsOf } from "../testing/problems.ts";

const { x } = w;
const mesh = halved(2, 4);
const V = w.space(mesh, w.lagrange(1));
const W = w.space(mesh, w.taylorHood(2));
const laplace = (space) => w.bilinearForm(space, (u, v) => w.dot(w.grad(u), w.grad(v)).dx());
const a = laplace(V);
const L = w.linearForm(V, (v) => v.dx());
const bilinear = (write) => () => w.bilinearForm(V, write);
const linear = (write) => () => w.assemble(w.linearForm(V, write));
const given = (dirichlet) => () => w.solve(a, L, { dirichlet });

test.each([
  [
    "the divergence of a scalar",
    bilinear((u, v) => w.div(u).times(v).dx()),
    /div needs a vector or a tensor/,
  ],
  [
    "a scalar plus a vector",
    bilinear((u, v) => w.dot(w.grad(u).plus(u), w.grad(v)).dx()),
    /scalar cannot be added to a vector/,
  ],
  [
    "a squared trial function",
    bilinear((u, v) => u.times(u).times(v).dx()),
    /quadratic in the trial/,
  ],
  [
    "the sine of a trial function",
    bilinear((u, v) => w.sin(u).times(v).dx()),
    /sin is not linear.*residualForm/,
  ],
  ["no test function", bilinear((u) => u.dx()), /must hold the trial and the test function/],
  [
    "a linear term in a bilinear form",
    bilinear((u, v) => u.times(v).plus(v).dx()),
    /belong in the linear form/,
  ],
  ["a vector integrand", linear((v) => w.grad(v).dx()), /scalar integrand/],
  [
    "an unknown field",
    () => w.linearForm(W, ({ temperature }) => temperature.dx()),
    /no field "temperature".*u, p/,
  ],
  [
    "an unknown field as an operand",
    () => w.residualForm(W, ({ v }, { p }) => w.div(v).times(p).dx()),
    /no field "v"/,
  ],
  ["a bilinear right-hand side", () => w.solve(a, a), /then a linearForm/],
  ["no measure", linear((v) => v), /\.dx\(\)/],
  ["no space", () => w.bilinearForm(undefined, () => 0), /needs a space/],
  ["no function", () => w.linearForm(V, x.dx()), /needs a function/],
  ["JavaScript's arithmetic", linear((v) => v.times(2 * x).dx()), /Use plus, minus, times/],
  ["an integral times a test function", bilinear((u, v) => u.dx().times(v)), /known scalar/],
  ["a normal in a cell", linear((v) => w.dot(w.grad(v), w.normal).dx()), /only on facets/],
  ["a jump on the boundary", linear((v) => w.jump(v).ds()), /with dS/],
  ["a gradient without a side", linear((v) => w.partial(v, 0).dS()), /Wrap it in jump/],
  ["two sides of the boundary", linear((v) => v.dS("left")), /Use ds/],
  ["a side that is not there", linear((v) => v.ds("left", { side: "east" })), /does not touch/],
  ["an unknown group in a form", linear((v) => v.ds("lfet")), /no group "lfet".*"left".*"right"/],
  ["a region as a boundary", linear((v) => v.ds("west")), /is a surface, but a curve/],
  ["a misspelt option", linear((v) => v.dx({ lump: true })), /no option "lump"/],
  ["options given twice", linear((v) => v.dx({ degree: 2 }, { lumped: true })), /one object/],
  ["a coordinate too many", linear((v) => v.times(w.z).dx()), /dimension 2/],
  [
    "lumped quadratics",
    () => w.assemble(w.linearForm(W, ({ u }) => u.component(0).dx({ lumped: true }))),
    /degree 0 or 1/,
  ],
  [
    "a field of another mesh",
    linear((v) => v.times(w.space(unitSquare(1), w.lagrange(1)).fields()).dx()),
    /different meshes/,
  ],
  ["an unknown group in a condition", given({ inlet: 0 }), /no group "inlet".*"left"/],
  ["a condition without a group", given(0), /by group/],
  [
    "a mixed condition without a field",
    () =>
      w.solve(
        stokesForm(W),
        w.linearForm(W, ({ p }) => p.dx()),
        { dirichlet: 0 },
      ),
    /by field/,
  ],
  ["a function as a condition", given({ left: (point) => point[0] }), /with x, y and z/],
  ["a vector for a scalar", given({ left: [0, 0] }), /needs a scalar/],
  ["an infinite condition", given({ left: w.log(x) }), /not finite/],
  ["a point outside the mesh", () => V.fields().at([2, 0]), /outside the mesh/],
  ["an integrand that is NaN", () => w.integrate(w.sqrt(x.neg()).dx(), { mesh }), /not finite/],
])("%s gets an error that names the cause", (_, work, message) => {
  expect(work).toThrow(InputError);
  expect(work).toThrow(message);
});

test("a form may ask for a field that the space lacks, and do without it", () => {
  const form = w.linearForm(W, ({ p, optional }) => (optional ?? p).dx());
  expect(w.assemble(form).reduce((sum, value) => sum + value)).toBeCloseTo(1, 14);
});

describe("a singular system says what is probably missing", () => {
  test("a Dirichlet condition", () => {
    expect(() => w.solve(a, L)).toThrow(SingularMatrixError);
    expect(() => w.solve(a, L)).toThrow(/up to a constant.*Dirichlet.*zeroMean/);
  });

  test("the level of the pressure", () => {
    const force = w.linearForm(W, ({ u }) => u.component(0).dx());
    const solve = () => w.solve(stokesForm(W), force, { dirichlet: { u: { "*": [0, 0] } } });
    expect(solve).toThrow(/"p" is fixed only up to a constant/);
  });

  test("the equation in a region", () => {
    const partial = w.bilinearForm(V, (u, v) => u.times(v).dx("west"));
    expect(() => w.solve(partial, L)).toThrow(/no equation/);
  });
});

test("a failure of Newton's method gives each field's residual", () => {
  const pair = w.space(mesh, { first: w.lagrange(1), second: w.lagrange(1) });
  const F = w.residualForm(pair, ({ first, second }, { first: v, second: q }) =>
    w.exp(first).minus(9).times(v).plus(w.sinh(second).minus(5).times(q)).dx(),
  );
  const solve = () => w.solveNonlinear(F, { maxIterations: 1 });
  expect(solve).toThrow(ConvergenceError);
  expect(solve).toThrow(/first.*\d.*second.*\d/s);
});

describe.each(["solve", "solveNonlinear"])("with fluxes at both ends, %s", (solver) => {
  const line = w.space(interval({ length: 1, cells: 8 }), w.lagrange(2));
  /** u″ = source, u′(0) = 0, u′(1) = 1, with zero mean. */
  function solution(source) {
    const load = (v) => v.ds("right").minus(v.times(source).dx());
    if (solver === "solve")
      return w.solve(laplace(line), w.linearForm(line, load), { zeroMean: true });
    const F = w.residualForm(line, (u, v) => w.dot(w.grad(u), w.grad(v)).dx().minus(load(v)));
    return w.solveNonlinear(F, { zeroMean: true });
  }

  test("finds the solution of zero mean", () => {
    expect(
      w.l2Norm(
        solution(1).minus(
          x
            .pow(2)
            .over(2)
            .minus(1 / 6),
        ),
      ),
    ).toBeLessThan(1e-13);
  });

  test("refuses data that do not balance, and warns of a small mismatch", () => {
    expect(() => solution(0)).toThrow(/fluxes and the source.*do not balance/);
    expect(warningsOf(() => solution(1.01))).toEqual([expect.stringMatching(/do not balance/)]);
    expect(warningsOf(() => solution(1.00001))).toEqual([]);
  });
});
