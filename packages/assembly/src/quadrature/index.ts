export type { QuadratureRule } from "./rule.ts";
export {
  MAX_QUADRATURE_DEGREE,
  quadratureRule,
  symmetricDegreeLimit,
  vertexRule,
} from "./rules.ts";
