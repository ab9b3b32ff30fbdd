import {
  abs,
  axisFacets,
  bilinearForm,
  dot,
  type Field,
  grad,
  integrate,
  l2Norm,
  lagrange,
  linearForm,
  normal,
  solve,
  space,
  type Vector,
  vector,
  x,
} from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import { type Mesh, representatives } from "@weakform/mesh";
import { isPermeable } from "../model/boundaries.ts";
import type { Chamber } from "../model/chambers.ts";
import type { FlowDefinition } from "../model/definition.ts";
import { facetCells } from "../model/domain.ts";

/** A discrete velocity is solenoidal only on average, but misses its fit by far less than this. */
const WORST_FIT = 0.5;
const HIGHEST_DEGREE = 6;

/** The least-squares fit of ∇Ψ to the turned velocity, which finds the level of each hole by itself. */
export function streamFunction(
  definition: FlowDefinition,
  velocity: Field<"vector">,
): Field<"scalar"> {
  const { mesh, regions, chambers } = definition;
  if (mesh.dimension !== 2)
    throw new InputError("Only plane and axisymmetric flows have a stream function.");
  const [u, v] = [velocity.component(0), velocity.component(1)];
  const gradient = mesh.axisymmetric ? vector(v, u.neg()).times(x) : vector(v.neg(), u);
  const degree = velocity.element.basis(2).degree + (mesh.axisymmetric ? 2 : 1);
  const element = lagrange(Math.min(degree, HIGHEST_DEGREE));
  const fitted = space(mesh, regions === undefined ? element : element.on(regions));
  const walls = chambers.map((chamber) => zeroLine(mesh, chamber));
  const isAnchored = walls.every((wall) => wall.length > 0);
  const stream = solve(
    bilinearForm(fitted, (psi, phi) => dot(grad(psi), grad(phi)).dx(regions)),
    linearForm(fitted, (phi) => dot(gradient, grad(phi)).dx(regions)),
    isAnchored ? { dirichlet: walls.map((place) => ({ place, value: 0 })) } : { zeroMean: true },
  );
  const isFit = l2Norm(grad(stream).minus(gradient)) <= WORST_FIT * l2Norm(gradient);
  if (isFit && !hasSource(definition, velocity)) return stream;
  throw new InputError(
    "This flow has no single-valued stream function: there is a net flow out of a hole, or across " +
      "a line that joins the ends of a period. Use ParaView's stream tracer on the velocity.",
  );
}

/** The facets on which Ψ = 0: the axis, or else the lowest connected wall. */
function zeroLine(mesh: Mesh, { cells, boundaries }: Chamber): Int32Array {
  const [own, neighbours] = [new Set(cells), facetCells(mesh)];
  const axis = axisFacets(mesh).filter((facet) => own.has(neighbours[2 * facet]));
  if (axis.length > 0) return axis;
  const walls = boundaries.flatMap((wall) => (isPermeable(wall) ? [] : [...wall.facets]));
  const height = (line: Int32Array): number =>
    line.reduce((least, facet) => {
      const [from, to] = mesh.topology.verticesOf(1, facet);
      return Math.min(least, mesh.coordinates[2 * from + 1], mesh.coordinates[2 * to + 1]);
    }, Infinity);
  const [lowest = new Int32Array(0)] = connectedLines(mesh, walls).sort(
    (a, b) => height(a) - height(b),
  );
  return lowest;
}

/** Whether more than a hundredth of what crosses a closed piece of the rim stays on one side of it. */
function hasSource({ mesh, regions, rim }: FlowDefinition, velocity: Vector): boolean {
  const across = dot(velocity, normal);
  const speed = l2Norm(velocity) / Math.sqrt(mesh.measure());
  const lines = connectedLines(mesh, [...rim, ...axisFacets(mesh)]);
  const isOnRim = new Set(rim);
  return lines.some((line) => {
    const facets = line.filter((facet) => isOnRim.has(facet));
    const [net, gross] = [across, abs(across).plus(0.01 * speed)].map((integrand) =>
      integrate(integrand.ds(facets, { side: regions })),
    );
    return Math.abs(net) > 0.01 * gross;
  });
}

function connectedLines(mesh: Mesh, facets: readonly number[]): Int32Array[] {
  const [source, image] = [0, 1].map((end) =>
    Int32Array.from(facets, (facet) => mesh.topology.verticesOf(1, facet)[end]),
  );
  const lines = representatives(mesh.vertexCount, [...mesh.periodic, { source, image }]);
  const roots = source.map((vertex) => lines[vertex]);
  return [...new Set(roots)].map((root) =>
    Int32Array.from(facets.filter((_, k) => roots[k] === root)),
  );
}
