import { interval, Mesh, rectangle, unitSquare, voronoi } from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import {
  cellsWhere,
  randomNumbers,
  sector,
  shuffled,
  unitBox,
} from "../../../mesh/src/testing/index.ts";
import {
  assemble,
  average,
  bernoulli,
  bilinearForm,
  byRegion,
  discontinuous,
  dot,
  exp,
  faceIntegrals,
  faceValues,
  finiteVolume,
  grad,
  inside,
  integrate,
  interpolate,
  jump,
  lagrange,
  linearForm,
  normal,
  outside,
  perFace,
  position,
  residualForm,
  scalar,
  sin,
  siteDistance,
  solve,
  solveNonlinear,
  space,
  volumeIntegrals,
  x,
  y,
  z,
} from "../index.ts";

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const gap = (a, b) => largest(a.map((value, k) => value - b[k]));
const twoPoint = (u, v) => jump(u).times(jump(v)).over(siteDistance);
const spaceOn = (volumes) => space(volumes.mesh, finiteVolume(volumes));

function points(dimension, count, options = {}) {
  const random = randomNumbers(count);
  const list = Array.from({ length: count }, () => Array.from({ length: dimension }, random));
  return voronoi({ points: list, box: { size: new Array(dimension).fill(1) }, ...options });
}

function cellCentres(dimension, divisions, options = {}) {
  const list = Array.from({ length: divisions ** dimension }, (_, k) =>
    Array.from(
      { length: dimension },
      (_, axis) => ((Math.floor(k / divisions ** axis) % divisions) + 0.5) / divisions,
    ),
  );
  return voronoi({ points: list, box: { size: new Array(dimension).fill(1) }, ...options });
}

function withHalves(mesh) {
  const { dimension } = mesh;
  const half = (name, tag, members) => ({ dimension, name, tag, members });
  const groups = [
    ...mesh.groups,
    half(
      "west",
      101,
      cellsWhere(mesh, ([first]) => first < 0.5),
    ),
    half(
      "east",
      102,
      cellsWhere(mesh, ([first]) => first > 0.5),
    ),
    { dimension: dimension - 1, name: "middle", tag: 103, members: facetsAtHalf(mesh) },
  ];
  return new Mesh({ ...mesh, groups });
}

function facetsAtHalf({ dimension, topology, coordinates }) {
  const facets = Array.from({ length: topology.entities(dimension - 1).count }, (_, facet) => [
    ...topology.verticesOf(dimension - 1, facet),
  ]);
  const isAtHalf = (vertex) => Math.abs(coordinates[vertex * dimension] - 0.5) < 1e-12;
  return Int32Array.from(facets.filter((vertices) => vertices.every(isAtHalf)).flat());
}

