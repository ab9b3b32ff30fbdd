import type { Mesh } from "@weakform/mesh";
import type { Basis } from "../elements/index.ts";
import type { Patch } from "../integration/patch.ts";
import type { Elementary } from "./elementary.ts";

/** One of the two cells at a facet, or of the two sites at a face: inside (0) or outside (1). */
export type Side = 0 | 1;

/** Coefficients on a mesh. Copy c of dof i in a cell is values[cellDofs[cell · size + i] · copies + c]. */
export interface Carrier {
  readonly mesh: Mesh;
  readonly basis: Basis;
  /** −1 in cells where the field does not live; it is zero there. */
  readonly cellDofs: Int32Array;
  readonly copies: number;
  readonly values: Float64Array;
  /** Whether both sides of a facet see the same value, where both carry the field. */
  readonly continuous: boolean;
  /** The cells where the field lives, unless all. */
  readonly cells?: Int32Array;
}

/** A value or a derivative of a carrier on the reference cell. */
export interface Jet {
  readonly kind: "jet";
  readonly carrier: Carrier;
  readonly copy: number;
  /** The carrier's basis, or a linear image of it such as its reconstruction. */
  readonly basis: Basis;
  readonly component: number;
  /** The order of differentiation along each reference axis. */
  readonly derivative: readonly number[];
  readonly side: Side | undefined;
}

/** A number that is read anew for every run: one for a whole patch, or one for each of its items. */
export interface Datum {
  readonly kind: "datum";
  read(patch: Patch): number | Float64Array;
}

/** A function that compiled code calls back for. */
export interface External {
  readonly outputCount: number;
  evaluate(inputs: Float64Array, outputs: Float64Array): void;
  /** ∂ output / ∂ input, one row per output. */
  jacobian(inputs: readonly Node[], outputs: readonly Node[]): Node[][];
}

/** The operators that need nothing but their operands. A select takes a comparison first. */
export type PlainOperator =
  "add" | "subtract" | "multiply" | "divide" | "negate" | "less" | "lessOrEqual" | "select";

/** What a node does. A variable passes its operand on, and marks it for differentiation. */
export type Operation =
  | { readonly operator: "constant"; readonly value: number }
  | { readonly operator: "input"; readonly input: Jet | Datum }
  | { readonly operator: "variable"; readonly mark: object }
  | { readonly operator: "apply"; readonly elementary: Elementary }
  | { readonly operator: "call"; readonly external: External }
  | { readonly operator: "output"; readonly index: number }
  | { readonly operator: PlainOperator };

/** One scalar operation in a graph. Operands always have lower ids. */
export type Node = Operation & {
  readonly id: number;
  readonly operands: readonly Node[];
  /** Polynomial degree within a straight cell; Infinity when it is no polynomial. */
  readonly degree: number;
  /** Whether it changes from point to point within a cell. */
  readonly varies: boolean;
};

/** Whether a node is this constant. */
export function isConstant(node: Node, value: number): boolean {
  return node.operator === "constant" && node.value === value;
}

/** The jet that a node reads, if it reads one. */
export function jetOf(node: Node): Jet | undefined {
  return node.operator === "input" && node.input.kind === "jet" ? node.input : undefined;
}

/** The total order of a jet's derivative. */
export function orderOf({ derivative }: Jet): number {
  return derivative.reduce((sum, order) => sum + order, 0);
}

/** The roots and all that they depend on, operands first. */
export function reachable(roots: readonly Node[]): Node[] {
  const found = new Set(roots);
  for (const node of found) {
    for (const operand of node.operands) found.add(operand);
  }
  return [...found].sort((a, b) => a.id - b.id);
}
