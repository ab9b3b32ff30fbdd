import { describe, expect, test } from "vitest";
import * as w from "../index.ts";
import { bent, irregular, jittered, shuffled, unitBox } from "../testing/meshes.ts";
import { coordinates, randomValues, sum } from "../testing/problems.ts";

/** Every element, with the degree up to which it holds all polynomials. */
const elements = [
  ...[1, 2, 3, 4, 5, 6].map((degree) => [w.lagrange(degree), degree]),
  ...[0, 1, 2, 3, 4].map((degree) => [w.discontinuous(degree), degree]),
  ...[0, 1, 2].map((order) => [w.raviartThomas(order), order]),
  [w.brezziDouglasMarini(1), 1],
  [w.crouzeixRaviart(), 1],
  [w.lagrangeWithBubbles(1), 1],
  [w.lagrangeWithBubbles(2), 2],
  [w.globalUnknown(), 0],
  [w.vectorOf(w.lagrange(3)), 3],
  [w.tensorOf(w.discontinuous(1)), 1],
  [w.symmetricTensorOf(w.lagrange(2)), 2],
].map(([element, degree]) => ({ name: element.name, element, degree }));

/** A polynomial of the element's rank, in which every monomial up to the degree occurs. */
function polynomial({ rank, symmetric }, dimension, degree) {
  const axes = coordinates(dimension);
  const entry = (seed) => {
    const slopes = randomValues(dimension, seed, [0.1, 0.4]);
    return sum(axes.map((along, k) => along.times(slopes[k])))
      .plus(0.5)
      .pow(degree);
  };
  if (rank === "scalar") return entry(1);
  if (rank === "vector") return w.vector(...axes.map((_, k) => entry(k)));
  const full = w.tensor(axes.map((_, row) => axes.map((_, column) => entry(3 * row + column))));
  return symmetric ? w.sym(full) : full;
}

/** ∫ of the squared jump in what the element keeps continuous. */
function mismatch(field) {
  const { continuity } = field.element;
  const jump = continuity === "normal" ? w.dot(w.jump(field), w.normal) : w.jump(field);
  // The rule of degree 1 is the midpoint's, where a linear function has its mean.
  return w.integrate(w.inner(jump, jump).dS(continuity === "facetMean" ? { degree: 1 } : {}));
}

describe.each([1, 2, 3])("on meshes of dimension %i", (dimension) => {
  const divisions = [5, 3, 1][dimension - 1];
  const straight = irregular(dimension, divisions);
  const curved = bent(irregular(dimension, divisions, 2), 2);

  describe.each(elements)("$name", ({ element, degree }) => {
    test("reproduces polynomials of its degree", () => {
      const exact = polynomial(element, dimension, degree);
      const field = w.interpolate(w.space(straight, element), exact);
      expect(w.l2Norm(field.minus(exact))).toBeLessThan(1e-12);
    });

    test("interpolates its own fields, and is as continuous as it says, on curved cells", () => {
      const V = w.space(curved, element);
      const field = V.fields(randomValues(V.size, 3));
      const size = w.l2Norm(field);
      expect(w.l2Norm(w.interpolate(V, field).minus(field))).toBeLessThan(1e-12 * size);
      if (element.continuity === "none") expect(mismatch(field)).toBeGreaterThan(1e-3);
      else expect(mismatch(field)).toBeLessThan(1e-22 * size ** 2);
    });

    test("gives the same projection for any numbering and orientation", () => {
      const mesh = jittered(unitBox(dimension, divisions), 4);
      const target = polynomial(element, dimension, degree + 2);
      const point = [0.31, 0.47, 0.83].slice(0, dimension);
      const [first, second] = [5, 6].map((seed) =>
        [w.project(w.space(shuffled(mesh, seed), element), target).at(point)].flat(2),
      );
      for (const [k, value] of first.entries()) expect(second[k]).toBeCloseTo(value, 10);
    });
  });

  test.each([0, 1, 2])("Gauss's theorem holds for raviartThomas(%i) on curved cells", (order) => {
    const V = w.space(curved, w.raviartThomas(order));
    const field = V.fields(randomValues(V.size, 7));
    expect(w.integrate(w.div(field).dx())).toBeCloseTo(
      w.integrate(w.dot(field, w.normal).ds()),
      11,
    );
  });

  test("a curved cell holds linear functions, whose second derivatives vanish", () => {
    const linear = polynomial(w.lagrange(1), dimension, 1);
    const field = w.interpolate(w.space(curved, w.lagrange(2)), linear);
    expect(w.h1Norm(field.minus(linear))).toBeLessThan(1e-13);
    expect(w.l2Norm(w.grad(w.grad(field)))).toBeLessThan(1e-11);
  });
});
