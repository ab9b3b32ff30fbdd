import { lattice, localEntities, referenceMeasure } from "@weakform/mesh";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { quadratureRule } from "../quadrature/index.ts";
import {
  brezziDouglasMarini,
  crouzeixRaviart,
  discontinuous,
  globalUnknown,
  lagrange,
  lagrangeBasis,
  lagrangeWithBubbles,
  raviartThomas,
} from "./index.ts";

const range = (count) => Array.from({ length: count }, (_, k) => k);
const sum = (terms) => terms.reduce((total, term) => total + term, 0);
const dot = (a, b) => sum(a.map((entry, k) => entry * b[k]));
const distance = (a, b) => a.reduce((most, entry, k) => Math.max(most, Math.abs(entry - b[k])), 0);
const polynomialCount = (d, k) => (d === 0 ? 1 : (polynomialCount(d - 1, k) * (k + d)) / d);

/** Every element, the degree that it holds in full, and its size by the textbook's formula. */
const CASES = [
  ...[1, 2, 3, 4, 5, 6].map((k) => [lagrange(k), k, (d) => polynomialCount(d, k)]),
  ...range(5).map((k) => [discontinuous(k), k, (d) => polynomialCount(d, k)]),
  ...range(3).map((k) => [raviartThomas(k), k, (d) => (k + d + 1) * polynomialCount(d - 1, k)]),
  [brezziDouglasMarini(1), 1, (d) => d * (d + 1)],
  [crouzeixRaviart(), 1, (d) => d + 1],
  [lagrangeWithBubbles(1), 1, (d) => d + 2],
  [lagrangeWithBubbles(2), 2, (d) => [3, 7, 15][d - 1]],
  [globalUnknown(), 0, () => 1],
].flatMap(([element, complete, size]) =>
  [1, 2, 3].map((dimension) => ({ ...element, dimension, complete, size: size(dimension) })),
);

function pointsOf(flat, dimension, count = flat.length / dimension) {
  return range(count).map((k) => [...flat.subarray(k * dimension, (k + 1) * dimension)]);
}

/** Seeded points inside a simplex, in barycentric coordinates. */
function scatter(dimension) {
  const parts = fc.array(fc.integer({ min: 1, max: 1000 }), {
    minLength: dimension + 1,
    maxLength: dimension + 1,
  });
  const samples = fc.sample(fc.noBias(parts), { seed: 1, numRuns: 8 });
  return samples.map((point) => point.map((part) => part / sum(point)));
}

const innerPoints = (dimension) => scatter(dimension).map((point) => point.slice(1));
const corner = (dimension, vertex) => range(dimension).map((axis) => Number(axis + 1 === vertex));

function onFacet(dimension, vertices, barycentric) {
  return range(dimension).map((axis) => barycentric[vertices.indexOf(axis + 1)] ?? 0);
}

/** The normal n with n · v = det(v, edges from the first vertex). */
function facetNormal(dimension, vertices) {
  const determinant = ([first, ...rows]) => {
    if (!first) return 1;
    const minor = (column) => determinant(rows.map((row) => row.toSpliced(column, 1)));
    return sum(first.map((entry, column) => (-1) ** column * entry * minor(column)));
  };
  const [origin, ...ends] = vertices.map((vertex) => corner(dimension, vertex));
  const edges = ends.map((end) => end.map((coordinate, axis) => coordinate - origin[axis]));
  return range(dimension).map((axis) => determinant([corner(dimension, axis + 1), ...edges]));
}

/** The basis at one point, as [component][function]. */
function valuesAt(basis, point, derivative = point.map(() => 0)) {
  const at = Float64Array.from(point);
  return range(basis.valueSize).map((component) => [...basis.tabulate(at, derivative, component)]);
}

/** The functionals of a field, given its components at each interpolation point. */
function applyFunctionals({ size, interpolation }, samples) {
  const values = samples.flat();
  return range(size).map((dof) =>
    values.reduce((total, v, k) => total + v * interpolation.weights[dof * values.length + k], 0),
  );
}

function interpolate(basis, field) {
  return applyFunctionals(basis, pointsOf(basis.interpolation.points, basis.dimension).map(field));
}

/** A field with every monomial up to the degree in each component, and of size about 1. */
function polynomialField(valueSize, degree) {
  return (point) =>
    range(valueSize).map((component) => {
      const slopes = point.map((_, axis) => Math.sin(1 + 2 * axis + 5 * component));
      return (0.4 + 0.7 * dot(slopes, point)) ** degree / (1 + component);
    });
}

/** The vertices of the entity that owns each function. */
function owners({ dimension, dofsPerEntity }) {
  return dofsPerEntity.flatMap((count, entityDimension) =>
    localEntities(dimension, entityDimension).flatMap((vertices) => Array(count).fill(vertices)),
  );
}

