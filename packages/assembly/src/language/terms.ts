import type { Rank } from "../elements/index.ts";

/** Which of a form's arguments an expression holds. It is linear in each of them. */
export type Args = "none" | "trial" | "test" | "both";

/** An expression, as far as the type checker needs to know it. */
export interface Term<R extends Rank = Rank, A extends Args = Args> {
  readonly rank: R;
  readonly args: A;
}

/** A number, a parameter, or any scalar expression without trial and test functions. */
export type ScalarValue = number | Term<"scalar", "none">;

/** A list of components, or any vector expression without trial and test functions. */
export type VectorValue = readonly ScalarValue[] | Term<"vector", "none">;

/** A list of rows, or any tensor expression without trial and test functions. */
export type TensorValue = readonly (readonly ScalarValue[])[] | Term<"tensor", "none">;

/** A known quantity of the given rank. */
export type Value<R extends Rank = Rank> = {
  scalar: ScalarValue;
  vector: VectorValue;
  tensor: TensorValue;
}[R];

/** An expression, or plain numbers where no argument is needed. */
export type Operand<R extends Rank, A extends Args> = A extends "none" ? Value<R> : Term<R, A>;

/** The numbers that an expression has at a point. */
export type Numbers<R extends Rank> = { scalar: number; vector: number[]; tensor: number[][] }[R];

/** The arguments that a factor may hold if the product is to stay linear. */
export type Cofactor<A extends Args> = {
  none: Args;
  trial: "none" | "test";
  test: "none" | "trial";
  both: "none";
}[A];

/** The arguments of a product. */
export type Joined<A extends Args, B extends Args> = A extends "none"
  ? B
  : B extends "none"
    ? A
    : "both";
