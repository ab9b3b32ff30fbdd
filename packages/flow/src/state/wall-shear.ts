import {
  abs,
  assemble,
  bilinearForm,
  dofsOf,
  dot,
  entityStencils,
  type Field,
  integrate,
  lagrange,
  linearForm,
  magnitude,
  normal,
  space,
  type Tensor,
  vectorOf,
} from "@weakform/assembly";
import { LinearSolver, SparseMatrix } from "@weakform/linalg";
import { tangential } from "../equations/boundary-terms.ts";
import type { PlacedBoundary } from "../model/boundaries.ts";
import type { FlowDefinition } from "../model/definition.ts";

/** A given velocity that crosses its boundary at a smaller angle than this is a moving wall. */
const GLANCING = 0.1;

/** The shear traction on the walls, projected there onto continuous functions. */
export function wallShearStress(
  definition: FlowDefinition,
  velocity: Field<"vector">,
  stress: Tensor,
): Field<"vector"> {
  const { mesh, regions: side, boundaries } = definition;
  const element = vectorOf(lagrange(velocity.element.basis(mesh.dimension).degree));
  const traces = space(mesh, side === undefined ? element : element.on(side));
  const shear = traces.fields();
  const walls = boundaries.filter((boundary) => isWall(definition, boundary, velocity));
  const facets = Int32Array.from(walls.flatMap((wall) => [...wall.facets]));
  if (facets.length === 0) return shear;
  const traction = tangential(dot(stress, normal)).neg();
  const mass = assemble(bilinearForm(traces, (u, v) => dot(u, v).ds(facets, { side })));
  const load = assemble(linearForm(traces, (v) => dot(traction, v).ds(facets, { side })));
  const { layout } = shear;
  const unknowns = [...dofsOf(layout, entityStencils(layout, mesh.dimension - 1, facets))].flatMap(
    (node) => Array.from({ length: layout.copies }, (_, copy) => node * layout.copies + copy),
  );
  const solver = new LinearSolver(submatrix(mass, unknowns));
  const solution = solver.solve(Float64Array.from(unknowns, (unknown) => load[unknown]));
  solver.dispose();
  for (const [k, unknown] of unknowns.entries()) shear.values[unknown] = solution[k];
  return shear;
}

function isWall(
  { regions: side }: FlowDefinition,
  { type, facets, immersed }: PlacedBoundary,
  velocity: Field<"vector">,
): boolean {
  if (immersed) return false;
  if (type !== "velocity") return type === "noSlip" || type === "navierSlip";
  const [crossing, speed] = [abs(dot(velocity, normal)), magnitude(velocity)].map((integrand) =>
    integrate(integrand.ds(facets, { side })),
  );
  return crossing <= GLANCING * speed;
}

function submatrix(matrix: SparseMatrix, kept: readonly number[]): SparseMatrix {
  const places = new Map(kept.map((unknown, place) => [unknown, place]));
  const [rows, columns, values]: number[][] = [[], [], []];
  for (const [place, row] of kept.entries()) {
    for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
      const column = places.get(matrix.columns[k]);
      if (column === undefined) continue;
      rows.push(place);
      columns.push(column);
      values.push(matrix.values[k]);
    }
  }
  return SparseMatrix.fromTriplets(kept.length, kept.length, rows, columns, values);
}
