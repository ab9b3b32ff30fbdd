import { InputError } from "@weakform/diagnostics";
import type { Lowerable } from "../lowering/scope.ts";

/** Lowering recurses. At this depth it still fits the default stack of Node and of browsers. */
const MAX_DEPTH = 500;

/** How an expression is lowered, where its operands do not tell. */
export interface Nesting {
  readonly isSum?: boolean;
  /** The depth of what it lowers without listing it as an operand. */
  readonly hiddenDepth?: number;
}

/** The depth of an operation on these operands. Throws beyond the limit. */
export function depthOver(
  operands: readonly Lowerable[],
  { isSum, hiddenDepth = 0 }: Nesting = {},
): number {
  let depth = 0;
  for (const operand of operands) {
    depth = Math.max(depth, operand.depth + (isSum && operand.isSum ? 0 : 1));
  }
  if (depth + hiddenDepth <= MAX_DEPTH) return depth + hiddenDepth;
  throw new InputError(
    `This expression is nested more than ${MAX_DEPTH} operations deep. If a loop builds it, keep ` +
      "each step's result in a field with interpolate, or write the loop in a pointwise function.",
  );
}
