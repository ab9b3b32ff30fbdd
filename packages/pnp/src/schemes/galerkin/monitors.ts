import {
  dot,
  extremes,
  type Field,
  functional,
  grad,
  identity,
  lagrange,
  linearForm,
  magnitude,
  normal,
  outer,
  type Parameter,
  parameter,
  type Scalar,
  samplerOf,
  scalar,
  space,
  sqrt,
  substitute,
  type Tensor,
  time,
  type Vector,
} from "@weakform/assembly";
import { rangeOver } from "@weakform/study";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { whereIons } from "../../model/model.ts";
import { middleBulk } from "../../model/species.ts";
import { widthOf } from "../../model/width.ts";
import { rimOfIons } from "../plain/rim.ts";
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
 * The flux monitor's eigenvalue across the flux, over that along it. Lv and Lu take ½, but that drives
 * nodes away from a point on which the flux converges, and undoes the monitor's gain there.
 */
const ACROSS = 0.75;

/** How a field varies: its range, and its gradient in that range per width of the mesh. */
interface Variation {
  readonly range: Scalar;
  readonly slope: Vector;
}

/**
 * The monitors of Lv and Lu (2024), of a system's live fields. Their free constants are chosen as by
 * Beckett and Mackenzie (2000): each field is measured by its own range, and each indicator by its
 * own mean. So they need no tuning to the units or to the size of the signal.
 */
export class MeshMonitor {
  readonly #galerkin: GalerkinSystem;
  readonly #intensity: number;
  /** Bring up to date what follows the fields, each after those that it depends on. */
  readonly #updates: (() => void)[] = [];
  readonly #sample: () => Float64Array;
  readonly #isScalar: boolean;

  constructor(galerkin: GalerkinSystem, { monitor, intensity }: Motion) {
    const { model, system } = galerkin;
    const { mesh, cells, thermalVoltage } = model;
    const usual = middleBulk(model);
    this.#galerkin = galerkin;
    this.#intensity = intensity;
    this.#isScalar = monitor === "gradient";
    const [, voltage] = rangeOver(thermalVoltage, mesh, cells);
    const electric = this.#variation(system.unknown.scalar(POTENTIAL), voltage);
    const chemical = concentrationsIn(model, system.unknown).map((c, k) =>
      this.#variation(c, usual[k]),
    );
    const value = this.#isScalar
      ? this.#gradientMonitor([electric, ...chemical])
      : substitute(this.#fluxMonitor(chemical), [[time, system.clock]]);
    const centroid = new Float64Array(mesh.dimension).fill(1 / (mesh.dimension + 1));
    this.#sample = samplerOf(value, mesh, centroid);
  }

  /** One number or one matrix for each cell. */
  evaluate(): Float64Array {
    for (const update of this.#updates) update();
    const values = this.#sample();
    if (this.#isScalar) return values;
    // Samples are 3 × 3 in any dimension.
    const { dimension } = this.#galerkin.model.mesh;
    return values.filter((_, k) => k % 3 < dimension && k % 9 < 3 * dimension);
  }

  /** √(δ + |∇φ|² + Σ η |∇c|²). */
  #gradientMonitor(fields: readonly Variation[]): Scalar {
    const square = fields.reduce((sum, { slope }) => sum.plus(dot(slope, slope)), scalar(0));
    return this.#weight(sqrt(square));
  }

  /**
   * A sum of matrices with the eigenvalue λ along each flux, where λ grows with div J.
   * Diffusion and drift count separately in that, since at
   * equilibrium they cancel and would let go of the layers. Its root is taken, which scales as a
   * gradient does: div J itself draws every node into a singular point.
   */
  #fluxMonitor(chemical: readonly Variation[]): Tensor {
    const { model, system } = this.#galerkin;
    const terms = fluxesOf(model, system.unknown).map((whole, ion) => {
      const { slope, range } = chemical[ion];
      const flux = whole.times(widthOf(model.mesh)).over(model.ions[ion].diffusivity.times(range));
      const divergence = this.#divergence(slope).plus(this.#divergence(flux.plus(slope)));
      const still = this.#mean(magnitude(slope)).plus(LEAST_MEAN).times(STILL);
      const along = outer(flux, flux).over(dot(flux, flux).plus(still.pow(2)));
      return identity.plus(along.times(1 / ACROSS - 1)).times(this.#weight(sqrt(divergence)));
    });
    return terms.reduce((sum, term) => sum.plus(term));
  }

  /** |div| of a flux that jumps between cells, averaged around each vertex, times the mesh's width. */
  #divergence(flux: Vector): Scalar {
    const { model, system } = this.#galerkin;
    const { mesh, regions } = model;
    const linear = space(mesh, whereIons(model, lagrange(1)));
    const outflows = linearForm(linear, (v) => {
      const acrossRim = dot(flux, normal).times(v).ds(rimOfIons(model), { side: regions });
      return system.timed(acrossRim.minus(dot(flux, grad(v)).dx(regions)));
    });
    const volumes = linearForm(linear, (v) => v.dx(regions));
    const divergence = linear.fields();
    this.#updates.push(() => {
      const around = volumes.vector();
      divergence.values.set(outflows.vector().map((outflow, k) => Math.abs(outflow / around[k])));
    });
    return divergence.times(widthOf(mesh));
  }

  #variation(field: Field<"scalar">, usual: number): Variation {
    const range = this.#follow(() => {
      const [least, greatest] = extremes(field.values);
      return Math.max(greatest - least, FLAT * Math.max(usual, greatest, -least)) || 1;
    });
    return { range, slope: grad(field).times(widthOf(field.mesh)).over(range) };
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
    this.#updates.push(() => {
      scale.value = measure();
    });
    return scale;
  }
}
