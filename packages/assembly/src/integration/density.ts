import type { Basis } from "../elements/index.ts";
import type { Scope } from "../lowering/scope.ts";
import { jetOf, type Node } from "../symbolic/node.ts";

/** The physical measure per reference measure, with 2πr on an axisymmetric mesh. */
export function measureDensity(scope: Scope, lumped: boolean): Node {
  const { graph, geometry, mesh, setting } = scope;
  if (setting.dual) return graph.datum("piece measure", (patch) => patch.pieces?.measures ?? 0);
  const side = setting.entity === "interior" ? 0 : undefined;
  const scale = setting.entity === "cell" ? geometry.cellScale(side) : geometry.facet(side).scale;
  if (!mesh.axisymmetric) return scale;
  const [radius] = geometry.position(side);
  const jet = jetOf(radius.operands[0]);
  const weight = lumped && jet ? graph.jet({ ...jet, basis: rowSumWeighted(jet.basis) }) : radius;
  return graph.multiply(graph.multiply(graph.constant(2 * Math.PI), scale), weight);
}

/**
 * At the n vertices of a simplex, gives (rᵢ + Σ r) / (n + 1) in place of rᵢ. That makes a lumped
 * mass the row sum of the true one, and keeps it positive on the axis.
 */
function rowSumWeighted(basis: Basis): Basis {
  const tabulate: Basis["tabulate"] = (points, derivative, component) => {
    const table = basis.tabulate(points, derivative, component);
    const sums = new Float64Array(basis.size);
    for (const [k, value] of table.entries()) sums[k % basis.size] += value;
    const vertexCount = table.length / basis.size;
    return table.map((value, k) => (value + sums[k % basis.size]) / (vertexCount + 1));
  };
  return derivedBasis(basis, { tabulate });
}

/** A basis with the same dofs, whose functions are linear images of the given ones. */
export function derivedBasis(
  basis: Basis,
  changes: Partial<Basis> & Pick<Basis, "tabulate">,
): Basis {
  const { dimension, degree, size, valueSize, mapping, dofsPerEntity, interpolation } = basis;
  return { dimension, degree, size, valueSize, mapping, dofsPerEntity, interpolation, ...changes };
}
