import { InputError } from "@weakform/diagnostics";
import type { Mesh } from "../core/index.ts";
import { holdCrushedCells } from "./crushed-cells.ts";
import { displace } from "./displace.ts";
import { type Freedom, freedomOf } from "./freedom.ts";
import { HarmonicMap } from "./harmonic-map.ts";
import { requireCellMonitor } from "./monitor.ts";
import { physicalMotion, relativeMotion } from "./motion.ts";
import { StepFactor } from "./step-factor.ts";
import { longestSafeStep } from "./volume-polynomial.ts";

/** One iteration of a moving mesh. */
export interface MeshStep {
  /** The moved mesh, with the same cells and numbering. None inverts on the straight way there. */
  readonly mesh: Mesh;
  /** How far each vertex moved, `dimension` numbers each. On a wall it is tangent to the wall. */
  readonly displacement: Float64Array;
  /** The largest |δξ| of a moving vertex before the step, in heights of the reference cells. */
  readonly residual: number;
  /** The vertices that stood still because a cell of theirs would have been crushed. */
  readonly held: Int32Array;
}

/**
 * Moves a mesh, one iteration at a time, until the harmonic map of a monitor takes it to the
 * reference mesh (Lv and Lu, 2024).
 */
export class MeshMover {
  readonly #reference: Mesh;
  readonly #freedom: Freedom;
  readonly #map: HarmonicMap;
  #factor = new StepFactor();

  /** `reference` is the mesh that a constant monitor gives, usually the initial one. */
  constructor(reference: Mesh) {
    this.#reference = reference;
    this.#freedom = freedomOf(reference);
    this.#map = new HarmonicMap(reference, this.#freedom);
  }

  /** Whether any vertex is free to move. */
  get canMove(): boolean {
    return this.#freedom.count > 0;
  }

  /**
   * One iteration from `mesh`, which is the reference or the result of an earlier step. `monitor`
   * has, for each cell, one number or a `dimension` × `dimension` matrix.
   */
  step(mesh: Mesh, monitor: Float64Array): MeshStep {
    const reference = this.#reference;
    if (mesh.topology !== reference.topology) {
      throw new InputError("A mesh can only be moved from its reference mesh or an earlier step.");
    }
    requireCellMonitor(mesh, monitor);
    const mismatch = this.#map.mismatch(mesh, monitor);
    const motion = physicalMotion(mesh, reference, this.#freedom, mismatch);
    const held = holdCrushedCells(mesh, reference, this.#freedom.representative, motion);
    for (const vertex of held) {
      mismatch.fill(0, vertex * mesh.dimension, (vertex + 1) * mesh.dimension);
    }
    const factor = this.#factor.next(relativeMotion(mesh, motion), mismatch);
    const length = factor * longestSafeStep(mesh, motion);
    const displacement = motion.map((value) => length * value);
    const residual = relativeMotion(reference, mismatch);
    return { mesh: displace(mesh, displacement), displacement, residual, held };
  }

  /** Forgets the step control's history. Call it when the monitor changes, as after a time step. */
  restart(): void {
    this.#factor = new StepFactor();
  }

  /** Lets go of the linear solver's memory. */
  dispose(): void {
    this.#map.dispose();
  }
}