describe.each([1, 2, 3])("in dimension %i", (dimension) => {
  const periodic = ["x", "y", "z"].slice(0, dimension);
  const linear = dot(position, [2, -3, 5].slice(0, dimension)).plus(1);

  test("two-point fluxes on the dual of a mesh reproduce a linear field", () => {
    const volumes = voronoi(shuffled(unitBox(dimension, 3), 1));
    const V = spaceOn(volumes);
    const u = solve(
      bilinearForm(V, (u, v) => twoPoint(u, v).dS({ volumes })),
      linearForm(V, (v) => dot(grad(linear), normal).times(v).ds({ volumes })),
      { dirichlet: { left: linear } },
    );
    expect(gap(u.values, interpolate(V, linear).values)).toBeLessThan(1e-12);
  });

  test("two-point fluxes between random points reproduce a linear field", () => {
    const volumes = points(dimension, 20);
    const V = spaceOn(volumes);
    const u = solve(
      bilinearForm(V, (u, v) =>
        twoPoint(u, v).dS({ volumes }).plus(u.times(v).over(siteDistance).ds({ volumes })),
      ),
      linearForm(V, (v) => linear.times(v).over(siteDistance).ds({ volumes })),
    );
    expect(gap(u.values, interpolate(V, linear).values)).toBeLessThan(1e-11);
  });

  test.each([
    ["the dual of a mesh", () => voronoi(unitBox(dimension, 3, true))],
    ["two cells to a period", () => cellCentres(dimension, 2, { periodic })],
    ["random points", () => points(dimension, 10 * dimension, { periodic })],
  ])("a uniform periodic flow fills no volume: %s", (_, make) => {
    const volumes = make();
    const crossing = dot([2, -3, 5].slice(0, dimension), normal);
    const outflow = linearForm(spaceOn(volumes), (v) => crossing.times(jump(v)).dS({ volumes }));
    expect(largest(assemble(outflow))).toBeLessThan(1e-12);
    // Σ |face| distance (n·a)² = |a|² |domain| on a grid, and its trace holds for any cells.
    expect(integrate(siteDistance.dS({ volumes }))).toBeCloseTo(dimension, 11);
  });

  test("a coefficient that jumps between regions gives the flux of resistors in series", () => {
    const volumes = voronoi(withHalves(unitBox(dimension, 4)));
    const V = spaceOn(volumes);
    const conductivity = byRegion({ west: 1, east: 3 });
    const u = solve(
      bilinearForm(V, (u, v) => twoPoint(u, v).times(conductivity).dS({ volumes })),
      linearForm(V, (v) => v.times(0).dx({ volumes })),
      { dirichlet: { left: 0, right: 1 } },
    );
    expect(u.at([0.5, 0.3, 0.3].slice(0, dimension))).toBeCloseTo(0.75, 12);
    expect(integrate(twoPoint(u, u).times(conductivity).dS({ volumes }))).toBeCloseTo(1.5, 12);
    expect(integrate(conductivity.dx({ volumes }))).toBeCloseTo(2, 12);
  });

  test.each(["west", "east"])("a field in the %s alone is fed through the interface", (region) => {
    const volumes = voronoi(withHalves(unitBox(dimension, 4)));
    const V = space(volumes.mesh, finiteVolume(volumes).on(region));
    const u = solve(
      bilinearForm(V, (u, v) => twoPoint(u, v).dS({ volumes, within: region })),
      linearForm(V, (v) => v.ds("middle", { volumes })),
      { dirichlet: { [region === "west" ? "left" : "right"]: 0 } },
    );
    expect(u.at([0.5, 0.3, 0.3].slice(0, dimension))).toBeCloseTo(0.5, 12);
  });
});

test("a source in the cells of given points drives a finite element field on their carrier", () => {
  const volumes = points(2, 9);
  const W = space(volumes.mesh, { c: finiteVolume(volumes), u: lagrange(2) });
  const { u } = solve(
    bilinearForm(W, ({ c, u }, test) =>
      c
        .times(test.c)
        .dx({ volumes })
        .plus(dot(grad(u), grad(test.u)).minus(c.times(test.u)).dx()),
    ),
    linearForm(W, (test) => test.c.times(2).dx({ volumes })),
    { dirichlet: { u: { left: 0, right: 0 } } },
  );
  expect(u.at([0.25, 0.6])).toBeCloseTo(0.25 * 0.75, 11);
});

test("fluxes cross a rotated period", () => {
  const volumes = voronoi(sector(Math.PI / 4, 6, 1));
  const V = spaceOn(volumes);
  const u = solve(
    bilinearForm(V, (u, v) => twoPoint(u, v).dS({ volumes })),
    linearForm(V, (v) => v.times(0).dx({ volumes })),
    { dirichlet: { left: 0, right: 1 } },
  );
  // The rings are resistors in series, each in proportion to 1 / (its middle radius).
  const resistances = [0, 1, 2, 3, 4, 5].map((ring) => 1 / (1 + (ring + 0.5) / 6));
  const [inner, all] = [3, 6].map((count) => resistances.slice(0, count).reduce((a, b) => a + b));
  expect(u.at([1.5, 0])).toBeCloseTo(inner / all, 12);
});

