export { ConvergenceError, NonFiniteError, SingularMatrixError } from "./errors.ts";
export { LinearSolver, type SolverHints } from "./linear-solver.ts";
export { invertDense } from "./matrix/dense.ts";
export { SparseMatrix, type SparseMatrixData } from "./matrix/sparse-matrix.ts";
export { addScaled, dot, largest } from "./matrix/vectors.ts";
export { Newton } from "./newton/newton.ts";
export type {
  NewtonIteration,
  NewtonOptions,
  NewtonResult,
  NonlinearSystem,
  SystemField,
} from "./newton/system.ts";
