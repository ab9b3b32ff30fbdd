import {
  atTime,
  conditional,
  discontinuous,
  dot,
  type Field,
  flagsOf,
  grad,
  identity,
  inner,
  lessThan,
  linearForm,
  normal,
  scalar,
  space,
  sumOfIntegrals,
  symmetricTensorOf,
  type Tensor,
  type Vector,
} from "@weakform/assembly";
import { entriesOf, unpacked } from "../tensors/entries.ts";
import type { Stage } from "./stage.ts";
import { StreamTubes, type Visitor } from "./stream-tubes.ts";

/** What fluid carries where it enters through these facets. It may hold `time`. */
export interface Entering {
  readonly facets: Int32Array;
  readonly value: Tensor;
}

/** A tensor that is carried, as numbers by cell. */
interface Cargo {
  readonly previous: Float64Array;
  readonly carried: Float64Array;
  /** The degree of `carried`. */
  readonly degree: 0 | 1;
  readonly entering: Float64Array;
  updateEntering(): void;
}

/**
 * Carries symmetric tensors that are constant in each cell along the cell means of a velocity. A new
 * mean is a convex combination of old ones at any step, and tends to that of upwinding at short ones.
 * Tensors are not turned, so periods must be translations.
 */
export class CellTransport {
  readonly #stage: Stage;
  readonly #velocity: Vector;
  readonly #tubes: StreamTubes;
  readonly #cargoes: Cargo[] = [];
  /** Where each cell stands in a field of constants. */
  readonly #slots: Int32Array;
  readonly #volumes: Float64Array;
  /** ∫ u·∇λ for each cell and barycentric coordinate λ. */
  readonly #drifts: () => Float64Array;
  readonly #width: number;
  #cell = 0;

  constructor(stage: Stage, velocity: Vector) {
    const { mesh, regions, cells } = stage.setting;
    const [constants, linears] = [0, 1].map((k) => space(mesh, stage.placed(discontinuous(k))));
    this.#stage = stage;
    this.#velocity = velocity;
    this.#tubes = new StreamTubes(mesh, flagsOf(cells, mesh.cellCount));
    this.#slots = constants.layouts[0].dofMap.cellDofs;
    this.#volumes = linearForm(constants, (one) => one.dx(regions)).vector();
    this.#drifts = linearForm(linears, (hat) => dot(velocity, grad(hat)).dx(regions)).vector;
    this.#width = entriesOf(mesh).length;
  }

  /** The projection of previous ∘ X on discontinuous elements of a degree, as of the latest `trace`. */
  carry(previous: Field<"tensor">, inlets: readonly Entering[], degree: 0 | 1 = 0): Tensor {
    const carried = this.#stage.field(symmetricTensorOf(discontinuous(degree)));
    const entering = new Float64Array(previous.values.length);
    const [totals, weights] = [inlets, this.#ones(inlets)].map((data) => this.#influx(data));
    const updateEntering = (): void => {
      const [total, weight] = [totals(), weights()];
      for (let k = 0; k < entering.length; k++)
        entering[k] = weight[k] > 0 ? total[k] / weight[k] : previous.values[k];
    };
    const values = { previous: previous.values, carried: carried.values, entering };
    this.#cargoes.push({ ...values, degree, updateEntering });
    return carried;
  }

  /** Carries every tensor through the stage's step. */
  trace(): void {
    const { setting, step } = this.#stage;
    const corners = setting.mesh.dimension + 1;
    const drifts = this.#drifts();
    for (const cell of setting.cells) {
      const slot = this.#slots[cell];
      for (let k = 0; k < corners; k++)
        this.#tubes.rates[cell * corners + k] = drifts[slot * corners + k] / this.#volumes[slot];
    }
    for (const cargo of this.#cargoes) this.#rest(cargo);
    for (const cell of setting.cells) {
      this.#cell = cell;
      this.#tubes.visit(cell, step.value, this.#deposit);
    }
  }

  /** Starts from fluid that has not moved. */
  #rest({ previous, carried, updateEntering }: Cargo): void {
    const width = this.#width;
    const stride = (carried.length / previous.length) * width;
    updateEntering();
    for (let k = 0; k < carried.length; k++)
      carried[k] = previous[Math.floor(k / stride) * width + (k % width)];
  }

  /** Replaces a part of the present cell by what was in another. */
  readonly #deposit: Visitor = (source, hasEntered, share, centre) => {
    const width = this.#width;
    const [from, to] = [this.#slots[source], this.#slots[this.#cell]];
    for (const { previous, entering, carried, degree } of this.#cargoes) {
      const origin = hasEntered ? entering : previous;
      const nodes = degree === 0 ? 1 : centre.length;
      for (let node = 0; node < nodes; node++) {
        // The functions that are dual to the barycentric coordinates.
        const weight = degree === 0 ? share : share * nodes * ((nodes + 1) * centre[node] - 1);
        for (let k = 0; k < width; k++) {
          const change = origin[from * width + k] - previous[to * width + k];
          carried[(to * nodes + node) * width + k] += weight * change;
        }
      }
    }
  };

  /** What enters each cell per time, in the middle of the step. */
  #influx(inlets: readonly Entering[]): () => Float64Array {
    const { setting, startTime, step } = this.#stage;
    const outflow = dot(this.#velocity, normal);
    const element = this.#stage.placed(symmetricTensorOf(discontinuous(0)));
    return linearForm(space(setting.mesh, element), (test) => {
      const terms = inlets.map(({ facets, value }) => {
        const flux = atTime(value, startTime.plus(step.times(0.5))).times(outflow.neg());
        const entering = conditional(lessThan(outflow, 0), flux, identity.times(0));
        return inner(entering, test).ds(facets, { side: setting.regions });
      });
      return sumOfIntegrals("test", terms);
    }).vector;
  }

  #ones(inlets: readonly Entering[]): Entering[] {
    const { mesh } = this.#stage.setting;
    const ones = entriesOf(mesh).map(() => scalar(1));
    return inlets.map(({ facets }) => ({ facets, value: unpacked(mesh, ones) }));
  }
}
