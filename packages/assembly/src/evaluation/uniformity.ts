import type { Mesh } from "@weakform/mesh";
import { toExpression } from "../language/expression.ts";
import { atTime } from "../language/substitute.ts";
import type { Value } from "../language/terms.ts";
import { Scope } from "../lowering/scope.ts";
import { jetOf, reachable } from "../symbolic/node.ts";

/** Whether a value is made of numbers, parameters and time alone, and so is the same everywhere. */
export function isUniform(value: Value, mesh: Mesh): boolean {
  const nodes = Scope.on(mesh, { entity: "facet" }).expand(atTime(toExpression(value), 0));
  return !reachable(nodes).some(jetOf);
}
