import {
  atTime,
  derivative,
  type Field,
  faceIntegrals,
  log,
  type Scalar,
  scalar,
  volumeIntegrals,
} from "@weakform/assembly";
import { SolverError } from "@weakform/diagnostics";
import { range } from "@weakform/mesh";
import { rangeOver } from "@weakform/study";
import { excessOf } from "../../activities/activity.ts";
import type { VolumeGrid } from "../volumes/grid.ts";
import type { Displacement } from "./displacement.ts";

/** A move is done when it has cut the difference of μ to this part, or to the round-off in kT. */
const ACCURACY = { relative: 1e-2, absolute: 1e-12 };
const MOST_ITERATIONS = 100;

/** The search for the amount to move across one face. */
interface Move {
  readonly face: number;
  readonly from: number;
  readonly to: number;
  amount: number;
  lowest: number;
  highest: number;
  /** The difference of μ that is to be reached. */
  goal: number;
}

/**
 * Moves one species between neighbouring volumes until its μ is the same in both, and changes the
 * flux between them by the charge that is moved. Each move minimises the free energy along a line.
 */
export class IonMoves {
  readonly #grid: VolumeGrid;
  readonly #displacement: Displacement;
  readonly #concentration: Field<"scalar">;
  /** Per amount: the charge, and the same over RT. */
  readonly #charge: number;
  readonly #coupling: number;
  /** Moves that share no volume, so that the activity is evaluated for all of them at once. */
  readonly #batches: readonly Move[][];
  /** By volume: the amount, and the integrals of ln c + excess and of its derivative by c. */
  readonly #amounts: Float64Array;
  readonly #levels: () => Float64Array;
  readonly #slopes: () => Float64Array;

  constructor(
    grid: VolumeGrid,
    concentrations: readonly Field<"scalar">[],
    ion: number,
    displacement: Displacement,
  ) {
    const { model, ions } = grid;
    const { valence } = model.ions[ion];
    const own = concentrations[ion];
    const compile = (value: Scalar): (() => Float64Array) => {
      const integrals = volumeIntegrals(ions.dx(atTime(value, 0)));
      const out = new Float64Array(ions.measures.length);
      return () => integrals(out);
    };
    const level = log(own).plus(excessOf(model, concentrations)[ion]);
    this.#grid = grid;
    this.#displacement = displacement;
    this.#concentration = own;
    this.#charge = valence * model.faraday;
    this.#coupling = valence / rangeOver(model.thermalVoltage, model.mesh, model.cells)[1];
    this.#batches = batchesOf(grid);
    this.#amounts = compile(own)();
    this.#levels = compile(level);
    this.#slopes = compile(derivative(level, own));
  }

  /** Makes a move across every face, and gives the largest difference of μ that it met, in kT. */
  sweep(): number {
    let greatest = 0;
    for (const batch of this.#batches) greatest = Math.max(greatest, this.#settle(batch));
    return greatest;
  }

  /** Newton's method within a bracket, for all moves of a batch together. */
  #settle(batch: readonly Move[]): number {
    let levels = this.#levels();
    let greatest = 0;
    for (const move of batch) {
      const difference = Math.abs(this.#rise(move, levels));
      greatest = Math.max(greatest, difference);
      move.amount = 0;
      move.lowest = -this.#amounts[move.to];
      move.highest = this.#amounts[move.from];
      move.goal = Math.max(ACCURACY.relative * difference, ACCURACY.absolute);
    }
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (batch.every((move) => Math.abs(this.#rise(move, levels)) <= move.goal)) return greatest;
      const slopes = this.#slopes();
      for (const move of batch) this.#improve(move, this.#rise(move, levels), slopes);
      this.#store();
      levels = this.#levels();
    }
    throw new SolverError(
      "A local move found no minimum: the ions are packed more closely than their concentrations " +
        "can express. Use poissonBoltzmann or scharfetterGummel.",
    );
  }

  /** μ at the end of a move less μ at its start. It grows with the amount. */
  #rise({ face, from, to }: Move, levels: Float64Array): number {
    const { measures } = this.#grid.ions;
    const { circuit, fluxes } = this.#displacement;
    const drop = circuit.resistances[face] * fluxes[face];
    return levels[to] / measures[to] - levels[from] / measures[from] - this.#coupling * drop;
  }

  #improve(move: Move, rise: number, slopes: Float64Array): void {
    if (Math.abs(rise) <= move.goal) return;
    const { face, from, to, amount } = move;
    const { measures } = this.#grid.ions;
    const { circuit, fluxes } = this.#displacement;
    // Outside the activity's range the rise is not finite, and the move has gone too far.
    if ((Number.isFinite(rise) ? rise : amount) > 0) move.highest = amount;
    else move.lowest = amount;
    const chemical = slopes[from] / measures[from] ** 2 + slopes[to] / measures[to] ** 2;
    const electric = this.#coupling * this.#charge * circuit.resistances[face];
    const newton = amount - rise / (chemical + electric);
    const isInside = newton > move.lowest && newton < move.highest;
    move.amount = isInside ? newton : (move.lowest + move.highest) / 2;
    const change = move.amount - amount;
    this.#amounts[from] -= change;
    this.#amounts[to] += change;
    fluxes[face] -= this.#charge * change;
  }

  #store(): void {
    const { volumeOfDof, measures } = this.#grid.ions;
    const { values } = this.#concentration;
    for (let dof = 0; dof < values.length; dof++) {
      values[dof] = this.#amounts[volumeOfDof[dof]] / measures[volumeOfDof[dof]];
    }
  }
}

/** Colours the faces that ions can cross, greedily. */
function batchesOf({ volumes: { faces }, ions }: VolumeGrid): Move[][] {
  const measures = faceIntegrals(ions.dS(scalar(1)))();
  const batches: { moves: Move[]; taken: Set<number> }[] = [];
  for (const face of range(measures.length)) {
    const [from, to] = faces.subarray(2 * face, 2 * face + 2);
    if (measures[face] === 0 || from === to) continue;
    let batch = batches.find(({ taken }) => !taken.has(from) && !taken.has(to));
    if (!batch) {
      batch = { moves: [], taken: new Set() };
      batches.push(batch);
    }
    batch.moves.push({ face, from, to, amount: 0, lowest: 0, highest: 0, goal: 0 });
    batch.taken.add(from).add(to);
  }
  return batches.map(({ moves }) => moves);
}
