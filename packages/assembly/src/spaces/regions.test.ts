import { describe, expect, test } from "vitest";
import * as w from "../index.ts";
import { halved, irregular } from "../testing/meshes.ts";
import { wave } from "../testing/problems.ts";

const { x, y } = w;
const stiffness = (u, v) => w.dot(w.grad(u), w.grad(v));

describe.each([1, 2, 3])("in dimension %i", (dimension) => {
  const mesh = halved(dimension, 4);
  const halves = w.space(mesh, { a: w.lagrange(1).on("west"), b: w.lagrange(2).on("east") });
  const bulk = ({ a, b }, { a: v, b: q }) =>
    stiffness(a, v).dx("west").plus(stiffness(b, q).dx("east"));
  const ends = { a: { left: 0 }, b: { right: 1 } };

  test("a coefficient may differ by region", () => {
    const V = w.space(mesh, w.lagrange(1));
    const conductivity = w.byRegion({ west: 1, east: 3 });
    const u = w.solve(
      w.bilinearForm(V, (u, v) => stiffness(u, v).times(conductivity).dx()),
      w.linearForm(V, (v) => v.times(0).dx()),
      { dirichlet: { left: 0, right: 1 } },
    );
    const slope = (side) => w.integrate(w.dot(w.grad(u), w.normal).ds("interface", { side }));
    expect(w.integrate(u.ds("interface"))).toBeCloseTo(0.75, 13);
    expect(slope("west")).toBeCloseTo(1.5, 12);
    expect(slope("east")).toBeCloseTo(-0.5, 12);
    expect(() => slope(undefined)).toThrow(/State a region/);
    const kink = w.dot(w.jump(w.grad(u)), w.normal).dS("interface", { side: "east" });
    expect(w.integrate(kink)).toBeCloseTo(1, 12);
  });

  test("two fields meet through a contact resistance", () => {
    const contact = (u, v) =>
      w
        .inside(u.a)
        .minus(w.outside(u.b))
        .times(w.inside(v.a).minus(w.outside(v.b)));
    const { a, b } = w.solve(
      w.bilinearForm(halves, (u, v) =>
        bulk(u, v).plus(contact(u, v).dS("interface", { side: "west" })),
      ),
      w.linearForm(halves, ({ a: v }) => v.times(0).dx()),
      { dirichlet: ends },
    );
    expect(w.l2Norm(a.minus(x.over(2)))).toBeLessThan(1e-13);
    expect(w.l2Norm(b.minus(x.plus(1).over(2)))).toBeLessThan(1e-13);
  });

  test("each term on an interface is seen from the side of its own field", () => {
    const { a, b } = w.solve(
      w.bilinearForm(halves, bulk),
      w.linearForm(halves, ({ a: v, b: q }) => v.ds("interface").plus(q.times(2).ds("interface"))),
      { dirichlet: ends },
    );
    expect(w.integrate(a.ds("interface"))).toBeCloseTo(0.5, 12);
    expect(w.integrate(b.ds("interface"))).toBeCloseTo(2, 12);
    expect(w.integrate(w.normal.component(0).times(b).ds("interface"))).toBeCloseTo(-2, 12);
    expect(() => w.integrate(a.times(b).ds("interface"))).toThrow(/opposite sides/);
    expect(() => w.l2Norm(a.plus(b))).toThrow(/share no region/);
  });
});

test("a field exists only in its regions", () => {
  const mesh = halved(2, 4);
  const V = w.space(mesh, w.lagrange(1).on("east"));
  const u = w.interpolate(V, w.log(x));
  expect(V.size).toBe(15);
  expect(u.at([1, 0.5])).toBeCloseTo(0, 14);
  expect(() => u.at([0.2, 0.5])).toThrow(/outside the regions/);
  expect(w.integrate(u.dx("west"))).toBe(0);
  const a = w.bilinearForm(V, (u, v) => u.times(v).dx());
  const L = w.linearForm(V, (v) => v.dx());
  expect(() => w.solve(a, L, { dirichlet: { left: 0 } })).toThrow(/does not touch/);
  expect(w.integrate(w.jump(u).pow(2).dS({ within: "east" }))).toBeLessThan(1e-28);
});

test("every region needs a value", () => {
  const total = (values) => w.integrate(w.byRegion(values).dx(), { mesh: halved(2, 2) });
  expect(total({ west: 4, "*": y })).toBeCloseTo(2.25, 13);
  expect(() => total({ west: 4 })).toThrow(/is in none/);
});

describe("a global unknown", () => {
  test("is the multiplier of a prescribed mean", () => {
    const W = w.space(irregular(2, 3), { u: w.lagrange(2), source: w.globalUnknown() });
    const { u, source } = w.solve(
      w.bilinearForm(W, ({ u, source }, { u: v, source: mu }) =>
        stiffness(u, v).minus(source.times(v)).minus(u.times(mu)).dx(),
      ),
      w.linearForm(W, ({ source: mu }) => mu.neg().dx()),
      { dirichlet: { u: { left: 0, right: 0 } } },
    );
    expect(source.values).toHaveLength(1);
    expect(source.values[0]).toBeCloseTo(12, 10);
    expect(u.at([0.5, 0.2])).toBeCloseTo(1.5, 11);
  });

  test("acts on a boundary, in a nonlinear problem", () => {
    const W = w.space(irregular(3, 2), { u: w.lagrange(1), flux: w.globalUnknown() });
    const F = w.residualForm(W, ({ u, flux }, { u: v, flux: mu }) =>
      stiffness(u, v)
        .dx()
        .plus(w.exp(u).minus(2).times(mu).minus(flux.times(v)).ds("right")),
    );
    const { flux } = w.solveNonlinear(F, { dirichlet: { u: { left: 0 } } });
    expect(flux.at([0.5, 0.5, 0.5])).toBeCloseTo(Math.LN2, 10);
  });

  test("may be a vector, or live on a region", () => {
    const mesh = halved(2, 2);
    const mean = w.project(w.space(mesh, w.vectorOf(w.globalUnknown().on("east"))), w.position);
    expect(mean.values[0]).toBeCloseTo(0.75, 13);
    expect(mean.values[1]).toBeCloseTo(0.5, 13);
  });
});

test("a form between two spaces has a column for each trial unknown", () => {
  const mesh = irregular(2, 3);
  const [trial, test] = [w.space(mesh, w.raviartThomas(1)), w.space(mesh, w.lagrange(2))];
  const matrix = w.assemble(w.bilinearForm({ trial, test }, (u, q) => w.div(u).times(q).dx()));
  const u = w.interpolate(trial, [wave(2), wave(2, 1)]);
  const q = w.interpolate(test, wave(2, 2));
  const product = matrix.multiply(u.values).reduce((sum, value, k) => sum + value * q.values[k], 0);
  expect([matrix.rowCount, matrix.columnCount]).toEqual([test.size, trial.size]);
  expect(product).toBeCloseTo(w.integrate(w.div(u).times(q).dx()), 13);
});
