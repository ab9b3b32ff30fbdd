import type { Graph } from "./graph.ts";
import type { Node } from "./node.ts";

/** Gives the derivative of any node of a graph. */
export type Derivation = (node: Node) => Node;

/**
 * Extends the derivatives of inputs and variables to every node by the chain rule. Where `seed`
 * gives nothing, an input counts as constant and a variable as its operand.
 */
export function derivation(graph: Graph, seed: (node: Node) => Node | undefined): Derivation {
  const known = new Map<Node, Node>();
  const derived = (node: Node): Node => known.get(node) ?? graph.zero;
  // A long sum is a long chain of nodes, which would overflow the call stack.
  return (root) => {
    const pending = [root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (known.has(node)) continue;
      const seeded = seed(node);
      const missing = seeded ? [] : sourcesOf(node).filter((source) => !known.has(source));
      if (missing.length > 0) pending.push(node, ...missing.reverse());
      else known.set(node, seeded ?? chainRule(graph, node, derived));
    }
    return derived(root);
  };
}

/** The nodes whose derivatives the chain rule needs. A condition is not among them. */
function sourcesOf({ operator, operands }: Node): readonly Node[] {
  if (operator === "select") return operands.slice(1);
  return operator === "output" ? operands[0].operands : operands;
}

/** The derivation along one node, with all other inputs held fixed. */
export function partialDerivation(graph: Graph, along: Node): Derivation {
  return derivation(graph, (node) => {
    if (node === along) return graph.one;
    // What was built before a node cannot depend on it.
    return node.id < along.id ? graph.zero : undefined;
  });
}

function chainRule(graph: Graph, node: Node, derive: Derivation): Node {
  const [a, b, c] = node.operands;
  switch (node.operator) {
    case "variable":
      return derive(a);
    case "add":
      return graph.add(derive(a), derive(b));
    case "subtract":
      return graph.subtract(derive(a), derive(b));
    case "negate":
      return graph.negate(derive(a));
    case "multiply":
      return graph.dot([derive(a), a], [b, derive(b)]);
    case "divide": {
      const top = graph.subtract(derive(a), graph.multiply(node, derive(b)));
      // One shared reciprocal is much cheaper than a division in every direction.
      return top === graph.zero ? top : graph.multiply(top, graph.divide(graph.one, b));
    }
    case "select":
      return graph.select(a, derive(b), derive(c));
    case "apply":
      return node.elementary.derive(graph, node, node.operands.map(derive));
    case "output":
      return graph.weigh(a.operands.map(derive), () => jacobianOf(graph, a)[node.index]);
    default:
      return graph.zero;
  }
}

const jacobians = new WeakMap<Node, Node[][]>();

function jacobianOf(graph: Graph, call: Node): Node[][] {
  if (call.operator === "call" && !jacobians.has(call)) {
    jacobians.set(call, call.external.jacobian(call.operands, graph.outputsOf(call)));
  }
  return jacobians.get(call) ?? [];
}
