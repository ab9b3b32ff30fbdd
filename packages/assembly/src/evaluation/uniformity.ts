import { toExpression } from "../language/expression.ts";
import { cellSize, position, x, y, z } from "../language/position.ts";
import type { Value } from "../language/terms.ts";
import { type Lowerable, partsOf } from "../lowering/scope.ts";

/** Whether a value is made of numbers, parameters and time alone, and so is the same everywhere. */
export function isUniform(value: Value): boolean {
  const local = new Set<Lowerable>([x, y, z, position, cellSize]);
  return partsOf([toExpression(value)]).every(
    (part) => !local.has(part) && !part.carrier && !part.isLocal,
  );
}
