import {
  abs,
  dot,
  extremes,
  type Field,
  functional,
  grad,
  identity,
  magnitude,
  outer,
  type Parameter,
  parameter,
  type Scalar,
  samplerOf,
  scalar,
  sqrt,
  substitute,
  type Tensor,
  time,
  type Vector,
} from "@weakform/assembly";
import { rangeOver } from "@weakform/study";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { widthOf } from "../../model/width.ts";
import { usualConcentrations } from "../plain/steady.ts";
import type { Motion } from "./options.ts";
import type { GalerkinSystem } from "./system.ts";
import { concentrationsIn, fluxesOf } from "./transport.ts";

/** A field that varies by less than this part of its usual size draws no nodes. */
const FLAT = 1e-6;

/** The least mean of an indicator, so that round-off moves nothing. A steady slope has 1. */
const LEAST_MEAN = 0.1;

/** A flux below this part of the mean diffusive one has no direction to speak of. */
const STILL = 0.1;

/**
 * The monitors of Lv and Lu (2024), of a system's live fields. Their free constants are chosen as by
 * Beckett and Mackenzie (2000): each field is measured by its own range, and each indicator by its
 * own mean. So they need no tuning to the units or to the size of the signal.
 */
export class MeshMonitor {
  readonly #galerkin: GalerkinSystem;
  readonly #intensity: number;
  /** Parameters that follow the fields, each after those that it depends on. */
  readonly #scales: [Parameter, () => number][] = [];
  readonly #sample: () => Float64Array;
  readonly #isScalar: boolean;

  constructor(galerkin: GalerkinSystem, { monitor, intensity }: Motion) {
    const { model, system } = galerkin;
    const { mesh, cells, thermalVoltage } = model;
    const usual = usualConcentrations(model);
    this.#galerkin = galerkin;
    this.#intensity = intensity;
    this.#isScalar = monitor === "gradient";
    const [, voltage] = rangeOver(thermalVoltage, mesh, cells);
    const electric = this.#slope(system.unknown.scalar(POTENTIAL), voltage);
    const chemical = concentrationsIn(model, system.unknown).map((c, k) =>
      this.#slope(c, usual[k]),
    );
    const value = this.#isScalar
      ? this.#gradientMonitor([electric, ...chemical])
      : substitute(this.#fluxMonitor(electric, chemical), [[time, system.clock]]);
    const centroid = new Float64Array(mesh.dimension).fill(1 / (mesh.dimension + 1));
    this.#sample = samplerOf(value, mesh, centroid);
  }

  /** One number or one matrix for each cell. */
  evaluate(): Float64Array {
    for (const [scale, measure] of this.#scales) scale.value = measure();
    const values = this.#sample();
    if (this.#isScalar) return values;
    // Samples are 3 × 3 in any dimension.
    const { dimension } = this.#galerkin.model.mesh;
    return values.filter((_, k) => k % 3 < dimension && k % 9 < 3 * dimension);
  }

  /** √(δ + |∇φ|² + Σ η |∇c|²). */
  #gradientMonitor(slopes: readonly Vector[]): Scalar {
    const square = slopes.reduce((sum, slope) => sum.plus(dot(slope, slope)), scalar(0));
    return this.#weight(sqrt(square));
  }

  /**
   * Σ ½ √(δ + (div J)²) (I + Ĵ Ĵᵀ). Within a linear element div J is −D valence ∇c·∇φ, which is taken
   * at every degree: the true divergence vanishes at equilibrium, and would let go of the layers.
   */
  #fluxMonitor(electric: Vector, chemical: readonly Vector[]): Tensor {
    const { model, system } = this.#galerkin;
    const concentrations = concentrationsIn(model, system.unknown);
    const terms = fluxesOf(model, system.unknown).map((flux, ion) => {
      const diffusive = magnitude(grad(concentrations[ion])).times(model.ions[ion].diffusivity);
      const still = this.#mean(diffusive)
        .times(STILL)
        .pow(2)
        .plus(Number.MIN_VALUE ** 0.5);
      const along = outer(flux, flux).over(dot(flux, flux).plus(still));
      return identity.plus(along).times(this.#weight(abs(dot(chemical[ion], electric))).over(2));
    });
    return terms.reduce((sum, term) => sum.plus(term));
  }

  /** A field's gradient, in its own range per width of the mesh. */
  #slope(field: Field<"scalar">, usual: number): Vector {
    const range = this.#follow(() => {
      const [least, greatest] = extremes(field.values);
      return Math.max(greatest - least, FLAT * Math.max(usual, greatest, -least)) || 1;
    });
    return grad(field).times(widthOf(field.mesh)).over(range);
  }

  #weight(indicator: Scalar): Scalar {
    const relative = indicator.over(this.#mean(indicator).plus(LEAST_MEAN));
    return sqrt(relative.times(this.#intensity).pow(2).plus(1));
  }

  #mean(value: Scalar): Parameter {
    const { model, system } = this.#galerkin;
    const total = functional(system.timed(value.dx({ degree: 1 })), model.mesh);
    const volume = model.mesh.measure();
    return this.#follow(() => total() / volume);
  }

  #follow(measure: () => number): Parameter {
    const scale = parameter(1);
    this.#scales.push([scale, measure]);
    return scale;
  }
}