test("a sine is an eigenvector of the periodic five-point Laplacian", () => {
  const volumes = cellCentres(2, 8, { periodic: ["x", "y"] });
  const V = spaceOn(volumes);
  const wave = sin(x.times(2 * Math.PI));
  const u = solve(
    bilinearForm(V, (u, v) => twoPoint(u, v).dS({ volumes })),
    linearForm(V, (v) => wave.times(v).dx({ volumes })),
    { zeroMean: true },
  );
  const eigenvalue = (16 * Math.sin(Math.PI / 8)) ** 2;
  expect(gap(u.values, interpolate(V, wave.over(eigenvalue)).values)).toBeLessThan(1e-14);
});

test.each([
  ["a line", () => interval({ length: 1, cells: 5, grading: 3, axisymmetric: true })],
  ["a plane", () => rectangle({ size: [1, 1], cells: [4, 3], axisymmetric: true })],
])("−Δu = 4 in a cylinder gives 1 − r² on %s", (_, make) => {
  const volumes = voronoi(make());
  const V = spaceOn(volumes);
  const u = solve(
    bilinearForm(V, (u, v) => twoPoint(u, v).dS({ volumes })),
    linearForm(V, (v) => v.times(4).dx({ volumes })),
    { dirichlet: { right: 0 } },
  );
  expect(gap(u.values, interpolate(V, x.pow(2).neg().plus(1)).values)).toBeLessThan(1e-13);
});

test("the position's flux out of each cell of revolution is three times its volume", () => {
  const volumes = cellCentres(2, 4, { axisymmetric: true });
  const crossing = dot(position, normal);
  const outflow = linearForm(spaceOn(volumes), (v) =>
    crossing.times(jump(v)).dS({ volumes }).plus(crossing.times(v).ds({ volumes })),
  );
  expect(
    gap(
      assemble(outflow),
      volumes.volumes.map((volume) => 3 * volume),
    ),
  ).toBeLessThan(1e-13);
});

describe("Scharfetter-Gummel fluxes", () => {
  function flux(c, potential) {
    const drop = jump(potential);
    return bernoulli(drop.neg())
      .times(inside(c))
      .minus(bernoulli(drop).times(outside(c)))
      .over(siteDistance);
  }

  test("give Boltzmann's law in a finite element potential", () => {
    const volumes = voronoi(unitSquare(4));
    const W = space(volumes.mesh, { c: finiteVolume(volumes), potential: lagrange(2) });
    const exact = x.times(x).times(5);
    const F = residualForm(W, ({ c, potential }, test) =>
      flux(c, potential)
        .times(jump(test.c))
        .dS({ volumes })
        .plus(dot(grad(potential), grad(test.potential)).plus(test.potential.times(10)).dx()),
    );
    const { c } = solveNonlinear(F, {
      dirichlet: { c: { left: 1 }, potential: { boundary: exact } },
    });
    expect(gap(c.values, interpolate(spaceOn(volumes), exp(exact.neg())).values)).toBeLessThan(
      1e-10,
    );
  });

  test.each([
    ["the dual of a mesh", () => voronoi(unitSquare(2))],
    ["given points", () => points(2, 7)],
  ])("have the Jacobian that differences give, on %s", (_, make) => {
    const volumes = make();
    const W = space(volumes.mesh, { c: finiteVolume(volumes), potential: finiteVolume(volumes) });
    const F = residualForm(W, ({ c, potential }, test) =>
      flux(c, potential)
        .times(jump(test.c))
        .dS({ volumes })
        .plus(exp(c).times(test.potential).dx({ volumes }))
        .plus(c.times(potential).times(test.c).ds({ volumes })),
    );
    const random = randomNumbers(2);
    const [state, direction] = [0, 1].map(() => F.values.map(() => 2 * random()));
    const at = (step) => {
      F.values.set(state.map((value, k) => value + step * direction[k]));
      return F.vector();
    };
    const [ahead, behind] = [at(1e-5), at(-1e-5), at(0)];
    const difference = ahead.map((value, k) => (value - behind[k]) / 2e-5);
    expect(gap(F.matrix().multiply(direction), difference)).toBeLessThan(1e-8);
  });
});

