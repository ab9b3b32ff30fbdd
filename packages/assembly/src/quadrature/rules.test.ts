import { InputError } from "@weakform/diagnostics";
import { describe, expect, test } from "vitest";
import { monomials } from "../elements/monomials.ts";
import {
  MAX_QUADRATURE_DEGREE,
  quadratureRule,
  symmetricDegreeLimit,
  vertexRule,
} from "./index.ts";

const upTo = (last) => Array.from({ length: last + 1 }, (_, k) => k);
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

function barycentricPoints({ points, weights }, dimension) {
  return Array.from(weights, (_, index) => {
    const point = points.subarray(index * dimension, (index + 1) * dimension);
    return [point.reduce((rest, coordinate) => rest - coordinate, 1), ...point];
  });
}

/** The worst relative error in ∫ λ^α = α! / (|α| + d)!, over a basis of the whole degree. */
function worstError(rule, dimension, degree) {
  const points = barycentricPoints(rule, dimension);
  const tables = upTo(dimension).map((vertex) =>
    upTo(degree).map((power) => Float64Array.from(points, (point) => point[vertex] ** power)),
  );
  const errors = monomials(dimension, degree).map((powers) => {
    const factors = powers.map((power, vertex) => tables[vertex][power]);
    let sum = 0;
    for (let point = 0; point < points.length; point++) {
      let term = rule.weights[point];
      for (let vertex = 0; vertex <= dimension; vertex++) term *= factors[vertex][point];
      sum += term;
    }
    const numerator = powers.reduce((product, power) => product * factorial(power), 1);
    return Math.abs((sum * factorial(degree + dimension)) / numerator - 1);
  });
  return Math.max(...errors);
}

describe.each([1, 2, 3])("rules in dimension %i", (dimension) => {
  const limit = symmetricDegreeLimit(dimension);

  test("integrate every monomial of their degree", () => {
    for (const degree of upTo(MAX_QUADRATURE_DEGREE)) {
      // Tables are correctly rounded; Gauss points come from a recurrence and lose a digit more.
      const tolerance = dimension > 1 && degree <= limit ? 1e-14 : 1e-13;
      const error = worstError(quadratureRule(dimension, degree), dimension, degree);
      expect(error, `degree ${degree}`).toBeLessThan(tolerance);
    }
  });

  test("have positive weights and interior points", () => {
    for (const degree of upTo(MAX_QUADRATURE_DEGREE)) {
      const rule = quadratureRule(dimension, degree);
      expect(Math.min(...rule.weights)).toBeGreaterThan(0);
      expect(Math.min(...barycentricPoints(rule, dimension).flat())).toBeGreaterThan(1e-6);
    }
  });

  test("do not depend on the numbering of the vertices, up to the stated limit", () => {
    const rough = (point) => Math.abs(point.reduce((sum, part, k) => sum + part * 2 ** k, -1.7));
    // A swap and a rotation generate all permutations.
    const swap = ([first, second, ...rest]) => [second, first, ...rest];
    const rotate = ([first, ...rest]) => [...rest, first];
    for (const degree of upTo(limit)) {
      const rule = quadratureRule(dimension, degree);
      const points = barycentricPoints(rule, dimension);
      const integrate = (f) => points.reduce((sum, x, k) => sum + rule.weights[k] * f(x), 0);
      for (const renumber of [swap, rotate]) {
        expect(integrate((point) => rough(renumber(point)))).toBeCloseTo(integrate(rough), 14);
      }
    }
  });

  test("the vertex rule is exact for linear functions, and lists the vertices in order", () => {
    const rule = vertexRule(dimension);
    expect(worstError(rule, dimension, 1)).toBeLessThan(1e-15);
    expect(barycentricPoints(rule, dimension).map((x) => x.indexOf(1))).toEqual(upTo(dimension));
  });
});

// The point counts of Witherden and Vincent (2015), from degree 1.
test.each([
  [2, [1, 3, 6, 6, 7, 12, 15, 16, 19, 25, 28, 33, 37, 42, 49, 55, 60, 67, 73, 79]],
  [3, [1, 4, 8, 14, 14, 24, 35, 46, 59, 81]],
])("rules in dimension %i have no more points than published", (dimension, counts) => {
  for (const [index, count] of counts.entries()) {
    expect(quadratureRule(dimension, index + 1).weights.length).toBeLessThanOrEqual(count);
  }
});

test("a point is integrated by its value", () => {
  for (const rule of [quadratureRule(0, 0), quadratureRule(0, 7), vertexRule(0)]) {
    expect(rule).toEqual({ points: new Float64Array(0), weights: Float64Array.of(1) });
  }
});

test("a rule is built once", () => {
  expect(quadratureRule(3, 5)).toBe(quadratureRule(3, 5));
});

test("a degree or dimension out of range is refused", () => {
  for (const degree of [-1, 2.5, 31, Number.NaN]) {
    expect(() => quadratureRule(2, degree)).toThrow(/quadrature degree .* from 0 to 30/);
  }
  expect(() => quadratureRule(4, 1)).toThrow(InputError);
});
