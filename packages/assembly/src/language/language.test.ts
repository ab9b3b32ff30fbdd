import { InputError } from "@weakform/diagnostics";
import { describe, expect, test } from "vitest";
import * as w from "../index.ts";
import { irregular } from "../testing/meshes.ts";

const { x, y } = w;
const mesh = irregular(2, 2);
const V = w.space(mesh, w.lagrange(2));
const total = (integrand) => w.integrate(integrand.dx(), { mesh });

test("tensor algebra follows the index conventions", () => {
  const A = w.tensor([
    [1, 2],
    [3, 4],
  ]);
  const at = (term) => term.at([2, 3]);
  expect(at(w.dot(A, [1, 0]))).toEqual([1, 3]);
  expect(at(w.dot([1, 0], A))).toEqual([1, 2]);
  expect(at(w.dot(A, w.transpose(A)))).toEqual([
    [5, 11],
    [11, 25],
  ]);
  expect(at(w.inverse(A))).toEqual([
    [-2, 1],
    [1.5, -0.5],
  ]);
  expect(at(w.skew(A))).toEqual([
    [0, -0.5],
    [0.5, 0],
  ]);
  expect(at(w.outer(w.position, w.vector(1, 0)))).toEqual([
    [2, 0],
    [3, 0],
  ]);
  expect(at(w.grad(w.vector(y, 0)))).toEqual([
    [0, 1],
    [0, 0],
  ]);
  expect(
    at(
      w.div(
        w.tensor([
          [0, y],
          [0, 0],
        ]),
      ),
    ),
  ).toEqual([1, 0]);
  expect([w.det(A), w.trace(A), w.inner(A, A), A.component(1, 0)].map(at)).toEqual([-2, 5, 30, 3]);
  expect(
    w
      .det([
        [2, 0, 1],
        [1, 3, 0],
        [0, 1, 4],
      ])
      .at([0, 0, 0]),
  ).toBe(25);
});

test("comparisons differ at equality", () => {
  const comparisons = [w.lessThan, w.atMost, w.greaterThan, w.atLeast];
  expect(comparisons.map((holds) => w.conditional(holds(x, 1), 1, 0).at([1]))).toEqual([
    0, 1, 0, 1,
  ]);
});

test("a parameter changes a form that is already built", () => {
  const strength = w.parameter(1);
  const L = w.linearForm(V, (v) => v.times(strength.pow(2)).dx());
  const first = w.assemble(L);
  strength.value = 2;
  expect(w.assemble(L)).toEqual(first.map((value) => 4 * value));
});

describe("derivative", () => {
  const u = w.interpolate(V, x.times(y));

  test("is taken along time, a parameter or a field, any number of times", () => {
    const motion = w.sin(w.time.times(x));
    const acceleration = w.derivative(w.derivative(motion, w.time), w.time);
    expect(w.atTime(acceleration, 0.5).at([2])).toBeCloseTo(-4 * Math.sin(1), 14);
    const rate = w.parameter(2);
    expect(w.derivative(w.grad(x.pow(rate)), rate).at([3])[0]).toBeCloseTo(3 + 6 * Math.log(3), 13);
    expect(total(w.derivative(u.pow(2).plus(x), u))).toBeCloseTo(0.5, 14);
  });

  test("is taken along a part of the term, even a sum within a sum", () => {
    const part = x.plus(1);
    expect(w.derivative(part.plus(y).plus(part.pow(2)), part).at([2, 0])).toBe(7);
  });

  test("along a coordinate, sees that fields and the position vary", () => {
    expect(total(w.derivative(u, x))).toBeCloseTo(0.5, 14);
    expect(w.derivative(w.position, y).at([1, 1])).toEqual([0, 1]);
  });
});

describe("substitute", () => {
  const [u, other] = [x, y.pow(2)].map((value) => w.interpolate(V, value));

  test("replaces all at once, also under derivatives and in integrals", () => {
    const swapped = w.substitute(w.partial(u, 1).minus(other).dx(), [
      [u, other],
      [other, u],
    ]);
    expect(w.integrate(swapped)).toBeCloseTo(0.5, 13);
  });

  test("may use what it replaces, and may be repeated", () => {
    const doubled = (term) => w.substitute(term, [[u, u.times(2)]]);
    expect(total(doubled(doubled(u)))).toBeCloseTo(2, 14);
  });

  test("replaces a part that an earlier substitution has left", () => {
    const part = w.sin(x);
    const once = w.atTime(part.times(w.time), 2);
    expect(w.substitute(once, [[part, 3]]).at([1])).toBe(6);
  });

  test("gives time its value", () => {
    expect(() => total(w.time)).toThrow(/atTime/);
    expect(w.dependsOn(w.atTime(w.time.times(x), 1), w.time)).toBe(false);
  });
});

