import { localEntities } from "@weakform/mesh";
import { placesOfCopies } from "../spaces/components.ts";
import { hasRotatedComponents, ownDofs } from "../spaces/dof-map.ts";
import type { FieldLayout } from "../spaces/field.ts";
import type { Combination } from "./ties.ts";

/** A node that repeats another, turned. */
export interface RotatedNode {
  readonly image: number;
  readonly source: number;
  readonly rotation: Float64Array;
}

/** The nodes of a vector or tensor field that rotated periods join. */
export function rotatedNodes({ mesh, element, dofMap }: FieldLayout): RotatedNode[] {
  const { basis, cellDofs } = dofMap;
  if (!hasRotatedComponents(element, basis) || !mesh.periodic.some((link) => link.rotation))
    return [];
  return basis.dofsPerEntity.flatMap((perEntity, dimension) => {
    const { count, ofCell } = mesh.topology.entities(dimension);
    const starts = localEntities(mesh.dimension, dimension).map(
      (_, local) => ownDofs(basis, dimension, local)[0],
    );
    const firstDof = new Int32Array(count).fill(-1);
    for (let use = 0; perEntity > 0 && use < ofCell.length; use++) {
      const dof =
        cellDofs[Math.floor(use / starts.length) * basis.size + starts[use % starts.length]];
      firstDof[ofCell[use]] = Math.max(firstDof[ofCell[use]], dof);
    }
    return mesh.topology.periodicPairs(dimension).flatMap(({ link: { rotation }, source, image }) =>
      [...image.keys()].flatMap((k) => {
        const [from, to] = [firstDof[source[k]], firstDof[image[k]]];
        if (!rotation || from < 0 || to < 0) return [];
        return Array.from({ length: perEntity }, (_, own) => ({
          image: to + own,
          source: from + own,
          rotation,
        }));
      }),
    );
  });
}

/** u(image) = R u(source) for vectors, and T(image) = R T(source) Rᵀ for tensors. */
export function rotationEquations(layout: FieldLayout): Combination[] {
  const { mesh, element, offset, copies } = layout;
  const places = placesOfCopies(element, mesh);
  const size = mesh.dimension + Number(mesh.axisymmetric);
  return rotatedNodes(layout).flatMap(({ image, source, rotation }) => {
    const entry = (row: number, column: number): number =>
      Math.max(row, column) < mesh.dimension
        ? rotation[row * mesh.dimension + column]
        : Number(row === column);
    const weight = (to: number, from: number): number =>
      element.rank === "vector"
        ? entry(to, from)
        : entry(Math.floor(to / size), Math.floor(from / size)) * entry(to % size, from % size);
    return places.map(([to], copy) => {
      const equation: Combination = new Map(
        places.map((froms, other) => [
          offset + source * copies + other,
          froms.reduce((sum, from) => sum + weight(to, from), 0),
        ]),
      );
      // A node on the axis of rotation is its own image.
      const own = offset + image * copies + copy;
      return equation.set(own, (equation.get(own) ?? 0) - 1);
    });
  });
}
