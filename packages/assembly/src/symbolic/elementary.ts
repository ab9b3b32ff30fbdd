import type { Graph } from "./graph.ts";
import type { Node } from "./node.ts";

/** The functions of `Math` that expressions may use. */
export type ElementaryName =
  | "abs"
  | "acos"
  | "asin"
  | "asinh"
  | "atan"
  | "atan2"
  | "atanh"
  | "cos"
  | "cosh"
  | "exp"
  | "expm1"
  | "log"
  | "log1p"
  | "max"
  | "min"
  | "pow"
  | "sign"
  | "sin"
  | "sinh"
  | "sqrt"
  | "tan"
  | "tanh";

/** A function of `Math`, with its partial derivatives in terms of its value f and its operands. */
export interface Elementary {
  readonly name: ElementaryName;
  partials(graph: Graph, f: Node, a: Node, b: Node): Node[];
}

const square = (g: Graph, a: Node): Node => g.multiply(a, a);
const reciprocal = (g: Graph, a: Node): Node => g.divide(g.one, a);
const onePlusSquare = (g: Graph, a: Node): Node => g.add(g.one, square(g, a));
const oneMinusSquare = (g: Graph, a: Node): Node => g.subtract(g.one, square(g, a));

/** The partials of a function that is its first operand where `first` holds, else its second. */
function either(g: Graph, first: Node): Node[] {
  return [g.select(first, g.one, g.zero), g.select(first, g.zero, g.one)];
}

const PARTIALS: Record<ElementaryName, Elementary["partials"]> = {
  abs: (g, _, a) => [g.apply("sign", a)],
  acos: (g, _, a) => [g.negate(reciprocal(g, g.apply("sqrt", oneMinusSquare(g, a))))],
  asin: (g, _, a) => [reciprocal(g, g.apply("sqrt", oneMinusSquare(g, a)))],
  asinh: (g, _, a) => [reciprocal(g, g.apply("sqrt", onePlusSquare(g, a)))],
  atan: (g, _, a) => [reciprocal(g, onePlusSquare(g, a))],
  atan2: (g, _, a, b) => [b, g.negate(a)].map((top) => g.divide(top, g.dot([a, b], [a, b]))),
  atanh: (g, _, a) => [reciprocal(g, oneMinusSquare(g, a))],
  cos: (g, _, a) => [g.negate(g.apply("sin", a))],
  cosh: (g, _, a) => [g.apply("sinh", a)],
  exp: (_, f) => [f],
  expm1: (g, _, a) => [g.apply("exp", a)],
  log: (g, _, a) => [reciprocal(g, a)],
  log1p: (g, _, a) => [reciprocal(g, g.add(g.one, a))],
  max: (g, _, a, b) => either(g, g.compare("lessOrEqual", b, a)),
  min: (g, _, a, b) => either(g, g.compare("lessOrEqual", a, b)),
  pow: (g, f, a, b) => [
    g.multiply(b, g.power(a, g.subtract(b, g.one))),
    g.multiply(f, g.apply("log", a)),
  ],
  sign: (g) => [g.zero],
  sin: (g, _, a) => [g.apply("cos", a)],
  sinh: (g, _, a) => [g.apply("cosh", a)],
  sqrt: (g, f) => [g.divide(g.constant(0.5), f)],
  tan: (g, f) => [onePlusSquare(g, f)],
  tanh: (g, f) => [oneMinusSquare(g, f)],
};

/** Every elementary function, by name. */
export const ELEMENTARY = Object.fromEntries(
  Object.entries(PARTIALS).map(([name, partials]) => [name, { name, partials }]),
) as Record<ElementaryName, Elementary>;