describe("a pointwise function", () => {
  const lambert = w.pointwise({
    value(a) {
      let root = Math.log1p(a);
      for (let k = 0; k < 8; k++) root -= (root - a * Math.exp(-root)) / (1 + root);
      return root;
    },
    derivative: (_, value) => [w.exp(value.neg()).over(value.plus(1))],
  });

  test("has derivatives of any order", () => {
    expect(lambert(x).at([Math.E])).toBeCloseTo(1, 14);
    // W = x − x² + 3x³/2 − …
    const second = w.div(w.grad(lambert(x)));
    expect(second.at([0])).toBeCloseTo(-2, 14);
    expect(w.partial(second, 0).at([0])).toBeCloseTo(9, 13);
  });

  test("may have several inputs and outputs", () => {
    const polar = w.pointwiseArray({
      outputs: 2,
      evaluate: ([r, angle], out) => out.set([r * Math.cos(angle), r * Math.sin(angle)]),
      jacobian: ([r], [a, b]) => [
        [a.over(r), b.neg()],
        [b.over(r), a],
      ],
    });
    expect(total(w.det(w.grad(w.vector(...polar(x.plus(1), y)))))).toBeCloseTo(1.5, 13);
  });

  test("may evaluate other expressions, and itself, while it runs", () => {
    const u = w.interpolate(V, x.pow(2));
    const mirrored = w.pointwise({ value: (a, b) => u.at([b, a]) + total(u) });
    expect(total(mirrored(x, y).times(y))).toBeCloseTo(1 / 4 + 1 / 6, 13);
    const factorial = w.pointwise({ value: (n) => (n < 1.5 ? 1 : n * ofPosition.at([n - 1])) });
    const ofPosition = factorial(x);
    expect(ofPosition.at([4])).toBeCloseTo(24, 12);
  });

  test("passes its error on, and leaves the next evaluation sound", () => {
    const failing = w.pointwise({ value: () => JSON.parse("{") });
    expect(() => total(failing(x))).toThrow(SyntaxError);
    expect(total(x)).toBeCloseTo(0.5, 14);
  });

  test("needs a derivative only where it is differentiated", () => {
    const stepped = w.pointwise({ value: Math.floor });
    expect(() => total(w.partial(stepped(x), 0))).toThrow(/Give it a derivative/);
    expect(w.partial(w.conditional(w.lessThan(stepped(x), 1), x, 0), 0).at([0.5])).toBe(1);
  });
});

describe("the size of an expression", () => {
  const count = 4000;

  test.each([
    ["left", (sum, term) => sum.plus(term)],
    ["right", (sum, term) => term.plus(sum)],
  ])("a sum of thousands of terms, growing from the %s, can be differentiated", (_, add) => {
    const terms = Array.from({ length: count }, (_, k) => x.minus(k).pow(2));
    expect(w.partial(terms.reduce(add), 0).at([0])).toBe(-count * (count - 1));
  });

  const steps = Object.entries({
    products: (term) => w.vector(term.times(0.5).plus(x), 0).component(0),
    functions: (term) => w.sin(term),
    conditionals: (term) => w.conditional(w.lessThan(x, 2), term.neg(), y),
    substitutions: (term) => w.substitute(term, [[x, x.times(0.999)]]),
    "pointwise functions": w.pointwise({ value: Math.sin, derivative: ([a]) => [w.cos(a)] }),
  });

  test.each(steps)("%s nest up to the limit, and then give a clear error", (_, step) => {
    const levels = [x];
    expect(() => {
      while (levels.length < count) levels.push(step(levels.at(-1)));
    }).toThrow(
      new InputError(
        "This expression is nested more than 500 operations deep. If a loop builds it, keep " +
          "each step's result in a field with interpolate, or write the loop in a pointwise function.",
      ),
    );
    expect(levels.length).toBeGreaterThan(100);
    expect(Number.isFinite(w.partial(levels.at(-2), 0).at([0.5, 0.5]))).toBe(true);
  });
});
