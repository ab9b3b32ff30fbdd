import { type Kernel, tabulateJet, withExactZeros } from "../compiler/kernel.ts";
import type { Jet, Node } from "../symbolic/node.ts";
import type { Slot } from "./slots.ts";

/** coefficient · (jet of a test function) · (jet of a trial function). */
export interface BilinearTerm {
  readonly test: Jet;
  readonly trial: Jet;
  readonly coefficient: Node;
}

/** The terms that couple one test slot with one trial slot. */
export interface Block {
  readonly test: Slot;
  readonly trial: Slot;
  readonly terms: BilinearTerm[];
}

/** An entry of the local matrix that is not always zero, and the workspace row that receives it. */
export interface LocalEntry {
  readonly row: number;
  readonly column: number;
  readonly target: number;
}

/** Integrals of products of basis functions this far below the largest are zero but for round-off. */
const ROUND_OFF = 1e-14;

/** Writes the tape that turns a kernel's coefficients into its local matrix. */
export class BlockContraction {
  readonly entries: LocalEntry[] = [];
  readonly #kernel: Kernel;
  readonly #tables = new Map<Jet, Float64Array>();
  /** Rows for partial sums, which every block uses in turn. */
  readonly #scratch: number;

  constructor(kernel: Kernel, blocks: readonly Block[]) {
    this.#kernel = kernel;
    const needs = blocks.map(
      (block) => varyingTests(block).length * block.trial.carrier.basis.size,
    );
    this.#scratch = kernel.allocateRows(Math.max(...needs) * kernel.patch.weights.length);
    for (const block of blocks) this.#contract(block);
  }

  #contract(block: Block): void {
    const tape = this.#kernel.contraction;
    const [rows, columns] = [block.test.carrier.basis.size, block.trial.carrier.basis.size];
    const sums = varyingTests(block).map((test, k) => this.#sumOverTrials(block, test, k));
    const constants = block.terms
      .filter(({ coefficient }) => !coefficient.varies)
      .map((term) => ({
        tensor: this.#referenceTensor(term),
        row: this.#kernel.program.layout.rowOf(term.coefficient),
      }));
    const { weights } = this.#kernel.patch;
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        for (const { tensor, row } of constants) tape.add(tensor[i * columns + j], row);
        for (const { table, sumRows } of sums) {
          for (let point = 0; point < weights.length; point++) {
            const source = sumRows[point * columns + j];
            if (source >= 0) tape.add(weights[point] * table[point * rows + i], source);
          }
        }
        if (tape.rowIsEmpty) continue;
        const target = this.#kernel.allocateRows(1);
        tape.store(target);
        this.entries.push({ row: block.test.start + i, column: block.trial.start + j, target });
      }
    }
  }

  /** For one test jet, Σ coefficient · trial jet at each point, for each trial function. */
  #sumOverTrials(
    block: Block,
    test: Jet,
    index: number,
  ): { table: Float64Array; sumRows: Int32Array } {
    const { contraction: tape, program, patch } = this.#kernel;
    const terms = block.terms.filter((term) => term.test === test && term.coefficient.varies);
    const tables = terms.map(({ trial }) => this.#table(trial));
    const columns = block.trial.carrier.basis.size;
    const sumRows = new Int32Array(patch.weights.length * columns).fill(-1);
    for (let place = 0; place < sumRows.length; place++) {
      const point = Math.floor(place / columns);
      for (let k = 0; k < terms.length; k++) {
        tape.add(tables[k][place], program.layout.rowOf(terms[k].coefficient, point));
      }
      if (tape.rowIsEmpty) continue;
      sumRows[place] = this.#scratch + index * sumRows.length + place;
      tape.store(sumRows[place]);
    }
    return { table: this.#table(test), sumRows };
  }

  /** Where a coefficient is constant in the cell, the sum over the points is done once, here. */
  #referenceTensor({ test, trial }: BilinearTerm): Float64Array {
    const [left, right] = [this.#table(test), this.#table(trial)];
    const [rows, columns] = [test.basis.size, trial.basis.size];
    const tensor = new Float64Array(rows * columns);
    for (const [point, weight] of this.#kernel.patch.weights.entries()) {
      for (let i = 0; i < rows; i++) {
        const factor = weight * left[point * rows + i];
        for (let j = 0; j < columns; j++)
          tensor[i * columns + j] += factor * right[point * columns + j];
      }
    }
    return withExactZeros(tensor, ROUND_OFF);
  }

  #table(jet: Jet): Float64Array {
    const table = this.#tables.get(jet) ?? tabulateJet(jet, this.#kernel.patch);
    this.#tables.set(jet, table);
    return table;
  }
}

/** The test jets of the terms whose coefficients vary within a cell. */
function varyingTests({ terms }: Block): Jet[] {
  return [
    ...new Set(terms.filter(({ coefficient }) => coefficient.varies).map(({ test }) => test)),
  ];
}
