import { ELEMENTARY, type ElementaryName } from "./elementary.ts";
import {
  type Datum,
  type External,
  isConstant,
  type Jet,
  type Node,
  type Operation,
  orderOf,
  type PlainOperator,
} from "./node.ts";

/**
 * Builds scalar expressions. Equal subexpressions become one node, and constants, zeros and ones
 * are folded away, which is what drops the zero blocks of a Jacobian.
 */
export class Graph {
  readonly #nodes = new Map<string, Node>();
  readonly #identities = new Map<object, number>();
  readonly zero: Node = this.constant(0);
  readonly one: Node = this.constant(1);

  constant(value: number): Node {
    return this.#intern(`${value}`, { operator: "constant", value }, [], 0);
  }

  /** On curved cells the geometry varies, but `degree` 0 leaves it out of the quadrature estimate. */
  jet(jet: Jet, degree: number = jet.basis.degree - orderOf(jet)): Node {
    const remaining = jet.basis.degree - orderOf(jet);
    if (remaining < 0) return this.zero;
    const { carrier, copy, basis, component, derivative, side } = jet;
    const key = ["jet", this.#identify(carrier), copy, this.#identify(basis), component, side];
    const operation = { operator: "input", input: jet } as const;
    return this.#intern(`${key} ${derivative}`, operation, [], degree, remaining > 0);
  }

  /** Data with the same identity are the same node. */
  datum(identity: object | string, read: Datum["read"]): Node {
    const key = typeof identity === "string" ? identity : this.#identify(identity);
    return this.#intern(
      `datum ${key}`,
      { operator: "input", input: { kind: "datum", read } },
      [],
      0,
    );
  }

  variable(operand: Node, mark: object): Node {
    const key = `variable ${this.#identify(mark)}`;
    return this.#intern(key, { operator: "variable", mark }, [operand], operand.degree);
  }

  add(a: Node, b: Node): Node {
    if (a === this.zero) return b;
    if (b === this.zero) return a;
    if (a.operator === "constant" && b.operator === "constant")
      return this.constant(a.value + b.value);
    if (b.operator === "negate") return this.subtract(a, b.operands[0]);
    if (a.operator === "negate") return this.subtract(b, a.operands[0]);
    return this.#plain("add", inOrder(a, b), Math.max(a.degree, b.degree));
  }

  subtract(a: Node, b: Node): Node {
    if (b === this.zero) return a;
    if (a === this.zero) return this.negate(b);
    if (a === b) return this.zero;
    if (a.operator === "constant" && b.operator === "constant")
      return this.constant(a.value - b.value);
    if (b.operator === "negate") return this.add(a, b.operands[0]);
    return this.#plain("subtract", [a, b], Math.max(a.degree, b.degree));
  }

  negate(a: Node): Node {
    if (a.operator === "constant") return this.constant(-a.value);
    return a.operator === "negate" ? a.operands[0] : this.#plain("negate", [a], a.degree);
  }

  multiply(a: Node, b: Node): Node {
    if (a === this.zero || b === this.zero) return this.zero;
    if (a === this.one) return b;
    if (b === this.one) return a;
    if (a.operator === "constant" && b.operator === "constant")
      return this.constant(a.value * b.value);
    if (isConstant(a, -1)) return this.negate(b);
    if (isConstant(b, -1)) return this.negate(a);
    if (a.operator === "negate") return this.negate(this.multiply(a.operands[0], b));
    if (b.operator === "negate") return this.negate(this.multiply(a, b.operands[0]));
    return this.#plain("multiply", inOrder(a, b), a.degree + b.degree);
  }

  divide(a: Node, b: Node): Node {
    if (a === this.zero || b === this.one) return a;
    if (a.operator === "constant" && b.operator === "constant")
      return this.constant(a.value / b.value);
    return this.#plain("divide", [a, b], b.degree === 0 ? a.degree : Infinity);
  }