describe("bernoulli", () => {
  const slope = grad(bernoulli(x)).component(0);
  const curvature = grad(slope).component(0);

  test("has the Bernoulli numbers as derivatives at 0", () => {
    expect([bernoulli(x), slope, curvature].map((f) => f.at([0]))).toEqual([1, -1 / 2, 1 / 6]);
  });

  test.each([1e-9, 1e-3, 0.3, 0.4999, 0.5, 2, 40, 700, 1e4])("is right at ±%d", (size) => {
    for (const a of [size, -size]) {
      const value = a / Math.expm1(a);
      expect(Math.abs(bernoulli(x).at([a]) - value)).toBeLessThanOrEqual(1e-15 * value);
      expect(bernoulli(x.neg()).at([-a])).toBe(bernoulli(x).at([a]));
      // B′ = B (1 − B) / a − B, which cancels near 0, where three terms of the series do.
      const exact = size < 0.01 ? -1 / 2 + a / 6 - a ** 3 / 180 : (value * (1 - value)) / a - value;
      expect(Math.abs(slope.at([a]) - exact)).toBeLessThanOrEqual(1e-11 * Math.abs(exact));
      expect(curvature.at([a])).toBeCloseTo(curvature.at([-a]), 13);
    }
  });
});

describe.each([
  [
    "a periodic mesh of two regions",
    () => voronoi(withHalves(rectangle({ size: [1, 1], cells: [4, 3], periodic: ["y"] }))),
  ],
  ["a cube of two regions", () => voronoi(withHalves(shuffled(unitBox(3, 2), 3)))],
  ["given points", () => points(2, 12)],
])("arrays on %s", (_, make) => {
  test("follow the faces and their orientation", () => {
    const volumes = make();
    const { faces, transmissibilities, distances } = volumes;
    const random = randomNumbers(5);
    const u = spaceOn(volumes).fields(volumes.volumes.map(random));
    const stored = new Float64Array(distances.length);
    const fluxes = faceIntegrals(
      perFace(volumes, stored).times(jump(u)).over(siteDistance).dS({ volumes }),
    );
    stored.set(stored.map(random));
    const jumps = stored.map((_, k) => u.values[faces[2 * k]] - u.values[faces[2 * k + 1]]);
    expect(gap(faceValues(volumes, jump(u))(), jumps)).toBeLessThan(1e-14);
    expect(
      gap(
        fluxes(),
        jumps.map((step, k) => step * stored[k] * transmissibilities[k]),
      ),
    ).toBeLessThan(1e-14);
    const amounts = volumes.volumes.map((volume, k) => volume * u.values[k]);
    expect(gap(volumeIntegrals(u.dx({ volumes }))(), amounts)).toBeLessThan(1e-15);
  });
});

test("quantities that have no value at a site, or on a face, are refused", () => {
  const volumes = voronoi(withHalves(unitSquare(2)));
  const u = interpolate(spaceOn(volumes), x.times(y));
  const cellwise = interpolate(space(volumes.mesh, discontinuous(0)), x);
  expect(() => integrate(grad(u).component(0).dx({ volumes }))).toThrow(/no single one/);
  expect(() => integrate(average(cellwise).dS({ volumes }))).toThrow(/no single one/);
  expect(() => integrate(u.dS({ volumes }))).toThrow(/inside or outside/);
  expect(() => integrate(normal.component(0).ds("middle", { volumes }))).toThrow(/State a region/);
  expect(() => integrate(z.dx({ volumes }))).toThrow(/dimension 2/);
  expect(() => perFace(volumes, new Float64Array(1))).toThrow(/each of 12 faces/);
  expect(() => faceIntegrals(scalar(1).dx({ volumes }))).toThrow(/must end in dS/);
});
