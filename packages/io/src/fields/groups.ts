import { type Group, lattice, localEntities, type Mesh } from "@weakform/mesh";
import type { DataArray } from "../vtk/vtu.ts";
import { type Numbering, sharedPoints } from "./numbering.ts";

/** Each cell's region by tag (0 for none), and for each region an array that is 1 on its cells. */
export function regionArrays(mesh: Mesh): DataArray[] {
  const regions = mesh.groups.filter((group) => group.dimension === mesh.dimension);
  if (regions.length === 0) return [];
  const tags = new Int32Array(mesh.cellCount);
  for (const { members, tag } of regions) for (const cell of members) tags[cell] = tag;
  const marks = byLabel(mesh, regions).map(([name, groups]) => ({
    name,
    components: 1,
    values: markEntities(mesh, groups),
  }));
  return [{ name: "region", components: 1, values: tags }, ...marks];
}

/**
 * For each group of facets, edges or vertices, an array that is 1 on its points. Cells of lower
 * dimension would show these groups too, but probes and stream lines would then land in them.
 */
export function boundaryArrays(mesh: Mesh, order: number, numbering: Numbering): DataArray[] {
  const lower = mesh.groups.filter((group) => group.dimension < mesh.dimension);
  if (lower.length === 0) return [];
  // Through the shared numbers, a mark also reaches cells that touch the group in a vertex only.
  const shared = sharedPoints(mesh, order);
  return byLabel(mesh, lower).map(([name, groups]) => {
    const marked = markPoints(mesh, groups, order, shared);
    const values = new Uint8Array(numbering.count);
    for (let slot = 0; slot < shared.pointOfSlot.length; slot++) {
      values[numbering.pointOfSlot[slot]] = marked[shared.pointOfSlot[slot]];
    }
    return { name, components: 1, values };
  });
}

/** Groups of one dimension and name count as one, as they do when chosen by name. */
function byLabel(mesh: Mesh, groups: readonly Group[]): [string, Group[]][] {
  const labelled = new Map<string, Group[]>();
  for (const group of groups) {
    const label = `${kindOf(mesh, group)}: ${group.name ?? group.tag}`;
    labelled.set(label, [...(labelled.get(label) ?? []), group]);
  }
  return [...labelled];
}

function kindOf(mesh: Mesh, { dimension }: Group): string {
  if (dimension === mesh.dimension) return "region";
  if (dimension === mesh.dimension - 1) return "boundary";
  return dimension === 0 ? "point" : "curve";
}

function markEntities(mesh: Mesh, groups: readonly Group[]): Uint8Array {
  const marked = new Uint8Array(mesh.topology.entities(groups[0].dimension).count);
  for (const group of groups) for (const entity of mesh.entitiesOf(group)) marked[entity] = 1;
  return marked;
}

function markPoints(
  mesh: Mesh,
  groups: readonly Group[],
  order: number,
  shared: Numbering,
): Uint8Array {
  const { dimension } = groups[0];
  const chosen = markEntities(mesh, groups);
  const { ofCell } = mesh.topology.entities(dimension);
  const points = lattice(mesh.dimension, order);
  const placesOn = localEntities(mesh.dimension, dimension).map((corners) =>
    [...points.keys()].filter((place) => liesOn(points[place], corners)),
  );
  const marked = new Uint8Array(shared.count);
  for (let side = 0; side < ofCell.length; side++) {
    if (chosen[ofCell[side]] === 0) continue;
    const first = Math.floor(side / placesOn.length) * points.length;
    for (const place of placesOn[side % placesOn.length]) {
      marked[shared.pointOfSlot[first + place]] = 1;
    }
  }
  return marked;
}

function liesOn(barycentric: readonly number[], corners: readonly number[]): boolean {
  return barycentric.every((part, corner) => part === 0 || corners.includes(corner));
}
