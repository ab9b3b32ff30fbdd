import { type Mesh, range, SegmentTracer } from "@weakform/mesh";
import { flagsOf } from "../integration/places.ts";
import type { Locations } from "./point-values.ts";

/** Halvings that bring a point to the rim of its regions, to within round-off of its step. */
const BISECTIONS = 50;

/** Where some points have got to, after straight moves through a mesh. No move allocates. */
export class Paths implements Locations {
  readonly cells: Int32Array;
  readonly references: Float64Array;
  /** The boundary facet that stopped each point, or −1. A stopped point moves no further. */
  readonly facets: Int32Array;
  /** Under rotated periods, for each point the matrix that turns vectors back to its start. */
  readonly #turns?: Float64Array;
  readonly #dimension: number;
  readonly #tracer: SegmentTracer;
  readonly #isAllowed: Uint8Array;
  readonly #start: Float64Array;
  readonly #step: Float64Array;
  readonly #scratch: Float64Array;
  readonly #product: Float64Array;

  /** The points stay within the `allowed` cells. */
  constructor(mesh: Mesh, allowed: Int32Array, starts: Locations) {
    const { dimension } = mesh;
    const count = starts.cells.length;
    this.cells = starts.cells.slice();
    this.references = starts.references.slice();
    this.facets = new Int32Array(count).fill(-1);
    if (mesh.periodic.some((link) => link.rotation)) {
      const entries = range(count * dimension ** 2);
      this.#turns = Float64Array.from(entries, (k) =>
        Number((k % dimension ** 2) % (dimension + 1) === 0),
      );
    }
    this.#dimension = dimension;
    this.#tracer = new SegmentTracer(mesh);
    this.#isAllowed = flagsOf(allowed, mesh.cellCount);
    this.#start = new Float64Array(dimension);
    this.#step = new Float64Array(dimension);
    this.#scratch = new Float64Array(dimension);
    this.#product = new Float64Array(dimension ** 2);
  }

  /**
   * Goes to where `origin` is, and on by factor · displacement. Displacements have `width` numbers
   * each, in the axes of the paths' start.
   */
  move(origin: Paths, displacements: Float64Array, width: number, factor: number): void {
    const dimension = this.#dimension;
    const tracer = this.#tracer;
    this.#copy(origin);
    for (let point = 0; point < this.cells.length; point++) {
      if (this.facets[point] >= 0) continue;
      for (let axis = 0; axis < dimension; axis++) {
        this.#start[axis] = this.references[point * dimension + axis];
        this.#step[axis] = factor * displacements[point * width + axis];
      }
      this.#turn(point, this.#step, 0, 1, true);
      tracer.follow(this.cells[point], this.#start, this.#step);
      if (this.#isAllowed[tracer.cell] === 0) this.#retreat(this.cells[point]);
      this.cells[point] = tracer.cell;
      this.facets[point] = tracer.facet;
      for (let axis = 0; axis < dimension; axis++) {
        this.references[point * dimension + axis] = tracer.reference[axis];
      }
      this.#recordTurn(point);
    }
  }

  /** Turns vectors or tensors, `size` or `size`² numbers per point, into the axes of the start. */
  turnBack(values: Float64Array, size: number, isTensor: boolean): void {
    if (!this.#turns) return;
    const rows = isTensor ? size : 1;
    for (let point = 0; point < this.cells.length; point++) {
      const first = point * rows * size;
      for (let row = 0; row < rows; row++) this.#turn(point, values, first + row * size, 1, false);
      if (!isTensor) continue;
      for (let column = 0; column < size; column++)
        this.#turn(point, values, first + column, size, false);
    }
  }

  #copy(origin: Paths): void {
    if (origin === this) return;
    this.cells.set(origin.cells);
    this.references.set(origin.references);
    this.facets.set(origin.facets);
    if (origin.#turns) this.#turns?.set(origin.#turns);
  }

  /** Shortens the step until it ends in the allowed cells. */
  #retreat(cell: number): void {
    let [inside, outside] = [0, 1];
    for (let count = 0; count < BISECTIONS; count++) {
      const middle = (inside + outside) / 2;
      if (this.#endsWithin(cell, middle)) inside = middle;
      else outside = middle;
    }
    this.#endsWithin(cell, inside);
  }

  #endsWithin(cell: number, fraction: number): boolean {
    for (let axis = 0; axis < this.#dimension; axis++)
      this.#scratch[axis] = fraction * this.#step[axis];
    this.#tracer.follow(cell, this.#start, this.#scratch);
    return this.#isAllowed[this.#tracer.cell] === 1;
  }

  /** Multiplies a vector in `values` by a point's matrix, or by its transpose to turn `forth`. */
  #turn(point: number, values: Float64Array, first: number, stride: number, forth: boolean): void {
    const turns = this.#turns;
    if (!turns) return;
    const dimension = this.#dimension;
    for (let i = 0; i < dimension; i++) {
      this.#scratch[i] = 0;
      for (let j = 0; j < dimension; j++) {
        const entry = forth ? j * dimension + i : i * dimension + j;
        this.#scratch[i] += turns[point * dimension ** 2 + entry] * values[first + j * stride];
      }
    }
    for (let i = 0; i < dimension; i++) values[first + i * stride] = this.#scratch[i];
  }

  /** T ← T B, with B the tracer's turn back. Its columns are the images of the axes. */
  #recordTurn(point: number): void {
    const turns = this.#turns;
    if (!turns) return;
    const dimension = this.#dimension;
    const column = this.#step;
    for (let j = 0; j < dimension; j++) {
      column.fill(0)[j] = 1;
      this.#tracer.turnBack(column);
      this.#turn(point, column, 0, 1, false);
      for (let i = 0; i < dimension; i++) this.#product[i * dimension + j] = column[i];
    }
    turns.set(this.#product, point * dimension ** 2);
  }
}
