import { InputError } from "@weakform/diagnostics";
import type { Patch } from "../integration/patch.ts";
import { matrixOf } from "../symbolic/matrices.ts";
import type { Node } from "../symbolic/node.ts";
import { axisTolerance } from "./mesh-carriers.ts";
import type { Scope } from "./scope.ts";

/** The coordinates. Among control volumes, those of the site, the boundary piece or mid-face. */
export function positionIn(scope: Scope): Node[] {
  const { graph, geometry, setting, side } = scope;
  if (!setting.dual || setting.entity === "cell" || side !== undefined)
    return geometry.position(side);
  const share = graph.constant(setting.entity === "interior" ? 0.5 : 1);
  const reach = graph.multiply(share, pieceDistanceIn(scope));
  const normal = normalIn(scope);
  return geometry
    .position(0)
    .map((site, axis) => graph.add(site, graph.multiply(reach, normal[axis])));
}

/** The unit normal, from the inside to the outside. */
export function normalIn(scope: Scope): Node[] {
  const { graph, geometry, setting, side, mesh } = scope;
  if (setting.entity === "cell") {
    throw new InputError("The normal exists only on facets. Integrate it with ds or dS.");
  }
  if (setting.dual) {
    return Array.from({ length: mesh.dimension }, (_, axis) =>
      graph.datum(`piece normal ${axis}`, (patch) => patch.pieces?.normals[axis] ?? 0),
    );
  }
  if (setting.entity === "facet") return geometry.facet(side).normal;
  const { normal } = geometry.facet(side ?? 0);
  return side === 1 ? normal.map((component) => graph.negate(component)) : normal;
}

/** The distance across a face between control volumes, or from a site to the boundary. */
export function pieceDistanceIn({ graph, setting }: Scope): Node {
  if (!setting.dual || setting.entity === "cell") {
    throw new InputError("siteDistance exists only in ds({ volumes }) and dS({ volumes }).");
  }
  return graph.datum("piece distance", (patch) => patch.pieces?.distances ?? 0);
}

/** The rotation from the inside to the outside of a facet, if the mesh has a rotated period. */
export function periodicRotationIn({ graph, mesh, size }: Scope): Node[][] | undefined {
  if (!mesh.periodic.some((link) => link.rotation)) return undefined;
  return matrixOf(size, (row, column) => {
    const unrotated = Number(row === column);
    if (Math.max(row, column) >= mesh.dimension) return graph.constant(unrotated);
    const read = ({ rotation }: Patch): number =>
      rotation?.[row * mesh.dimension + column] ?? unrotated;
    return graph.datum(`rotation ${row} ${column}`, read);
  });
}

/** f / r for an f that vanishes on the axis, where the limit is ∂f/∂r. */
export function overRadius(scope: Scope, node: Node): Node {
  const { graph, geometry } = scope;
  const [radius] = geometry.position(scope.side);
  const quotient = graph.multiply(node, graph.divide(graph.one, radius));
  if (scope.setting.strictlyInside) return quotient;
  const offAxis = graph.compare("less", graph.constant(axisTolerance(scope.mesh)), radius);
  return graph.select(offAxis, quotient, geometry.derivative(node, 0));
}
