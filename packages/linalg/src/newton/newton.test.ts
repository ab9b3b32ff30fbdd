import { describe, expect, test } from "vitest";
import { ConvergenceError, Newton, SingularMatrixError } from "../index.ts";
import { build, diffusion, forEachEntry, relativeError, stokes } from "../testing/matrices.ts";

/** A small system from functions on plain arrays, with one field per unknown. */
function small(size, residual, jacobian, rest = {}) {
  const matrix = build(size, (add) => {
    for (let index = 0; index < size * size; index++)
      add(Math.floor(index / size), index % size, 0);
  });
  return {
    size,
    fields: Array.from({ length: size }, (_, start) => ({
      name: `x${start}`,
      start,
      end: start + 1,
    })),
    residual: (x, out) => out.set(residual(...x)),
    jacobian(x) {
      matrix.values.set(jacobian(...x));
      return matrix;
    },
    ...rest,
  };
}

function root(system, ...start) {
  const x = Float64Array.from(start);
  new Newton(system).solve(x);
  return x;
}

const scalar = (f, derivative, rest) =>
  small(
    1,
    (x) => [f(x)],
    (x) => [derivative(x)],
    rest,
  );

/** A u + reaction · sinh u = load, where `aimAt` sets the load that gives a chosen solution. */
function screened(linear, reaction, unit = () => 1) {
  const size = linear.rowCount;
  const matrix = build(size, (add) => forEachEntry(linear, add));
  const load = new Float64Array(size);
  const apply = (u) =>
    linear.multiply(u).map((value, row) => value + system.reaction * Math.sinh(u[row]));
  const system = {
    size,
    reaction,
    jacobians: 0,
    aimAt: (solution) => load.set(apply(solution)),
    residual: (u, out) => out.set(apply(u).map((value, row) => unit(row) * (value - load[row]))),
    jacobian(u) {
      system.jacobians++;
      let entry = 0;
      forEachEntry(linear, (row, column, value) => {
        const slope = row === column ? system.reaction * Math.cosh(u[row]) : 0;
        matrix.values[entry++] = unit(row) * (value + slope);
      });
      return matrix;
    },
  };
  return system;
}

const wave = (size, height) =>
  new Float64Array(size).map((_, index) => height * Math.sin(index / 200));

describe("damping", () => {
  test("finds roots that the plain method overshoots", () => {
    expect(
      root(
        scalar(
          (x) => Math.atan(x - 1),
          (x) => 1 / (1 + (x - 1) ** 2),
        ),
        30,
      )[0],
    ).toBeCloseTo(1, 10);
    expect(
      root(
        scalar((x) => Math.exp(x) - 1e8, Math.exp),
        0,
      )[0],
    ).toBeCloseTo(Math.log(1e8), 9);
  });

  test("steps back from NaN", () => {
    expect(
      root(
        scalar(Math.log, (x) => 1 / x),
        100,
      )[0],
    ).toBeCloseTo(1, 10);
  });

  test("never leaves the domain that limitStep keeps", () => {
    const visited = [];
    const logarithm = (x) => visited.push(x) && Math.log(x);
    const limitStep = (x, step) => step.set([Math.max(step[0], -0.9 * x[0])]);
    expect(
      root(
        scalar(logarithm, (x) => 1 / x, { limitStep }),
        1e6,
      )[0],
    ).toBeCloseTo(1, 10);
    expect(Math.min(...visited)).toBeGreaterThan(0);
  });

  test("lets one field set another in motion", () => {
    const system = small(
      2,
      (x, y) => [x - 1, y - x * x],
      (x) => [1, 0, -2 * x, 1],
    );
    expect(relativeError(root(system, 0, 1e-12), [1, 1])).toBeLessThan(1e-10);
  });
});

