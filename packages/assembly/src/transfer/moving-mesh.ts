import { SolverError } from "@weakform/diagnostics";
import { LinearSolver, type SparseMatrix } from "@weakform/linalg";
import { Mesh } from "@weakform/mesh";
import { type BilinearForm, bilinearForm } from "../assembling/forms.ts";
import { Program } from "../compiler/program.ts";
import type { Element } from "../elements/index.ts";
import { sampler } from "../evaluation/sample.ts";
import { samplingPatch } from "../integration/patch.ts";
import { dot } from "../language/algebra.ts";
import { div, grad } from "../language/calculus.ts";
import { allCells, shapeOf } from "../lowering/mesh-carriers.ts";
import { Scope } from "../lowering/scope.ts";
import { Space } from "../spaces/space.ts";
import { carrierExpression } from "./point-values.ts";

type ScalarForm = BilinearForm<Element<"scalar">>;

/**
 * The matrices of a scalar element on a mesh whose nodes move in straight lines, x(τ) = x₀ + τ w.
 * Forms read a mesh's nodes at every assembly, so those of a private copy are moved in place, and
 * nothing is compiled or analysed twice.
 */
export class MovingMesh {
  readonly space: Space<Element<"scalar">>;
  /** M = (φⱼ, φᵢ), at the present τ like the others. */
  readonly mass: SparseMatrix;
  /** A = (w·∇φⱼ, φᵢ). */
  readonly advection: SparseMatrix;
  /** dM/dτ = (φⱼ div w, φᵢ). */
  readonly dilation: SparseMatrix;
  readonly #forms: readonly ScalarForm[];
  readonly #solver: LinearSolver;
  readonly #nodes: Float64Array;
  readonly #start: Float64Array;
  readonly #velocity: Float64Array;
  readonly #determinants: () => Float64Array;
  #orientations: Float64Array = new Float64Array(0);

  constructor(like: Mesh, element: Element<"scalar">) {
    const curved = like.curved && { ...like.curved, nodes: like.curved.nodes.slice() };
    const mesh = new Mesh({ ...like, coordinates: like.coordinates.slice(), curved });
    const shape = shapeOf(mesh);
    this.#nodes = shape.values;
    this.#start = shape.values.slice();
    this.#velocity = new Float64Array(shape.values.length);
    const w = carrierExpression("vector", { ...shape, values: this.#velocity });
    this.space = new Space(mesh, element);
    this.#forms = [
      bilinearForm(this.space, (u, v) => u.times(v).dx(element.regions)),
      bilinearForm(this.space, (u, v) => dot(w, grad(u)).times(v).dx(element.regions)),
      bilinearForm(this.space, (u, v) => div(w).times(u).times(v).dx(element.regions)),
    ];
    [this.mass, this.advection, this.dilation] = this.#forms.map((form) => form.matrix());
    this.#solver = new LinearSolver(this.mass);
    this.#determinants = determinantsOf(mesh);
  }

  /** Sets out from one mesh towards another. */
  begin(from: Mesh, to: Mesh): void {
    const end = shapeOf(to).values;
    this.#start.set(shapeOf(from).values);
    for (let k = 0; k < end.length; k++) this.#velocity[k] = end[k] - this.#start[k];
    this.#nodes.set(this.#start);
    this.#orientations = this.#determinants().map(Math.sign);
    this.moveTo(0);
  }

  /** Brings the matrices to a τ between 0 and 1. */
  moveTo(progress: number): void {
    const nodes = this.#nodes;
    for (let k = 0; k < nodes.length; k++) nodes[k] = this.#start[k] + progress * this.#velocity[k];
    const folded = this.#determinants().findIndex(
      (value, cell) => !(value * this.#orientations[cell] > 0),
    );
    if (folded >= 0) throw collapse(`Cell ${folded}`);
    for (const form of this.#forms) form.matrix();
    this.#solver.factorize();
  }

  /** M⁻¹ b. */
  solve(load: Float64Array): Float64Array {
    return this.#solver.solve(load);
  }
}

/** The error for a motion that crushes a cell. */
export function collapse(cell: string): SolverError {
  return new SolverError(
    `${cell} collapses on the straight way from one mesh to the other. Move the mesh in several ` +
      "stages, or use transfer.",
  );
}

function determinantsOf(mesh: Mesh): () => Float64Array {
  const nodes = [Scope.on(mesh, { entity: "cell" }).geometry.cellMap(undefined).determinant];
  const points = new Float64Array(mesh.dimension).fill(1 / (mesh.dimension + 1));
  return sampler(new Program(nodes), nodes, samplingPatch(mesh, { cells: allCells(mesh), points }));
}
