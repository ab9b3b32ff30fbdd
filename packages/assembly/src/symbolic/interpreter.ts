import type { Node } from "./node.ts";

/** Evaluates part of a graph at one point, for iterations that straight-line code cannot hold. */
export class Interpreter {
  /** One number per node: the given nodes first, in their order. */
  readonly values: Float64Array;
  readonly #slots = new Map<Node, number>();
  readonly #steps: (() => void)[];

  /** `computed` lists operands first, and needs nothing but itself and `given`. */
  constructor(given: readonly Node[], computed: readonly Node[]) {
    for (const [slot, node] of [...given, ...computed].entries()) this.#slots.set(node, slot);
    this.values = new Float64Array(given.length + computed.length);
    this.#steps = computed.map((node) => this.#stepOf(node, computed));
  }

  slotOf(node: Node): number {
    return this.#slots.get(node) ?? -1;
  }

  run(): void {
    for (const step of this.#steps) step();
  }

  #stepOf(node: Node, computed: readonly Node[]): () => void {
    const { values } = this;
    const operands = node.operands.map((operand) => this.slotOf(operand));
    // A call writes its outputs itself.
    if (node.operator === "output") return () => {};
    if (node.operator !== "call") {
      const [slot, formula] = [this.slotOf(node), formulaOf(node, values, operands)];
      return () => {
        values[slot] = formula();
      };
    }
    const inputs = new Float64Array(operands.length);
    const outputs = new Float64Array(node.external.outputCount);
    const readers = computed.flatMap((other) =>
      other.operator === "output" && other.operands[0] === node
        ? { slot: this.slotOf(other), index: other.index }
        : [],
    );
    return () => {
      for (let k = 0; k < inputs.length; k++) inputs[k] = values[operands[k]];
      node.external.evaluate(inputs, outputs);
      for (const { slot, index } of readers) values[slot] = outputs[index];
    };
  }
}

function formulaOf(node: Node, values: Float64Array, [a, b = a, c]: number[]): () => number {
  switch (node.operator) {
    case "constant":
      return () => node.value;
    case "variable":
      return () => values[a];
    case "add":
      return () => values[a] + values[b];
    case "subtract":
      return () => values[a] - values[b];
    case "multiply":
      return () => values[a] * values[b];
    case "divide":
      return () => values[a] / values[b];
    case "negate":
      return () => -values[a];
    case "less":
      return () => Number(values[a] < values[b]);
    case "lessOrEqual":
      return () => Number(values[a] <= values[b]);
    case "select":
      return () => (values[a] === 1 ? values[b] : values[c]);
    case "apply": {
      const apply = Math[node.elementary.name];
      return () => apply(values[a], values[b]);
    }
    default:
      throw new TypeError(`A node "${node.operator}" has no formula.`);
  }
}
