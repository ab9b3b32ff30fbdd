import { INVERSE_OF_ZERO, scratchBytes } from "../wasm/kernels.ts";
import type { Heap } from "../wasm/workspace.ts";
import type { Analysis } from "./analysis.ts";
import { contributionBytes, frontBytes, type Layout, panelBytes, recordBytes } from "./forecast.ts";
import type { Scaling } from "./scaling.ts";

/** What to factorise, and how. */
export interface EliminationTask {
  readonly analysis: Analysis;
  readonly values: Float64Array;
  readonly scaling: Scaling;
  readonly symmetric: boolean;
  /** A pivot must be at least this fraction of the largest entry in its column. */
  readonly threshold: number;
}

/** What an elimination left in memory. */
export interface EliminationResult {
  /** The length of the panels of one triangular factor. */
  readonly panelBytes: number;
  /** An unknown whose whole column cancelled, or -1. */
  readonly zeroPivot: number;
}

/** The part of a front that waits on the stack for its parent. */
interface Contribution {
  readonly parent: number;
  readonly address: number;
  readonly order: number;
  /** How many of its first unknowns found no pivot, and pass to the parent as candidates. */
  readonly delayed: number;
  /** Where its row indices and its column indices start among the heap's integers. */
  readonly rows: number;
  readonly columns: number;
}

/**
 * One run of the multifrontal method (Duff and Reid, 1983). A front lists the unknowns that its
 * children delayed, then its own pivots, then its border, so every child's unknowns keep their order.
 */
export class Elimination {
  readonly #task: EliminationTask;
  readonly #heap: Heap;
  readonly #layout: Layout;
  readonly #waiting: Contribution[] = [];
  /** The position of each row in the current front. */
  readonly #position: Int32Array;
  #record: number;
  #stackTop: number;
  #panelBytes = 0;
  #zeroPivot = -1;

  constructor(task: EliminationTask, heap: Heap, layout: Layout) {
    this.#task = task;
    this.#heap = heap;
    this.#layout = layout;
    this.#position = new Int32Array(task.scaling.rows.length);
    this.#record = layout.records;
    this.#stackTop = layout.stack;
  }

  /** Factorises into the heap. Returns nothing if delayed pivots made it run out of room. */
  run(): EliminationResult | undefined {
    const { parent, pivotCount, unknowns } = this.#task.analysis;
    const waiting = this.#waiting;
    for (let front = 0; front < parent.length; front++) {
      let firstChild = waiting.length;
      let delayed = 0;
      while (firstChild > 0 && waiting[firstChild - 1].parent === front) {
        delayed += waiting[--firstChild].delayed;
      }
      const children = waiting.splice(firstChild);
      const size = delayed + unknowns.start[front + 1] - unknowns.start[front];
      const candidates = delayed + pivotCount[front];
      if (!this.#hasRoom(size, candidates)) return undefined;
      const address = this.#stackTop;
      this.#listUnknowns(front, size, children);
      this.#heap.kernels.clearFront(address, size, this.#task.symmetric);
      this.#addEntries(front, address, size, delayed);
      for (const child of children) this.#addContribution(child, address, size);
      if (children.length > 0) this.#stackTop = children[0].address;
      this.#eliminate(front, address, size, candidates);
    }
    return { panelBytes: this.#panelBytes, zeroPivot: this.#zeroPivot };
  }

  #hasRoom(size: number, candidates: number): boolean {
    const { lower, upper, stack, end } = this.#layout;
    return (
      this.#record + recordBytes(size, candidates) <= lower &&
      upper + this.#panelBytes + panelBytes(size, candidates) <= stack &&
      this.#stackTop + frontBytes(size) + scratchBytes(size) <= end
    );
  }

  #listUnknowns(front: number, size: number, children: Contribution[]): void {
    const { integers } = this.#heap;
    const { start, items } = this.#task.analysis.unknowns;
    const rows = (this.#record >>> 2) + 2;
    let next = rows;
    for (const child of children) {
      for (let index = 0; index < child.delayed; index++, next++) {
        integers[next] = integers[child.rows + index];
        integers[next + size] = integers[child.columns + index];
      }
    }
    for (let index = start[front], end = start[front + 1]; index < end; index++, next++) {
      integers[next] = items[index];
      integers[next + size] = items[index];
    }
    const position = this.#position;
    for (let index = 0; index < size; index++) position[integers[rows + index]] = index;
  }

  #addEntries(front: number, address: number, size: number, delayed: number): void {
    const { analysis, values, scaling, symmetric } = this.#task;
    const { rows: rowScale, columns: columnScale } = scaling;
    const { places } = analysis;
    const { start, items } = analysis.entries;
    const { doubles } = this.#heap;
    const unknowns = analysis.unknowns.items;
    const first = analysis.unknowns.start[front];
    const corner = (address >>> 3) + delayed * (size + 1);
    for (let slot = start[front], end = start[front + 1]; slot < end; slot++) {
      const row = places[slot] & 0xffff;
      const column = places[slot] >>> 16;
      if (symmetric && row < column) continue;
      const scaledRow = values[items[slot]] * rowScale[unknowns[first + row]];
      doubles[corner + column * size + row] = scaledRow * columnScale[unknowns[first + column]];
    }
  }

  #addContribution(child: Contribution, address: number, size: number): void {
    const { integers, kernels } = this.#heap;
    const position = this.#position;
    const places = address + frontBytes(size);
    const { order, rows } = child;
    for (let index = 0, first = places >>> 2; index < order; index++) {
      integers[first + index] = position[integers[rows + index]];
    }
    kernels.addContribution(address, size, child.address, order, places, this.#task.symmetric);
  }

  #eliminate(front: number, address: number, size: number, candidates: number): void {
    const { kernels, integers } = this.#heap;
    const { analysis, symmetric, threshold } = this.#task;
    const { table, lower, upper } = this.#layout;
    const record = this.#record;
    const indices = record + 8;
    const inverses = indices + 8 * size;
    const factor = symmetric ? kernels.factorSymmetric : kernels.factorGeneral;
    const scratch = address + frontBytes(size);
    const pivots = factor(address, size, candidates, threshold, indices, inverses, scratch);
    integers[(table >>> 2) + front] = record;
    integers[record >>> 2] = size;
    integers[(record >>> 2) + 1] = pivots;
    this.#record += recordBytes(size, pivots);
    if (!symmetric) kernels.savePanel(upper + this.#panelBytes, address, size, pivots, inverses);
    this.#panelBytes += kernels.savePanel(lower + this.#panelBytes, address, size, pivots, 0) >>> 0;

    const rows = (indices >>> 2) + pivots;
    const columns = rows + size;
    this.#noteZeroPivot(inverses >>> 3, columns - pivots, pivots);
    const order = size - pivots;
    if (order === 0) return;
    const parent = analysis.parent[front];
    // Only overflow leaves a root with candidates, since nothing there outweighs the largest one.
    if (parent < 0) this.#zeroPivot = integers[columns];
    kernels.saveContribution(this.#stackTop, address, size, pivots, symmetric);
    const delayed = candidates - pivots;
    this.#waiting.push({ parent, address: this.#stackTop, order, delayed, rows, columns });
    this.#stackTop += contributionBytes(order, symmetric);
  }

  #noteZeroPivot(inverses: number, columns: number, pivots: number): void {
    const { doubles, integers } = this.#heap;
    for (let pivot = 0; pivot < pivots; pivot++) {
      if (doubles[inverses + 2 * pivot] === INVERSE_OF_ZERO)
        this.#zeroPivot = integers[columns + pivot];
    }
  }
}
