import { requireFinite, requireInteger } from "@weakform/diagnostics";
import type { Mesh } from "../core/index.ts";
import { SegmentTracer } from "./segment-tracer.ts";

/** Writes the velocity at a cell's reference point into `out`. */
export type CellVelocity = (cell: number, reference: Float64Array, out: Float64Array) => void;

/** Points of a mesh, each as a cell and `dimension` reference coordinates. */
export interface CellPoints {
  readonly cells: Int32Array;
  readonly references: Float64Array;
}

/** Where trajectories end. */
export interface TrajectoryEnds extends CellPoints {
  /** The boundary facet that stopped each one, or −1. */
  readonly facets: Int32Array;
  /** How much of the duration each one lasted: 1 unless it was stopped. */
  readonly fractions: Float64Array;
}

/** The classical method: how far each stage looks ahead along the one before, and its weight. */
const STAGE_OFFSETS = [0, 0.5, 0.5, 1];
const STAGE_WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];

/** Traces fixed starting points through steady velocities. `trace` allocates nothing. */
export class Characteristics {
  /** The result of the last `trace`. */
  readonly ends: TrajectoryEnds;
  readonly #dimension: number;
  readonly #starts: CellPoints;
  readonly #tracer: SegmentTracer;
  readonly #reference: Float64Array;
  readonly #velocity: Float64Array;
  readonly #lookAhead: Float64Array;
  readonly #displacement: Float64Array;

  /** `starts` is read at every `trace`, so its entries may change in between. */
  constructor(mesh: Mesh, starts: CellPoints) {
    const { dimension } = mesh;
    const count = starts.cells.length;
    this.ends = {
      cells: new Int32Array(count),
      references: new Float64Array(count * dimension),
      facets: new Int32Array(count),
      fractions: new Float64Array(count),
    };
    this.#dimension = dimension;
    this.#starts = starts;
    this.#tracer = new SegmentTracer(mesh);
    this.#reference = new Float64Array(dimension);
    this.#velocity = new Float64Array(dimension);
    this.#lookAhead = new Float64Array(dimension);
    this.#displacement = new Float64Array(dimension);
  }

  /**
   * Solves dx/dt = u(x) in equal steps of the fourth-order Runge-Kutta method. A negative duration
   * gives the feet. A stage that would lie outside takes the velocity where it meets the boundary.
   */
  trace(velocity: CellVelocity, duration: number, steps = 1): TrajectoryEnds {
    requireFinite("The duration", duration);
    requireInteger("The number of steps", steps, { from: 1 });
    const dimension = this.#dimension;
    const tracer = this.#tracer;
    const reference = this.#reference;
    const { cells, references, facets, fractions } = this.ends;
    for (let point = 0; point < cells.length; point++) {
      const base = point * dimension;
      let cell = this.#starts.cells[point];
      for (let k = 0; k < dimension; k++) reference[k] = this.#starts.references[base + k];
      for (let step = 0; step < steps; step++) {
        this.#findDisplacement(velocity, cell, duration / steps);
        const hasArrived = tracer.follow(cell, reference, this.#displacement);
        cell = tracer.cell;
        for (let k = 0; k < dimension; k++) reference[k] = tracer.reference[k];
        fractions[point] = (step + tracer.fraction) / steps;
        if (!hasArrived) break;
      }
      cells[point] = cell;
      facets[point] = tracer.facet;
      for (let k = 0; k < dimension; k++) references[base + k] = reference[k];
    }
    return this.ends;
  }

  #findDisplacement(velocity: CellVelocity, cell: number, timeStep: number): void {
    const dimension = this.#dimension;
    const tracer = this.#tracer;
    const slope = this.#velocity;
    velocity(cell, this.#reference, slope);
    for (let k = 0; k < dimension; k++) {
      this.#displacement[k] = STAGE_WEIGHTS[0] * timeStep * slope[k];
    }
    for (let stage = 1; stage < STAGE_WEIGHTS.length; stage++) {
      for (let k = 0; k < dimension; k++) {
        this.#lookAhead[k] = STAGE_OFFSETS[stage] * timeStep * slope[k];
      }
      tracer.follow(cell, this.#reference, this.#lookAhead);
      velocity(tracer.cell, tracer.reference, slope);
      tracer.turnBack(slope);
      for (let k = 0; k < dimension; k++) {
        this.#displacement[k] += STAGE_WEIGHTS[stage] * timeStep * slope[k];
      }
    }
  }
}
