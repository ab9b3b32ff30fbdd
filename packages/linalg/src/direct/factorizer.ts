import { SolverError } from "@weakform/diagnostics";
import { NonFiniteError, type SingularMatrixError } from "../errors.ts";
import { requireLength, type SparseMatrix } from "../matrix/sparse-matrix.ts";
import { firstNonFinite } from "../matrix/vectors.ts";
import { type Analysis, analyze } from "./analysis.ts";
import { Factors } from "./factors.ts";
import { inspectValues, requireSquarePattern } from "./inspection.ts";
import { solveRefined } from "./refinement.ts";
import { equilibrate } from "./scaling.ts";
import { diagonalStart, symmetrizingStart, unitStart } from "./scaling-starts.ts";
import { findSingularity } from "./singularity.ts";

/** Pivot thresholds: the first delays few pivots, and the second is near partial pivoting. */
const FAST_THRESHOLD = 0.01;
const SAFE_THRESHOLD = 0.4;
const ACCEPTABLE_BACKWARD_ERROR = 1e-11;

/** Keeps the analysis and the latest sound factors of one matrix whose values change. */
export class Factorizer {
  readonly matrix: SparseMatrix;
  /** The factors of the values as they were at the last factorisation, unless it failed. */
  factors?: Factors;

  readonly #nodes?: Int32Array;
  #analysis?: Analysis;
  #threshold = FAST_THRESHOLD;

  constructor(matrix: SparseMatrix, nodes?: Int32Array) {
    requireSquarePattern(matrix);
    this.matrix = matrix;
    this.#nodes = nodes;
  }

  /** Factorises the current values. Throws if they are singular or not finite. */
  factorize(): Factors {
    let factors = this.factors;
    this.factors = undefined;

    const { symmetric } = inspectValues(this.matrix);
    this.#analysis ??= analyze(this.matrix, this.#nodes);
    let singularity: SingularMatrixError | undefined;
    // Pivots chosen under a misleading scaling can make a regular matrix look singular.
    for (const start of symmetric ? [diagonalStart] : [unitStart, symmetrizingStart]) {
      const scaling = equilibrate(this.matrix, symmetric, start);
      const method = { symmetric, scaling, threshold: this.#threshold };
      factors = new Factors(this.matrix, this.#analysis, method, factors);
      const found = findSingularity(this.matrix, factors);
      if (!found) {
        this.factors = factors;
        return factors;
      }
      singularity ??= found;
    }
    throw singularity;
  }

  /** Solves with the current values, factorising again if refinement cannot reach round-off. */
  solve(b: Float64Array, transposed: boolean): Float64Array {
    requireLength("The right-hand side", b, this.matrix.rowCount);
    const badRow = firstNonFinite(b);
    if (badRow >= 0) throw new NonFiniteError("The right-hand side", badRow);
    let isFresh = !this.factors;
    let factors = this.factors ?? this.factorize();
    for (;;) {
      const { solution, backwardError } = solveRefined(this.matrix, factors, b, transposed);
      if (backwardError <= ACCEPTABLE_BACKWARD_ERROR) return solution;
      if (isFresh && this.#threshold === SAFE_THRESHOLD) {
        throw new SolverError(
          `The linear solve left a relative residual of ${backwardError.toExponential(1)}. The ` +
            "matrix is nearly singular or the solution overflows: check the conditions and units.",
        );
      }
      if (isFresh) this.#threshold = SAFE_THRESHOLD;
      factors = this.factorize();
      isFresh = true;
    }
  }
}
