export { ConvergenceError, NonFiniteError, SingularMatrixError } from "./errors.ts";
export { invertDense } from "./matrix/dense.ts";
export { SparseMatrix, type SparseMatrixData } from "./matrix/sparse-matrix.ts";
