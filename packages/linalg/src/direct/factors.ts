import type { SparseMatrix } from "../matrix/sparse-matrix.ts";
import { Workspace } from "../wasm/workspace.ts";
import type { Analysis } from "./analysis.ts";
import { Elimination, type EliminationTask } from "./elimination.ts";
import { costInSolves, type Layout, layOut, requireAddressable } from "./forecast.ts";
import type { Scaling } from "./scaling.ts";

/** The memory of a factorisation, which the next one of the same kind takes over. */
interface Storage {
  readonly workspace: Workspace;
  readonly layout: Layout;
  /** The room in the layout, as a multiple of the forecast. */
  readonly margin: number;
}

/** The triangular factors of an equilibrated matrix. They outlast changes to its values. */
export class Factors {
  readonly symmetric: boolean;
  readonly scaling: Scaling;
  /** An unknown whose whole column cancelled, or -1. */
  readonly zeroPivot: number;
  /** How many solves take as long as the factorisation, by operation counts. */
  readonly costInSolves: number;
  readonly #storage: Storage;
  readonly #frontCount: number;
  #panelBytes: number;
  #isNarrow = false;

  /** Factorises `matrix`, overwriting the `previous` factors of the same analysis. */
  constructor(
    matrix: SparseMatrix,
    analysis: Analysis,
    { symmetric, threshold, scaling }: Pick<EliminationTask, "symmetric" | "threshold" | "scaling">,
    previous?: Factors,
  ) {
    const needs = symmetric ? analysis.symmetric : analysis.general;
    const allocate = (neededMargin: number): Storage => {
      requireAddressable(needs, matrix.rowCount, neededMargin);
      const margin = 2 * neededMargin;
      const layout = layOut(needs, matrix.rowCount, margin);
      return { workspace: new Workspace(layout.end), layout, margin };
    };
    this.symmetric = symmetric;
    this.scaling = scaling;
    const task = { analysis, values: matrix.values, scaling, symmetric, threshold };
    const eliminate = ({ workspace, layout }: Storage) =>
      new Elimination(task, workspace.open(), layout).run();
    let storage = previous?.symmetric === symmetric ? previous.#storage : allocate(1);
    let result = eliminate(storage);
    while (!result) {
      storage = allocate(storage.margin);
      result = eliminate(storage);
    }
    storage.workspace.keptBytes = storage.layout.upper + result.panelBytes;
    this.#storage = storage;
    this.#frontCount = needs.frontCount;
    this.#panelBytes = result.panelBytes;
    this.zeroPivot = result.zeroPivot;
    this.costInSolves = costInSolves(needs, matrix.values.length);
  }

  /**
   * Rounds the triangular factors, but not the pivots, to single precision. That is plenty for a
   * preconditioner, and speeds up solves, whose time goes into reading the factors from memory.
   */
  narrow(): void {
    if (this.#isNarrow) return;
    const { kernels } = this.#storage.workspace.open();
    const { lower, upper } = this.#storage.layout;
    kernels.narrowPanels(lower, this.#panelBytes);
    if (!this.symmetric) kernels.narrowPanels(upper, this.#panelBytes);
    this.#panelBytes /= 2;
    this.#isNarrow = true;
  }

  /** Solves with the factors or their transpose, without refinement. `out` may be `b`. */
  solve(b: Float64Array, out: Float64Array, transposed = false): Float64Array {
    const { kernels, doubles } = this.#storage.workspace.open();
    const { table, lower, upper, stack } = this.#storage.layout;
    const { rows, columns } = this.scaling;
    const size = rows.length;
    const solution = stack + 8 * size;
    const local = solution + 8 * size;
    const [first, second] = transposed ? [upper, lower] : [lower, upper];
    multiplyEach(doubles, stack >>> 3, b, 0, transposed ? columns : rows);
    kernels.forwardSweep(
      table,
      this.#frontCount,
      first,
      this.#isNarrow,
      transposed,
      stack,
      solution,
      local,
    );
    kernels.backwardSweep(
      table,
      this.#frontCount,
      second + this.#panelBytes,
      this.#isNarrow,
      transposed,
      solution,
      local,
    );
    multiplyEach(out, 0, doubles, solution >>> 3, transposed ? rows : columns);
    return out;
  }
}

function multiplyEach(
  target: Float64Array,
  targetStart: number,
  source: Float64Array,
  sourceStart: number,
  factors: Float64Array,
): void {
  for (let index = 0; index < factors.length; index++) {
    target[targetStart + index] = source[sourceStart + index] * factors[index];
  }
}
