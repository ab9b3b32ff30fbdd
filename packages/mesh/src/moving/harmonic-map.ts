import { LinearSolver, SparseMatrix } from "@weakform/linalg";
import { BarycentricGradients, localEntities, type Mesh } from "../core/index.ts";
import { dot, invert } from "../core/small-matrix.ts";
import { expand, type Freedom, restrict } from "./freedom.ts";

/** The matrix as a sum of terms: the weight of an edge, times a factor, at a row and column. */
interface Terms {
  readonly edges: number[];
  readonly factors: number[];
  readonly rows: number[];
  readonly columns: number[];
}

/**
 * The piecewise linear map ξ from a moved mesh onto the reference domain that minimises
 * ∫ Σ_k ∇ξ_kᵀ M⁻¹ ∇ξ_k. Written by edges, this energy is Σ w_ab |ξ_a − ξ_b|².
 */
export class HarmonicMap {
  readonly #reference: Mesh;
  readonly #freedom: Freedom;
  readonly #matrix: SparseMatrix;
  readonly #solver: LinearSolver;
  readonly #termEdges: Int32Array;
  readonly #termFactors: Float64Array;
  readonly #termEntries: Int32Array;

  constructor(reference: Mesh, freedom: Freedom) {
    this.#reference = reference;
    this.#freedom = freedom;
    const { edges, factors, rows, columns } = matrixTerms(reference, freedom);
    const matrix = SparseMatrix.fromTriplets(freedom.count, freedom.count, rows, columns, factors);
    this.#matrix = matrix;
    this.#solver = new LinearSolver(matrix);
    this.#termEdges = Int32Array.from(edges);
    this.#termFactors = Float64Array.from(factors);
    this.#termEntries = Int32Array.from(rows).map((row, term) =>
      matrix.columns.indexOf(columns[term], matrix.rowStart[row]),
    );
  }

  /** δξ = ξ* − ξ at every vertex, where ξ* is its place in the reference mesh. */
  mismatch(mesh: Mesh, monitor: Float64Array): Float64Array {
    const { dimension, coordinates, topology } = this.#reference;
    if (this.#freedom.count === 0) return new Float64Array(coordinates.length);
    const { vertices, ofCell, count } = topology.entities(1);
    const weights = edgeWeights(mesh, monitor, ofCell, count);
    const values = this.#matrix.values.fill(0);
    for (let term = 0; term < this.#termEdges.length; term++) {
      values[this.#termEntries[term]] += this.#termFactors[term] * weights[this.#termEdges[term]];
    }
    const forces = new Float64Array(coordinates.length);
    for (let edge = 0; edge < count; edge++) {
      for (let axis = 0; axis < dimension; axis++) {
        const a = vertices[2 * edge] * dimension + axis;
        const b = vertices[2 * edge + 1] * dimension + axis;
        const force = weights[edge] * (coordinates[a] - coordinates[b]);
        forces[a] += force;
        forces[b] -= force;
      }
    }
    this.#solver.factorize();
    const amounts = this.#solver.solve(restrict(this.#freedom, forces, dimension));
    return expand(this.#freedom, amounts, dimension);
  }

  /** Lets go of the factors. */
  dispose(): void {
    this.#solver.dispose();
  }
}

/** Perpendicular directions do not couple, so walls along the axes leave one system per axis. */
function matrixTerms({ dimension, topology }: Mesh, { directions, first }: Freedom): Terms {
  const terms: Terms = { edges: [], factors: [], rows: [], columns: [] };
  const couple = (edge: number, a: number, b: number): void => {
    for (let i = 0; i < directions[a].length; i++) {
      for (let j = 0; j < directions[b].length; j++) {
        const factor =
          a === b ? Number(i === j) : -dot(dimension, directions[a][i], directions[b][j]);
        if (factor === 0) continue;
        terms.edges.push(edge);
        terms.factors.push(factor);
        terms.rows.push(first[a] + i);
        terms.columns.push(first[b] + j);
      }
    }
  };
  const { vertices, count } = topology.entities(1);
  for (let edge = 0; edge < count; edge++) {
    const ends = [vertices[2 * edge], vertices[2 * edge + 1]];
    for (const a of ends) for (const b of ends) couple(edge, a, b);
  }
  return terms;
}

/** w_ab = −∫ ∇λ_aᵀ M⁻¹ ∇λ_b, up to a common factor. */
function edgeWeights(
  mesh: Mesh,
  monitor: Float64Array,
  edgesOfCell: Int32Array,
  edgeCount: number,
): Float64Array {
  const { dimension, cellCount } = mesh;
  const width = monitor.length / cellCount;
  const local = localEntities(dimension, 1);
  const gradients = new BarycentricGradients(mesh);
  const { values } = gradients;
  const [matrix, inverse] = [new Float64Array(9), new Float64Array(9)];
  const weights = new Float64Array(edgeCount);
  for (let cell = 0; cell < cellCount; cell++) {
    const volume = Math.abs(gradients.update(cell));
    if (width === 1) {
      for (let k = 0; k < dimension; k++) inverse[k * (dimension + 1)] = 1 / monitor[cell];
    } else {
      for (let k = 0; k < width; k++) matrix[k] = monitor[cell * width + k];
      invert(dimension, matrix, inverse);
    }
    for (let edge = 0; edge < local.length; edge++) {
      const a = local[edge][0] * dimension;
      const b = local[edge][1] * dimension;
      let sum = 0;
      for (let i = 0; i < dimension; i++) {
        for (let j = 0; j < dimension; j++) {
          sum += values[a + i] * inverse[i * dimension + j] * values[b + j];
        }
      }
      weights[edgesOfCell[cell * local.length + edge]] -= volume * sum;
    }
  }
  return weights;
}
