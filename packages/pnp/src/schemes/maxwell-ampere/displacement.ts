import {
  atTime,
  type Field,
  linearForm,
  type Parameter,
  type Scalar,
  sumOfIntegrals,
  volumeIntegrals,
} from "@weakform/assembly";
import { dot } from "@weakform/linalg";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { ionicCharge } from "../../model/model.ts";
import { AffineSystem } from "../volumes/affine-system.ts";
import { twoPointGaussLaw } from "../volumes/gauss-law.ts";
import type { VolumeGrid } from "../volumes/grid.ts";
import { Circuit } from "./circuit.ts";
import { signOf } from "./graph.ts";
import { findLoops } from "./loops.ts";
import { Relaxation } from "./relaxation.ts";

/** The electric displacement as an unknown of its own: its flux through every link of a circuit. */
export class Displacement {
  readonly circuit: Circuit;
  readonly fluxes: Float64Array;
  readonly relaxation: Relaxation;
  /** As `findPotential` left it. */
  readonly potential: Field<"scalar">;
  /** The fixed and the wall charge in each volume, at the clock's time. */
  readonly immobileCharges: () => Float64Array;
  readonly #ionicCharges: () => Float64Array;
  readonly #grid: VolumeGrid;
  readonly #tree: Int32Array;
  /** The integral of each basis function of the potential. */
  readonly #weights: Float64Array;

  /** Starts from one solution of Poisson's equation. The concentrations may change afterwards. */
  constructor(grid: VolumeGrid, concentrations: readonly Scalar[], clock: Parameter) {
    const { model, field, ions } = grid;
    const charge = ionicCharge(model, concentrations);
    const onWalls = model.walls.map((wall) => field.ds(atTime(wall.charge, clock), wall.facets));
    this.#grid = grid;
    this.#ionicCharges = volumeIntegrals(ions.dx(charge));
    this.immobileCharges = volumeIntegrals(
      sumOfIntegrals("none", [field.dx(atTime(model.fixedCharge, clock)), ...onWalls]),
    );
    this.circuit = new Circuit(grid, clock);
    const loops = findLoops(this.circuit, this.circuit.resistances);
    this.#tree = loops.tree;
    this.#weights = linearForm(field.space, (v) => v.dx()).vector();
    this.relaxation = new Relaxation(loops, this.circuit.resistances);
    this.relaxation.update(this.circuit.voltages);
    const poisson = new AffineSystem(
      model.mesh,
      twoPointGaussLaw(grid, () => charge),
      clock,
    );
    poisson.solve();
    poisson.dispose();
    this.potential = field.space.fields(poisson.unknown.scalar(POTENTIAL).values.slice());
    this.fluxes = this.#fluxesOfPotential();
  }

  /** Reads the permittivity and the conductors' potentials at the clock's time. */
  update(): void {
    this.circuit.update();
    this.relaxation.update(this.circuit.voltages);
  }

  /**
   * Leads the flux of new charges in the volumes along the tree to the conductors. Without any, it
   * ends in a uniform background, as in Poisson's equation for a potential of zero mean.
   */
  addCharges(charges: Float64Array): void {
    const { ends, nodeOfVolume, nodeCount } = this.circuit;
    const { measures } = this.#grid.field;
    const background = this.#isGrounded ? 0 : total(charges) / total(measures);
    const carried = new Float64Array(nodeCount);
    for (let volume = 0; volume < charges.length; volume++) {
      carried[nodeOfVolume[volume]] += charges[volume] - background * measures[volume];
    }
    for (let k = this.#tree.length - 1; k >= 0; k--) {
      const arc = this.#tree[k];
      this.fluxes[arc >> 1] -= signOf(arc) * carried[ends[arc ^ 1]];
      carried[ends[arc]] += carried[ends[arc ^ 1]];
    }
  }

  /** Sums the drops along the tree. Without a conductor, the potential has zero mean. */
  findPotential(): void {
    const { ends, resistances, voltages, nodeOfVolume, givenPotentials } = this.circuit;
    const { volumeOfDof } = this.#grid.field;
    const atNodes = new Float64Array(this.circuit.nodeCount);
    for (const arc of this.#tree) {
      const drop = resistances[arc >> 1] * this.fluxes[arc >> 1] - voltages[arc >> 1];
      atNodes[ends[arc ^ 1]] = atNodes[ends[arc]] - signOf(arc) * drop;
    }
    const { values } = this.potential;
    for (let dof = 0; dof < values.length; dof++) {
      const volume = volumeOfDof[dof];
      values[dof] = atNodes[nodeOfVolume[volume]] + givenPotentials[volume];
    }
    if (this.#isGrounded) return;
    const mean = dot(this.#weights, values) / total(this.#weights);
    for (let dof = 0; dof < values.length; dof++) values[dof] -= mean;
  }

  /** The flux out of each volume less the charge in it, by the coefficients of the potential. */
  gaussResidual(): Float64Array {
    const { sides } = this.circuit;
    const { volumeOfDof } = this.#grid.field;
    const [unmatched, immobile] = [this.#ionicCharges(), this.immobileCharges()];
    for (let arc = 0; arc < sides.length; arc++) {
      if (sides[arc] >= 0) unmatched[sides[arc]] -= signOf(arc) * this.fluxes[arc >> 1];
    }
    const residual = new Float64Array(volumeOfDof.length);
    for (let dof = 0; dof < residual.length; dof++) {
      const volume = volumeOfDof[dof];
      residual[dof] = -unmatched[volume] - immobile[volume];
      // Periodic partners share a volume, and the first takes all of it.
      unmatched[volume] = 0;
      immobile[volume] = 0;
    }
    return residual;
  }

  get #isGrounded(): boolean {
    return this.#grid.model.fixedPotentials.length > 0;
  }

  #fluxesOfPotential(): Float64Array {
    const { ends, resistances, voltages, nodeOfVolume, nodeCount } = this.circuit;
    const atNodes = new Float64Array(nodeCount);
    for (const [dof, volume] of this.#grid.field.volumeOfDof.entries()) {
      atNodes[nodeOfVolume[volume]] = this.potential.values[dof];
    }
    atNodes[0] = 0;
    return voltages.map(
      (voltage, link) =>
        (atNodes[ends[2 * link]] - atNodes[ends[2 * link + 1]] + voltage) / resistances[link],
    );
  }
}

function total(values: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum;
}
