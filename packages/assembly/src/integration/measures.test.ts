import { interval, rectangle, refine } from "@weakform/mesh";
import { expect, test } from "vitest";
import * as w from "../index.ts";
import { bent, halved, irregular } from "../testing/meshes.ts";
import { coordinates, largest, wave } from "../testing/problems.ts";

const { x, y } = w;

test("polynomials are integrated exactly, unless a lower degree is asked for", () => {
  const mesh = interval({ length: 1, cells: 1 });
  expect(w.integrate(x.pow(20).dx(), { mesh })).toBeCloseTo(1 / 21, 15);
  expect(w.integrate(x.pow(2).dx({ degree: 1 }), { mesh })).toBeCloseTo(1 / 4, 15);
  expect(w.integrate(x.pow(2).dx({ lumped: true }), { mesh })).toBeCloseTo(1 / 2, 15);
});

test.each([1, 2, 3])("in %iD, x·n integrates to d times the volume it encloses", (dimension) => {
  const mesh = bent(halved(dimension, 2), 3);
  const outflow = w.dot(w.position, w.normal);
  for (const side of ["west", "east"]) {
    const volume = w.integrate(w.scalar(1).dx(side), { mesh });
    const rim = outflow.ds(["*", "interface"], { side });
    expect(w.integrate(rim, { mesh })).toBeCloseTo(dimension * volume, 12);
  }
});

test("the cell size is the longest edge", () => {
  const mesh = rectangle({ size: [6, 4], cells: [2, 1] });
  expect(w.integrate(w.cellSize.dx(), { mesh })).toBeCloseTo(5 * 24, 12);
});

test.each([1, 2, 3])(
  "in %iD, lumped masses are the row sums, in cells and on facets",
  (dimension) => {
    const V = w.space(irregular(dimension, 2), w.lagrange(1));
    const lumped = { lumped: true };
    const mass = w.assemble(
      w.bilinearForm(V, (u, v) => u.times(v).dx(lumped).plus(u.times(v).ds(lumped))),
    );
    const rowSums = w.assemble(w.linearForm(V, (v) => v.dx().plus(v.ds())));
    expect(mass.values).toHaveLength(V.size);
    expect(largest(rowSums.map((value, k) => value - mass.get(k, k)))).toBeLessThan(1e-15);
  },
);

/** Solves b·∇u + u = f with upwind fluxes (Lesaint and Raviart, 1974). */
function transported(mesh, degree, exact) {
  const velocity = w.vector(
    ...coordinates(mesh.dimension).map((along, k) => along.times(0.3).plus(1 - k)),
  );
  const crossing = w.dot(velocity, w.normal);
  const V = w.space(mesh, w.discontinuous(degree));
  const a = w.bilinearForm(V, (u, v) =>
    u
      .times(v.minus(w.div(velocity.times(v))))
      .dx()
      .plus(w.upwind(u, velocity).times(crossing).times(w.jump(v)).dS())
      .plus(w.max(crossing, 0).times(u).times(v).ds()),
  );
  const source = w.advection(velocity, exact).plus(exact);
  const L = w.linearForm(V, (v) =>
    source.times(v).dx().minus(w.min(crossing, 0).times(exact).times(v).ds()),
  );
  return w.solve(a, L);
}

test.each([
  [1, 2, 8],
  [2, 0, 8],
  [2, 2, 4],
  [3, 1, 2],
])(
  "in %iD, upwinding at degree %i has an order between k + 1/2 and k + 1",
  (dimension, degree, divisions) => {
    const exact = wave(dimension);
    const coarse = irregular(dimension, divisions);
    const [before, after] = [coarse, refine(coarse)].map((mesh) =>
      w.l2Norm(transported(mesh, degree, exact).minus(exact)),
    );
    expect(Math.log2(before / after)).toBeGreaterThan(degree + 0.5);
    expect(Math.log2(before / after)).toBeLessThan(degree + 1.2);
  },
);

test("upwind takes the side that the flow comes from, whichever side is stated", () => {
  const mesh = halved(2, 2);
  const value = w.byRegion({ west: 2, east: 5 });
  const total = (integrand, side) => w.integrate(integrand.dS("interface", { side }), { mesh });
  for (const side of ["west", "east"]) {
    expect(total(w.upwind(value, [1, 0]), side)).toBeCloseTo(2, 14);
    expect(total(w.upwind(value, [-1, 0]), side)).toBeCloseTo(5, 14);
    expect(total(w.average(value).times(y), side)).toBeCloseTo(1.75, 14);
  }
  expect(total(w.jump(value), "west")).toBeCloseTo(-3, 14);
  expect(total(w.outside(w.normal).component(0), "east")).toBeCloseTo(-1, 14);
});

test.each([1, 2, 3])("in %iD, an interface needs a side only where that matters", (dimension) => {
  const W = w.space(halved(dimension, 2), { flux: w.raviartThomas(1), c: w.discontinuous(1) });
  const form = (write) => () => w.residualForm(W, (u, v) => write(u, v).dS("interface"));
  const crossing = (flux) => w.dot(w.inside(flux), w.normal);
  expect(form(({ c }, { c: q }) => w.sinh(w.jump(c)).times(w.jump(q)))).not.toThrow();
  expect(form(({ flux }, { c: q }) => crossing(flux).times(w.jump(q)))).not.toThrow();
  expect(form(({ flux }, { c: q }) => crossing(flux).times(w.average(q)))).toThrow(
    /State a region/,
  );
  expect(form((_, { c: q }) => w.inside(q))).toThrow(/State a region/);
});
