import type { ElementaryName } from "../symbolic/elementary.ts";
import { Expression, type Scalar, toKnown } from "./expression.ts";
import type { ScalarValue } from "./terms.ts";

function apply(name: ElementaryName, ...values: ScalarValue[]): Scalar {
  const operands = values.map((value) => toKnown(name, "scalar", value));
  return new Expression("scalar", "none", operands, (scope) => [
    scope.graph.apply(name, ...operands.map((operand) => scope.scalar(operand))),
  ]);
}

/** A number as an expression; an expression as it is. */
export const scalar = (value: ScalarValue): Scalar => toKnown("scalar", "scalar", value);

/** |a|. */
export const abs = (a: ScalarValue): Scalar => apply("abs", a);

/** −1, 0 or 1. */
export const sign = (a: ScalarValue): Scalar => apply("sign", a);

/** The square root. */
export const sqrt = (a: ScalarValue): Scalar => apply("sqrt", a);

/** eᵃ. */
export const exp = (a: ScalarValue): Scalar => apply("exp", a);

/** eᵃ − 1, accurate for small a. */
export const expm1 = (a: ScalarValue): Scalar => apply("expm1", a);

/** The natural logarithm. */
export const log = (a: ScalarValue): Scalar => apply("log", a);

/** ln(1 + a), accurate for small a. */
export const log1p = (a: ScalarValue): Scalar => apply("log1p", a);

/** The sine. */
export const sin = (a: ScalarValue): Scalar => apply("sin", a);

/** The cosine. */
export const cos = (a: ScalarValue): Scalar => apply("cos", a);

/** The tangent. */
export const tan = (a: ScalarValue): Scalar => apply("tan", a);

/** The inverse sine. */
export const asin = (a: ScalarValue): Scalar => apply("asin", a);

/** The inverse cosine. */
export const acos = (a: ScalarValue): Scalar => apply("acos", a);

/** The inverse tangent. */
export const atan = (a: ScalarValue): Scalar => apply("atan", a);

/** The hyperbolic sine. */
export const sinh = (a: ScalarValue): Scalar => apply("sinh", a);

/** The hyperbolic cosine. */
export const cosh = (a: ScalarValue): Scalar => apply("cosh", a);

/** The hyperbolic tangent. */
export const tanh = (a: ScalarValue): Scalar => apply("tanh", a);

/** The inverse hyperbolic sine. */
export const asinh = (a: ScalarValue): Scalar => apply("asinh", a);

/** The inverse hyperbolic tangent. */
export const atanh = (a: ScalarValue): Scalar => apply("atanh", a);

/** The lesser of two values. */
export const min = (a: ScalarValue, b: ScalarValue): Scalar => apply("min", a, b);

/** The greater of two values. */
export const max = (a: ScalarValue, b: ScalarValue): Scalar => apply("max", a, b);

/** The angle of the point (b, a), from −π to π. */
export const atan2 = (a: ScalarValue, b: ScalarValue): Scalar => apply("atan2", a, b);