describe("convergence", () => {
  test("is judged in each field's own size", () => {
    const system = small(
      2,
      (x, y) => [x - 1e20, y * y - 4e-40],
      (_, y) => [1, 0, 0, 2 * y],
    );
    expect(root(system, 0, 1e-18)[1] / 2e-20).toBeCloseTo(1, 9);
  });

  test("is not declared early after a start far away", () => {
    const x = Float64Array.of(1e20);
    new Newton(
      scalar(
        (x) => x * x - 1,
        (x) => 2 * x,
      ),
    ).solve(x, { maxIterations: 100 });
    expect(x[0]).toBeCloseTo(1, 10);
  });

  test("does not depend on the units of the equations", () => {
    const results = [() => 1, (row) => 10 ** (30 * Math.sin(row))].map((unit) => {
      const system = screened(diffusion(20), 0.1, unit);
      const x = new Float64Array(400);
      system.aimAt(wave(400, 8));
      const { iterations } = new Newton(system).solve(x);
      expect(relativeError(x, wave(400, 8))).toBeLessThan(1e-10);
      return iterations;
    });
    expect(Math.abs(results[0] - results[1])).toBeLessThanOrEqual(1);
  });

  test("reaches a solution that is zero", () => {
    const x = wave(400, 3);
    new Newton(screened(diffusion(20), 0.1)).solve(x);
    expect(Math.max(...x.map(Math.abs))).toBeLessThan(1e-14);
  });

  test("accepts round-off from terms that cancel", () => {
    const system = scalar(
      (x) => Math.exp(x) * 0.1 + 0.2 - 0.3 + 1e-17,
      (x) => 0.1 * Math.exp(x),
    );
    for (const start of [0, 1]) expect(Math.abs(root(system, start)[0])).toBeLessThan(1e-14);
  });

  test("takes one Jacobian for a linear problem whose round-off exceeds the tolerance", () => {
    const inside = (point) => Math.hypot((point % 80) - 40, point / 80 - 40) < 20;
    const conductance = (from, to) =>
      (2 + Math.sin(from)) * (inside(from) && inside(to) ? 1e10 : 1);
    const system = screened(diffusion(80, conductance), 0);
    const x = new Float64Array(6400);
    system.aimAt(wave(6400, 1));
    new Newton(system).solve(x);
    expect(system.jacobians).toBe(1);
    // Round-off in the inclusion's 1250 rows leaks up to 1250 · 1e10 · 1e-16 of the outer conductance.
    expect(relativeError(x, wave(6400, 1))).toBeLessThan(1e-2);
  });

  test("takes one Jacobian for a fluid at rest under a pressure gradient, and then stays", () => {
    const matrix = stokes(12, 0.3, true);
    const size = matrix.rowCount;
    const start = 2 * 12 * 11;
    const expected = new Float64Array(size);
    for (let cell = 0; cell < 144; cell++) expected[start + cell] = (cell - 71.5) / 7;
    const load = matrix.multiply(expected);
    let jacobians = 0;
    const newton = new Newton({
      size,
      fields: [
        { name: "velocity", start: 0, end: start },
        { name: "pressure", start, end: size - 1 },
      ],
      residual: (x, out) => out.set(matrix.multiply(x).map((value, row) => value - load[row])),
      jacobian: () => ++jacobians && matrix,
    });
    const x = new Float64Array(size);
    newton.solve(x);
    expect(jacobians).toBe(1);
    expect(newton.solve(x).iterations).toBeLessThanOrEqual(1);
    expect(relativeError(x, expected)).toBeLessThan(1e-12);
  });
});

describe("old factors", () => {
  const size = 3600;

  test("serve most of a sweep at full accuracy", () => {
    const system = screened(diffusion(60), 0.01);
    const newton = new Newton(system);
    const x = new Float64Array(size);
    let factorizations = 0;
    for (let step = 1; step <= 12; step++) {
      system.aimAt(wave(size, step / 10));
      factorizations += newton.solve(x).factorizations;
      expect(relativeError(x, wave(size, step / 10))).toBeLessThan(1e-10);
    }
    expect(factorizations).toBeLessThan(6);
    newton.forgetFactors();
    system.aimAt(wave(size, 1.21));
    expect(newton.solve(x).factorizations).toBe(1);
  });

  test.each([false, true])("give the linearised solution (transposed: %s)", (transposed) => {
    const system = screened(diffusion(60), 0.01, (row) => 2 + Math.sin(row));
    const newton = new Newton(system);
    const expected = wave(size, 1);
    for (const height of [0, 0.05, 3, 12]) {
      const matrix = system.jacobian(wave(size, height));
      const b = transposed ? matrix.multiplyTransposed(expected) : matrix.multiply(expected);
      const solution = newton.solveLinearized(wave(size, height), b, { transposed });
      expect(relativeError(solution, expected)).toBeLessThan(1e-9);
    }
  });
});

describe("failure", () => {
  test("comes early where there is no root, with each field's residual", () => {
    const system = small(
      2,
      (x, y) => [x - 1, y * y + 1],
      (_, y) => [1, 0, 0, 2 * y],
    );
    let iterations = 0;
    const solve = () =>
      new Newton(system).solve(Float64Array.of(1, 3), { onIteration: () => iterations++ });
    expect(solve).toThrow(/x0 0\.00e\+0, x1 1\.\d\de\+0/);
    expect(iterations).toBeLessThan(15);
  });

  test("tells a singular first Jacobian from a later one", () => {
    const system = scalar(
      (x) => x * x + 1,
      (x) => 2 * x,
    );
    expect(() => root(system, 0)).toThrow(SingularMatrixError);
    expect(() => root(system, 1)).toThrow(ConvergenceError);
  });

  test("is not mistaken for round-off when the Jacobian is wrong", () => {
    expect(() =>
      root(
        scalar(
          (x) => x - 1e-12,
          () => -1,
        ),
        0,
      ),
    ).toThrow(ConvergenceError);
  });

  test("names a start outside the domain, and fields that overlap", () => {
    expect(() =>
      root(
        scalar(Math.log, (x) => 1 / x),
        -1,
      ),
    ).toThrow(/initial guess is NaN/);
    const fields = [
      { name: "a", start: 0, end: 1 },
      { name: "b", start: 0, end: 1 },
    ];
    expect(() => root(scalar(Math.sin, Math.cos, { fields }), 1)).toThrow(/"b".*must not overlap/);
  });
});