describe.each(CASES)("$name in dimension $dimension", (element) => {
  const { dimension, complete, continuity } = element;
  const basis = element.basis(dimension);

  test("has the right number of functions, and is built once", () => {
    expect(basis.size).toBe(element.size);
    expect(owners(basis)).toHaveLength(element.size);
    expect(element.basis(dimension)).toBe(basis);
  });

  test("is dual to its functionals", () => {
    const tables = pointsOf(basis.interpolation.points, dimension).map((x) => valuesAt(basis, x));
    for (const index of range(basis.size)) {
      const samples = tables.map((table) => table.map((component) => component[index]));
      const unit = range(basis.size).map((dof) => Number(dof === index));
      expect(distance(applyFunctionals(basis, samples), unit)).toBeLessThan(1e-13);
    }
  });

  test("reproduces polynomials", () => {
    const field = polynomialField(basis.valueSize, complete);
    const dofs = interpolate(basis, field);
    for (const point of innerPoints(dimension)) {
      const values = valuesAt(basis, point).map((component) => dot(component, dofs));
      expect(distance(values, field(point))).toBeLessThan(1e-13);
    }
  });

  test("has first and second derivatives that match differences", () => {
    const step = 1e-6;
    const orders = range(dimension + 1).map((vertex) => corner(dimension, vertex));
    for (const point of innerPoints(dimension)) {
      for (const [order, axis] of orders.flatMap((o) => range(dimension).map((a) => [o, a]))) {
        const at = (shift) => valuesAt(basis, point.with(axis, point[axis] + shift), order).flat();
        const behind = at(-step);
        const differences = at(step).map((ahead, k) => (ahead - behind[k]) / (2 * step));
        const exact = valuesAt(basis, point, order.with(axis, order[axis] + 1)).flat();
        // Round-off of about 1e-15 in the values, over the step.
        const tolerance = 1e-8 * Math.max(1, ...exact.map(Math.abs), ...behind.map(Math.abs));
        expect(distance(exact, differences)).toBeLessThan(tolerance);
      }
    }
  });

  test("has the stated degree, and overwrites a given array", () => {
    const points = Float64Array.from(innerPoints(dimension).flat());
    const out = new Float64Array((points.length / dimension) * basis.size);
    const largestDerivative = (order) => {
      const derivative = range(dimension).map((axis) => Math.ceil((order - axis) / dimension));
      expect(basis.tabulate(points, derivative, 0, out)).toBe(out);
      return Math.max(...out.map(Math.abs));
    };
    expect(largestDerivative(basis.degree)).toBeGreaterThan(0.5);
    expect(largestDerivative(basis.degree + 1)).toBe(0);
  });

  if (continuity === "none" || continuity === "global") return;

  test("has the same traces on every facet, from the functions of its closure alone", () => {
    const centroid = range(dimension).map(() => 1 / dimension);
    for (const barycentric of continuity === "facetMean" ? [centroid] : scatter(dimension - 1)) {
      const traces = localEntities(dimension, dimension - 1).map((facet) => {
        const values = valuesAt(basis, onFacet(dimension, facet, barycentric));
        const direction = continuity === "normal" ? facetNormal(dimension, facet) : [1];
        const trace = range(basis.size).map((k) => sum(values.map((v, c) => v[k] * direction[c])));
        const inClosure = owners(basis).map((owner) => owner.every((v) => facet.includes(v)));
        const others = trace.filter((_, k) => !inClosure[k]);
        expect(Math.max(...others.map(Math.abs))).toBeLessThan(1e-13);
        return trace.filter((_, k) => inClosure[k]);
      });
      for (const trace of traces) expect(distance(trace, traces[0])).toBeLessThan(1e-13);
    }
  });

  if (continuity !== "normal") return;

  test("takes a facet's first unknown to be the flux along its own normal", () => {
    const dofs = interpolate(basis, () => [2, 3, 5].slice(0, dimension));
    for (const [index, facet] of localEntities(dimension, dimension - 1).entries()) {
      const flux = dot(facetNormal(dimension, facet), [2, 3, 5]) * referenceMeasure(dimension - 1);
      expect(dofs[index * basis.dofsPerEntity[dimension - 1]]).toBeCloseTo(flux, 13);
    }
  });

  test("keeps the moments of the divergence of a field four degrees above its own", () => {
    const power = basis.degree + 4;
    const linear = (point) => 0.3 + dot(point, [0.9, -0.4, 0.6]);
    const dofs = interpolate(basis, (point) => point.map((x) => x * linear(point) ** (power - 1)));
    // div(x l^n) = d l^n + n l^(n − 1) x · ∇l.
    const exact = (x) =>
      linear(x) ** (power - 2) * (dimension * linear(x) + (power - 1) * (linear(x) - 0.3));
    const divergence = (x) =>
      sum(x.map((_, axis) => dot(valuesAt(basis, x, corner(dimension, axis + 1))[axis], dofs)));
    const weight = polynomialField(1, basis.degree - 1);
    const { points, weights } = quadratureRule(dimension, power + basis.degree);
    const errors = pointsOf(points, dimension).map(
      (x) => (divergence(x) - exact(x)) * weight(x)[0],
    );
    expect(Math.abs(dot(errors, weights))).toBeLessThan(1e-13);
  });
});

test.each([1, 2, 3])("Lagrange bases in dimension %i equal Silvester's products", (dimension) => {
  for (const degree of range(10).map((k) => k + 1)) {
    const factor = (part, coordinate) =>
      range(part).reduce((product, k) => (product * (degree * coordinate - k)) / (k + 1), 1);
    for (const point of scatter(dimension)) {
      const exact = lattice(dimension, degree).map((node) =>
        node.reduce((product, part, vertex) => product * factor(part, point[vertex]), 1),
      );
      const [values] = valuesAt(lagrangeBasis(dimension, degree), point.slice(1));
      // Interpolation at equally spaced points loses about a factor of 3 with each degree.
      expect(distance(values, exact)).toBeLessThan(1e-13 * 3 ** Math.max(0, degree - 6));
    }
  }
});
