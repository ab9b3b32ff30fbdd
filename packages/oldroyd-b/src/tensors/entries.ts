import {
  type Args,
  Expression,
  type Rank,
  type Scalar,
  type ScalarValue,
  type Tensor,
  tensor,
} from "@weakform/assembly";
import type { Mesh } from "@weakform/mesh";

/** What decides which entries a tensor has. */
export type Shape = Pick<Mesh, "dimension" | "axisymmetric">;

/** A row and a column. */
export type Entry = readonly [number, number];

/** The entries of a symmetric matrix from the diagonal on, row by row. */
export function upperEntries(size: number): Entry[] {
  const axes = Array.from({ length: size }, (_, axis) => axis);
  return axes.flatMap((row) => axes.slice(row).map((column): Entry => [row, column]));
}

/** The independent entries of a symmetric tensor: those along the mesh, then the hoop entry. */
export function entriesOf({ dimension, axisymmetric }: Shape): Entry[] {
  return [...upperEntries(dimension), ...(axisymmetric ? [[dimension, dimension] as const] : [])];
}

/** The values of those entries. */
export function packed<A extends Args>(
  shape: Shape,
  symmetric: Tensor<A>,
): Expression<"scalar", A>[] {
  return entriesOf(shape).map(([row, column]) => symmetric.component(row, column));
}

/** The symmetric tensor with those entries. */
export function unpacked(shape: Shape, values: readonly Scalar[]): Tensor {
  const length = shape.dimension + Number(shape.axisymmetric);
  const rows = Array.from({ length }, () => new Array<ScalarValue>(length).fill(0));
  for (const [k, [row, column]] of entriesOf(shape).entries()) {
    rows[row][column] = values[k];
    rows[column][row] = values[k];
  }
  return tensor(rows);
}

/** A function of the operands whose formula depends on the mesh that it is evaluated on. */
export function byShape<R extends Rank>(
  rank: R,
  operands: readonly Expression<Rank, "none">[],
  build: (shape: Shape) => Expression<R, "none">,
): Expression<R, "none"> {
  return new Expression(rank, "none", operands, (scope) => scope.expand(build(scope.mesh)));
}
