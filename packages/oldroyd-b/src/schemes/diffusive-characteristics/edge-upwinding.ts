import {
  type BilinearForm,
  bilinearForm,
  discontinuous,
  dot,
  type Field,
  grad,
  lagrange,
  linearForm,
  space,
  vectorOf,
} from "@weakform/assembly";
import type { SparseMatrix } from "@weakform/linalg";
import type { Stage } from "../../stepping/stage.ts";
import { LUMPED } from "./nodal-polymer.ts";

/**
 * Upwinding between vertices, Σⱼ max(−fᵢⱼ, 0) (ψᵢ − ψⱼ) with the fluxes fᵢⱼ = ∫ (φᵢ ∇φⱼ − φⱼ ∇φᵢ)·uⁿ.
 * In a cell ψᵢ − ψⱼ = (xᵢ − xⱼ)·∇ψ, so the sum is the lumped integral of an advection by `velocity`,
 * with each edge shared equally among its cells.
 */
export class EdgeUpwinding {
  /** It has a value for each corner of each cell. */
  readonly velocity: Field<"vector">;
  readonly #stage: Stage;
  /** ∫ φᵢ uⁿ·∇φⱼ. */
  readonly #convection: BilinearForm;
  /** For each corner of each cell, its unknown. */
  readonly #nodes: Int32Array;
  /** For each value of `velocity`, its weight in the lumped rule. */
  readonly #masses: Float64Array;
  /** By `#key`, how many cells have the edge. */
  readonly #sharers = new Map<number, number>();

  constructor(stage: Stage) {
    const { mesh, regions, cells } = stage.setting;
    const hats = space(mesh, stage.placed(lagrange(1)));
    const corners = space(mesh, stage.placed(discontinuous(1)));
    this.velocity = stage.field(vectorOf(discontinuous(1)));
    this.#stage = stage;
    this.#convection = bilinearForm(hats, (a, b) =>
      dot(stage.velocity, grad(a)).times(b).dx(regions),
    );
    this.#nodes = hats.layouts[0].dofMap.cellDofs;
    this.#masses = linearForm(corners, (hat) => hat.dx(regions, LUMPED)).vector();
    for (const cell of cells) this.#countEdges(cell);
  }

  /** Follows the velocity at the start of the step. */
  update(): void {
    const convection = this.#convection.matrix();
    this.velocity.values.fill(0);
    for (const cell of this.#stage.setting.cells) this.#addEdges(cell, convection);
  }

  #addEdges(cell: number, convection: SparseMatrix): void {
    const { dimension, coordinates, topology } = this.#stage.setting.mesh;
    const { values, layout } = this.velocity;
    const vertices = topology.verticesOf(dimension, cell);
    const first = cell * vertices.length;
    for (let i = 0; i <= dimension; i++) {
      const corner = layout.dofMap.cellDofs[first + i];
      for (let j = 0; j <= dimension; j++) {
        const [here, there] = [this.#nodes[first + i], this.#nodes[first + j]];
        const influx = convection.get(there, here) - convection.get(here, there);
        if (!(influx > 0)) continue;
        const sharers = this.#sharers.get(this.#key(here, there)) ?? 1;
        const rate = influx / (sharers * this.#masses[corner]);
        for (let axis = 0; axis < dimension; axis++) {
          const from = coordinates[vertices[j] * dimension + axis];
          const to = coordinates[vertices[i] * dimension + axis];
          values[corner * dimension + axis] += rate * (to - from);
        }
      }
    }
  }

  #countEdges(cell: number): void {
    const corners = this.#stage.setting.mesh.dimension + 1;
    const nodes = this.#nodes.subarray(cell * corners, (cell + 1) * corners);
    for (const here of nodes) {
      for (const there of nodes) {
        const key = this.#key(here, there);
        this.#sharers.set(key, (this.#sharers.get(key) ?? 0) + 1);
      }
    }
  }

  #key(here: number, there: number): number {
    return here * this.#nodes.length + there;
  }
}
