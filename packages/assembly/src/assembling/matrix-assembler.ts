import type { SparseMatrix } from "@weakform/linalg";
import { Kernel } from "../compiler/kernel.ts";
import { Program } from "../compiler/program.ts";
import { itemCountOf, type Patch } from "../integration/patch.ts";
import type { Plan } from "../integration/plan.ts";
import { type Block, BlockContraction } from "./block-contraction.ts";
import { runScatters, type Scatter } from "./scatter.ts";
import { type Arguments, factorOut, type Slot, testFactors, unknownsOf, widthOf } from "./slots.ts";
import { buildSparsity, type Coupling } from "./sparsity.ts";

/** The blocks of a plan that are not zero, with the local rows and columns that they stand in. */
interface LocalMatrix {
  readonly rows: readonly Slot[];
  readonly columns: readonly Slot[];
  readonly blocks: readonly Block[];
}

/**
 * Compiles the derivative of integrals with respect to the trial fields: the matrix of a bilinear
 * form, or the Jacobian of a residual. The function that it gives refills and returns one matrix.
 */
export function matrixAssembler(
  plans: readonly Plan[],
  tests: Arguments,
  trials: Arguments,
): () => SparseMatrix {
  const pieces = plans.flatMap((plan) => {
    const local = localMatrixOf(plan, tests, trials);
    if (local.blocks.length === 0) return [];
    const program = new Program(
      local.blocks.flatMap(({ terms }) => terms.map((term) => term.coefficient)),
    );
    return plan.patches.map((patch) => matrixPiece(program, patch, local));
  });
  const matrix = buildSparsity(
    sizeOf(tests),
    sizeOf(trials),
    pieces.map(({ coupling }) => coupling),
  );
  return refiller(
    matrix,
    pieces.map(({ scatter }) => scatter),
  );
}

/** Apart, so that the closure does not keep the couplings alive. */
function refiller(matrix: SparseMatrix, scatters: readonly Scatter[]): () => SparseMatrix {
  return () => {
    runScatters(scatters, matrix.values);
    return matrix;
  };
}

function sizeOf(fields: Arguments): number {
  return fields.reduce((size, { layout }) => size + layout.size, 0);
}

function localMatrixOf(plan: Plan, tests: Arguments, trials: Arguments): LocalMatrix {
  const rows = testFactors(plan, tests);
  const columns = factorOut(
    plan.graph,
    rows.factors.map(({ coefficients }) => coefficients[0]),
    trials,
  );
  const blocks: Block[] = [];
  for (const trial of columns.factors) {
    for (const [k, test] of rows.factors.entries()) {
      const coefficient = trial.coefficients[k];
      if (coefficient === plan.graph.zero) continue;
      const term = { test: test.jet, trial: trial.jet, coefficient };
      const block = blocks.find((known) => known.test === test.slot && known.trial === trial.slot);
      if (block) block.terms.push(term);
      else blocks.push({ test: test.slot, trial: trial.slot, terms: [term] });
    }
  }
  return { rows: rows.slots, columns: columns.slots, blocks };
}

function matrixPiece(
  program: Program,
  patch: Patch,
  local: LocalMatrix,
): { scatter: Scatter; coupling: Coupling } {
  const kernel = new Kernel(program, patch);
  const entries = new BlockContraction(kernel, local.blocks).entries.toSorted(
    (a, b) => a.row - b.row,
  );
  const entryStart = new Int32Array(widthOf(local.rows) + 1);
  for (const { row } of entries) entryStart[row + 1]++;
  for (let row = 1; row < entryStart.length; row++) entryStart[row] += entryStart[row - 1];
  const targets = new Int32Array(itemCountOf(patch) * entries.length).fill(-1);
  return {
    scatter: { kernel, rows: Int32Array.from(entries, ({ target }) => target), targets },
    coupling: {
      rowUnknowns: unknownsOf(local.rows, patch),
      columnUnknowns: unknownsOf(local.columns, patch),
      columnWidth: widthOf(local.columns),
      entryStart,
      entryColumns: Int32Array.from(entries, ({ column }) => column),
      targets,
    },
  };
}
