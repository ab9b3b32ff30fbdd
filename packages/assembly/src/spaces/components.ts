import type { Mesh } from "@weakform/mesh";
import type { Element } from "../elements/index.ts";
import type { Scope } from "../lowering/scope.ts";
import { applied } from "../symbolic/matrices.ts";
import type { Carrier, Node } from "../symbolic/node.ts";

/**
 * For each copy of an element's basis, the components that it holds, as places in an expanded
 * expression. Tensors are stored row by row, symmetric ones from the diagonal on, the hoop entry last.
 */
export function placesOfCopies(element: Element, mesh: Mesh): number[][] {
  const { dimension, axisymmetric } = mesh;
  if (element.rank === "scalar" || element.basis(dimension).mapping !== "identity") return [[0]];
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  if (element.rank === "vector") return axes.map((axis) => [axis]);
  const size = dimension + Number(axisymmetric);
  const places = axes.flatMap((row) =>
    axes.slice(element.symmetric ? row : 0).map((column) => {
      const mirrored = element.symmetric && column > row ? [column * size + row] : [];
      return [row * size + column, ...mirrored];
    }),
  );
  return axisymmetric ? [...places, [size * size - 1]] : places;
}

/** A field's components in space, from its values on the reference cell. */
export function pushForward(element: Element, carrier: Carrier, scope: Scope): Node[] {
  const { graph, geometry, side, size } = scope;
  if (carrier.basis.mapping === "contravariantPiola") {
    const { jacobian, determinant } = geometry.cellMap(side);
    const scale = graph.divide(graph.one, determinant);
    const piola = jacobian.map((row) => row.map((entry) => graph.multiply(scale, entry)));
    const reference = jacobian.map((_, component) => geometry.value(carrier, side, 0, component));
    return scope.padded(applied(graph, piola, reference));
  }
  const nodes = new Array<Node>(
    { scalar: 1, vector: size, tensor: size * size }[element.rank],
  ).fill(graph.zero);
  for (const [copy, places] of placesOfCopies(element, scope.mesh).entries()) {
    for (const place of places) nodes[place] = geometry.value(carrier, side, copy);
  }
  return nodes;
}

/** The reverse: what the element's functionals see of a quantity, per copy or reference component. */
export function pullBack(element: Element, components: readonly Node[], scope: Scope): Node[] {
  const { graph, mesh } = scope;
  if (element.basis(mesh.dimension).mapping === "contravariantPiola") {
    const { inverse, determinant } = scope.geometry.cellMap(scope.side);
    return applied(graph, inverse, components).map((node) => graph.multiply(determinant, node));
  }
  return placesOfCopies(element, mesh).map((places) =>
    graph.divide(
      graph.sum(places.map((place) => components[place])),
      graph.constant(places.length),
    ),
  );
}
