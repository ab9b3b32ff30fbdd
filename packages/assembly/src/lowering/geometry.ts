import { type Mesh, oppositeVertex } from "@weakform/mesh";
import { type Derivation, derivation } from "../symbolic/differentiate.ts";
import type { Graph } from "../symbolic/graph.ts";
import {
  applied,
  determinantOf,
  inverseOf,
  type Matrix,
  matrixOf,
  transposed,
} from "../symbolic/matrices.ts";
import { type Carrier, type Jet, jetOf, type Node, type Side } from "../symbolic/node.ts";
import { shapeOf } from "./mesh-carriers.ts";

/** The map from the reference cell: J = ∂x/∂ξ, its inverse and its signed determinant. */
export interface CellMap {
  readonly jacobian: Matrix;
  readonly inverse: Matrix;
  readonly determinant: Node;
}

/** Marks of the coordinates, so that ∂x/∂x is exactly 1 and not J⁻¹ J. */
const AXES: readonly object[] = [{}, {}, {}];

/**
 * The geometry of a mesh as nodes of a graph. The shape of a cell is one more field, so curved
 * cells, Piola maps and higher derivatives all follow from the chain rule.
 */
export class Geometry {
  readonly graph: Graph;
  readonly mesh: Mesh;
  readonly #maps = new Map<Side | undefined, CellMap>();
  readonly #derivations: Derivation[] = [];

  constructor(graph: Graph, mesh: Mesh) {
    this.graph = graph;
    this.mesh = mesh;
  }

  /** One copy and component of a carrier, not differentiated. */
  value(carrier: Carrier, side: Side | undefined, copy = 0, component = 0): Node {
    return this.graph.jet(this.#valueJet(carrier, side, copy, component));
  }

  position(side: Side | undefined): Node[] {
    return AXES.slice(0, this.mesh.dimension).map((mark, axis) =>
      this.graph.variable(this.value(shapeOf(this.mesh), side, axis), mark),
    );
  }

  cellMap(side: Side | undefined): CellMap {
    let map = this.#maps.get(side);
    if (!map) {
      const jacobian = matrixOf(this.mesh.dimension, (axis, along) =>
        this.#raise(this.#valueJet(shapeOf(this.mesh), side, axis, 0), along),
      );
      const inverse = inverseOf(this.graph, jacobian);
      map = { jacobian, inverse, determinant: determinantOf(this.graph, jacobian) };
      this.#maps.set(side, map);
    }
    return map;
  }

  /** Cell measure per reference measure. */
  cellScale(side: Side | undefined): Node {
    return this.graph.apply("abs", this.cellMap(side).determinant);
  }

  /**
   * The unit normal out of a side's cell, and facet measure per reference measure. With λ the
   * barycentric coordinate of the opposite vertex, they are −∇λ / |∇λ| and |det J| |∇λ|.
   */
  facet(side: Side | undefined): { normal: Node[]; scale: Node } {
    const { graph, mesh } = this;
    const reference = Array.from({ length: mesh.dimension }, (_, axis) =>
      graph.datum(`normal ${side ?? 0} ${axis}`, ({ sides }) => {
        const opposite = oppositeVertex(mesh.dimension, sides[side ?? 0].facet ?? 0);
        return opposite === 0 ? 1 : -Number(opposite === axis + 1);
      }),
    );
    const outward = applied(graph, transposed(this.cellMap(side).inverse), reference);
    const length = graph.apply("sqrt", graph.dot(outward, outward));
    return {
      normal: outward.map((component) => graph.divide(component, length)),
      scale: graph.multiply(this.cellScale(side), length),
    };
  }

  /** ∂/∂x along an axis. */
  derivative(node: Node, axis: number): Node {
    this.#derivations[axis] ??= derivation(this.graph, (leaf) => this.#seed(leaf, axis));
    return this.#derivations[axis](node);
  }

  #seed(node: Node, axis: number): Node | undefined {
    if (node.operator === "variable" && AXES.includes(node.mark)) {
      return this.graph.constant(Number(node.mark === AXES[axis]));
    }
    const jet = jetOf(node);
    if (!jet || !node.varies) return undefined;
    const column = transposed(this.cellMap(jet.side).inverse)[axis];
    return this.graph.dot(
      column,
      column.map((_, along) => this.#raise(jet, along)),
    );
  }

  /** A jet, differentiated once more along a reference axis. */
  #raise(jet: Jet, along: number): Node {
    const raised = { ...jet, derivative: jet.derivative.with(along, jet.derivative[along] + 1) };
    return jet.carrier === shapeOf(this.mesh) ? this.graph.jet(raised, 0) : this.graph.jet(raised);
  }

  #valueJet(carrier: Carrier, side: Side | undefined, copy: number, component: number): Jet {
    const derivative = new Array<number>(this.mesh.dimension).fill(0);
    return { kind: "jet", carrier, copy, basis: carrier.basis, component, derivative, side };
  }
}
