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

/** A function of `Math`, with the change of its value f for given changes of its operands. */
export interface Elementary {
  readonly name: ElementaryName;
  derive(graph: Graph, f: Node, changes: readonly Node[]): Node;
}

/** Partial derivatives, in terms of the function's value f and its operands. */
type Partials = (graph: Graph, f: Node, a: Node, b: Node) => Node[];

const square = (g: Graph, a: Node): Node => g.multiply(a, a);
const reciprocal = (g: Graph, a: Node): Node => g.divide(g.one, a);
const onePlusSquare = (g: Graph, a: Node): Node => g.add(g.one, square(g, a));
const oneMinusSquare = (g: Graph, a: Node): Node => g.subtract(g.one, square(g, a));

const PARTIALS: Record<Exclude<ElementaryName, "max" | "min">, Partials> = {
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

function smooth(name: string, partials: Partials): Elementary {
  return {
    name: name as ElementaryName,
    derive: (g, f, changes) => g.weigh(changes, () => partials(g, f, f.operands[0], f.operands[1])),
  };
}

/** Selecting keeps out the other operand's derivative, which may be infinite: max(√u, ε) at u = 0. */
function extremum(name: "max" | "min"): Elementary {
  return {
    name,
    derive(g, { operands: [a, b] }, [first, second]) {
      const [lower, upper] = name === "max" ? [b, a] : [a, b];
      return g.select(g.compare("lessOrEqual", lower, upper), first, second);
    },
  };
}

/** Every elementary function, by name. */
export const ELEMENTARY = Object.fromEntries(
  [
    ...Object.entries(PARTIALS).map(([name, partials]) => smooth(name, partials)),
    extremum("max"),
    extremum("min"),
  ].map((elementary) => [elementary.name, elementary]),
) as Record<ElementaryName, Elementary>;