  /** Whole exponents become products, which keeps polynomials exact and negative bases legal. */
  power(base: Node, exponent: Node): Node {
    if (isConstant(exponent, 0.5)) return this.apply("sqrt", base);
    if (exponent.operator !== "constant" || !Number.isInteger(exponent.value)) {
      return this.apply("pow", base, exponent);
    }
    const count = exponent.value;
    if (count < 0) return this.divide(this.one, this.power(base, this.constant(-count)));
    if (count === 0) return this.one;
    const half = this.power(base, this.constant(Math.floor(count / 2)));
    return this.multiply(this.multiply(half, half), count % 2 === 1 ? base : this.one);
  }

  apply(name: ElementaryName, ...operands: Node[]): Node {
    const elementary = ELEMENTARY[name];
    const values = operands.flatMap((node) => (node.operator === "constant" ? node.value : []));
    if (values.length === operands.length) return this.constant(Math[name](values[0], values[1]));
    return this.#intern(name, { operator: "apply", elementary }, operands, opaqueDegree(operands));
  }

  /** Holds where a < b, or a ≤ b. It can only be the condition of a select. */
  compare(operator: "less" | "lessOrEqual", a: Node, b: Node): Node {
    if (a.operator === "constant" && b.operator === "constant") {
      return this.constant(Number(operator === "less" ? a.value < b.value : a.value <= b.value));
    }
    return this.#plain(operator, [a, b], opaqueDegree([a, b]));
  }

  /** A NaN in the branch that is not taken does no harm. */
  select(condition: Node, whenTrue: Node, whenFalse: Node): Node {
    if (condition === this.one || whenTrue === whenFalse) return whenTrue;
    if (condition === this.zero) return whenFalse;
    const degree = Math.max(condition.degree, whenTrue.degree, whenFalse.degree);
    return this.#plain("select", [condition, whenTrue, whenFalse], degree);
  }

  /** The outputs of an external function. Calls with the same `identity` and inputs are shared. */
  call(identity: object, external: External, inputs: readonly Node[]): Node[] {
    const key = `call ${this.#identify(identity)}`;
    return this.outputsOf(
      this.#intern(key, { operator: "call", external }, inputs, opaqueDegree(inputs)),
    );
  }

  outputsOf(call: Node): Node[] {
    const length = call.operator === "call" ? call.external.outputCount : 0;
    return Array.from({ length }, (_, index) =>
      this.#intern(`output ${index}`, { operator: "output", index }, [call], call.degree),
    );
  }

  sum(terms: readonly Node[]): Node {
    return terms.reduce((total, term) => this.add(total, term), this.zero);
  }

  /** Σ a[k] b[k]. */
  dot(a: readonly Node[], b: readonly Node[]): Node {
    return this.sum(a.map((factor, k) => this.multiply(factor, b[k])));
  }

  /** Σ partial · change. The partials are not built when nothing changes, and need not exist then. */
  weigh(changes: readonly Node[], partials: () => Node[]): Node {
    if (changes.every((change) => change === this.zero)) return this.zero;
    return this.dot(changes, partials());
  }

  #plain(operator: PlainOperator, operands: readonly Node[], degree: number): Node {
    return this.#intern(operator, { operator }, operands, degree);
  }

  #intern(
    label: string,
    operation: Operation,
    operands: readonly Node[],
    degree: number,
    varies: boolean = operands.some((operand) => operand.varies),
  ): Node {
    let key = label;
    for (const operand of operands) key += `:${operand.id}`;
    let node = this.#nodes.get(key);
    if (!node) {
      node = { id: this.#nodes.size, operands, degree, varies, ...operation };
      this.#nodes.set(key, node);
    }
    return node;
  }

  #identify(owner: object): number {
    const identity = this.#identities.get(owner) ?? this.#identities.size;
    this.#identities.set(owner, identity);
    return identity;
  }
}

function inOrder(a: Node, b: Node): Node[] {
  return a.id <= b.id ? [a, b] : [b, a];
}

/** A function that is no polynomial is still constant where its operands are. */
function opaqueDegree(operands: readonly Node[]): number {
  return operands.every((operand) => operand.degree === 0) ? 0 : Infinity;
}
