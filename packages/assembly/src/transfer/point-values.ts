import { InputError } from "@weakform/diagnostics";
import { type Mesh, range } from "@weakform/mesh";
import { type Basis, discontinuous, type Rank } from "../elements/index.ts";
import { derivedBasis } from "../integration/density.ts";
import { Expression } from "../language/expression.ts";
import type { Scope } from "../lowering/scope.ts";
import type { Carrier, Node } from "../symbolic/node.ts";

/** Reference coordinates that differ by less than this are those of one point. */
const SAME_POINT = 1e-12;

/** Points of a mesh, each as a cell and `dimension` reference coordinates. */
export interface Locations {
  readonly cells: Int32Array;
  readonly references: Float64Array;
}

/** The same reference points in each of some cells, numbered cell by cell. */
export class PointSet implements Locations {
  readonly mesh: Mesh;
  readonly cells: Int32Array;
  readonly references: Float64Array;
  /** How many points each cell has. */
  readonly perCell: number;
  readonly #basis: Basis;
  readonly #cellDofs: Int32Array;
  readonly #living?: Int32Array;

  /** `advice` is the message for a value that is asked for anywhere else. */
  constructor(mesh: Mesh, cells: Int32Array, points: Float64Array, advice = "") {
    const perCell = points.length / mesh.dimension;
    this.mesh = mesh;
    this.perCell = perCell;
    this.cells = range(cells.length * perCell).map((point) => cells[Math.floor(point / perCell)]);
    this.references = new Float64Array(cells.length * points.length);
    this.#cellDofs = new Int32Array(mesh.cellCount * perCell).fill(-1);
    for (let item = 0; item < cells.length; item++) {
      this.references.set(points, item * points.length);
      for (let k = 0; k < perCell; k++)
        this.#cellDofs[cells[item] * perCell + k] = item * perCell + k;
    }
    this.#basis = pointBasis(mesh.dimension, points, advice);
    this.#living = cells.length < mesh.cellCount ? cells : undefined;
  }

  /** An expression that reads shared values, laid out [point][component], at these points alone. */
  expression<R extends Rank>(rank: R, values: Float64Array): Expression<R, "none"> {
    return carrierExpression(rank, {
      mesh: this.mesh,
      basis: this.#basis,
      cellDofs: this.#cellDofs,
      copies: values.length / this.cells.length,
      values,
      continuous: false,
      cells: this.#living,
    });
  }
}

/** The expression whose components are the copies of a carrier. A vector may lack its hoop part. */
export function carrierExpression<R extends Rank>(
  rank: R,
  carrier: Carrier,
): Expression<R, "none"> {
  const lower = (scope: Scope): Node[] => {
    if (scope.mesh !== carrier.mesh) throw new InputError("These values belong to another mesh.");
    const nodes = Array.from({ length: carrier.copies }, (_, copy) =>
      scope.geometry.value(carrier, scope.side, copy),
    );
    return rank === "vector" ? scope.padded(nodes) : nodes;
  };
  return new Expression(rank, "none", [{ operands: [], depth: 1, carrier, lower }], lower);
}

/** Function i is 1 at point i and 0 at the other points. Between them it has no value. */
function pointBasis(dimension: number, points: Float64Array, advice: string): Basis {
  const size = points.length / dimension;
  const candidates = range(size);
  const tabulate: Basis["tabulate"] = (at, derivative, _component, out) => {
    if (derivative.some((order) => order > 0)) throw new InputError(advice);
    const table = out?.fill(0) ?? new Float64Array((at.length / dimension) * size);
    for (let row = 0; row * dimension < at.length; row++) {
      const point = at.subarray(row * dimension, (row + 1) * dimension);
      const match = candidates.find((k) =>
        point.every((part, axis) => Math.abs(part - points[k * dimension + axis]) < SAME_POINT),
      );
      if (match === undefined) throw new InputError(advice);
      table[row * size + match] = 1;
    }
    return table;
  };
  return derivedBasis(discontinuous(1).basis(dimension), { size, tabulate });
}
