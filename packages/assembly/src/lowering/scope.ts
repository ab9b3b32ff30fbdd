import type { Mesh } from "@weakform/mesh";
import { Graph } from "../symbolic/graph.ts";
import type { Carrier, Node, Side } from "../symbolic/node.ts";
import { Geometry } from "./geometry.ts";

/** What the compiler needs of an expression. */
export interface Lowerable {
  /** The expressions that it is made of. */
  readonly operands: readonly Lowerable[];
  /** How many calls deep its lowering goes. */
  readonly depth: number;
  /** It is a sum or a difference. Chains of these are lowered in a loop, and add no depth. */
  readonly isSum?: boolean;
  /** Its coefficients, if it is a field. */
  readonly carrier?: Carrier;
  /** Its components as nodes: 1, `scope.size` or, row by row, `scope.size` squared. */
  lower(scope: Scope): readonly Node[];
}

/** Where an expression is evaluated. */
export interface Setting {
  /** In cells, on facets seen from one side, or on facets seen from both. */
  readonly entity: "cell" | "facet" | "interior";
  /** The entities are control volumes, their boundary pieces and their faces. */
  readonly dual?: boolean;
  /** No point lies on the rim of its cell, so none lies on the axis. */
  readonly strictlyInside?: boolean;
}

/** Replacements that hold within an expression, on top of those that hold around it. */
interface Bindings {
  readonly replacements: ReadonlyMap<Lowerable, Lowerable>;
  readonly outer: Bindings | undefined;
}

/** Turns expressions, which know no mesh or dimension, into scalar nodes for one mesh and setting. */
export class Scope {
  readonly geometry: Geometry;
  readonly setting: Setting;
  readonly side: Side | undefined;
  readonly #bindings: Bindings | undefined;
  readonly #lowered = new Map<Lowerable, readonly Node[]>();

  private constructor(geometry: Geometry, setting: Setting, side?: Side, bindings?: Bindings) {
    this.geometry = geometry;
    this.setting = setting;
    this.side = side;
    this.#bindings = bindings;
  }

  /** A scope with a graph of its own. */
  static on(mesh: Mesh, setting: Setting): Scope {
    return new Scope(new Geometry(new Graph(), mesh), setting);
  }

  get graph(): Graph {
    return this.geometry.graph;
  }

  get mesh(): Mesh {
    return this.geometry.mesh;
  }

  /** The length of a vector. An axisymmetric mesh adds the hoop direction, last. */
  get size(): number {
    return this.mesh.dimension + Number(this.mesh.axisymmetric);
  }

  expand(expression: Lowerable): readonly Node[] {
    let nodes = this.#lowered.get(expression);
    if (!nodes) {
      nodes = this.#replacement(expression) ?? this.#lower(expression);
      this.#lowered.set(expression, nodes);
    }
    return nodes;
  }

  /** The one node of a scalar. */
  scalar(expression: Lowerable): Node {
    return this.expand(expression)[0];
  }

  /** A vector in the mesh's own directions, with a zero hoop component added if there is one. */
  padded(components: readonly Node[]): Node[] {
    return Array.from({ length: this.size }, (_, axis) => components[axis] ?? this.graph.zero);
  }

  onSide(side: Side): Scope {
    return new Scope(this.geometry, this.setting, side, this.#bindings);
  }

  replacing(replacements: ReadonlyMap<Lowerable, Lowerable>): Scope {
    const bindings = { replacements, outer: this.#bindings };
    return new Scope(this.geometry, this.setting, this.side, bindings);
  }

  #lower(expression: Lowerable): readonly Node[] {
    const pending = expression.isSum ? this.#pendingSums(expression) : [];
    for (let sum = pending.pop(); sum; sum = pending.pop()) {
      const inner = this.#pendingSums(sum);
      if (inner.length > 0) pending.push(sum, ...inner);
      else this.expand(sum);
    }
    return expression.lower(this);
  }

  /** The operands that are sums, and are neither lowered yet nor replaced. */
  #pendingSums({ operands }: Lowerable): Lowerable[] {
    return operands.filter(
      (operand) => operand.isSum && !this.#lowered.has(operand) && !this.#bindingsOf(operand),
    );
  }

  #bindingsOf(expression: Lowerable): Bindings | undefined {
    let bindings = this.#bindings;
    while (bindings && !bindings.replacements.has(expression)) bindings = bindings.outer;
    return bindings;
  }

  #replacement(expression: Lowerable): readonly Node[] | undefined {
    const bindings = this.#bindingsOf(expression);
    const replacement = bindings?.replacements.get(expression);
    if (!bindings || !replacement) return undefined;
    return new Scope(this.geometry, this.setting, this.side, bindings.outer).expand(replacement);
  }
}

/** The expressions and all that they are made of. */
export function partsOf(expressions: readonly Lowerable[]): Lowerable[] {
  const found = new Set(expressions);
  for (const part of found) {
    for (const operand of part.operands) found.add(operand);
  }
  return [...found];
}

/** The coefficients of every field in the expressions. */
export function carriersOf(expressions: readonly Lowerable[]): Carrier[] {
  return partsOf(expressions).flatMap((part) => part.carrier ?? []);
}
