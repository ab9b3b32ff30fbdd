import { Factorizer } from "./direct/factorizer.ts";
import type { SparseMatrix } from "./matrix/sparse-matrix.ts";

/** What the caller knows about a matrix. Hints change the speed, never the solution. */
export interface SolverHints {
  /** The mesh node of each unknown, as any non-negative number. A node's unknowns stay together. */
  readonly nodes?: Int32Array;
}

/** Solves linear systems with one sparse matrix, whose values may change between solves. */
export class LinearSolver {
  readonly #create: () => Factorizer;
  #factorizer?: Factorizer;

  constructor(matrix: SparseMatrix, hints: SolverHints = {}) {
    this.#create = () => new Factorizer(matrix, hints.nodes);
    this.#factorizer = this.#create();
  }

  /**
   * Factorises the matrix's current values: as L D Lᵀ if they are symmetric, and otherwise as L U.
   * The pattern is analysed only once. Throws `SingularMatrixError` or `NonFiniteError`.
   */
  factorize(): void {
    this.#open().factorize();
  }

  /** Returns A⁻¹ b, refined and checked against the current values. Factorises if it has to. */
  solve(b: Float64Array): Float64Array {
    return this.#open().solve(b, false);
  }

  /** @internal Overwrites b with A⁻¹ b by the latest factors alone, neither refined nor checked. */
  substitute(b: Float64Array): Float64Array {
    const factorizer = this.#open();
    return (factorizer.factors ?? factorizer.factorize()).solve(b, b);
  }

  /** Returns A⁻ᵀ b, from the same factors as `solve`. */
  solveTransposed(b: Float64Array): Float64Array {
    return this.#open().solve(b, true);
  }

  /** Lets go of the analysis and the factors. A later solve starts afresh. */
  dispose(): void {
    this.#factorizer = undefined;
  }

  #open(): Factorizer {
    this.#factorizer ??= this.#create();
    return this.#factorizer;
  }
}
